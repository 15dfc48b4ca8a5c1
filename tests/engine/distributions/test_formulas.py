"""Estimators by their published formulas, and the series that take over near a shape of zero."""

import numpy as np
import pytest
from scipy import optimize, stats

import engine
from engine.distributions import gev, glo, gno, gpd, kappa, pearson3
from engine.distributions.ratios import POINTS, lkurtosis_at, ratio_curves
from engine.distributions.registry import FAMILIES
from engine.distributions.shaped_likelihood import TRIANGLE, observation_terms
from engine.distributions.solvers import finite_differences, minimise, solve_increasing
from tests.engine.distributions.test_families import EXCESSES, SAMPLE

CHANCES = (np.arange(200_000) + 0.5) / 200_000


def test_the_gpd_by_moments_and_by_plotting_positions():
    mean, ratio = EXCESSES.mean(), EXCESSES.mean() ** 2 / EXCESSES.var(ddof=1)
    assert engine.fit(EXCESSES, "gpd", "moments").params == pytest.approx(
        {"scale": mean * (ratio + 1) / 2, "shape": (1 - ratio) / 2}
    )
    a1 = np.mean(np.sort(EXCESSES) * (1 - (np.arange(1, 81) - 0.35) / 80))
    expected = {"scale": 2 * mean * a1 / (mean - 2 * a1), "shape": 2 - mean / (mean - 2 * a1)}
    assert engine.fit(EXCESSES, "gpd", "pwmb").params == pytest.approx(expected)


def test_pearson_iii_by_moments_and_crovelli():
    for key, x in (("pe3", SAMPLE), ("lp3", np.log10(SAMPLE))):
        found = list(engine.fit(SAMPLE, key, "moments").params.values())
        assert found == pytest.approx([x.mean(), x.std(ddof=1), stats.skew(x, bias=False)])
    fit, theirs = engine.fit(SAMPLE, "crovelli"), stats.gamma(2, 0, SAMPLE.mean() / 2)
    assert (fit.levels(10)[0], fit.loglik, fit.return_period(90)) == pytest.approx(
        (theirs.ppf(0.9), theirs.logpdf(SAMPLE).sum(), 1 / theirs.sf(90))
    )


@pytest.mark.parametrize("skew", [0.05, 0.3, 0.36, 0.37, 1.5])
def test_pearson_iiis_density_on_both_sides_of_its_series(skew):
    x = np.array([-1, -1e-3, 2e-3, 0.02, 3])
    np.testing.assert_allclose(pearson3.logpdf(x, 0, 1, np.array(skew)), stats.pearson3.logpdf(x, skew), atol=1e-10)


@pytest.mark.parametrize(
    ("module", "limit", "at_zero"),
    [(gev, 1e-6, np.log(9 / 8) / np.log(2)), (glo, 1e-5, 0), (gno, 1e-4, 0), (pearson3, 5e-3, 0)],
)
def test_lmoment_fits_run_straight_through_a_shape_of_zero(module, limit, at_zero):
    """Within `limit` a series takes over. It must lie on the line that the exact formula gives just outside."""
    t3 = at_zero + np.array([-3 * limit, 0.1 * limit, 3 * limit])
    before, inside, after = module.from_lmoments(np.zeros(3), np.ones(3), t3)
    np.testing.assert_allclose(inside, before + (after - before) * 3.1 / 6, atol=30 * limit**2 + 0.01 * limit)


@pytest.mark.parametrize("model", [gev.MODEL, glo.MODEL, gno.MODEL, gpd.MODEL])
@pytest.mark.parametrize("shape", [-0.1, 9e-5, 0.3])
def test_the_likelihoods_derivatives_are_those_of_the_density(model, shape):
    z = np.array([[0.3, 1.7, 6.0]])
    cost, slope, bend = observation_terms(model, z, np.array([[shape]]))

    def minus_log_density(points):
        loc, log_scale, xi = points.T
        own = (z[0] - loc) / np.exp(log_scale)
        return log_scale - model.logpdf(own, *[{"loc": 0, "scale": 1, "shape": xi}[name] for name in model.parameters])

    expected = finite_differences(minus_log_density, np.tile([0, 0, shape], (3, 1)), np.full(3, 1e-4))
    np.testing.assert_allclose(cost[0], expected[0], rtol=1e-11)
    np.testing.assert_allclose(np.array(slope)[:, 0].T, expected[1], rtol=1e-5, atol=1e-6)
    np.testing.assert_allclose(np.array(bend)[TRIANGLE][:, :, 0].transpose(2, 0, 1), expected[2], rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize(("shape", "h"), [(0.1, -0.5), (-0.3, 0.6), (0.0, 0.0), (0.2, 1.5)])
def test_the_kappa_gives_back_its_parameters(shape, h):
    moments = stats.lmoment(stats.kappa4.ppf(CHANCES, h, -shape, 10, 2))
    assert kappa.from_lmoments(*moments[:, None])[0] == pytest.approx([10, 2, shape, h], abs=0.01)


def test_the_ratio_diagram():
    for name, distribution in (("Gumbel", stats.gumbel_r), ("Exponential", stats.expon), ("Normal", stats.norm)):
        assert POINTS[name] == pytest.approx(stats.lmoment(distribution.ppf(CHANCES), [3, 4]), abs=1e-4)
    t3, t4 = stats.lmoment(stats.lognorm.ppf(CHANCES, 0.6), [3, 4])
    assert lkurtosis_at("gno", t3) == pytest.approx(t4, abs=2e-4)
    for curve in ratio_curves().values():
        assert curve.index.is_monotonic_increasing
        assert -0.7 < curve.index[0] < -0.45
        assert 0.6 < curve.index[-1] < 0.75


def test_doubts_begin_at_their_stated_limits():
    assert [bool(FAMILIES["gev"].doubts({"shape": each})) for each in (-0.51, -0.49, 0.49, 0.51)] == [
        True,
        False,
        False,
        True,
    ]
    assert [bool(FAMILIES["pareto1"].doubts({"alpha": each})) for each in (1.9, 2.1)] == [True, False]


def test_the_solvers_on_problems_with_known_answers():
    roots = solve_increasing(lambda x: x**3 + x, np.array([-10.0, 0, 2, 200]), -3, 3)
    assert roots == pytest.approx([-2, 0, 1, np.nan], abs=1e-10, nan_ok=True)

    def rosenbrock(points, _):
        return (
            optimize.rosen(points.T),
            optimize.rosen_der(points.T).T,
            np.array([optimize.rosen_hess(p) for p in points]),
        )

    points, _, regular = minimise(rosenbrock, np.array([[-1.2, 1], [0.0, 3]]))
    np.testing.assert_allclose(points, 1, atol=1e-8)
    assert regular.all()
