"""Rayleigh: F = 1 - exp(-x^2 / (2 scale^2)), the Weibull of shape 2."""

import numpy as np

from engine.distributions import weibull
from engine.distributions.family import Family
from engine.distributions.lmoments import row_mean

FAMILY = Family(
    "rayleigh",
    "Rayleigh",
    ("scale",),
    lambda x, scale: weibull.logpdf(x, 2.0, scale * np.sqrt(2)),
    lambda x, scale: weibull.cdf(x, 2.0, scale * np.sqrt(2)),
    lambda probability, scale: weibull.quantile(probability, 2.0, scale * np.sqrt(2)),
    {
        "mle": lambda samples: np.sqrt(row_mean(samples**2) / 2)[:, None],
        "lmom": lambda samples: row_mean(samples)[:, None] * np.sqrt(2 / np.pi),
    },
    needs_positive=True,
)
