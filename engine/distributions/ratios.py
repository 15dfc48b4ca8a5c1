"""Where the families lie on the L-moment ratio diagram."""

from functools import cache

import numpy as np
import pandas as pd
from scipy.special import eval_legendre, expit

from engine.arrays import Floats, quiet
from engine.distributions.registry import FAMILIES

# The family's shape parameter, from a strongly negative to a strongly positive skewness.
_SHAPES = {"glo": (-0.6, 0.7), "gev": (-1.6, 0.7), "gno": (-1.3, 1.7), "pe3": (-3.5, 4.8), "gpd3": (-5.0, 0.65)}
POINTS = {
    "Gumbel": (np.log(9 / 8) / np.log(2), 16 - 10 * np.log2(3)),
    "Exponential": (1 / 3, 1 / 6),
    "Normal": (0.0, 0.1226),
}


@quiet
def _ratios(key: str, shapes: Floats) -> tuple[Floats, Floats]:
    """L-skewness and L-kurtosis, by integrating the quantile function on the logit scale."""
    probability = expit(np.linspace(-36, 36, 361))
    weighted = FAMILIES[key].quantile(probability, 0.0, 1.0, shapes[:, None]) * probability * (1 - probability)
    l2, l3, l4 = (weighted @ eval_legendre(order, 2 * probability - 1) for order in (1, 2, 3))
    return l3 / l2, l4 / l2


@cache
def ratio_curves() -> dict[str, pd.Series]:
    """L-kurtosis by L-skewness for each three-parameter family."""
    curves = {key: _ratios(key, np.linspace(*limits, 160)) for key, limits in _SHAPES.items()}
    return {key: pd.Series(t4, index=t3) for key, (t3, t4) in curves.items()}


def lkurtosis_at(key: str, lskewness: float) -> float:
    curve = ratio_curves()[key]
    return float(np.interp(lskewness, curve.index, curve, left=np.nan, right=np.nan))
