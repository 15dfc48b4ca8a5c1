"""Small records and files for tests."""

import numpy as np
import pandas as pd

from engine.records.record import Record
from engine.records.variables import variable_named


def daily_record(values, start="2000-01-01", variable="prcp"):
    index = pd.date_range(start, periods=len(values), name="date")
    return Record("A", "A", variable_named(variable), pd.Series(np.asarray(values, dtype=float), index=index))


def record_between(first, last, values=None, fill=0.0, variable="prcp"):
    """Every day from `first` to `last` is `fill`, except the dates or slices of dates in `values`."""
    series = pd.Series(fill, index=pd.date_range(first, last))
    for when, value in (values or {}).items():
        series.loc[slice(*when) if isinstance(when, tuple) else when] = value
    return daily_record(series.to_numpy(), first, variable)


def rainy_record(years=40, seed=1, start="1961-01-01"):
    rng = np.random.default_rng(seed)
    days = round(years * 365.25)
    return daily_record((rng.gamma(0.7, 9, days) * (rng.uniform(size=days) < 0.3)).round(1), start)


def gev_sample(n, shape, seed, loc=40.0, scale=12.0):
    from scipy.stats import genextreme

    return genextreme.rvs(-shape, loc, scale, size=n, random_state=seed)
