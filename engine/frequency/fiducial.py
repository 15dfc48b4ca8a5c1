"""Fiducial draws for L-moment fits: the parameters under which random numbers would give the observed L-moments."""

import numpy as np

from engine.arrays import Floats, quiet
from engine.distributions.lmoments import lmoment_weights, sample_lmoments
from engine.distributions.solvers import solve_increasing
from engine.frequency.estimate import Estimate


@quiet
def fiducial_draws(estimate: Estimate, draws: int, seed: int) -> Floats:
    """(draws, parameters); NaN rows where no parameters match."""
    model, n = estimate.family.shaped, len(estimate.data)
    assert model is not None
    base = model.base.quantile(np.sort(np.random.default_rng(seed).uniform(size=(draws, n)), axis=1))
    weights = np.column_stack(lmoment_weights(n, n, 3))
    l1, l2, t3 = sample_lmoments(estimate.data[None], 3)[:, 0]
    located = "loc" in model.parameters

    def standard_lmoments(shape: Floats) -> Floats:
        off_zero = np.where(shape == 0, 1e-12, shape)
        return (np.expm1(off_zero[:, None] * base) @ weights).T / off_zero

    def ratio(shape: Floats) -> Floats:
        first, second, third = standard_lmoments(shape)
        return third / second if located else second / first

    shape: Floats = np.zeros(draws)
    if "shape" in model.parameters:
        shape = solve_increasing(ratio, np.full(draws, t3 if located else l2 / l1), -8, 8, tolerance=1e-6)
    first, second, _ = standard_lmoments(shape)
    scale = l2 / second if located else l1 / first
    return np.column_stack([l1 - scale * first, scale, shape])[:, model.free]
