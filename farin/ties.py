"""What each setting is tied to, and so what becomes of it when the data set, the variable or the calendar changes."""

from collections.abc import Iterable
from typing import Any

from engine.records.calendars import MONTH_NAMES, Calendar
from farin.settings import Settings, in_words

# They say how to look at a result, whatever it is about.
FREE = (
    "period", "periods", "confidence", "design_life", "index_map", "surface", "classed", "threshold_method",
    "threshold_map", "pmp_map", "scale", "scales", "spell", "measure", "joint_kind", "report_scope", "sections",
)  # fmt: skip
# They would be wrong for another variable, and so for another data set too.
TIED_TO_VARIABLE = (
    "recommended", "sample", "extreme", "duration", "season_first", "season_last", "peaks_per_year", "run_length",
    "family", "peaks_family", "method", "interval", "changing", "covariate_name", "covariate", "regional_family",
    "index", "index_season_first", "index_season_last", "split_year",
)  # fmt: skip
# The rest. Those that concern a variable either name it in each entry, or are about rain alone.
TIED_TO_DATA = tuple(name for name in Settings.model_fields if name not in FREE)

SEASONS = {"season_first": "season_last", "index_season_first": "index_season_last"}
YEAR_NUMBERS = ("base_first", "base_last", "split_year", "calibration_first", "calibration_last")
# These name particular years or months, which mean other days once the year starts elsewhere.
TIED_TO_YEAR = ("kept_years", "covariate_name", "covariate")
TIED_TO_CALENDAR = (*TIED_TO_YEAR, "event", "map_month")

# The sidebar shows these at all times.
_IN_SIGHT = ("station", "variable", "calendar", "year_start")
# Farvardin, the first Solar Hijri month, lies mostly in April, and the year 1400 mostly in 2021.
_MONTHS_LATER, _YEARS_LATER = 3, 621
_DEFAULTS = Settings()


def taking(settings: Settings, names: Iterable[str], source: Settings | None = None) -> Settings:
    """With these settings from `source`, or else at their defaults."""
    return settings.model_copy(update={name: getattr(source or _DEFAULTS, name) for name in names})


def in_calendar(settings: Settings, calendar: Calendar) -> Settings:
    """From the other calendar: seasons and years become those that they overlap most."""
    sign = 1 if calendar == "gregorian" else -1
    changes: dict[str, Any] = {}
    for first, last in SEASONS.items():
        if getattr(settings, first):
            for name in (first, last):
                changes[name] = (getattr(settings, name) - 1 + sign * _MONTHS_LATER) % 12 + 1
    for name in YEAR_NUMBERS:
        if year := getattr(settings, name):
            changes[name] = min(max(year + sign * _YEARS_LATER, 1200), 2300)
    return taking(settings.changed(**changes), TIED_TO_CALENDAR)


def chosen(settings: Settings, names: Iterable[str], calendar: Calendar) -> list[str]:
    """In words, those of these settings that are not at their defaults."""
    found, months = [], MONTH_NAMES[calendar]
    for name in names:
        value, title = getattr(settings, name), str(Settings.model_fields[name].title)
        if value == getattr(_DEFAULTS, name) or name in (*_IN_SIGHT, *SEASONS.values(), "covariate"):
            continue
        if name == "recommended":
            # A family or an estimator that was chosen says so already.
            if (settings.family, settings.method) == (_DEFAULTS.family, _DEFAULTS.method):
                found.append("Estimator: Maximum likelihood")
        elif name in SEASONS:
            found.append(f"Season: {months[value - 1]} to {months[getattr(settings, SEASONS[name]) - 1]}")
        else:
            found.append(title if isinstance(value, dict | tuple) else f"{title}: {in_words(name, value)}")
    return found
