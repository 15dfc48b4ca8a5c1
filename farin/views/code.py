"""The few lines of Python that give a page's figures."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import pandas as pd

from engine.drought.spi import CLIP
from engine.frequency.peaks import Peaks
from engine.indices.years import IndexSettings
from engine.pmp.hershfield import Factors
from engine.pmp.multistation import Choices
from engine.records.completeness import DEFAULT_COMPLETENESS, Completeness
from farin.study import Study
from farin.views import pmp
from farin.views.drought import Drought
from farin.views.index_choice import chosen_index, index_keywords, indices_of
from farin.views.model import Model
from farin.views.region import members, region
from farin.views.thresholds import Thresholds


def _literal(value: Any) -> str:
    if isinstance(value, Completeness):
        return f"engine.{value!r}"
    return repr(
        f"{value:%Y-%m-%d}" if isinstance(value, pd.Timestamp) else value.item() if hasattr(value, "item") else value
    )


def _call(function: str, *arguments: str, defaults: dict[str, Any] | None = None, **keywords: Any) -> str:
    """Keywords at their defaults are left out."""
    given = [f"{name}={_literal(value)}" for name, value in keywords.items() if value != (defaults or {}).get(name)]
    return f"{function}({', '.join([*arguments, *given])})"


def _defaults(study: Study) -> dict[str, Any]:
    plain = {"calendar": study.data.calendar, "year_start": study.data.year_start, "completeness": DEFAULT_COMPLETENESS}
    return {
        **vars(IndexSettings()),
        **plain,
        "duration": 1,
        "extreme": "max",
        "keep_years": (),
        "run_length": 1,
        "confidence": 0.95,
    }


def _record(study: Study, variable: str | None = None) -> str:
    return f"data.record({study.station!r}, {variable or study.variable!r})"


def _indices_line(study: Study) -> str:
    variables = dict.fromkeys(
        [study.variable, *(name for index in indices_of(study).indices.values() for name in index.needs)]
    )
    return "indices = " + _call(
        "engine.annual_indices",
        *(_record(study, name) for name in variables),
        defaults=_defaults(study),
        **index_keywords(study),
    )


def _indices(study: Study) -> list[str]:
    return [
        _indices_line(study),
        f"trend = engine.trend(indices.table[{chosen_index(study).key!r}])",
        "print(indices.table, 10 * trend.slope, trend.p_value)",
    ]


def _recommended(model: Model) -> list[str]:
    study, prior = model.study, model.typed_prior
    arguments = ["data", repr(study.variable), _periods(model)]
    how: dict[str, Any] = {"prior": prior and (prior.mean, prior.sd), "pool": study.settings.pool}
    if model.kind == "index":
        records = (f"data.record(record.station, {name!r})" for name in chosen_index(study).needs)
        indices = _call("engine.annual_indices", *records, defaults=_defaults(study), **index_keywords(study))
        arguments.append(f"sample=lambda record: {indices}.sample({model.quantity_key!r}, {model.extreme!r})")
    else:
        how |= {"extreme": model.extreme, "season": model.sampling.season, **study.year_keywords}
        how |= {"durations": [model.duration] if model.duration > 1 else None, "keep_years": model.kept_years or None}
    defaults = _defaults(study) | {"pool": True, "keep_years": None}
    call = _call("engine.design_values", *arguments, defaults=defaults, confidence=model.intervals.confidence, **how)
    return [f"design = {call}", f"levels = design.table.loc[{study.station!r}]", "print(levels)"]


def _periods(model: Model) -> str:
    return f"[{', '.join(f'{period:.10g}' for period in model.periods)}]"


def _fitting(study: Study) -> list[str]:
    model, defaults = Model(study), _defaults(study)
    if model.is_recommended:
        return _recommended(model)
    recipe, sample = model.sampling, model.sample
    shared = {"extreme": recipe.extreme, "duration": recipe.duration, "season": recipe.season}
    fitted = f"fit = engine.fit(sample, {model.family.key!r}, method={model.method!r})"
    if isinstance(sample, Peaks):
        how = {
            "threshold": sample.threshold,
            "run_length": recipe.run_length,
            "family": model.family.key,
            "method": model.method,
            "calendar": study.calendar,
        }
        lines = ["fit = " + _call("engine.fit_peaks", _record(study), defaults=defaults, **how, **shared)]
    elif model.kind == "index":
        lines = [
            _indices_line(study),
            f"sample = indices.sample({chosen_index(study).key!r}, {model.extreme!r})",
            fitted,
        ]
    else:
        lines = [
            "sample = "
            + _call(
                "engine.block_maxima",
                _record(study),
                defaults=defaults,
                keep_years=recipe.keep_years,
                **shared,
                **study.year_keywords,
            ),
            fitted,
        ]
    levels = _call(
        "fit.return_levels",
        _periods(model),
        defaults=defaults,
        confidence=model.intervals.confidence,
        interval=model.intervals.method,
    )
    return [*lines, f"levels = {levels}", "print(levels)"]


def _thresholds(study: Study) -> list[str]:
    settings, found = study.settings, Thresholds(study)
    call = _call(
        "engine.select_thresholds",
        "data",
        defaults=_defaults(study),
        wet_day=settings.wet_day,
        run_length=settings.run_length,
        **study.year_keywords,
    )
    own = [f"chosen.update({found.overruled!r})  # overruled"] if found.overruled else []
    return [
        f"thresholds = {call}.table",
        f"chosen = thresholds[{settings.threshold_method!r}].copy()",
        *own,
        "print(thresholds, chosen)",
    ]


def _pmp(study: Study) -> list[str]:
    defaults = _defaults(study)
    lines = [
        "maxima = " + _call("engine.block_maxima", _record(study), defaults=defaults, **study.year_keywords),
        "hershfield = "
        + _call("engine.hershfield", "maxima", defaults=asdict(Factors()), **asdict(pmp.factors(study, study.station))),
        "print(hershfield.pmp)",
    ]
    if len(region(study).samples) > 1:
        call = _call(
            "engine.multistation_pmp",
            "data",
            defaults=defaults | asdict(Choices()),
            stations=members(study),
            **study.year_keywords,
            **asdict(pmp.choices(study)),
        )
        lines += [f"pooled = {call}", "print(pooled.pmp, pooled.stations)"]
    return lines


def _drought(study: Study) -> list[str]:
    defaults = _defaults(study) | {"fit": "thom", "clip": CLIP, "zeros": "classic"}
    call = _call(
        "engine.spi",
        "data",
        defaults=defaults,
        scale=study.settings.scale,
        calendar=study.calendar,
        completeness=study.completeness,
        **Drought(study).options,
    )
    return [f"spi = {call}.table", f"print(spi[{study.station!r}].dropna())"]


_SCRIPTS: dict[str, Callable[[Study], list[str]]] = {
    "indices": _indices,
    "fitting": _fitting,
    "thresholds": _thresholds,
    "pmp": _pmp,
    "drought": _drought,
}


def script_for(page: str, study: Study) -> str:
    exclusions = [
        _call("engine.Exclusion", repr(each.station), variable=each.variable, first=each.first, last=each.last)
        for each in study.data.exclusions
    ]
    excluding = ["data = data.excluding([", *(f"    {each}," for each in exclusions), "])"] if exclusions else []
    return "\n".join(
        [
            "import engine" + "\n" * study.origin.code.startswith("data"),
            study.origin.code,
            *excluding,
            *_SCRIPTS[page](study),
        ]
    )
