"""Gumbel: F = exp(-exp(-(x - loc) / scale))."""

import numpy as np

from engine.arrays import Floats
from engine.distributions.family import shaped_family
from engine.distributions.lmoments import row_mean, row_sd, sample_lmoments
from engine.distributions.shaped import Base, ShapedModel
from engine.distributions.shaped_likelihood import maximise
from engine.distributions.solvers import Derivatives, solve_increasing


def _cost(y: Floats) -> Derivatives:
    tail = np.exp(-y)
    return y + tail, 1 - tail, tail


BASE = Base(_cost, lambda y: np.exp(-np.exp(-y)), lambda p: -np.log(-np.log(p)))
MODEL = ShapedModel(BASE, ("loc", "scale"))


def _with_mean(samples: Floats, scale: Floats) -> Floats:
    return np.column_stack([row_mean(samples) - np.euler_gamma * scale, scale])


def by_lmoments(samples: Floats) -> Floats:
    return _with_mean(samples, sample_lmoments(samples, 2)[1] / np.log(2))


def by_moments(samples: Floats) -> Floats:
    return _with_mean(samples, row_sd(samples) * np.sqrt(6) / np.pi)


def by_likelihood(samples: Floats) -> Floats:
    return maximise(MODEL, samples, by_moments(samples))


def by_entropy(samples: Floats) -> Floats:
    """Solve mean(y) = Euler's constant and mean(exp(-y)) = 1."""
    sd = row_sd(samples)
    standard = (samples - row_mean(samples)[:, None]) / sd[:, None]
    rate = solve_increasing(
        lambda rate: np.log(row_mean(np.exp(-standard * rate[:, None]))), np.full(len(sd), np.euler_gamma), 0.01, 60
    )
    return _with_mean(samples, sd / rate)


FAMILY = shaped_family(
    "gumbel", "Gumbel", MODEL, {"mle": by_likelihood, "lmom": by_lmoments, "moments": by_moments, "entropy": by_entropy}
)
