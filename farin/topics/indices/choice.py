"""All indices at a station, and one index over the network."""

from typing import Any

import pandas as pd

from engine import InputError
from engine.indices.annual import AnnualIndices
from engine.indices.catalogue import Index
from engine.indices.network import index_by_station, station_indices
from farin.study import Study

DETAIL_TAB = "One index"
_AS_SET = ("wet_day", "heavy_day", "tails_from_base", "spells_span_years", "warm_spells_span_years")


def require_years(study: Study) -> None:
    if not study.data.is_dated:
        raise InputError(
            "Trends, jumps and cycles need each value's year, and these values have no dates. Add a year column."
        )


def index_table(study: Study) -> tuple[pd.DataFrame, dict[str, str]]:
    return study.memo(index_by_station, study.data, study.variable, chosen_index(study).key, **index_keywords(study))


def index_keywords(study: Study) -> dict[str, Any]:
    settings = study.settings
    season = settings.index_season_first, settings.index_season_last
    base_period = settings.base_first, settings.base_last
    return {
        **study.year_keywords,
        "season": season if all(season) and study.data.step != "year" else None,
        "base_period": base_period if all(base_period) else None,
        **{name: getattr(settings, name) for name in _AS_SET},
    }


def indices_of(study: Study) -> AnnualIndices:
    return study.memo(station_indices, study.data, study.station, study.variable, **index_keywords(study))


def by_group(indices: AnnualIndices) -> dict[str, list[Index]]:
    groups: dict[str, list[Index]] = {}
    for index in indices.indices.values():
        groups.setdefault(index.group, []).append(index)
    return groups


def season_in_words(study: Study) -> str:
    year = indices_of(study).year
    return f"{year.description} only" if year.months < 12 else ""


def chosen_index(study: Study) -> Index:
    known = indices_of(study).indices
    return known.get(study.settings.index or "") or next(iter(known.values()))
