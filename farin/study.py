"""Data and settings together: all that a page, a report or the command line needs."""

from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ParamSpec, TypeVar

from engine import InputError
from engine.records.calendars import Calendar, YearDefinition
from engine.records.completeness import Completeness
from engine.records.dataset import Dataset
from engine.records.record import Record
from farin.settings import Settings

P = ParamSpec("P")
R = TypeVar("R")

_MOST_RESULTS = 48


class Memo:
    """The latest results of one visitor. Data and samples count as the same only if they are the same object."""

    def __init__(self) -> None:
        self._results: OrderedDict[Any, Any] = OrderedDict()

    def __call__(self, function: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        key = function, _hashable(args), _hashable(kwargs)
        result = self._results.pop(key) if key in self._results else function(*args, **kwargs)
        self._results[key] = result
        if len(self._results) > _MOST_RESULTS:
            self._results.popitem(last=False)
        return result


def _hashable(value: Any) -> Any:
    if isinstance(value, dict):
        return tuple((key, _hashable(each)) for key, each in value.items())
    return tuple(map(_hashable, value)) if isinstance(value, list | tuple) else value


@dataclass(frozen=True)
class Study:
    """A setting that these data cannot follow, such as a station they lack, gives way to one that they can."""

    data: Dataset
    settings: Settings = field(default_factory=Settings)
    title: str = "Your data"
    demo: str | None = None
    memo: Memo = field(default_factory=Memo)

    @property
    def variable(self) -> str:
        chosen = self.settings.variable
        return chosen if chosen is not None and chosen in self.data.variables else next(iter(self.data.variables))

    @property
    def stations(self) -> list[str]:
        return self.memo(Dataset.stations_with, self.data, self.variable)

    @cached_property
    def station(self) -> str:
        if self.settings.station in self.stations:
            return str(self.settings.station)
        if not self.stations:
            raise InputError("Every station is excluded. Undo an exclusion on the Upload page.")
        return self.memo(Dataset.longest_record, self.data, self.variable)

    def name_of(self, station: str) -> str:
        return self.data.stations.at[station, "name"]

    @property
    def record(self) -> Record:
        return self.memo(Dataset.record, self.data, self.station, self.variable)

    @property
    def calendar(self) -> Calendar:
        return (self.data.step == "day" and self.settings.calendar) or self.data.calendar

    @property
    def year_start(self) -> int:
        if self.data.step == "year":
            return self.data.year_start
        return self.settings.year_start if self.settings.calendar in (None, self.calendar) else 1

    @property
    def year(self) -> YearDefinition:
        return YearDefinition(self.calendar, self.year_start)

    @property
    def completeness(self) -> Completeness:
        return Completeness(self.settings.missing_per_year, self.settings.missing_per_month, self.settings.every_month)
