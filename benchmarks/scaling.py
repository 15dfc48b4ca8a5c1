"""`farin report` on ever larger networks, from a CSV file to the written report: CPU time and peak memory."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Row

SIZES = ((69, 50), (690, 50), (1500, 60))
MOST_TIMES, MOST_MB = 12, 2000

# In a process of its own, since a child inherits its parent's peak memory.
_WRITE = """
import sys, pyarrow, pyarrow.csv
from engine.simulation import simulate_network
data = simulate_network(int(sys.argv[1]), int(sys.argv[2])).data
table = data.table().reset_index()
pyarrow.csv.write_csv(pyarrow.Table.from_pandas(table.assign(date=table["date"].dt.date)), sys.argv[3] + "/rain.csv")
data.stations.to_csv(sys.argv[3] + "/stations.csv")
"""


def write_network(stations: int, years: int, folder: str) -> None:
    subprocess.run([sys.executable, "-c", _WRITE, str(stations), str(years), folder], check=True)


def measured(stations: int, years: int) -> tuple[float, float, bool]:
    with tempfile.TemporaryDirectory() as folder:
        write_network(stations, years, folder)
        command = [
            sys.executable,
            "-m",
            "farin",
            "report",
            f"{folder}/rain.csv",
            "--stations",
            f"{folder}/stations.csv",
            "-o",
            folder,
            "-q",
        ]
        _, status, usage = os.wait4(
            os.posix_spawn(
                sys.executable, command, os.environ, file_actions=[(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
            ),
            0,
        )
        return (
            usage.ru_utime + usage.ru_stime,
            usage.ru_maxrss / 1000,
            status == 0 and (Path(folder) / "report.html").exists(),
        )


def run() -> Iterator[Row]:
    base = None
    for stations, years in SIZES:
        seconds, megabytes, complete = measured(stations, years)
        base = base or seconds
        yield {
            "network": f"{stations:,} stations x {years} years",
            "CPU (s)": f"{seconds:.0f}",
            "times the first": f"{seconds / base:.1f}",
            "peak memory (MB)": f"{megabytes:,.0f}",
            "met": complete and (stations > 690 or (seconds <= MOST_TIMES * base and megabytes <= MOST_MB)),
        }
