"""Every choice that a user can make, with its label and limits. Widgets, links and reports all read this one list."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator

from engine.distributions.family import METHOD_NAMES
from engine.distributions.registry import FAMILIES
from engine.frequency.intervals import INTERVAL_NAMES
from engine.records.calendars import CALENDAR_NAMES, Calendar

MONTHS = {month: str(month) for month in range(1, 13)}


def option(
    default: Any, label: str, choices: Mapping[Any, str] | None = None, help: str | None = None, **limits: Any
) -> Any:
    """`choices` maps each allowed value to its name on screen."""
    named: Any = {"choices": [[value, name] for value, name in choices.items()]} if choices else None
    return Field(default, title=label, description=help, json_schema_extra=named, **limits)


def choices_of(name: str) -> dict[Any, str]:
    extra: Any = Settings.model_fields[name].json_schema_extra
    return dict(extra["choices"]) if extra else {}


def _capitalised(names: Mapping[str, str]) -> dict[str, str]:
    return {key: name[0].upper() + name[1:] for key, name in names.items()}


class Settings(BaseModel):
    """The names are part of links and saved studies, so they never change."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    station: str | None = option(None, "Station")
    variable: str | None = option(None, "Variable")
    calendar: Calendar | None = option(None, "Calendar", {None: "As the data", **CALENDAR_NAMES})
    year_start: int = option(1, "First month of the year", MONTHS)
    missing_per_year: int = option(15, "Missing days allowed in a year", ge=0, le=365)
    missing_per_month: int = option(3, "Missing days allowed in a month", ge=0, le=30)
    every_month: bool = option(False, "A year needs every month to count")

    sample: str = option(
        "blocks",
        "Sample",
        {"blocks": "One value a year", "peaks": "Peaks beyond a threshold", "tabriz": "Tabriz preset"},
    )
    extreme: str | None = option(None, "Extremes", {None: "As suits the variable", "max": "Highest", "min": "Lowest"})
    duration: int = option(
        1, "Duration (days)", help="Rain is totalled over these days; anything else is averaged.", ge=1, le=366
    )
    season_first: int | None = option(None, "Season from", {None: "Whole year", **MONTHS})
    season_last: int = option(12, "Season to", MONTHS)
    kept_years: dict[str, tuple[int, ...]] = option({}, "Incomplete years kept")
    peaks_per_year: float = option(3.0, "Peaks a year", help="Sets the threshold, unless you type one.", ge=0.2, le=50)
    thresholds: dict[str, float] = option({}, "Thresholds set by you")
    run_length: int = option(
        1,
        "Days between events",
        help="So many days short of the threshold end an event. 0 takes every day.",
        ge=0,
        le=90,
    )
    family: str = option("gev", "Family", {key: family.label for key, family in FAMILIES.items()})
    peaks_family: str = option("gpd", "Family of the peaks", {key: family.label for key, family in FAMILIES.items()})
    method: str = option("mle", "Estimator", _capitalised(METHOD_NAMES))
    interval: str | None = option(None, "Interval", {None: "The most reliable", **_capitalised(INTERVAL_NAMES)})
    confidence: float = option(0.95, "Confidence", {level: f"{level:.0%}" for level in (0.7, 0.8, 0.9, 0.95, 0.99)})
    period: float = option(100.0, "Return period (years)", ge=1.1, le=100_000)
    periods: tuple[float, ...] = option(
        (2, 5, 10, 25, 50, 100, 200, 500), "Periods in the table (years)", max_length=30
    )
    values_asked: dict[str, float] = option({}, "Values whose rarity was asked")
    design_life: int = option(50, "Design life (years)", ge=1, le=1000)
    changing: str = option("loc", "What changes", {"loc": "Location", "both": "Location and scale"})
    covariate_name: str | None = option(None, "Covariate")
    covariate: dict[int, float] = option({}, "Covariate by year")

    @field_validator("*")
    @classmethod
    def _among_the_choices(cls, value: Any, info: ValidationInfo) -> Any:
        choices = choices_of(str(info.field_name))
        if choices and not all(each in choices for each in (value if isinstance(value, tuple) else [value])):
            raise ValueError(f"must be one of {list(choices)}")
        return value

    def changed(self, **changes: Any) -> "Settings":
        return Settings.model_validate({**dict(self), **changes})
