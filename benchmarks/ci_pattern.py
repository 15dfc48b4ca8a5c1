"""How often the multi-station PMP finds a pattern of Ci against P5 at the 5% level, in simulated regions."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr
from scipy.stats import genextreme

from benchmarks.measuring import Row
from engine.arrays import Floats
from engine.pmp.multistation import gumbel_fits
from engine.pmp.pattern import ci_against_p5

REGIONS = 2000


class Case(NamedTuple):
    """`spread` is that of the log of the stations' means. `planted` ties the spread of the maxima to those means."""

    stations: int
    years: int
    spread: float
    shape: float = 0.0
    storms: str = "independent"
    gaps: bool = False
    planted: float = 0.0


CASES = (
    Case(10, 20, 0),
    Case(40, 20, 0),
    Case(40, 30, 0.05),
    Case(40, 30, 0.2),
    Case(69, 50, 0.1, shape=0.15),
    Case(40, 40, 0.1, shape=0.1, gaps=True),
    Case(40, 30, 0.1, storms="correlation 0.5"),
    Case(40, 30, 0.1, storms="fading with distance"),
    Case(40, 30, 0.2, planted=-0.7),
)


def region(case: Case, rng: np.random.Generator) -> Floats:
    places = rng.uniform(0, 200, (case.stations, 2))
    km = np.linalg.norm(places[:, None] - places, axis=2)
    correlation = {
        "independent": 0 * km,
        "correlation 0.5": 0 * km + 0.5,
        "fading with distance": 0.8 * np.exp(-km / 50),
    }
    matrix = np.where(km == 0, 1, correlation[case.storms])
    chances = ndtr(np.linalg.cholesky(matrix) @ rng.standard_normal((case.stations, case.years)))
    means = np.exp(rng.normal(0, case.spread, (case.stations, 1)))
    maxima = means * genextreme.ppf(chances, -case.shape, 35, 10 * means**case.planted)
    if case.gaps:
        maxima[np.arange(case.years) < rng.integers(case.years - 12, size=(case.stations, 1))] = np.nan
    return maxima


def run() -> Iterator[Row]:
    for case in CASES:
        rng, (low, high) = np.random.default_rng(41), (80, 100) if case.planted else (3, 7)
        regions = (region(case, rng) for _ in range(REGIONS))
        p_values = [ci_against_p5(gumbel_fits(each, "moments"), each, seed)[1] for seed, each in enumerate(regions)]
        alarms = 100 * np.mean(np.array(p_values) < 0.05)
        yield {
            **case._asdict(),
            "alarms (%)": f"{alarms:.1f}",
            "target": f"{low} to {high}",
            "met": bool(low <= alarms <= high),
        }
