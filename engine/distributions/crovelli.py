"""The margin of Crovelli's bivariate gamma: a gamma of shape 2, with rate 2 / mean."""

from engine.arrays import Floats
from engine.distributions import gamma
from engine.distributions.family import Family
from engine.distributions.lmoments import row_mean


def by_mean(samples: Floats) -> Floats:
    return 2 / row_mean(samples)[:, None]


FAMILY = Family(
    "crovelli",
    "Crovelli",
    ("rate",),
    lambda x, rate: gamma.logpdf(x, 2.0, 1 / rate),
    lambda x, rate: gamma.cdf(x, 2.0, 1 / rate),
    lambda probability, rate: gamma.quantile(probability, 2.0, 1 / rate),
    {"mle": by_mean, "lmom": by_mean},
    positive=("rate",),
    needs_positive=True,
)
