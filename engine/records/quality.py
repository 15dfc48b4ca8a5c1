"""Values that deserve a second look, and how complete each station's years are. Nothing here changes the data."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from engine.arrays import Floats, Mask, runs_of
from engine.records.calendars import DAYS_PER_YEAR, Calendar
from engine.records.completeness import DEFAULT_COMPLETENESS, Completeness
from engine.records.dataset import Dataset
from engine.records.reading_faults import (
    FALSE_ZEROS,
    Finding,
    changed_unit,
    rainless_months,
    storm_twice,
    unread_weekdays,
)
from engine.records.record import Record
from engine.words import amount

_FAR_ABOVE_P95 = {"day": 7, "month": 5, "year": 3}
_FAR_DEVIATIONS = 7
_LONGEST_REPEAT = {"prcp": 5, "flow": 60}
_MOST_PER_CHECK = 50


def yearly_completeness(
    data: Dataset,
    variable: str,
    calendar: Calendar | None = None,
    year_start: int | None = None,
    rule: Completeness = DEFAULT_COMPLETENESS,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Station by year: the share observed, and whether the year counts."""
    records = [data.record(station, variable) for station in data.stations_with(variable)]
    years = {each.station: each.years(each.year_definition(calendar, year_start), rule) for each in records}
    shares = pd.DataFrame({station: table["share"] for station, table in years.items()})
    counts = pd.DataFrame({station: table["objection"] == "" for station, table in years.items()})
    every_year = range(shares.index.min(), shares.index.max() + 1) if records else []
    return shares.reindex(every_year).T, counts.reindex(every_year).eq(True).T


def suspect_values(data: Dataset, variable: str, stations: Sequence[str] | None = None) -> pd.DataFrame:
    """Columns station, first, last, value, kind and reason; at most 50 rows for each station and check."""
    other = {"tmax": "tmin", "tmin": "tmax"}.get(variable)
    shown, data = data.variables[variable], data.metric
    crossed = data.table("tmax") < data.table("tmin") if other in data.variables else None
    rows = []
    for station in stations or data.stations_with(variable):
        record = data.record(station, variable)
        checks = [_impossible(record), _far_out(record), _repeated(record), _gaps_as_zeros(record)]
        checks += [unread_weekdays(record), changed_unit(record), storm_twice(record)]
        if crossed is not None:
            below = crossed[station].reindex(record.values.index).to_numpy()
            checks.append(_flagged(below, "Maximum below minimum", "The maximum temperature is below the minimum."))
        for check in checks:
            for _, (first, last, kind, reason) in zip(range(_MOST_PER_CHECK), check, strict=False):
                value = shown.shown(record.values.iloc[first])
                rows.append((station, *record.values.index[[first, last]], value, kind, shown.restated(reason)))
    return pd.DataFrame(rows, columns=["station", "first", "last", "value", "kind", "reason"])


def _flagged(flags: Mask, kind: str, reason: str) -> Iterator[Finding]:
    for start, stop in zip(*runs_of(flags), strict=True):
        yield start, stop - 1, kind, reason


def _too_high(record: Record) -> Mask:
    return record.values.to_numpy() > (
        record.variable.highest if record.step == "day" or not record.variable.adds_up else np.inf
    )


def _impossible(record: Record) -> Iterator[Finding]:
    variable = record.variable
    kind = "Negative" if variable.lowest == 0 else "Impossible"
    yield from _flagged(
        record.values.to_numpy() < variable.lowest, kind, f"Below {amount(variable.lowest, variable.unit)}."
    )
    yield from _flagged(_too_high(record), "Impossible", "Beyond the world record.")


def _far_out(record: Record) -> Iterator[Finding]:
    values: Floats = np.where(_too_high(record) | (record.values < record.variable.lowest), np.nan, record.values)
    if record.variable.lowest == 0:
        usual = values[values >= (1 if record.variable.adds_up else 1e-9)]
        if len(usual) >= 15:
            p95, times = (
                np.quantile(usual, 0.95, method="lower"),
                _FAR_ABOVE_P95[record.step] * (3 if record.variable.key == "flow" else 1),
            )
            yield from _flagged(
                values > times * p95,
                "Far outlier",
                f"Over {times} times the 95th percentile of {amount(float(p95), record.unit)}.",
            )
        return
    months = record.values.index.month if record.step != "year" else np.zeros(len(values))
    by_month = pd.Series(values).groupby(np.asarray(months))
    offsets = (values - by_month.transform("median")).abs()
    spread = 1.4826 * offsets.groupby(np.asarray(months)).transform("median")
    far = (offsets > _FAR_DEVIATIONS * spread) & (spread > 0) & (by_month.transform("count") >= 15)
    yield from _flagged(
        far.to_numpy(),
        "Far outlier",
        f"Over {_FAR_DEVIATIONS} standard deviations from the usual value at that time of year.",
    )


def _repeated(record: Record) -> Iterator[Finding]:
    values = record.values.to_numpy()
    shortest = _LONGEST_REPEAT.get(record.variable.key, 10) if record.step == "day" else 4
    notable = values[1:] >= 1 if record.variable.adds_up else values[1:] != record.variable.lowest
    starts, stops = runs_of((values[1:] == values[:-1]) & notable)
    long = stops - starts + 1 >= shortest
    for start, stop in zip(starts[long], stops[long], strict=True):
        yield start, stop, "Repeated value", f"The same value {stop - start + 1} times in a row."


def _gaps_as_zeros(record: Record) -> Iterator[Finding]:
    long = list(_long_run_of_zeros(record))
    yield from long
    yield from (
        each for each in rainless_months(record) if not any(first <= each[0] <= last for first, last, *_ in long)
    )


def _long_run_of_zeros(record: Record) -> Iterator[Finding]:
    """A long run of zeros in which this station would normally get most of a year's rain."""
    if not record.variable.adds_up or record.step == "year":
        return
    values, per_year = record.values.to_numpy(), DAYS_PER_YEAR if record.step == "day" else 12
    starts, stops = runs_of(values == 0)
    long = stops - starts >= 0.4 * per_year
    if not long.any():
        return
    trusted = values.copy()
    for start, stop in zip(
        starts[stops - starts >= 0.99 * per_year], stops[stops - starts >= 0.99 * per_year], strict=True
    ):
        trusted[start:stop] = np.nan
    normal = pd.Series(trusted).groupby(record.values.index.month.to_numpy()).transform("mean").fillna(0).to_numpy()
    annual = normal.mean() * per_year
    for start, stop in zip(starts[long], stops[long], strict=True):
        expected = normal[start:stop].sum()
        if expected > max(200, 0.5 * annual) or (stop - start >= 0.99 * per_year and annual > 80):
            yield (
                start,
                stop - 1,
                FALSE_ZEROS,
                f"No rain for {stop - start:,} {record.step}s, in which about {expected:,.0f} mm is normal.",
            )
