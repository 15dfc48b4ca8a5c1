"""Bulletin 17C against SciPy, against PeakFQ, and on records that it cannot serve."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import pearson3, skew

import engine
from farin.demos import load_demo

PEAKS = pd.Series(10 ** pearson3(0.2, 3, 0.25).rvs(40, random_state=2), range(1981, 2021))


def test_without_censoring_it_is_the_method_of_moments():
    logs, fit = np.log10(PEAKS), engine.bulletin17c(PEAKS)
    law = pearson3(skew(logs, bias=False), logs.mean(), logs.std())
    assert fit.levels([2, 100]) == pytest.approx(10 ** law.ppf([0.5, 0.99]))
    assert fit.return_period(10 ** law.ppf(0.98)) == pytest.approx(50)
    assert fit.plotting_positions["chance"].tolist() == pytest.approx(np.arange(1, 41) / 41)


def test_the_demo_gives_the_figures_of_peakfq():
    """Those of peakfq 8.1.0, as the flowfreq package records them."""
    record = load_demo("big_sandy").in_units(flow="cfs").record("03606500", "flow")
    fit = engine.bulletin17c(record, regional_skew=-0.5, regional_skew_mse=0.55**2)
    assert fit.params["skew"] == pytest.approx(-0.156306, abs=0.005)
    assert fit.return_levels([100], 0.9).iloc[0].tolist() == pytest.approx([22959, 17903, 32591], rel=0.01)


def test_zeros_and_a_tiny_flood_count_only_as_small():
    fits = [engine.bulletin17c(pd.concat([PEAKS, pd.Series(low, [1979, 1980])])) for low in ([0, 0], [0, 3])]
    assert [fit.low_outliers.count for fit in fits] == [2, 2]
    assert fits[0].levels([100]) == pytest.approx(fits[1].levels([100]))


def test_a_daily_record_gives_water_years_and_says_that_they_are_means():
    days = pd.date_range("2000-10-01", "2012-09-30")
    flows = pd.DataFrame({"flow_m3s": np.where(days.strftime("%m%d") == "1115", days.year - 1980, 1)}, days)
    fit = engine.bulletin17c(engine.read(flows.to_csv().encode(), station="A").record("A", "flow"))
    assert fit.sample.values.to_dict() == {year: year - 1981 for year in range(2001, 2013)}
    assert "highest daily means" in " ".join(fit.notes)


@pytest.mark.parametrize(
    ("peaks", "keywords", "message"),
    [
        (PEAKS[:3], {}, "measured peaks"),
        (PEAKS * 0 + 5, {}, "Every measured peak is 5"),
        (PEAKS - 900, {}, "cannot be negative"),
        (PEAKS, {"regional_skew": 0.1}, "mean square error"),
        (PEAKS, {"skew": "regional"}, "needs a regional skew"),
        (PEAKS, {"low_outliers": "grubbs"}, "'mgbt', 'none' or a flow"),
        (PEAKS.set_axis([1990] * 40), {}, "one peak for each water year"),
    ],
)
def test_refusals_name_the_cause(peaks, keywords, message):
    with pytest.raises(engine.InputError, match=message):
        engine.bulletin17c(peaks, **keywords)
