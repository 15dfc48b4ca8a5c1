"""`engine.read` beside `pandas.read_csv` on 1.3 million simulated rows, by the clock."""

import csv
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import engine
from benchmarks.measuring import Row, times_in_turn
from engine.simulation import simulate_network

ROUNDS = 5


class Case(NamedTuple):
    """`hints` are what pandas must be told."""

    name: str
    text: str
    expected: pd.DataFrame
    hints: dict[str, Any] | None = None


def as_long(rain: pd.DataFrame) -> pd.DataFrame:
    return rain.melt(ignore_index=False, value_name="prcp").reset_index()[["station", "date", "prcp"]]


def cases() -> Iterator[Case]:
    rain = simulate_network(72).data.table()
    long = as_long(rain)
    dates = long["date"].dt
    parts = long.assign(year=dates.year, month=dates.month, day=dates.day)[["station", "year", "month", "day", "prcp"]]
    yield Case("Station, date, rain", long.to_csv(index=False), rain)
    yield Case("Sorted by date", long.sort_values(["date", "station"]).to_csv(index=False), rain)
    yield Case("Windows line ends", long.to_csv(index=False, lineterminator="\r\n"), rain)
    yield Case("Dates as 31/12/2001", long.to_csv(index=False, date_format="%d/%m/%Y"), rain)
    yield Case("Year, month and day columns", parts.to_csv(index=False), rain)
    yield Case("Text in quotes", long.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC), rain)
    titled = "\ufeffLluvia en el río\n" + long.to_csv(index=False, sep=";", decimal=",")
    yield Case("A title, accents and decimal commas", titled, rain, {"skiprows": 1, "sep": ";", "decimal": ","})
    yield Case("Rows in random order", long.sample(frac=1, random_state=1).to_csv(index=False), rain)
    yield Case("Dates as 31-Dec-2001", long.to_csv(index=False, date_format="%d-%b-%Y"), rain)
    unrounded = rain * np.random.default_rng(1).uniform(0.9, 1.1, rain.shape)
    yield Case("Unrounded values", as_long(unrounded).to_csv(index=False), unrounded)
    tenths = (rain.fillna(0).to_numpy().ravel()[:1_314_000].reshape(-1, 10) // 2).astype(int)
    hours = pd.date_range("2001-01-01", periods=len(tenths), freq="h", name="date")
    hourly = as_long(pd.DataFrame(tenths / 10, hours, rain.columns[:10]))
    daily = pd.DataFrame(tenths.reshape(-1, 24, 10).sum(axis=1) / 10, columns=rain.columns[:10])
    yield Case("Hourly rows, summed to days", hourly.to_csv(index=False), daily)


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "rain.csv"
        for name, text, expected, hints in cases():
            path.write_bytes(text.encode())
            same = np.array_equal(engine.read(path).table()[expected.columns], expected, equal_nan=True)
            readers = [partial(engine.read, path), partial(pd.read_csv, path, **hints or {})]
            ours, theirs = times_in_turn(readers, ROUNDS)
            yield {
                "file": name,
                "Farin (s)": f"{ours:.2f}",
                f"pandas {pd.__version__} (s)": f"{theirs:.2f}",
                "every value right": same,
                "met": same,
            }
