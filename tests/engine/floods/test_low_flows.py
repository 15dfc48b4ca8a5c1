"""Low flows on records whose minima are planted."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import pearson3, skew

import engine
from engine.floods.low_flows import flow_duration

DAYS = pd.date_range("1990-04-01", "2010-03-31")
LOWS = np.random.default_rng(1).lognormal(1, 0.4, 20).round(2)


def record(flows):
    table = pd.DataFrame({"flow_m3s": flows}, DAYS)
    return engine.read(table.to_csv().encode(), station="A").record("A", "flow")


def with_dry_septembers(lows):
    return np.where(DAYS.month == 9, lows[np.minimum(DAYS.year - 1990, 19)], 60.1)


def test_dry_years_count_by_conditional_probability():
    found, logs = engine.low_flow(record(with_dry_septembers(np.r_[0, 0, 0, LOWS[3:]]))), np.log10(LOWS[3:])
    law = pearson3(skew(logs, bias=False), logs.mean(), logs.std(ddof=1))
    table = found.return_levels([2, 10])
    assert table["level"].tolist() == pytest.approx([10 ** law.ppf((0.5 - 0.15) / 0.85), 0])
    assert (found.n, found.n_zero) == (20, 3)
    assert table.at[2, "lower"] < table.at[2, "level"] < table.at[2, "upper"]


def test_a_year_with_a_gap_is_left_out_and_named():
    found = engine.low_flow(record(np.where(DAYS == "1995-06-01", np.nan, with_dry_septembers(LOWS))))
    assert found.minima.tolist() == pytest.approx(np.delete(LOWS, 5))
    assert "1995" in found.notes[-1]


def test_droughts_at_the_turn_of_the_year_are_said():
    flows = 20 + 15 * np.sin(2 * np.pi * (DAYS.day_of_year - 182) / 365) + np.resize(LOWS.repeat(400), len(DAYS))
    assert "may count twice" in " ".join(engine.low_flow(record(flows)).reasons)
    assert "may count twice" not in " ".join(engine.low_flow(record(flows), year_start=10).reasons)


def test_q95_is_passed_on_95_days_in_100():
    flows = np.random.default_rng(2).permutation(len(DAYS)) + 1.0
    assert flow_duration(record(flows), [95]).item() == pytest.approx(0.05 * (len(DAYS) + 1))
