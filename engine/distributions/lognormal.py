"""Lognormal, with its lower bound at zero or estimated."""

from typing import Any

import numpy as np
from scipy.special import erfinv, ndtr, ndtri

from engine.arrays import Floats, quiet
from engine.distributions import gno
from engine.distributions.family import Family, SkewedForm
from engine.distributions.lmoments import row_mean, row_sd, sample_lmoments
from engine.distributions.shaped import from_base


@quiet
def logpdf(x: Floats, meanlog: Any, sdlog: Any) -> Floats:
    z = (np.log(x) - meanlog) / sdlog
    return np.where(x <= 0, -np.inf, -z * z / 2 - np.log(x * sdlog) - gno.HALF_LOG_2PI)


@quiet
def cdf(x: Floats, meanlog: Any, sdlog: Any) -> Floats:
    return ndtr((np.log(np.maximum(x, 0)) - meanlog) / sdlog)


def quantile(probability: Floats, meanlog: Any, sdlog: Any) -> Floats:
    return np.exp(meanlog + sdlog * ndtri(probability))


def by_likelihood(samples: Floats) -> Floats:
    logs = np.log(samples)
    return np.column_stack([row_mean(logs), row_sd(logs, ddof=0)])


def by_lmoments(samples: Floats) -> Floats:
    l1, l2 = sample_lmoments(samples, 2)
    sdlog = 2 * erfinv(l2 / l1)
    return np.column_stack([np.log(l1) - sdlog**2 / 2, sdlog])


def _from_generalized_normal(params: Floats) -> Floats:
    loc, scale, shape = params.T
    shape = np.where(shape > 1e-6, shape, np.nan)
    return np.column_stack([loc - scale / shape, np.log(scale / shape), shape])


FAMILY = Family(
    "lognormal",
    "Lognormal",
    ("meanlog", "sdlog"),
    logpdf,
    cdf,
    quantile,
    {"mle": by_likelihood, "lmom": by_lmoments},
    positive=("sdlog",),
    needs_positive=True,
)
BOUNDED = Family(
    "ln3",
    "Lognormal (3 parameters)",
    ("lower_bound", "meanlog", "sdlog"),
    lambda x, bound, *rest: logpdf(x - bound, *rest),
    lambda x, bound, *rest: cdf(x - bound, *rest),
    lambda probability, bound, *rest: bound + quantile(probability, *rest),
    {
        "mle": lambda samples: _from_generalized_normal(gno.by_likelihood(samples)),
        "lmom": lambda samples: _from_generalized_normal(gno.by_lmoments(samples)),
    },
    positive=("sdlog",),
    skewed=SkewedForm(
        ndtri, from_base, (1e-3, 8), lambda loc, scale, shape: (loc - scale / shape, np.log(scale / shape), shape)
    ),
)
