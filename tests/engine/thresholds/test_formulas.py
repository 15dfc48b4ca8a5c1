"""The plots' figures and the rules that read them, worked again by plainer means."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import engine
from engine.frequency.intervals import IntervalSettings
from engine.thresholds import rules
from engine.thresholds.anderson_darling import gpd_p_values
from engine.thresholds.judging import criteria, levels_at, levels_by_threshold, pass_counts
from engine.thresholds.scan import dispersion_band
from tests.engine.reading.files import read
from tests.engine.thresholds.test_thresholds import DATA, RECORD

FOUND = engine.select_thresholds(DATA)
SCAN, RAIN = FOUND.scans["A"], RECORD.values


def test_the_errors_of_a_candidate():
    threshold = SCAN.index[12]
    row, excess = SCAN.loc[threshold], RAIN[threshold < RAIN].groupby((threshold >= RAIN).cumsum()).max() - threshold

    def cost(point):
        modified, shape = point
        return -stats.genpareto.logpdf(excess, shape, 0, modified + shape * threshold).sum()

    best = optimize.minimize(cost, [8, 0], method="Nelder-Mead", tol=1e-9)
    steps = np.diag([1e-3, 1e-5])
    hessian = [
        [sum(a * b * cost(best.x + a * i + b * j) for a in (1, -1) for b in (1, -1)) for j in steps] for i in steps
    ]
    errors = 2 * np.diag(steps) * np.sqrt(np.diag(np.linalg.inv(hessian)))
    assert row[["modified_scale", "shape", "loglik"]].tolist() == pytest.approx([*best.x, -best.fun], abs=1e-4)
    assert row[["modified_scale_error", "shape_error"]].tolist() == pytest.approx(errors, rel=2e-3)
    assert row[["mean_excess", "mean_excess_error"]].tolist() == pytest.approx([excess.mean(), stats.sem(excess)])
    u = np.sort(stats.genpareto.cdf(excess, row["shape"], 0, row["scale"]))
    ad = -len(u) - np.mean((2 * np.arange(1, len(u) + 1) - 1) * np.log(u * (1 - u[::-1])))
    assert row[["ad", "ad_p"]].tolist() == pytest.approx(
        [ad, gpd_p_values(np.array([ad]), row[["shape"]].to_numpy())[0]]
    )
    assert len(SCAN) == 40
    wet = RAIN[RAIN >= 1]
    assert FOUND.facts.loc["A", ["mean_wet", "record", "years", "complete_years"]].tolist() == pytest.approx(
        [wet.mean(), wet.max(), 40, 40]
    )


def test_the_band_of_the_dispersion_index():
    assert dispersion_band(31) == pytest.approx((16.791 / 30, 46.979 / 30), rel=1e-4)


@pytest.mark.parametrize(("shape", "at_5_percent"), [(0.5, 0.830), (0.2, 0.903), (0, 0.974)])
def test_anderson_darling_against_choulakian_and_stephens(shape, at_5_percent):
    assert gpd_p_values(np.array([at_5_percent]), np.array([shape]))[0] == pytest.approx(0.05, abs=0.002)


@pytest.mark.parametrize("seed", range(12))
def test_the_rules_against_loops(seed):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(6, 20))
    x, y, error = np.arange(count) + 20.0, rng.normal(size=count).cumsum(), rng.uniform(0.3, 2, count)
    rows = range(count - 4)
    misfits = [np.polyfit(x[i:], y[i:], 1, w=1 / error[i:], full=True)[1][0] / (count - i) for i in rows]
    dips = [i for i in rows[1:-1] if misfits[i - 1] > misfits[i] <= misfits[i + 1]]
    assert rules.mean_residual_life(x, y, error) == (dips[0] if dips else np.argmin(misfits))
    stable = [i for i in rows if (np.abs(y[i:] - y[i]) <= 1.96 * error[i:]).all()]
    assert rules.stable_shape(y, error) == (stable[0] if stable else None)
    assert rules.nearest_poisson(error) == min(rows, key=lambda i: abs(error[i] - 1))
    p_values = np.sort(rng.uniform(0, 0.5, count) ** 2)
    rejected = max([k for k in range(1, count + 1) if np.mean(-np.log(1 - p_values[:k])) <= 0.05], default=0)
    assert rules.forward_stop(p_values) == (rejected if rejected in rows else None)


def test_the_criteria_at_their_edges():
    peaks = RAIN[RAIN > 20].groupby((RAIN <= 20).cumsum()).max().sort_values(ascending=False).to_numpy()
    limits = {"few": peaks[30], "enough": peaks[48], "most": peaks[150], "too many": peaks[175]}
    judged = criteria(DATA, FOUND, pd.DataFrame(limits, index=["A"]))
    assert judged["frequency"].tolist() == [False, True, True, False]
    assert pass_counts(judged)["stations"].tolist() == [1] * 4
    edge = max(4 * RAIN[RAIN >= 1].mean(), RAIN.max() / 4)
    near = criteria(DATA, FOUND, pd.DataFrame({"under": edge - 0.1, "over": edge + 0.1}, index=["A"]))
    assert near["magnitude"].tolist() == [False, True]


def test_levels_over_thresholds_are_those_of_the_peaks():
    expected = engine.fit_peaks(RECORD, 30, 2).return_levels([50]).iloc[0].tolist()
    assert levels_by_threshold(RECORD, [30, 500], 2, 50, IntervalSettings()).iloc[0].tolist() == pytest.approx(expected)
    table = levels_at(DATA, {"A": 30}, 2, 50, IntervalSettings()).table
    assert table.loc["A", ["level", "lower", "upper"]].tolist() == pytest.approx(expected)


def test_a_scan_needs_five_years_and_ends_at_fifteen_peaks():
    five, four = (engine.select_thresholds(read(RAIN.loc[:last].rename("A").to_csv())) for last in ("1965", "1964"))
    assert "a scan needs 5" in four.reasons["A"]
    assert 15 <= five.scans["A"]["peaks"].iloc[-1] < 19
