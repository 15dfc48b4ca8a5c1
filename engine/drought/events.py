"""Droughts and wet spells as runs of the index."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.arrays import runs_of
from engine.errors import InputError


@dataclass(frozen=True, eq=False)
class Events:
    """`table` is in time order: start, end, duration, severity, intensity, peak, since_last and censored.

    `since_last` is the months from the previous start, NaN across a gap. A censored event touches a gap or an end
    of the record, so its true size is unknown.
    """

    table: pd.DataFrame
    observed_years: float
    wet: bool

    @property
    def complete(self) -> pd.DataFrame:
        return self.table[~self.table["censored"]]

    @property
    def years_between(self) -> float:
        return self.observed_years / len(self.table) if len(self.table) else np.nan


def events(index: pd.Series, *, wet: bool = False, level: float | None = None) -> Events:
    """Runs of negative values that reach -1; or, given a `level` such as -0.5, plain runs under it. Mirrored if `wet`.

    Severity is the sum of the index without its sign.

    >>> events(pd.Series([0.2, -0.5, -1.5, -0.2, 0.1, -0.9, 0.3])).table[["duration", "severity"]]
       duration  severity
    0         3       2.2
    """
    if level is not None and level > 0:
        raise InputError("The level of a run is zero or negative, such as -1. For wet spells it is mirrored.")
    depth = index.to_numpy() * (1 if wet else -1)
    starts, stops = runs_of(depth > -(level or 0.0))
    edges, padded = np.column_stack([starts, stops]).ravel(), np.append(depth, np.nan)
    severity, deepest = (ufunc.reduceat(padded, edges)[::2] for ufunc in (np.add, np.maximum))
    kept = deepest >= (1 if level is None else 0)
    starts, stops, severity, deepest = (each[kept] for each in (starts, stops, severity, deepest))
    gaps = np.cumsum(np.isnan(depth))[starts]
    table = pd.DataFrame(
        {
            "start": index.index[starts],
            "end": index.index[stops - 1],
            "duration": stops - starts,
            "severity": severity,
            "intensity": severity / (stops - starts),
            "peak": deepest if wet else -deepest,
            "since_last": np.where(np.diff(gaps, prepend=-1) == 0, np.diff(starts, prepend=0), np.nan),
            "censored": np.isnan(padded[starts - 1]) | np.isnan(padded[stops]),
        }
    )
    return Events(table, index.count() / 12, wet)
