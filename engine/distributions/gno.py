"""Generalized normal: the three-parameter lognormal in a form that also takes zero and negative skew."""

import numpy as np
from scipy.special import erf, exprel, ndtr, ndtri, owens_t

from engine.arrays import Floats
from engine.distributions.family import shaped_family
from engine.distributions.lmoments import sample_lmoments
from engine.distributions.shaped import Base, ShapedModel
from engine.distributions.shaped_likelihood import maximise
from engine.distributions.solvers import solve_increasing

HALF_LOG_2PI = 0.5 * np.log(2 * np.pi)
MODEL = ShapedModel(Base(lambda y: (y * y / 2 + HALF_LOG_2PI, y, 1.0), ndtr, ndtri), shape_range=(-3.0, 3.0))


def lskewness(shape: Floats) -> Floats:
    exact = (1 - 12 * owens_t(shape / np.sqrt(2), 1 / np.sqrt(3))) / erf(shape / 2)
    return np.where(np.abs(shape) < 1e-4, shape * np.sqrt(3 / np.pi) / 2, exact)


def by_lmoments(samples: Floats) -> Floats:
    return from_lmoments(*sample_lmoments(samples, 3))


def from_lmoments(l1: Floats, l2: Floats, t3: Floats) -> Floats:
    shape = solve_increasing(lskewness, t3, -6, 6)
    scale = l2 * np.exp(-(shape**2) / 2) * np.where(shape == 0, np.sqrt(np.pi), shape / erf(shape / 2))
    return np.column_stack([l1 - scale * shape / 2 * exprel(shape**2 / 2), scale, shape])


def by_likelihood(samples: Floats) -> Floats:
    return maximise(MODEL, samples, by_lmoments(samples), spare_shapes=(-0.5, 0.0, 0.8))


FAMILY = shaped_family("gno", "Generalized normal", MODEL, {"mle": by_likelihood, "lmom": by_lmoments})
