"""The expected loss of the 100-year level in two unlike climates loaded together, over that of each loaded alone."""

from collections.abc import Iterator

import numpy as np

import engine
from benchmarks.measuring import Row
from benchmarks.storms import Climate, as_dataset
from engine.arrays import Floats

YEARS, STATIONS, REPEATS, WORST = 30, 25, 100, 1.05
MILD = Climate(0.0, 0.03, ratio=0.2, ratio_spread=0.08, correlation=0.3)
WILD = Climate(0.22, 0.03, ratio=0.45, ratio_spread=0.08, correlation=0.3)
# Each network fills a square degree; this is how far east the second one starts.
OFFSETS = {"300 km apart": 3.7, "side by side": 1.0, "mixed in one area": 0.0}
_YEAR_CHANCES = (np.arange(4000)[:, None] + 0.5) / 4000


def levels(maxima: Floats, lon: Floats, lat: Floats) -> Floats:
    return engine.design_values(as_dataset(maxima, lon, lat), periods=[100]).table["level"].to_numpy()


def losses(offset: float, rng: np.random.Generator) -> Floats:
    """Together and alone, for each climate."""
    truths = [each.stations(STATIONS, rng) for each in (MILD, WILD)]
    maxima = [
        truth.ppf(each.probabilities(YEARS, STATIONS, rng)) for truth, each in zip(truths, (MILD, WILD), strict=True)
    ]
    lon, lat = rng.uniform(0, 1, (2, 2, STATIONS))
    lon[1] += offset
    together = levels(np.hstack(maxima), lon.ravel(), lat.ravel()).reshape(2, -1)
    alone = [levels(*each) for each in zip(maxima, lon, lat, strict=True)]
    further = np.array([truth.ppf(_YEAR_CHANCES) for truth in truths])
    errors = (further - np.array([together, alone])[:, :, None]) / np.median(further, axis=1, keepdims=True)
    return np.mean(errors * (0.99 - (errors < 0)), axis=(2, 3))


def run() -> Iterator[Row]:
    for name, offset in OFFSETS.items():
        rng = np.random.default_rng(1)
        together, alone = np.mean([losses(offset, rng) for _ in range(REPEATS)], axis=0)
        mild, wild = together / alone
        yield {"networks": name, "mild": f"{mild:.3f}", "wild": f"{wild:.3f}", "met": max(mild, wild) <= WORST}
