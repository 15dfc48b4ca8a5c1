"""A record as a year-by-day array, on which every index is one or two array operations."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from engine.arrays import Floats, Mask
from engine.errors import InputError, require_one_of
from engine.frequency.blocks import windowed
from engine.records.calendars import Calendar, YearDefinition
from engine.records.completeness import DEFAULT_COMPLETENESS, Completeness
from engine.records.quality import runs_of
from engine.records.record import Record

STANDARD_BASE = (1961, 1990)
# Below this share of a base period's days, its percentiles are too loose to use.
_LEAST_BASE_SHARE = 0.3


@dataclass(frozen=True)
class IndexSettings:
    """
    Attributes
    ----------
    base_period
        First and last year. By default 1961 to 1990 if the record has 20 complete years in it, else the whole record.
    tails_from_base
        Take the percentiles of the lightest and heaviest rain from the base period, not from each year.
    spells_span_years
        Otherwise spells are cut at the start of the year. They are always cut at the ends of a season.
    window_year
        Whether five days in a row belong to the year of their "last" or "middle" day.
    """

    calendar: Calendar | None = None
    year_start: int | None = None
    season: tuple[int, int] | None = None
    completeness: Completeness = DEFAULT_COMPLETENESS
    wet_day: float = 1.0
    heavy_day: float = 25.0
    base_period: tuple[int, int] | None = None
    tails_from_base: bool = False
    spells_span_years: bool = True
    window_year: str = "last"

    def __post_init__(self) -> None:
        if not (self.wet_day > 0 and self.heavy_day > 0):
            raise InputError("The limits of a wet and of a heavy day must be above 0 mm.")
        if self.base_period and self.base_period[0] > self.base_period[1]:
            raise InputError("The base period must start before it ends.")
        require_one_of("window_year", self.window_year, ("last", "middle"))


class Years:
    def __init__(self, record: Record, settings: IndexSettings) -> None:
        self.record, self.settings, self.series = record, settings, record.values.to_numpy()
        self.year: YearDefinition = record.year_definition(settings.calendar, settings.year_start, settings.season)
        self.table: pd.DataFrame = record.years(self.year, settings.completeness)
        self.counts: Mask = (self.table["objection"] == "").to_numpy()
        self._start, self._stop = self.table["start"].to_numpy(), self.table["stop"].to_numpy()
        places = self._start[:, None] + np.arange((self._stop - self._start).max(initial=5))
        self._places = np.where(places < self._stop[:, None], places, len(self.series))
        self.values = self._by_year(self.series)

    def _by_year(self, series: Floats) -> Floats:
        return np.append(series, np.nan)[self._places]

    @cached_property
    def wet(self) -> Mask:
        return self.values >= self.settings.wet_day

    @cached_property
    def total(self) -> Floats:
        totals = np.nansum(self.values, axis=1)
        for reading in self.record.multiday_totals:
            totals[(self._places == self.record.values.index.get_loc(reading.last_day)).any(axis=1)] += reading.total
        return totals

    @cached_property
    def base_period(self) -> tuple[int, int]:
        numbers = self.table.index.to_numpy()
        standard = tuple(year - 621 * (self.year.calendar == "solar_hijri") for year in STANDARD_BASE)
        covered = np.sum(self.counts & (numbers >= standard[0]) & (numbers <= standard[1])) >= 20
        first, last = self.settings.base_period or (standard if covered or not len(numbers) else numbers[[0, -1]])
        return int(first), int(last)

    @cached_property
    def has_base(self) -> bool:
        first, last = self.base_period
        return bool(self.table["share"].loc[first:last].sum() >= _LEAST_BASE_SHARE * (last - first + 1))

    @cached_property
    def _wet_days_by_year(self) -> Floats:
        return np.sort(np.where(self.wet, self.values, np.inf), axis=1)

    @cached_property
    def _wet_days_of_base(self) -> Floats:
        rows = (self.table.index >= self.base_period[0]) & (self.table.index <= self.base_period[1]) & self.has_base
        return np.append(np.sort(self.values[rows][self.wet[rows]]), np.inf)[None]

    def wet_percentile(self, probability: float, by_year: bool) -> Floats:
        """A column of limits, by Hyndman and Fan's rule 8 as in climdex; NaN without wet days."""
        ordered = self._wet_days_by_year if by_year else self._wet_days_of_base
        n = np.isfinite(ordered).sum(axis=1, keepdims=True)
        position = np.clip((n + 1 / 3) * probability - 2 / 3, 0, np.maximum(n - 1, 0))
        low, high = (
            np.take_along_axis(ordered, rounded(position).astype(int), axis=1) for rounded in (np.floor, np.ceil)
        )
        return low + (position % 1) * (high - low)

    def wettest_window(self, days: int) -> Floats:
        totals = windowed(self.record, days)
        if self.settings.window_year == "middle":
            totals = np.append(totals[days // 2 :], np.full(min(days // 2, len(totals)), np.nan))
        return np.fmax.reduce(self._by_year(totals), axis=1)

    def longest_spell(self, flags: Mask) -> Floats:
        """A year that lies wholly inside a spell which ends later has no value."""
        lengths = np.zeros(len(flags))
        if self.settings.spells_span_years and self.year.months == 12:
            starts, stops = runs_of(flags)
            lengths[stops - 1] = stops - starts
            longest = np.fmax.reduce(self._by_year(lengths), axis=1)
            return np.where((longest == 0) & flags[self._start], np.nan, longest)
        inside = np.append(flags, False)[np.column_stack([self._places, np.full(len(self._places), len(flags))])]
        starts, stops = runs_of(inside.ravel())
        longest = np.zeros(len(inside))
        np.maximum.at(longest, starts // inside.shape[1], stops - starts)
        return longest
