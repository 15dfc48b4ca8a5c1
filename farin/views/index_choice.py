"""The indices that the settings ask for."""

from typing import Any

from engine.indices.annual import AnnualIndices
from engine.indices.catalogue import Index
from engine.indices.network import station_indices
from farin.study import Study


def index_keywords(study: Study) -> dict[str, Any]:
    settings = study.settings
    seasonal = settings.index_season_first and study.data.step != "year"
    return {
        **study.year_keywords,
        "season": (settings.index_season_first, settings.index_season_last) if seasonal else None,
        "base_period": (settings.base_first, settings.base_last)
        if settings.base_first and settings.base_last
        else None,
        **{name: getattr(settings, name) for name in ("wet_day", "heavy_day", "tails_from_base", "spells_span_years")},
    }


def indices_of(study: Study) -> AnnualIndices:
    return study.memo(station_indices, study.data, study.station, study.variable, **index_keywords(study))


def season_in_words(study: Study) -> str:
    year = indices_of(study).year
    return f"{year.description} only" if year.months < 12 else ""


def chosen_index(study: Study) -> Index:
    known = indices_of(study).indices
    return known.get(study.settings.index or "") or next(iter(known.values()))
