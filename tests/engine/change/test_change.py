"""Trends, jumps and cycles."""

import numpy as np
import pytest
from scipy import signal, stats

import engine
from engine.change.cycles import spectrum
from tests.engine.indices.test_indices import NOISE, YEARS


def test_trend_with_gaps_agrees_with_scipy():
    series = (NOISE + 0.2 * YEARS).drop([1970, 1971, 1990])
    found, theirs, line = (
        engine.trend(series),
        stats.theilslopes(series, series.index),
        stats.linregress(series.index, series),
    )
    assert (found.slope, found.lower, found.upper) == pytest.approx((theirs.slope, theirs.low_slope, theirs.high_slope))
    assert (found.least_squares.slope, found.least_squares.p_value) == pytest.approx((line.slope, line.pvalue))


def test_a_negative_corrected_variance_falls_back_and_says_so():
    zigzag = engine.trend([2, 9, 1, 7, 5, 10, 3, 8, 4, 6])
    candidates = (engine.trend(np.random.default_rng(seed).permutation(12)) for seed in range(5000))
    found = next(each for each in candidates if any("negative" in note for note in each.notes))
    assert found.corrected == found.test
    assert np.isfinite([found.corrected.p_value, zigzag.corrected.p_value]).all()


def test_a_constant_series_has_no_trend_and_no_nan():
    found = engine.trend([3.0] * 30)
    assert (found.slope, found.p_value, found.least_squares.p_value) == (0, 1, 1)


def test_the_periodogram_agrees_with_scipy_with_and_without_gaps():
    _, power = signal.periodogram(NOISE.to_numpy(), detrend="linear")
    np.testing.assert_allclose(spectrum(NOISE).table["power"], power[1:] / power.sum())
    gappy = NOISE.drop([1970, 1980, 1981, 1995])
    residuals = gappy - np.polyval(np.polyfit(gappy.index, gappy, 1), gappy.index)
    table = spectrum(gappy).table.iloc[:-1]
    np.testing.assert_allclose(
        table["power"],
        signal.lombscargle(gappy.index.to_numpy(), residuals.to_numpy(), 2 * np.pi * table.index, normalize=True),
        rtol=1e-6,
    )
