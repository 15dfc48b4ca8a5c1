"""Every index: its definition in words, and how it is computed. A new index is one entry here."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.indices.years import Years


@dataclass(frozen=True)
class Index:
    """`definition` may hold {wet}, {heavy}, {base} and {tail_base}. Two variables in `needs` are subtracted."""

    key: str
    name: str
    unit: str
    definition: str
    compute: Callable[[Years], Floats]
    needs: tuple[str, ...] = ("prcp",)
    group: str = "ETCCDI"
    step: str = "day"
    low_is_extreme: bool = False


def _total_where(years: Years, chosen: np.ndarray) -> Floats:
    return np.einsum("...i,...i", years.rain, chosen)


def _top_five(years: Years) -> Floats:
    return years.rain[..., -5:].sum(axis=-1)


def _tail(years: Years, probability: float) -> Floats:
    limits = years.wet_percentile(probability, by_year=not years.settings.tails_from_base)
    beyond = years.rain >= limits if probability > 0.5 else years.rain <= limits
    return _total_where(years, years.wet & beyond) + np.where(years.wet.any(axis=-1), 0 * limits[..., 0], 0)


def _very_wet(years: Years, probability: float) -> Floats:
    limit = years.wet_percentile(probability, by_year=False)
    return _total_where(years, years.rain > limit) + 0 * limit[..., 0]


def _with_share(
    key: str, name: str, definition: str, compute: Callable[[Years], Floats], group: str = "Zanjan"
) -> list[Index]:
    def share(years: Years) -> Floats:
        return 100 * years.index(compute) / years.total

    return [
        Index(key, name, "mm", definition, compute, group=group),
        Index(
            f"{key}_share",
            f"Share of the {name[0].lower()}{name[1:]}".split(" (")[0],
            "%",
            f"{definition[:-1]}, as a share of the year's total.",
            share,
            group=group,
        ),
    ]


def _temperature(
    key: str, name: str, unit: str, definition: str, variable: str, compute: Callable[[Years], Floats]
) -> Index:
    return Index(key, name, unit, definition, compute, (variable,), "Temperature", low_is_extreme=key in ("txn", "tnn"))


def _highest(years: Years) -> Floats:
    return np.fmax.reduce(years.values, axis=-1)


def _lowest(years: Years) -> Floats:
    return np.fmin.reduce(years.values, axis=-1)


def _mean(years: Years) -> Floats:
    return years.total / np.sum(~np.isnan(years.values), axis=-1)


def _days(test: Callable[[Years], np.ndarray]) -> Callable[[Years], Floats]:
    return lambda years: test(years).sum(axis=-1).astype(float)


_SPELLS = "A spell counts in the year in which it ends, and a missing day ends it."
_ALL = [
    *_with_share("rx1day", "Wettest day (Rx1day)", "The largest daily rainfall.", _highest),
    *_with_share(
        "top5", "Five wettest days", "The sum of the five largest days, which need not follow each other.", _top_five
    ),
    *_with_share(
        "light",
        "Lightest rain",
        "The sum of wet days ({wet} or more) at or under the 5th percentile of {tail_base}.",
        lambda y: _tail(y, 0.05),
    ),
    *_with_share(
        "heavy",
        "Heaviest rain",
        "The sum of wet days ({wet} or more) at or over the 95th percentile of {tail_base}.",
        lambda y: _tail(y, 0.95),
    ),
    Index("total", "Total rainfall", "mm", "The sum of all days.", lambda y: y.total, group="Zanjan"),
    Index(
        "rx5day",
        "Wettest five days in a row (Rx5day)",
        "mm",
        "The largest total of five days in a row, in the year of its last day.",
        lambda y: y.wettest_window(5),
    ),
    Index(
        "sdii",
        "Rain per wet day (SDII)",
        "mm/day",
        "The mean of the wet days ({wet} or more).",
        lambda y: _total_where(y, y.wet) / y.wet.sum(axis=-1),
    ),
    Index("r10mm", "Days of 10 mm (R10mm)", "days", "Days with 10 mm or more.", _days(lambda y: y.rain >= 10)),
    Index("r20mm", "Days of 20 mm (R20mm)", "days", "Days with 20 mm or more.", _days(lambda y: y.rain >= 20)),
    Index(
        "rnnmm",
        "Days of heavy rain (Rnnmm)",
        "days",
        "Days with {heavy} or more.",
        _days(lambda y: y.rain >= y.settings.heavy_day),
    ),
    Index(
        "cdd",
        "Longest dry spell (CDD)",
        "days",
        f"The most days in a row under {{wet}}. {_SPELLS}",
        lambda y: y.longest_spell(lambda rain: rain < y.settings.wet_day),
    ),
    Index(
        "cwd",
        "Longest wet spell (CWD)",
        "days",
        f"The most days in a row with {{wet}} or more. {_SPELLS}",
        lambda y: y.longest_spell(lambda rain: rain >= y.settings.wet_day),
    ),
    Index(
        "r95p",
        "Very wet days (R95p)",
        "mm",
        "The sum of days over the 95th percentile of the wet days ({wet} or more) of {base}.",
        lambda y: _very_wet(y, 0.95),
    ),
    Index(
        "r99p",
        "Extremely wet days (R99p)",
        "mm",
        "The sum of days over the 99th percentile of the wet days ({wet} or more) of {base}.",
        lambda y: _very_wet(y, 0.99),
    ),
    Index(
        "prcptot",
        "Wet-day total (PRCPTOT)",
        "mm",
        "The sum of the wet days ({wet} or more).",
        lambda y: _total_where(y, y.wet),
    ),
    _temperature("txx", "Hottest day (TXx)", "°C", "The highest daily maximum.", "tmax", _highest),
    _temperature("txn", "Coldest day (TXn)", "°C", "The lowest daily maximum.", "tmax", _lowest),
    _temperature("tnx", "Warmest night (TNx)", "°C", "The highest daily minimum.", "tmin", _highest),
    _temperature("tnn", "Coldest night (TNn)", "°C", "The lowest daily minimum.", "tmin", _lowest),
    _temperature(
        "su", "Summer days (SU)", "days", "Days with a maximum over 25 °C.", "tmax", _days(lambda y: y.values > 25)
    ),
    _temperature(
        "id", "Ice days (ID)", "days", "Days with a maximum under 0 °C.", "tmax", _days(lambda y: y.values < 0)
    ),
    _temperature(
        "fd", "Frost days (FD)", "days", "Days with a minimum under 0 °C.", "tmin", _days(lambda y: y.values < 0)
    ),
    _temperature(
        "tr", "Tropical nights (TR)", "days", "Days with a minimum over 20 °C.", "tmin", _days(lambda y: y.values > 20)
    ),
    Index(
        "dtr", "Daily range (DTR)", "°C", "The mean of maximum minus minimum.", _mean, ("tmax", "tmin"), "Temperature"
    ),
    Index("total", "Total rainfall", "mm", "The sum of the months.", lambda y: y.total, group="Monthly", step="month"),
    Index(
        "wettest_month", "Wettest month", "mm", "The largest monthly total.", _highest, group="Monthly", step="month"
    ),
]


def indices_for(variable_key: str, unit: str, label: str, step: str, variables: set[str]) -> dict[str, Index]:
    """The indices of a variable at a time step. One without any gets its highest, lowest and mean value."""
    family = {"tmax", "tmin"} if variable_key in ("tmax", "tmin") else {variable_key}
    found = {each.key: each for each in _ALL if each.step == step and set(each.needs) <= family & variables}
    if found:
        return found
    if step == "year":
        return {
            "value": Index(
                "value",
                f"Annual {label}",
                unit,
                "The value given for each year.",
                _highest,
                (variable_key,),
                "As given",
                step,
            )
        }
    plain = {"highest": _highest, "lowest": _lowest, "mean": _mean}
    return {
        key: Index(
            key,
            f"{key.capitalize()} {step}" if key != "mean" else "Mean",
            unit,
            f"The {key} of the {step}s' {label}.",
            compute,
            (variable_key,),
            "General",
            step,
            key == "lowest",
        )
        for key, compute in plain.items()
    }
