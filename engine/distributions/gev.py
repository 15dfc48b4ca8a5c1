"""Generalized extreme value: F = exp(-(1 + shape z)^(-1/shape)). Shape > 0 is a heavy upper tail."""

import numpy as np
from scipy.special import exprel, gamma

from engine.arrays import Floats
from engine.distributions import gumbel
from engine.distributions.family import shaped_family, tail_doubts
from engine.distributions.lmoments import sample_lmoments
from engine.distributions.shaped import ShapedModel, from_base
from engine.distributions.shaped_likelihood import maximise
from engine.distributions.solvers import Derivatives, solve_increasing

MODEL = ShapedModel(gumbel.BASE)
_LOG_2, _LOG_3 = np.log(2), np.log(3)


def lskewness(shape: Floats) -> Floats:
    return 2 * _LOG_3 * exprel(shape * _LOG_3) / (_LOG_2 * exprel(shape * _LOG_2)) - 3


def _with_shape(l1: Floats, l2: Floats, shape: Floats) -> Floats:
    scale = l2 / (from_base(_LOG_2, shape) * gamma(1 - shape))
    standard_mean = np.where(np.abs(shape) < 1e-6, np.euler_gamma + 0.989056 * shape, (gamma(1 - shape) - 1) / shape)
    return np.column_stack([l1 - scale * standard_mean, scale, shape])


def by_lmoments(samples: Floats) -> Floats:
    return from_lmoments(*sample_lmoments(samples, 3))


def from_lmoments(l1: Floats, l2: Floats, t3: Floats) -> Floats:
    return _with_shape(l1, l2, solve_increasing(lskewness, t3, -20, 1 - 1e-9))


def _start(samples: Floats) -> Floats:
    """Hosking's approximation to the L-moment fit, which is close enough to start from."""
    l1, l2, t3 = sample_lmoments(samples, 3)
    c = 2 / (3 + t3) - _LOG_2 / _LOG_3
    return _with_shape(l1, l2, np.clip(-7.8590 * c - 2.9554 * c**2, -0.7, 0.7))


def by_likelihood(samples: Floats) -> Floats:
    return maximise(MODEL, samples, _start(samples))


def geophysical_prior(shape: Floats) -> Derivatives:
    """Minus the log of Martins and Stedinger's (2000) Beta(6, 9) density on 0.5 - shape."""
    below, above = 0.5 - shape, 0.5 + shape
    return -5 * np.log(below) - 8 * np.log(above), 5 / below - 8 / above, 5 / below**2 + 8 / above**2


def by_penalised_likelihood(samples: Floats) -> Floats:
    start = np.column_stack([gumbel.by_lmoments(samples), np.full(len(samples), 0.1)])
    return maximise(MODEL, samples, start, geophysical_prior, spare_shapes=(-0.3, 0.3))


FAMILY = shaped_family(
    "gev",
    "GEV",
    MODEL,
    {"mle": by_likelihood, "lmom": by_lmoments, "penalised": by_penalised_likelihood},
    doubts=tail_doubts,
)
