import numpy as np
import pandas as pd
import pytest
from scipy import stats

import engine
from engine.distributions import gpd
from engine.frequency.goodness import distances
from engine.frequency.peaks import peaks_over
from engine.thresholds import rules
from engine.thresholds.anderson_darling import gpd_p_values
from engine.thresholds.judging import criteria, stations_by_class, with_chosen
from engine.thresholds.scan import candidates, scan_tables
from tests.builders import daily_record, rainy_record
from tests.engine.reading.files import read
from tests.farin.kinds import data_of

RECORD = rainy_record(40)
DATA = read(RECORD.values.rename("A").to_csv())


def test_screens_percentiles_and_declustered_fits():
    found, rain = engine.select_thresholds(DATA), RECORD.values
    wet, scan = rain[rain >= 1], found.scans["A"]
    assert found.table.loc["A", ["p95", "p99"]].tolist() == pytest.approx(wet.quantile([0.95, 0.99]).tolist())
    assert scan.index[[0, -1]].tolist() == pytest.approx(
        [wet.mean() + 2 * wet.std(), rain.resample("YS").max().median()]
    )
    assert found.table.at["A", "cpot"] == pytest.approx(found.table.loc["A", ["mrl", "tc", "di"]].mean())
    threshold = scan.index[7]
    peaks = rain[rain > threshold].groupby((rain <= threshold).cumsum()).agg(["max", "idxmax"])
    shape, _, scale = stats.genpareto.fit(peaks["max"], floc=threshold)
    counts = peaks["idxmax"].dt.year.value_counts().reindex(range(1961, 2001), fill_value=0)
    assert scan.loc[threshold, ["peaks", "shape", "scale", "dispersion"]].tolist() == pytest.approx(
        [len(peaks), shape, scale, counts.var() / counts.mean()], abs=1e-3
    )


def test_a_threshold_without_a_fit_is_marked_and_the_rest_is_drawn():
    series = np.concatenate([stats.expon.ppf(np.linspace(0.01, 0.99, 200), 0, 5), np.arange(31.0, 41)])
    scan = scan_tables([candidates(series, np.array([2.0, 30.0]), np.empty((0, 2), int), run_length=0)])[0]
    assert scan["shape"].isna().tolist() == [False, True]
    assert scan.loc[30, ["peaks", "mean_excess"]].tolist() == [10, 5.5]


def test_each_rule_on_a_plot_that_leaves_no_doubt():
    x = np.arange(20.0)
    bent = np.where(x < 8, 3 * (8 - x), 0) + 0.1 * x + 0.01 * (x > 9) * (-1) ** x
    assert rules.mean_residual_life(x, bent, np.ones(20)) == 8
    assert rules.stable_shape(np.where(x < 6, 0.5, 0.1), np.full(20, 0.05)) == 6
    assert rules.stable_shape(0.1 * x, np.full(20, 0.01)) is None
    assert rules.nearest_poisson(np.where(x == 18, 1, 2 - 0.09 * x)) == 11
    assert rules.forward_stop(np.where(x < 5, 0.001, 0.6)) == 5
    assert rules.forward_stop(np.full(20, 0.001)) is None


@pytest.mark.parametrize("shape", [-0.2, 0.0, 0.3])
def test_anderson_darling_p_values_are_uniform_for_gpd_samples(shape):
    samples = stats.genpareto.rvs(shape, size=(3000, 150), random_state=1)
    params = gpd.FAMILY.estimate(samples, "mle")
    p_values = gpd_p_values(distances(gpd.FAMILY, samples, params)[1], params[:, 1])
    assert [np.mean(p_values < level) for level in (0.05, 0.5)] == [
        pytest.approx(0.05, abs=0.012),
        pytest.approx(0.5, abs=0.03),
    ]


def test_the_two_criteria_use_the_overruled_threshold():
    selection, wet = engine.select_thresholds(DATA), RECORD.values[RECORD.values >= 1]
    for threshold in (15, 30, 45, 60):
        row = criteria(DATA, selection, with_chosen(selection, "cpot", {"A": threshold})).loc["A", "chosen"]
        peaks = len(peaks_over(RECORD, threshold))
        assert row[["frequency", "magnitude"]].tolist() == [
            40 <= peaks < 160,
            threshold / wet.mean() > 4 and wet.max() / threshold < 4,
        ]


def test_stations_without_an_answer_are_listed_with_the_reason():
    found = engine.select_thresholds(data_of("bad stations"))
    assert found.table["cpot"].notna().tolist() == [True] * 3 + [False] * 4
    assert all(found.reasons.iloc[3:] != "")
    rng = np.random.default_rng(1)
    desert = daily_record(rng.exponential(8, 14610) * (rng.uniform(size=14610) < 0.012)).values
    found = engine.select_thresholds(read(pd.DataFrame({"Sand": desert.round(1)}).to_csv()))
    assert found.table.notna().iloc[0].to_dict() == {key: key in ("p95", "p99") for key in found.table}
    assert "deserts" in found.reasons["Sand"]
    with pytest.raises(engine.InputError, match="need daily rainfall"):
        engine.select_thresholds(data_of("monthly"))


def test_the_share_of_stations_in_each_class():
    found = stations_by_class(pd.Series([12, 21.9, 22, 25, 26, 40, 41, 23, np.nan]), [18, 22, 26, 30])
    assert found.to_numpy().tolist() == [[-np.inf, 22, 2, 0.25], [22, 26, 3, 0.375], [26, np.inf, 3, 0.375]]
