"""Timing, and results as Markdown tables."""

import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")
Row = dict[str, object]


def cpu_time(work: Callable[[], T], repeats: int = 1) -> tuple[float, T]:
    """The least CPU seconds of several runs, and the result."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return min(seconds), result


def times_in_turn(works: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The median seconds of each, by the clock. They take turns, so that a busy moment slows them alike."""
    seconds: list[list[float]] = [[] for _ in works]
    for _ in range(rounds):
        for work, taken in zip(works, seconds, strict=True):
            start = time.perf_counter()
            work()
            taken.append(time.perf_counter() - start)
    return list(map(statistics.median, seconds))


def print_table(rows: Iterable[Row]) -> bool:
    """Print rows as they come. True if every row that has a "met" column met its target."""
    all_met = True
    for number, row in enumerate(rows):
        if number == 0:
            print("| " + " | ".join(row) + " |\n" + "|---" * len(row) + "|")
        met = row.get("met", "")
        all_met &= met == "" or bool(met)
        shown = row | {"met": "yes" if met else "NO"} if met != "" else row
        print("| " + " | ".join(map(str, shown.values())) + " |", flush=True)
    return all_met
