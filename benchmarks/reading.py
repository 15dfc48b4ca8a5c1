"""`engine.read` beside `pandas.read_csv` on 1.3 million simulated rows. The target is 3 times, by the clock."""

import csv
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import engine
from benchmarks.measuring import Row, times_in_turn
from engine.simulation import simulate_network

TARGET, ROUNDS = 3, 41


def files(rain: pd.DataFrame) -> Iterator[tuple[str, str]]:
    long = rain.melt(ignore_index=False, value_name="prcp").reset_index()[["station", "date", "prcp"]]
    dates = long["date"].dt
    parts = long.assign(year=dates.year, month=dates.month, day=dates.day)
    yield "Station, date, rain", long.to_csv(index=False)
    yield "Sorted by date", long.sort_values(["date", "station"]).to_csv(index=False)
    yield "Windows line ends", long.to_csv(index=False, lineterminator="\r\n")
    yield "Dates as 31/12/2001", long.to_csv(index=False, date_format="%d/%m/%Y")
    yield "Year, month and day columns", parts[["station", "year", "month", "day", "prcp"]].to_csv(index=False)
    yield "Text in quotes", long.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC)
    yield "Rows in random order", long.sample(frac=1, random_state=1).to_csv(index=False)


def run() -> Iterator[Row]:
    rain = simulate_network(72).data.table()
    with tempfile.TemporaryDirectory() as folder:
        paths: dict[str, Path] = {}
        for name, text in files(rain):
            paths[name] = Path(folder) / f"rain{len(paths)}.csv"
            paths[name].write_text(text, newline="")
        for name, path in paths.items():
            same = np.array_equal(engine.read(path).table()[rain.columns], rain, equal_nan=True)
            readers = [partial(engine.read, path), partial(pd.read_csv, path)]
            ours, theirs = times_in_turn(readers, ROUNDS, time.perf_counter)
            yield {
                "file": name,
                "Farin (s)": f"{ours:.3f}",
                f"pandas {pd.__version__} (s)": f"{theirs:.3f}",
                "times as long": f"{ours / theirs:.2f}",
                "every value right": same,
                "met": same and ours <= TARGET * theirs,
            }
