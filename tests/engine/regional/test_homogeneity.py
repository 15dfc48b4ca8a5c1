"""The tests of a region, and its growth curve."""

import numpy as np
import pytest
from scipy import stats

from engine.regional.growth import growth_curve
from engine.regional.homogeneity import dependence, homogeneity
from engine.regional.region import region_of
from tests.engine.pmp.test_pmp import gumbel_network


def test_homogeneity_tells_one_region_from_two_and_the_growth_curve_is_the_true_one():
    region = region_of(gumbel_network())
    tests = homogeneity(region.site_ratios())
    assert tests.verdict == "acceptably homogeneous"
    assert homogeneity(region_of(gumbel_network(spread=0.08)).site_ratios()).verdict == "definitely heterogeneous"
    assert dependence(region).mean_correlation == pytest.approx(0, abs=0.03)
    truth = (1 + 0.25 * stats.gumbel_r.ppf(0.99)) / (1 + 0.25 * np.euler_gamma)
    alone, linked = (growth_curve(region, tests, correlation, "gev", [100]).curve.loc[100] for correlation in (0, 0.7))
    assert linked["lower"] < alone["lower"] < truth < alone["upper"] < linked["upper"]
