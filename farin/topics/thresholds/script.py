"""The Threshold maps page in Python."""

from farin.study import Study
from farin.topics.thresholds.choice import Thresholds
from farin.views.scripts import call_of, engine_defaults


def lines(study: Study) -> list[str]:
    settings, found = study.settings, Thresholds(study)
    how = {"wet_day": settings.wet_day, "run_length": settings.run_length, **study.year_keywords}
    call = call_of("engine.select_thresholds", "data", defaults=engine_defaults(study), **how)
    steps = [f"thresholds = {call}.table", f"chosen = thresholds[{settings.threshold_method!r}].copy()"]
    if found.overruled:
        steps.append(f"chosen.update({found.overruled!r})  # overruled")
    return [*steps, "print(thresholds, chosen)"]
