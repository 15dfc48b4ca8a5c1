"""The Distribution fitting page in Python."""

from typing import Any

from engine.frequency.peaks import Peaks
from farin.study import Study
from farin.topics.fitting.model import Model
from farin.topics.indices.choice import chosen_index, index_keywords
from farin.topics.indices.script import indices_line
from farin.views.scripts import call_of, engine_defaults, record_of


def _recommended(model: Model) -> list[str]:
    study, prior = model.study, model.typed_prior
    arguments = ["data", repr(study.variable), _periods(model)]
    how: dict[str, Any] = {"prior": prior and (prior.mean, prior.sd), "pool": study.settings.pool}
    if model.kind == "index":
        records = (f"data.record(record.station, {name!r})" for name in chosen_index(study).needs)
        indices = call_of("engine.annual_indices", *records, defaults=engine_defaults(study), **index_keywords(study))
        arguments.append(f"sample=lambda record: {indices}.sample({model.quantity_key!r}, {model.extreme!r})")
    else:
        how |= {"extreme": model.extreme, "season": model.sampling.season, **study.year_keywords}
        how |= {"durations": [model.duration] if model.duration > 1 else None, "keep_years": model.kept_years or None}
    defaults = engine_defaults(study) | {"pool": True, "keep_years": None}
    call = call_of("engine.design_values", *arguments, defaults=defaults, confidence=model.intervals.confidence, **how)
    return [f"design = {call}", f"levels = design.table.loc[{study.station!r}]", "print(levels)"]


def _periods(model: Model) -> str:
    return f"[{', '.join(f'{period:.10g}' for period in model.periods)}]"


def lines(study: Study) -> list[str]:
    model, defaults = Model(study), engine_defaults(study)
    if model.is_recommended:
        return _recommended(model)
    recipe, sample = model.sampling, model.sample
    shared = {"extreme": recipe.extreme, "duration": recipe.duration, "season": recipe.season}
    fitted = f"fit = engine.fit(sample, {model.family.key!r}, method={model.method!r})"
    if isinstance(sample, Peaks):
        how: dict[str, Any] = {"threshold": sample.threshold, "run_length": recipe.run_length}
        how |= {"family": model.family.key, "method": model.method, "calendar": study.calendar, **shared}
        steps = ["fit = " + call_of("engine.fit_peaks", record_of(study), defaults=defaults, **how)]
        if model.fit.chosen_from:
            wider = call_of("engine.fit_peaks", record_of(study), defaults=defaults, **how | {"family": "gpd"})
            steps += [f"gpd = {wider}", "fit = dataclasses.replace(fit, chosen_from=gpd.estimate)  # the GPD's limits"]
            steps.insert(0, "import dataclasses\n")
    elif model.kind == "index":
        steps = [indices_line(study), f"sample = indices.sample({model.quantity_key!r}, {model.extreme!r})", fitted]
    else:
        how = {"keep_years": recipe.keep_years, **shared, **study.year_keywords}
        if study.record.flood_history.ungauged_years:
            how["gauged_only"] = True
        steps = ["sample = " + call_of("engine.block_maxima", record_of(study), defaults=defaults, **how), fitted]
    limits = {"confidence": model.intervals.confidence, "interval": model.intervals.method}
    return [
        *steps,
        "levels = " + call_of("fit.return_levels", _periods(model), defaults=defaults, **limits),
        "print(levels)",
    ]
