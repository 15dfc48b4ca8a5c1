"""Simulated annual maxima of a network whose stations share their storms, and whose true levels are known."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import genextreme, norm

from engine import Dataset
from engine.arrays import Floats
from engine.records.variables import KNOWN_VARIABLES


@dataclass(frozen=True)
class Climate:
    """The shapes are normal about `shape`, and the ratios of scale to location lognormal about `ratio`.

    `sharing` is "ordinary" for a normal copula with that `correlation`. For "largest" it is the logistic
    max-stable one, in which the largest storms strike everywhere.
    """

    shape: float
    shape_spread: float = 0.0
    ratio: float = 0.3
    ratio_spread: float = 0.0
    correlation: float = 0.0
    sharing: str = "ordinary"

    def stations(self, count: int, rng: np.random.Generator) -> genextreme:
        location = 50 * rng.lognormal(0, 0.2, count)
        scale = location * self.ratio * rng.lognormal(0, self.ratio_spread, count)
        return genextreme(-rng.normal(self.shape, self.shape_spread, count), location, scale)

    def probabilities(self, years: int, count: int, rng: np.random.Generator) -> Floats:
        if self.sharing == "ordinary":
            common, own = rng.standard_normal((years, 1)), rng.standard_normal((years, count))
            return norm.cdf(np.sqrt(self.correlation) * common + np.sqrt(1 - self.correlation) * own)
        # Gumbel margins correlate at 1 - a². The common factor is positive stable, by Kanter's formula.
        a, angle, wait = (
            np.sqrt(1 - self.correlation),
            rng.uniform(0, np.pi, (years, 1)),
            rng.exponential(size=(years, 1)),
        )
        stable = np.sin(a * angle) / np.sin(angle) ** (1 / a) * (np.sin((1 - a) * angle) / wait) ** ((1 - a) / a)
        return np.exp(-((rng.exponential(size=(years, count)) / stable) ** a))


def as_dataset(maxima: Floats, lon: Floats, lat: Floats) -> Dataset:
    """From maxima by year and station."""
    ids = pd.Index([f"S{number}" for number in range(maxima.shape[1])], name="station")
    table = pd.DataFrame(maxima, pd.date_range("1961", periods=len(maxima), freq="YS", name="date"), ids)
    places = pd.DataFrame({"name": ids, "lon": lon, "lat": lat, "elev": np.nan}, index=ids)
    return Dataset(places, {"prcp": KNOWN_VARIABLES["prcp"]}, {"prcp": table}, step="year")
