"""The Short storms page in Python."""

from farin.study import Study
from farin.topics.storms.choice import Storms
from farin.views.scripts import call_of, engine_defaults


def lines(study: Study) -> list[str]:
    found, settings = Storms(study), study.settings
    curves, periods = found.curves, f"[{', '.join(f'{period:.10g}' for period in found.periods)}]"
    defaults = engine_defaults(study) | {"method": "joint", "min_coverage": 0.9, "correction": "weiss", "pool": True}
    if not found.is_measured:
        how = {"prior": found.prior, "pool": settings.pool, "confidence": settings.confidence, **study.year_keywords}
        daily = call_of("engine.design_values", "data", "'prcp'", periods, defaults=defaults, **how)
        ratios = {minutes: settings.daily_ratios[minutes] for minutes in curves.durations}
        return [
            f"daily = {daily}.table.loc[{study.station!r}]",
            f"for minutes, ratio in {ratios}.items():  # assumed",
            "    print(minutes, ratio * daily)",
        ]
    how = {
        "durations": list(settings.storm_durations) or None,
        "method": settings.idf_method,
        "estimator": None if found.is_joint else found.estimator,
        "prior": found.prior,
        "confidence": settings.confidence,
    }
    call = call_of("engine.idf", "data", repr(study.station), defaults=defaults, **how, **found.windows)
    between = "" if found.duration in curves.durations else f".including([{found.duration}])"
    return [f"curves = {call}", f"print(curves{between}.depths({periods}))"]
