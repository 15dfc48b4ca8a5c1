"""The SPI and the joint models, worked again one month and one event at a time."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from engine.drought import joint
from engine.drought.classes import EXPECTED_SHARES, class_shares, counts_by_month, share_in_drought
from engine.drought.events import Events
from engine.drought.spi import spi_of
from tests.engine.drought.test_spi_and_events import simulated_events

RNG = np.random.default_rng(6)
RAIN = pd.DataFrame(
    {"A": RNG.gamma(1.5, 20, 400) * (RNG.uniform(size=400) > 0.4)}, pd.date_range("1970-05", periods=400, freq="MS")
)


@pytest.mark.parametrize("zeros", ["classic", "centred"])
def test_the_spi_by_thoms_estimator(zeros):
    totals = RAIN["A"].rolling(2).apply(np.sum, raw=True).dropna()
    july = totals[totals.index.month == 7]
    base = july.loc["1975":"1999"]
    wet, dry = base[base > 0], (base == 0).sum()
    a = np.log(wet.mean()) - np.log(wet).mean()
    shape = (1 + np.sqrt(1 + 4 * a / 3)) / (4 * a)
    chance = dry / 25 + (1 - dry / 25) * stats.gamma.cdf(july, shape, scale=wet.mean() / shape)
    if zeros == "centred":
        chance = np.where(july == 0, (dry + 1) / 52, chance)
    found = spi_of(RAIN, "gregorian", 2, calibration=(1975, 1999), zeros=zeros)
    assert dry > 0
    np.testing.assert_allclose(found.table["A"][july.index], stats.norm.ppf(chance).clip(-3.09, 3.09))
    assert found.parameters.loc["A", 7].tolist() == pytest.approx([25, 25 - dry, dry / 25, shape, wet.mean() / shape])


def test_a_far_wet_month_keeps_its_digits():
    rain = RAIN.copy()
    rain.iloc[-1] = 900
    found = spi_of(rain, "gregorian", 1, calibration=(1971, 2000), clip=None)
    *_, p_zero, shape, scale = found.parameters.loc["A", 8]
    assert found.table.iloc[-1, 0] == pytest.approx(
        stats.norm.isf((1 - p_zero) * stats.gamma.sf(900, shape, scale=scale))
    )


def test_shares_of_the_classes():
    assert (100 * EXPECTED_SHARES).round(1).tolist() == [2.3, 4.4, 9.2, 68.3, 9.2, 4.4, 2.3]
    index = pd.Series([-2.5, -1.7, 0, 1.2], pd.date_range("2001-11", periods=4, freq="MS"))
    counts = counts_by_month(index, "gregorian")
    assert counts.idxmax(axis=1)[[11, 12, 1, 2]].tolist() == [
        "Extremely dry",
        "Severely dry",
        "Near normal",
        "Moderately wet",
    ]
    assert class_shares(counts).tolist() == [0.25, 0.25, 0, 0.25, 0.25, 0, 0]
    assert share_in_drought(pd.DataFrame([[*index, np.nan]])).iloc[0].tolist() == [0.25, 0.5, 0.5, 4]


TEXTBOOK = {
    "gumbel": lambda u, v, t: np.exp(-(((-np.log(u)) ** t + (-np.log(v)) ** t) ** (1 / t))),
    "clayton": lambda u, v, t: (u**-t + v**-t - 1) ** (-1 / t),
    "frank": lambda u, v, t: -np.log1p(np.expm1(-t * u) * np.expm1(-t * v) / np.expm1(-t)) / t,
}


@pytest.mark.parametrize("key", ["crovelli", *TEXTBOOK])
def test_a_joint_models_likelihood_and_periods_follow_from_its_distribution(key):
    table = simulated_events("crovelli", 60).table
    fits = joint.fit_joint(Events(table.assign(censored=table.index == 0), 90, wet=False))
    model, (duration, severity) = fits.models[key], table[["duration", "severity"]].to_numpy().T

    def cdf(d, s):
        if key == "crovelli":
            return joint.crovelli_cdf(d, s, *model.params)
        u, v = (stats.gamma.cdf(x, model.params[i], scale=model.params[i + 1]) for x, i in ((d, 0), (s, 2)))
        return TEXTBOOK[key](np.maximum(u, 1e-30 ** (1 / max(model.theta, 1))), v, model.theta)

    def beyond(d, s):
        return 1 - cdf(d, 900) - cdf(900, s) + cdf(d, s)

    shortest = np.where(duration == 1, 0, duration - 0.5)
    density = (
        sum(
            a * b * cdf(edge, severity + b * 1e-5) for a, edge in ((1, duration + 0.5), (-1, shortest)) for b in (1, -1)
        )
        / 2e-5
    )
    loglik = np.log(density[1:]).sum() + np.log(beyond(shortest[0], severity[0]))
    assert model.aic == pytest.approx(2 * (2 if key == "crovelli" else 5) - 2 * loglik, abs=1e-3)
    assert [model.return_period(9, 7, kind) for kind in ("and", "or")] == pytest.approx(
        [1.5 / beyond(8.5, 7), 1.5 / (1 - cdf(8.5, 7))]
    )
    assert (fits.tau, fits.correlation) == pytest.approx(
        (stats.kendalltau(duration[1:], severity[1:])[0], stats.pearsonr(duration[1:], severity[1:])[0])
    )
