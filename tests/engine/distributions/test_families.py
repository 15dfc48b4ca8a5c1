"""Every family and estimator against SciPy and against its own definition."""

import numpy as np
import pytest
from scipy import optimize, stats

import engine
from engine.arrays import padded
from engine.distributions.lmoments import sample_lmoments
from engine.distributions.ratios import lkurtosis_at
from engine.distributions.registry import FAMILIES
from tests.builders import gev_sample

SAMPLE = gev_sample(60, 0.1, seed=3)
IN_SCIPY = {
    "gev": lambda loc, scale, shape: stats.genextreme(-shape, loc, scale),
    "gumbel": stats.gumbel_r,
    "glo": lambda loc, scale, shape: stats.fisk(1 / shape, loc - scale / shape, scale / shape),
    "gno": lambda loc, scale, shape: stats.lognorm(shape, loc - scale / shape, scale / shape),
    "ln3": lambda bound, meanlog, sdlog: stats.lognorm(sdlog, bound, np.exp(meanlog)),
    "pe3": lambda mean, sd, skew: stats.pearson3(skew, mean, sd),
    "lognormal": lambda meanlog, sdlog: stats.lognorm(sdlog, 0, np.exp(meanlog)),
    "gamma": lambda shape, scale: stats.gamma(shape, 0, scale),
    "weibull2": lambda shape, scale: stats.weibull_min(shape, 0, scale),
    "weibull3": lambda bound, shape, scale: stats.weibull_min(shape, bound, scale),
    "gpd": lambda scale, shape: stats.genpareto(shape, 0, scale),
    "gpd3": lambda loc, scale, shape: stats.genpareto(shape, loc, scale),
    "exponential": lambda scale: stats.expon(0, scale),
    "exponential2": stats.expon,
    "rayleigh": lambda scale: stats.rayleigh(0, scale),
    "pareto1": lambda xm, alpha: stats.pareto(alpha, 0, xm),
    "kappa": lambda loc, scale, shape, h: stats.kappa4(h, -shape, loc, scale),
}
EXCESSES = stats.genpareto.rvs(0.15, 0, 10, size=80, random_state=5)


def data_for(key):
    return EXCESSES if key == "gpd" else SAMPLE


@pytest.mark.parametrize("key", IN_SCIPY)
def test_functions_agree_with_scipy(key):
    family, params = FAMILIES[key], engine.fit(data_for(key), key, "lmom").params.values()
    theirs, x, p = IN_SCIPY[key](*params), np.linspace(-20.5, 300, 50), np.array([0.001, 0.3, 0.9, 0.9999])
    np.testing.assert_allclose(family.cdf(x, *params), theirs.cdf(x), atol=1e-10)
    np.testing.assert_allclose(np.exp(family.logpdf(x, *params)), theirs.pdf(x), atol=1e-10)
    np.testing.assert_allclose(family.quantile(p, *params), theirs.ppf(p), rtol=1e-8)


@pytest.mark.parametrize("skew", [-1.2, -0.006, -0.004, 0.0, 0.004, 0.006])
def test_pearson_iii_through_zero_skew(skew):
    family, theirs, x = FAMILIES["pe3"], stats.pearson3(skew), np.linspace(-3, 1.5, 10)
    np.testing.assert_allclose(family.cdf(x, 0, 1, np.array(skew)), theirs.cdf(x), atol=1e-6)
    np.testing.assert_allclose(family.logpdf(x, 0, 1, np.array(skew)), theirs.logpdf(x), atol=1e-6)
    assert family.quantile(0.99, 0, 1, np.array(skew)) == pytest.approx(theirs.ppf(0.99), abs=1e-5)


@pytest.mark.parametrize("key", IN_SCIPY)
def test_lmoment_fits_have_the_sample_s_lmoments(key):
    fit = engine.fit(data_for(key), key, "lmom")
    theirs, p = IN_SCIPY[key](*fit.params.values()), (np.arange(200_000) + 0.5) / 200_000
    orders = list(range(1, len(fit.params) + 1))
    np.testing.assert_allclose(stats.lmoment(theirs.ppf(p), orders), stats.lmoment(data_for(key), orders), rtol=2e-3)


@pytest.mark.parametrize("key", [key for key in IN_SCIPY if key != "kappa"])
def test_a_simplex_search_cannot_improve_likelihood_fits(key):
    data, fit = data_for(key), engine.fit(data_for(key), key)
    with np.errstate(all="ignore"):
        found = optimize.minimize(
            lambda params: np.nan_to_num(-IN_SCIPY[key](*params).logpdf(data).sum(), nan=1e9, posinf=1e9),
            list(fit.params.values()),
            method="Nelder-Mead",
            options={"maxfev": 120},
        )
    assert fit.loglik == pytest.approx(-found.fun, abs=1e-6)


def test_log_pearson_is_pearson_on_logarithms():
    fit = engine.fit(SAMPLE, "lp3")
    theirs = stats.pearson3(*np.array(list(fit.params.values()))[[2, 0, 1]])
    assert fit.loglik == pytest.approx(np.sum(theirs.logpdf(np.log10(SAMPLE)) - np.log(SAMPLE * np.log(10))))


@pytest.mark.parametrize(
    ("key", "method"), [(key, method) for key, family in FAMILIES.items() for method in family.estimators]
)
def test_a_batch_of_unequal_samples_gives_each_its_own_fit(key, method):
    samples = [data_for(key)[:40], data_for(key), np.full(10, 3.0)]
    together = FAMILIES[key].estimate(padded(samples), method)
    alone = np.vstack([FAMILIES[key].estimate(sample[None], method) for sample in samples])
    assert np.isfinite(together[1]).all()
    assert np.isnan(together[2]).all()
    np.testing.assert_allclose(together, alone, rtol=1e-5)


def test_sample_lmoments_agree_with_scipy():
    np.testing.assert_allclose(
        sample_lmoments(SAMPLE[None], 5)[:, 0], stats.lmoment(SAMPLE, [1, 2, 3, 4, 5]), rtol=1e-9
    )


def test_gumbel_by_moments_and_by_entropy():
    sd = SAMPLE.std(ddof=1)
    assert engine.fit(SAMPLE, "gumbel", "moments").params == pytest.approx(
        {"loc": SAMPLE.mean() - 0.45 * sd, "scale": 0.7797 * sd}, rel=1e-4
    )
    params = engine.fit(SAMPLE, "gumbel", "entropy").params
    y = (SAMPLE - params["loc"]) / params["scale"]
    assert (y.mean(), np.exp(-y).mean()) == pytest.approx((0.5772157, 1))


def test_penalised_gev_maximises_likelihood_times_the_beta_prior():
    short = SAMPLE[:15]
    found = optimize.minimize(
        lambda p: -stats.genextreme.logpdf(short, -p[2], p[0], p[1]).sum() - stats.beta.logpdf(0.5 - p[2], 6, 9),
        [40, 12, 0.1],
        method="Nelder-Mead",
        tol=1e-7,
    )
    np.testing.assert_allclose(list(engine.fit(short, "gev", "penalised").params.values()), found.x, rtol=1e-4)


def test_elemental_percentiles_follow_castillo_and_hadi():
    x = np.sort(EXCESSES[:25])
    c = np.log(1 - np.arange(1, 26) / 26)
    pairs = []
    for x_i, c_i in zip(x[:-1], c[:-1], strict=True):
        # Solved in 1/d, on the side of zero where the other root lies.
        side = (1e-9, (1 - 1e-13) / x[-1]) if c[-1] * x_i < c_i * x[-1] else (-1e12, -1e-9)
        d = 1 / optimize.brentq(
            lambda r, x_i=x_i, c_i=c_i: c_i * np.log1p(-x[-1] * r) - c[-1] * np.log1p(-x_i * r),
            *side,
            xtol=1e-15,
            maxiter=500,
        )
        k = np.log(1 - x_i / d) / c_i
        pairs.append((k * d, -k))
    np.testing.assert_allclose(list(engine.fit(x, "gpd", "epm").params.values()), np.median(pairs, axis=0), rtol=1e-6)


def test_ratio_diagram_passes_through_known_points():
    assert lkurtosis_at("gev", 0.1699) == pytest.approx(0.1504, abs=1e-4)
    assert lkurtosis_at("glo", 0.3) == pytest.approx((1 + 5 * 0.09) / 6, abs=1e-4)
    assert [lkurtosis_at(key, 1 / 3) for key in ("pe3", "gpd3")] == pytest.approx([1 / 6] * 2, abs=1e-4)


@pytest.mark.parametrize("skew", [-1.5, 0.0, 0.002, 0.8])
def test_pearson_iii_draws_follow_scipys_distribution(skew):
    drawn = FAMILIES["pe3"].simulate(np.array([50, 12, skew]), (1, 20_000), np.random.default_rng(1))[0]
    assert stats.kstest(drawn, stats.pearson3(skew, 50, 12).cdf).pvalue > 0.01
