"""Every choice that a user can make, with its label and limits. Widgets, links and reports all read this one list."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator, model_validator

from engine.distributions.family import METHOD_NAMES
from engine.distributions.registry import FAMILIES
from engine.drought.joint import JOINT_NAMES
from engine.drought.ranking import MEASURES
from engine.drought.spi import FITS, ZERO_RULES
from engine.frequency.intervals import INTERVAL_NAMES
from engine.pmp.multistation import ESTIMATORS
from engine.records.calendars import CALENDAR_NAMES, Calendar
from engine.regional.growth import REGIONAL_FAMILIES
from engine.thresholds.selection import METHODS
from farin.text import capital

SECTIONS = {
    "indices": "Indices",
    "fitting": "Distribution fitting",
    "thresholds": "Threshold maps",
    "pmp": "PMP",
    "drought": "Drought",
}
# Naming one of these asks for that very fit, as it did before there was a recommended method.
_NAME_A_FIT = ("sample", "family", "peaks_family", "method", "interval")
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


class Settings(BaseModel):
    """The names are part of links and saved studies, so they never change."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, validate_default=True)

    station: str | None = option(None, "Station")
    variable: str | None = option(None, "Variable")
    calendar: Calendar | None = option(None, "Calendar", {None: "As the data", **CALENDAR_NAMES})
    year_start: int = option(1, "First month of the year", MONTHS)
    missing_per_year: int = option(15, "Missing days allowed in a year", ge=0, le=365)
    missing_per_month: int = option(3, "Missing days allowed in a month", ge=0, le=30)
    every_month: bool = option(False, "A year needs every month to count")

    recommended: bool = option(True, "Use the recommended method")
    pool: bool = option(True, "Pool with neighbouring stations")
    priors: dict[str, tuple[float, float]] = option({}, "Priors typed by you")
    sample: str = option(
        "blocks",
        "Sample",
        {
            "blocks": "One value a year",
            "peaks": "Peaks beyond a threshold",
            "tabriz": "Tabriz preset",
            "index": "An index",
        },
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
    method: str = option("mle", "Estimator", {key: capital(name) for key, name in METHOD_NAMES.items()})
    interval: str | None = option(
        None, "Interval", {None: "The most reliable", **{key: capital(name) for key, name in INTERVAL_NAMES.items()}}
    )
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

    regional_family: str | None = option(
        None,
        "Regional family",
        {None: "The best by the Z measure", **{key: FAMILIES[key].label for key in REGIONAL_FAMILIES}},
    )
    region: tuple[str, ...] = option((), "Stations of the region")

    index: str | None = option(None, "Index")
    index_season_first: int | None = option(None, "Season from", {None: "Whole year", **MONTHS})
    index_season_last: int = option(12, "Season to", MONTHS)
    wet_day: float = option(1.0, "A wet day has at least (mm)", ge=0.01, le=100)
    heavy_day: float = option(25.0, "Rnnmm counts days from (mm)", ge=0.1, le=2000)
    base_first: int | None = option(None, "Base period from", ge=1, le=2300)
    base_last: int | None = option(None, "Base period to", ge=1, le=2300)
    tails_from_base: bool = option(False, "Lightest and heaviest rain by the base period's percentiles")
    spells_span_years: bool = option(True, "Dry and wet spells may span the turn of the year")
    split_year: int | None = option(None, "The second part starts in", ge=1, le=2300)
    index_map: str = option("trend", "Map", {"trend": "Trend", "mean": "Mean"})

    surface: str | None = option(
        None, "Surface", {None: "Stations only", "kriging": "Kriging", "idw": "Inverse distance"}
    )
    classed: bool = option(False, "Colours in classes")
    probe_lon: float | None = option(None, "Longitude (°E)", ge=-180, le=360)
    probe_lat: float | None = option(None, "Latitude (°N)", ge=-90, le=90)

    threshold_method: str = option("cpot", "Method", METHODS)
    thresholds_tried: dict[str, float] = option({}, "Thresholds tried")
    threshold_map: str = option(
        "threshold",
        "Map",
        {
            "threshold": "Threshold",
            "methods": "All methods",
            "criteria": "Pass or fail",
            "rate": "Rate",
            "shape": "Shape",
            "level": "Return level",
            "peaks_level": "Level by the peaks",
        },
    )

    km_source: str = option(
        "chart", "Km", {"chart": "WMO chart", "fifteen": "15", "envelope": "Region's envelope", "typed": "Your own"}
    )
    km: float = option(15.0, "Your Km", ge=0.1, le=50)
    own_factors: dict[str, float] = option({}, "Hershfield factors set by you")
    interval_factor: float = option(
        1.13,
        "Interval factor",
        help="1.13 for one fixed reading a day; 1.01 for the wettest 24 of hourly readings; 1 for none.",
        ge=0.5,
        le=2,
    )
    area: float = option(25.0, "Area (km²)", help="Up to 25 km² counts as a point.", ge=0.01, le=1_000_000)
    area_factor: float | None = option(None, "Your area factor", ge=0.05, le=1)
    gumbel_estimator: str | None = option(
        None,
        "Gumbel estimator",
        {None: "The closest at each station", **{key: capital(METHOD_NAMES[key]) for key in ESTIMATORS}},
    )
    y_lim: float | None = option(None, "Your y limit", ge=2, le=30)
    largest_ci: str = option("observed", "Largest Ci", {"observed": "Observed", "expected": "Expected largest"})
    pmp_map: str = option(
        "hershfield", "Map", {"hershfield": "Hershfield", "multistation": "Multi-station", "record": "Record"}
    )

    scale: int = option(3, "Scale (months)", ge=1, le=48)
    scales: tuple[float, ...] = option((3, 9, 12, 24), "Scales on the timeline (months)", max_length=30)
    spi_fit: str = option("thom", "Distribution", FITS)
    calibration_first: int | None = option(None, "Calibration from", ge=1200, le=2300)
    calibration_last: int | None = option(None, "Calibration to", ge=1200, le=2300)
    clip: bool = option(True, "Clip at ±3.09")
    zeros: str = option(
        "classic",
        "Rule for zeros",
        ZERO_RULES,
        help="A rainless total gets the top (classic) or the middle (centred) of the dry years' probability.",
    )
    spell: str = option("dry", "Events", {"dry": "Droughts", "wet": "Wet spells"})
    run_level: float | None = option(None, "Plain runs under", help="Empty: runs below 0 that reach -1.", ge=-3, le=0)
    event: str | None = option(None, "Event marked")
    measure: str = option("severity", "Measure", {key: capital(key) for key in MEASURES})
    joint_model: str | None = option(None, "Joint model", {None: "The best by AIC", **JOINT_NAMES})
    joint_kind: str = option("and", "Joint period", {"and": "Longer and more severe", "or": "Longer or more severe"})
    map_month: str | None = option(None, "Month on the map")

    report_title: str = option("", "Title", max_length=200)
    report_scope: str = option(
        "station", "Report on", {"station": "This station", "network": "The network", "both": "Both"}
    )
    sections: tuple[str, ...] = option(tuple(SECTIONS), "Sections", SECTIONS)

    @model_validator(mode="before")
    @classmethod
    def _follow_a_named_fit(cls, given: Any) -> Any:
        return _with_implied(given) if isinstance(given, dict) else given

    @field_validator("*")
    @classmethod
    def _among_the_choices(cls, value: Any, info: ValidationInfo) -> Any:
        choices = choices_of(str(info.field_name))
        if choices and not all(each in choices for each in (value if isinstance(value, tuple) else [value])):
            raise ValueError(f"must be one of {list(choices)}")
        return value

    def changed_by_text(self, name: str, text: str) -> "Settings":
        """From a link or the command line, where lists and mappings are JSON."""
        is_compound = isinstance(getattr(self, name, None), dict | tuple)
        return self.changed(**{name: json.loads(text) if is_compound or text == "null" else text})

    def changed(self, **changes: Any) -> "Settings":
        return Settings.model_validate({**dict(self), **_with_implied(changes)})

    def for_link(self) -> dict[str, Any]:
        """What differs from the defaults, and enough besides for it to be read back alike."""
        chosen = self.model_dump(mode="json", exclude_defaults=True, exclude={"covariate", "covariate_name"})
        return chosen | {"recommended": self.recommended} if chosen.keys() & set(_NAME_A_FIT) else chosen


def _with_implied(given: dict[str, Any]) -> dict[str, Any]:
    return {"recommended": False, **given} if given.keys() & set(_NAME_A_FIT) else given


def in_order(names: Iterable[str]) -> list[str]:
    """For settings that are applied one by one: a stated `recommended` comes last, and so overrules an implied one."""
    return sorted(names, key=lambda name: name == "recommended")


def entry_key(*parts: str | int) -> str:
    """The key of an entry in a setting that is a mapping, such as a threshold for a station and a variable."""
    return json.dumps(parts, ensure_ascii=False)


def in_words(name: str, value: object) -> str:
    return _in_words(value, choices_of(name))


def _in_words(value: object, choices: dict[object, str]) -> str:
    if isinstance(value, dict):
        keys = [" ".join(map(str, json.loads(key))) if str(key).startswith('["') else key for key in value]
        return (
            "; ".join(f"{key}: {_in_words(each, {})}" for key, each in zip(keys, value.values(), strict=True))
            or "Not used"
        )
    if isinstance(value, tuple):
        return ", ".join(_in_words(each, choices) for each in value) or "All"
    if value in choices:
        return choices[value]
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return "Automatic" if value in (None, "") else f"{value:.10g}" if isinstance(value, float) else str(value)
