"""From a file of 30 years of simulated 5-minute rain, with every step listed, to IDF curves, in a new process."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import Row

MOST_SECONDS, MOST_MB = 10, 1000
_WORK = """
import sys, engine
from pathlib import Path
engine.idf(engine.read(sys.argv[1])).depths([2, 10, 100])
print(next(line.split()[1] for line in Path("/proc/self/status").read_text().splitlines() if "VmHWM" in line))
"""


def run() -> Iterator[Row]:
    rng, times = np.random.default_rng(5), pd.date_range("1991-01-01", "2020-12-31 23:55", freq="5min")
    is_wet = np.repeat(rng.uniform(size=len(times) // 12) < 0.06, 12)
    rain = pd.Series(np.where(is_wet, rng.lognormal(-2.8, 1.2, len(times)), 0).round(2), times, name="rain (mm)")
    for name, spelling in (("2001-12-31 23:55", "%Y-%m-%d %H:%M"), ("31/12/2001 23:55:00", "%d/%m/%Y %H:%M:%S")):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "simulated.csv")
            rain.to_csv(path, index_label="time", date_format=spelling)
            start = time.perf_counter()
            done = subprocess.run([sys.executable, "-c", _WORK, path], check=True, capture_output=True)
            seconds, megabytes = time.perf_counter() - start, int(done.stdout) / 1024
        yield {
            "time stamps": name,
            "rows": f"{len(rain):,}",
            "seconds": f"{seconds:.1f}",
            "peak MB": f"{megabytes:.0f}",
            "met": seconds < MOST_SECONDS and megabytes < MOST_MB,
        }
