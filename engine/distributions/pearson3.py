"""Pearson III by mean, standard deviation and skew; and the same on base-10 logarithms."""

from typing import Any

import numpy as np
from scipy.special import betainc, gammainc, gammaincc, gammaincinv, gammaln, ndtr, ndtri

from engine.arrays import Floats, Ints, quiet
from engine.distributions.family import Family, by_row
from engine.distributions.gamma import standard_l2
from engine.distributions.gno import HALF_LOG_2PI
from engine.distributions.lmoments import row_mean, row_sd, sample_lmoments
from engine.distributions.solvers import Derivatives, finite_differences, minimise, solve_increasing

# Below this skew the incomplete gamma function is slow and inexact, and one Cornish-Fisher term is accurate.
_NEARLY_NORMAL = 5e-3


@quiet
def logpdf(x: Floats, mean: Any, sd: Any, skew: Any) -> Floats:
    """Written around the normal density, so that it stays exact as the skew passes through zero."""
    z = (x - mean) / sd
    w, inverse_shape = skew * z / 2, np.square(skew) / 4
    shape, log = 1 / inverse_shape, np.log1p(w)
    stirling_rest = np.where(
        shape > 30,
        inverse_shape / 12 - inverse_shape**3 / 360 + inverse_shape**5 / 1260,
        gammaln(shape) - (shape - 0.5) * np.log(shape) + shape - HALF_LOG_2PI,
    )
    bend = np.where(np.abs(w) < 1e-3, 1 / 2 + w * (-1 / 3 + w * (1 / 4 - w / 5)), (w - log) / (w * w))
    return np.where(w <= -1, -np.inf, -z * z * bend - log - (np.log(sd) + HALF_LOG_2PI + stirling_rest))


def _gamma_shape(skew: Any) -> Floats:
    return 4 / np.maximum(np.abs(skew), _NEARLY_NORMAL) ** 2


@quiet
def cdf(x: Floats, mean: Any, sd: Any, skew: Any) -> Floats:
    z, shape = (x - mean) / sd, _gamma_shape(skew)
    standard = np.maximum(shape + np.sign(skew) * z * np.sqrt(shape), 0)
    skewed = np.where(skew > 0, gammainc(shape, standard), gammaincc(shape, standard))
    bounded_z = np.clip(z, -40, 40)
    return np.where(np.abs(skew) < _NEARLY_NORMAL, ndtr(bounded_z - skew * (bounded_z**2 - 1) / 6), skewed)


@quiet
def quantile(probability: Floats, mean: Any, sd: Any, skew: Any) -> Floats:
    shape, normal = _gamma_shape(skew), ndtri(probability)
    standard = gammaincinv(shape, np.where(skew > 0, probability, 1 - probability))
    skewed = np.sign(skew) * (standard - shape) / np.sqrt(shape)
    return mean + sd * np.where(np.abs(skew) < _NEARLY_NORMAL, normal + skew * (normal**2 - 1) / 6, skewed)


def draw(rng: np.random.Generator, size: tuple[int, int], mean: float, sd: float, skew: float) -> Floats:
    shape = 4 / max(skew**2, 1e-12)
    return mean + np.copysign(sd, skew) * (rng.standard_gamma(shape, size) - shape) / np.sqrt(shape)


def lskewness(skew: Floats) -> Floats:
    shape = _gamma_shape(skew)
    exact = np.sign(skew) * (6 * betainc(shape, 2 * shape, 1 / 3) - 3)
    return np.where(np.abs(skew) < _NEARLY_NORMAL, skew / np.sqrt(12 * np.pi), exact)


def by_lmoments(samples: Floats) -> Floats:
    return from_lmoments(*sample_lmoments(samples, 3))


def from_lmoments(l1: Floats, l2: Floats, t3: Floats) -> Floats:
    skew = solve_increasing(lskewness, t3, -40, 40, 1e-10)
    shape = 4 / np.maximum(skew**2, 1e-12)
    return np.column_stack([l1, l2 * np.sqrt(shape) / standard_l2(shape), skew])


def by_likelihood(samples: Floats) -> Floats:
    """The fitted mean is the sample's. From a skew of 2 on, the likelihood has no maximum."""
    mean, sd = row_mean(samples), row_sd(samples, ddof=0)
    standard = (samples - mean[:, None]) / sd[:, None]

    def objective(points: Floats, rows: Ints) -> Derivatives:
        values = standard[rows]

        def cost(trial: Floats) -> Floats:
            log_sd, skew = by_row(trial)
            total = -np.nansum(logpdf(values, 0.0, np.exp(log_sd), skew), axis=1)
            return np.where(np.abs(trial[:, 1]) < 2, total, np.inf)

        return finite_differences(cost, points, np.array([2e-5, 2e-5]))

    feasible = -1.2 / np.nanmax(standard, axis=1), -1.2 / np.nanmin(standard, axis=1)
    skew = np.clip(np.clip(row_mean(standard**3), *feasible), -1.2, 1.2)
    points, _, regular = minimise(objective, np.column_stack([np.zeros_like(skew), skew]), rounds=50)
    return np.column_stack([mean, sd * np.exp(points[:, 0]), np.where(regular, points[:, 1], np.nan)])


@quiet
def _log_logpdf(x: Floats, *params: Any) -> Floats:
    return np.where(x <= 0, -np.inf, logpdf(np.log10(x), *params) - np.log(x * np.log(10)))


@quiet
def _log_cdf(x: Floats, *params: Any) -> Floats:
    return np.where(x <= 0, 0.0, cdf(np.log10(x), *params))


FAMILY = Family(
    "pe3",
    "Pearson III",
    ("mean", "sd", "skew"),
    logpdf,
    cdf,
    quantile,
    {"mle": by_likelihood, "lmom": by_lmoments},
    positive=("sd",),
    draw=draw,
)
LOGARITHMIC = Family(
    "lp3",
    "Log-Pearson III",
    ("mean_log10", "sd_log10", "skew_log10"),
    _log_logpdf,
    _log_cdf,
    lambda probability, *params: 10 ** quantile(probability, *params),
    {"mle": lambda x: by_likelihood(np.log10(x)), "lmom": lambda x: by_lmoments(np.log10(x))},
    positive=("sd_log10",),
    draw=lambda *arguments: 10 ** draw(*arguments),
    needs_positive=True,
)
