"""CPU time of `engine.design_values`, from daily records to the table of six periods with their limits."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

import engine
from benchmarks.measuring import Row, cpu_time
from engine.simulation import simulate_network

MOST_SECONDS, MOST_TIMES = 1.2, 12


def table_of(data: engine.Dataset) -> pd.DataFrame:
    return engine.design_values(data, "prcp").table


def run() -> Iterator[Row]:
    small, large = (cpu_time(partial(table_of, simulate_network(count).data), repeats=3)[0] for count in (69, 690))
    yield {"stations of 50 years": 69, "CPU (s)": f"{small:.2f}", "times the first": 1, "met": small <= MOST_SECONDS}
    yield {
        "stations of 50 years": 690,
        "CPU (s)": f"{large:.2f}",
        "times the first": f"{large / small:.1f}",
        "met": large <= MOST_TIMES * small,
    }
