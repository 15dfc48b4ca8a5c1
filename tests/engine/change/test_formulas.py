"""Each statistic of change, worked again from its published formula."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

import engine
from engine.change.cycles import spectrum
from engine.change.jumps import jump
from engine.change.series import autocorrelations, years_and_values

N = 40
YEARS = np.arange(1971, 1971 + N)
PERSISTENT = pd.Series(signal.lfilter([1], [1, -0.6], np.random.default_rng(3).normal(0, 5, N)), YEARS)
TIED = (PERSISTENT / 3 + 0.08 * np.arange(N)).round()


def correlation_at(values, lag):
    centred = np.asarray(values) - np.mean(values)
    return centred[lag:] @ centred[:-lag] / (centred @ centred)


def test_mann_kendall_and_sens_limits_with_ties():
    found = engine.trend(TIED, confidence=0.9)
    s = sum(np.sign(later - earlier) for earlier, later in combinations(TIED, 2))
    variance = (N * 39 * 85 - sum(t * (t - 1) * (2 * t + 5) for t in TIED.value_counts())) / 18
    assert (found.test.s, found.test.variance) == pytest.approx((s, variance))
    assert found.p_value == pytest.approx(2 * stats.norm.sf((abs(s) - 1) / np.sqrt(variance)))
    assert found.tau == pytest.approx(stats.kendalltau(YEARS, TIED).statistic)
    line = stats.linregress(YEARS, TIED)
    assert found.least_squares.t_value == pytest.approx(line.slope / line.stderr)
    for confidence in (0.8, 0.9, 0.99):
        ours, theirs = engine.trend(PERSISTENT, confidence=confidence), stats.theilslopes(PERSISTENT, YEARS, confidence)
        assert (ours.lower, ours.upper) == pytest.approx((theirs.low_slope, theirs.high_slope))
    assert (engine.trend([1, 3, 2]).lower, engine.trend([1, 3, 2]).upper) == (-np.inf, np.inf)


def test_hamed_and_raos_variance_and_the_warning_of_persistence():
    found = engine.trend(PERSISTENT)
    ranks = stats.rankdata((PERSISTENT - stats.theilslopes(PERSISTENT, YEARS).slope * (YEARS - 1971)).round(10))
    lags = {lag: r for lag in range(1, N) if abs(r := correlation_at(ranks, lag)) > 1.96 / np.sqrt(N)}
    ratio = 1 + 2 * sum((N - lag) * (N - lag - 1) * (N - lag - 2) * r for lag, r in lags.items()) / (N * 39 * 38)
    assert found.corrected.variance == pytest.approx(ratio * found.test.variance)
    assert found.lag_one == pytest.approx(lags[1])
    assert found.lag_one_p_value == pytest.approx(stats.norm.sf(lags[1], -2 / N, np.sqrt(N - 2) / N))
    assert [f"(correlation {lags[1]:.2f})" in note for note in found.notes] == [True]
    assert engine.trend(np.random.default_rng(2).normal(size=20)).notes == ()
    assert "With 19 years" in engine.trend(np.random.default_rng(2).normal(size=19)).notes[0]


def test_sens_line_and_its_fan_pass_through_the_middle():
    series = PERSISTENT.drop(YEARS[1:9])
    found, offsets = engine.trend(series), series.index - np.median(series.index)
    middle = np.median(series - found.slope * offsets)
    assert found.lines()["line"].tolist() == pytest.approx(middle + found.slope * offsets)
    assert found.lines().iloc[-1, 1:].tolist() == pytest.approx(
        middle + offsets[-1] * np.array([found.lower, found.upper])
    )
    assert found.lines().iloc[0, 1:].tolist() == pytest.approx(
        middle + offsets[0] * np.array([found.upper, found.lower])
    )


def test_dates_count_as_parts_of_a_year():
    years, _ = years_and_values(pd.Series([1, 2.0], pd.to_datetime(["2000-01-01", "2004-07-02"])), 2, "This")
    assert years.tolist() == pytest.approx([2000, 2004.5])


def jump_statistics(x):
    n, z = len(x), (x - x.mean()) / x.std(ddof=1)
    pettitt = [abs(np.sign(x[k:, None] - x[:k]).sum()) for k in range(1, n)]
    snht = [k * z[:k].mean() ** 2 + (n - k) * z[k:].mean() ** 2 for k in range(1, n)]
    sums = z.cumsum()
    return (
        [max(pettitt), max(snht), np.ptp(sums) / np.sqrt(n)],
        [1 + np.argmax(each) for each in (pettitt, snht, np.abs(sums))],
    )


def test_the_three_tests_for_a_jump():
    rng = np.random.default_rng(5)
    x = rng.normal(size=16) + 0.9 * (np.arange(16) >= 7)
    found, (statistics, positions) = jump(x), jump_statistics(x)
    tests = found.pettitt, found.snht, found.buishand
    assert [each.statistic for each in tests] == pytest.approx(statistics)
    assert [each.position for each in tests] == positions
    assert found.pettitt_approximation == pytest.approx(2 * np.exp(-6 * statistics[0] ** 2 / (16**3 + 16**2)))
    by_chance = np.array([jump_statistics(rng.normal(size=16))[0] for _ in range(1500)])
    assert [each.p_value for each in tests] == pytest.approx(np.mean(by_chance >= statistics, axis=0), abs=0.03)
    assert found.after.tolist() == pytest.approx(x[positions[0] :])


def test_red_noise_and_its_limits():
    found = spectrum(PERSISTENT)
    lag_one = (N * correlation_at(signal.detrend(PERSISTENT), 1) + 2) / (N - 4)
    frequencies = np.arange(1, 21) / N
    red = np.abs(signal.freqz([1], [1, -lag_one], 2 * np.pi * frequencies)[1]) ** 2
    red *= 2 / (N - 2) / red.mean()
    assert (found.lag_one, found.has_gaps) == (pytest.approx(lag_one), False)
    np.testing.assert_allclose(found.table[["period", "red"]].T, [1 / frequencies, red])
    for limit in (0.9, 0.95, 0.99):
        np.testing.assert_allclose(found.table[limit], red * stats.chi2.ppf(limit, [2] * 19 + [1]) / 2)
    assert spectrum(PERSISTENT * (-1) ** YEARS).lag_one == 0
    assert spectrum(PERSISTENT.drop(1980)).has_gaps


@pytest.mark.parametrize("persistence", [0, 0.5])
def test_the_spectrums_p_value_is_uniform_on_noise(persistence):
    noise = signal.lfilter([1], [1, -persistence], np.random.default_rng(1).normal(size=(500, 60)))[:, 20:]
    p_values = np.array([spectrum(each, resamples=199, seed=seed).p_value for seed, each in enumerate(noise)])
    assert [np.mean(p_values <= 0.1), np.mean(p_values <= 0.5)] == [
        pytest.approx(0.1, abs=0.06),
        pytest.approx(0.5, abs=0.1),
    ]
    assert spectrum(noise[0] + 9 * np.sin(2 * np.arange(40)), resamples=199).p_value == 1 / 200


@pytest.mark.parametrize(("test", "fewest"), [(engine.trend, 3), (jump, 10), (spectrum, 15)])
def test_the_fewest_years_of_each_test(test, fewest):
    assert 0 < test(PERSISTENT.iloc[:fewest]).p_value <= 1
    with pytest.raises(engine.InputError, match=f"needs {fewest} to 5,000"):
        test(PERSISTENT.iloc[: fewest - 1])


def test_pairs_of_years_do_not_bridge_a_gap():
    years, values = np.array([2000.0, 2001, 2003, 2004]), np.array([1.0, -1, 2, -2])
    assert autocorrelations(years, values) == pytest.approx(np.array([10, -1 - 4, -2, 2 + 2, -2]) / 10)
