"""Each rule's error on simulated records whose tail is a GPD above a known threshold."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import engine
from benchmarks.measuring import Row
from engine.frequency.intervals import IntervalSettings
from engine.simulation import simulate_network
from engine.thresholds.judging import levels_at
from engine.thresholds.selection import METHODS

# Stations of one network share their storms, so several networks are drawn.
NETWORKS, STATIONS = 20, 25


def run() -> Iterator[Row]:
    errors: dict[str, list[pd.DataFrame]] = {}
    for seed in range(NETWORKS):
        network = simulate_network(STATIONS, seed=seed)
        truth, level = network.truth["threshold"], network.true_levels(100)
        for method, thresholds in engine.select_thresholds(network.data).table.assign(true=truth).items():
            found = levels_at(network.data, thresholds.dropna().to_dict(), 1, 100, IntervalSettings()).table
            covered = ((found["lower"] <= level) & (level <= found["upper"])).where(found["level"].notna())
            errors.setdefault(method, []).append(
                pd.DataFrame(
                    {
                        "u": thresholds - truth,
                        "level": 100 * (found["level"] / level - 1),
                        "covered": covered.astype(float),
                    }
                )
            )
    for method, parts in errors.items():
        error = pd.concat(parts)
        yield {
            "rule": METHODS.get(method, "The true threshold"),
            "answers (%)": f"{100 * error['level'].notna().mean():.0f}",
            "threshold bias (mm)": f"{error['u'].mean():+.1f}",
            "threshold RMSE (mm)": f"{np.sqrt(np.mean(error['u'] ** 2)):.1f}",
            "level bias (%)": f"{error['level'].mean():+.1f}",
            "level RMSE (%)": f"{np.sqrt(np.mean(error['level'] ** 2)):.1f}",
            "interval covers (%)": f"{100 * error['covered'].mean():.0f}",
        }
