"""What the pooled maxima say about the region and about the upper limit."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import engine
from engine.pmp.multistation import gumbel_fits, transformed
from engine.pmp.pattern import ci_against_p5
from engine.pmp.upper_limit import refined_limit
from tests.engine.pmp.test_pmp import annual


@pytest.mark.parametrize("spread", [0, 0.04, 0.2])
def test_homogeneous_regions_give_uniform_p_values(spread):
    rng, p_values = np.random.default_rng(1), []
    for seed in range(120):
        maxima = np.exp(rng.normal(0, spread, (20, 1))) * rng.gumbel(35, 10, (20, 15))
        p_values.append(ci_against_p5(gumbel_fits(maxima, "moments"), maxima, seed)[1])
    assert stats.kstest(p_values, "uniform").pvalue > 0.01
    assert np.mean(np.array(p_values) < 0.05) < 0.1


@pytest.mark.parametrize("power", [0, 2])
def test_a_ci_that_falls_or_rises_with_p5_is_found(power):
    rng, wetness = np.random.default_rng(2), np.linspace(0.6, 1.6, 25)
    maxima = {f"S{i}": rng.gumbel(50 * each, 8 * each**power, 40) for i, each in enumerate(wetness)}
    found = engine.multistation_pmp(annual(maxima))
    assert found.pattern_p_value == 2 / 500
    assert found.pattern_correlation == pytest.approx(stats.spearmanr(found.stations["p5"], found.stations["ci"])[0])


def test_too_few_stations_have_no_test():
    maxima = np.random.default_rng(1).gumbel(35, 10, (4, 20))
    assert np.isnan(ci_against_p5(gumbel_fits(maxima, None), maxima)).all()


def test_a_limit_that_is_there_is_found_with_the_range_of_scipys_profile():
    z = np.sort(transformed(stats.gumbel_r.ppf((np.arange(3000) + 0.5) / 3000), 6.0, -1.0))
    tail, found = z[-300:], refined_limit(z)

    def cost(y_lim):
        def log_cdf(x, k):
            return -np.exp(-x + k / (y_lim - x))

        def at(k):
            density = (np.exp(log_cdf(tail + 1e-5, k)) - np.exp(log_cdf(tail - 1e-5, k))) / 2e-5
            density[-1] = 1 - np.exp(log_cdf(tail[-1], k))
            return -np.log(density + 1e-300).sum() - 2700 * log_cdf(tail[0], k)

        return optimize.minimize_scalar(at, bounds=(-30, 0), method="bounded").fun

    assert (found.best, found.k) == (pytest.approx(6, abs=0.15), pytest.approx(-1, abs=0.15))
    assert found.lower < 6 < found.upper
    ends = pd.Series({each: 2 * (cost(each) - cost(found.best)) for each in (found.lower, found.upper)})
    assert ends.tolist() == pytest.approx(found.deviance[ends.index].tolist(), abs=0.05)
    assert found.deviance.between(0, 3.841).sum() == len(found.deviance.loc[found.lower : found.upper])


@pytest.mark.parametrize("seed", range(8))
def test_a_heavy_tail_sets_no_limit(seed):
    z = stats.genextreme.rvs(-0.08, size=3000, random_state=seed)
    found = refined_limit(z)
    assert (found.best, found.upper, found.k) == (np.inf, np.inf, 0)
    assert found.lower == pytest.approx(z.max(), abs=0.06)
