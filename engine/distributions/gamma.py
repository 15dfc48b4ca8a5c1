"""Gamma with its lower bound at zero."""

from typing import Any

import numpy as np
from scipy.special import digamma, gammainc, gammaincinv, gammaln, poch, xlogy

from engine.arrays import Floats, quiet
from engine.distributions.family import Family
from engine.distributions.lmoments import row_mean, sample_lmoments
from engine.distributions.solvers import solve_increasing

_LOG_SHAPES = (-12.0, 25.0)


@quiet
def logpdf(x: Floats, shape: Any, scale: Any) -> Floats:
    return np.where(x < 0, -np.inf, xlogy(shape - 1, x / scale) - x / scale - gammaln(shape) - np.log(scale))


def cdf(x: Floats, shape: Any, scale: Any) -> Floats:
    return gammainc(shape, np.maximum(x, 0) / scale)


def quantile(probability: Floats, shape: Any, scale: Any) -> Floats:
    return scale * gammaincinv(shape, probability)


def standard_l2(shape: Floats) -> Floats:
    return poch(shape, 0.5) / np.sqrt(np.pi)


def by_likelihood(samples: Floats) -> Floats:
    mean = row_mean(samples)
    target = row_mean(np.log(samples / mean[:, None]))
    shape = np.exp(solve_increasing(lambda log: digamma(np.exp(log)) - log, target, *_LOG_SHAPES))
    return np.column_stack([shape, mean / shape])


def by_lmoments(samples: Floats) -> Floats:
    l1, l2 = sample_lmoments(samples, 2)
    shape = np.exp(solve_increasing(lambda log: log - np.log(standard_l2(np.exp(log))), np.log(l1 / l2), *_LOG_SHAPES))
    return np.column_stack([shape, l1 / shape])


FAMILY = Family(
    "gamma",
    "Gamma",
    ("shape", "scale"),
    logpdf,
    cdf,
    quantile,
    {"mle": by_likelihood, "lmom": by_lmoments},
    positive=("shape", "scale"),
    needs_positive=True,
)
