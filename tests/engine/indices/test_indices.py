"""Yearly indices."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import engine
from engine.change.cycles import spectrum
from engine.change.jumps import jump
from engine.distributions import gev
from engine.frequency.sample import as_sample
from engine.indices.assessment import assess, jump_is_local, verdict
from engine.indices.network import adjusted_p_values, index_by_station, network_indices
from engine.indices.parts import compare_parts
from engine.simulation import simulate_network
from tests.builders import daily_record, gev_sample, rainy_record, record_between
from tests.engine.reading.files import read

YEARS = np.arange(1961, 2007)
NOISE = pd.Series(gev_sample(46, 0.05, seed=2), YEARS)


def test_zanjan_indices_agree_with_pandas():
    record = rainy_record(6)
    table = engine.annual_indices(record, heavy_day=30).table
    for year in range(1961, 1967):
        days = record.values.loc[str(year)]
        wet = days[days >= 1]
        low, high = np.quantile(wet, [0.05, 0.95], method="median_unbiased")
        sums = {
            "rx1day": days.max(),
            "top5": days.nlargest(5).sum(),
            "light": wet[wet <= low].sum(),
            "heavy": wet[wet >= high].sum(),
        }
        expected = (
            sums
            | {f"{key}_share": 100 * value / days.sum() for key, value in sums.items()}
            | {"rnnmm": (days >= 30).sum()}
        )
        assert table.loc[year, list(expected)].to_dict() == pytest.approx(expected)


def test_temperature_indices_agree_with_pandas():
    rng = np.random.default_rng(1)
    high = daily_record(rng.normal(15, 12, 366), variable="tmax")
    low = daily_record(high.values - rng.uniform(2, 12, 366), variable="tmin")
    x, n = high.values, low.values
    expected = {"txn": x.min(), "tnx": n.max(), "id": (x < 0).sum(), "tr": (n > 20).sum(), "dtr": (x - n).mean()}
    assert engine.annual_indices(high, low).table.loc[2000, list(expected)].to_dict() == pytest.approx(expected)


def test_no_spell_bridges_a_missing_day():
    wet = record_between("2001-01-01", "2001-12-31", {("2001-05-27", "2001-05-31"): 5, "2001-05-29": np.nan})
    dry = record_between("2001-01-01", "2001-12-31", {("2001-05-27", "2001-05-31"): 0, "2001-05-29": np.nan}, fill=5)
    assert (engine.annual_indices(wet).table.at[2001, "cwd"], engine.annual_indices(dry).table.at[2001, "cdd"]) == (
        2,
        2,
    )


def test_three_dry_years_follow_the_stated_rule():
    record = record_between("2000-01-01", "2004-12-31", {("2001-01-01", "2004-01-10"): 0}, fill=2)
    spanning, cut = (engine.annual_indices(record, spells_span_years=spans) for spans in (True, False))
    np.testing.assert_array_equal(spanning.table["cdd"], [0, np.nan, np.nan, np.nan, 3 * 365 + 10])
    assert "inside one spell" in spanning.left_out("cdd")[2002]
    assert cut.table["cdd"].tolist() == [0, 365, 365, 365, 10]
    assert "ends" in spanning.definition("cdd")


def test_a_season_and_monthly_data():
    record = rainy_record(4)
    summers = record.values[record.values.index.month.isin([6, 7, 8])]
    np.testing.assert_allclose(
        engine.annual_indices(record, season=(6, 8)).table["total"], summers.resample("YS").sum()
    )
    months = record.values.resample("MS").sum().rename("rain")
    table = engine.annual_indices(read(months.to_csv()).record("gauge")).table
    np.testing.assert_allclose(table[["total", "wettest_month"]], months.resample("YS").agg(["sum", "max"]))


def test_a_base_period_outside_the_record_blanks_only_its_indices():
    found = engine.annual_indices(rainy_record(12), base_period=(1900, 1930))
    assert found.table.columns[found.table.isna().all()].tolist() == ["r95p", "r99p"]
    assert "1900 to 1930" in found.notes[0]


def test_planted_changes_are_found_and_noise_is_not():
    cycle = spectrum(NOISE + 25 * np.sin(2 * np.pi * 15 / 46 * YEARS))
    assert (cycle.peaks().index[0], cycle.p_value < 0.01) == (pytest.approx(0.32609, abs=1e-5), True)
    shifted = NOISE + 40 * (YEARS >= 1980)
    found, x = jump(shifted), shifted.to_numpy()
    pettitt_year = YEARS[np.argmax([abs(np.sign(x[k:, None] - x[:k]).sum()) for k in range(len(x))])]
    assert abs(pettitt_year - 1980) <= 1
    assert (found.year, found.p_value < 0.01) == (pettitt_year, True)
    assert found.before.mean() == pytest.approx(shifted.loc[: pettitt_year - 1].mean())
    assert compare_parts(as_sample(shifted), 1980).p_value < 0.01
    quiet = assess(as_sample(NOISE))
    assert min(quiet.trend.p_value, quiet.jump.p_value, quiet.spectrum.p_value, quiet.parts.p_value) > 0.05


@pytest.mark.parametrize(("params", "mean"), [((22.124, 6.57, -0.026), 25.8), ((82.521, 20.613, -0.343), 89.0)])
def test_the_zanjan_gevs_have_the_published_means(params, mean):
    assert gev.MODEL.quantile((np.arange(100_000) + 0.5) / 100_000, *params).mean() == pytest.approx(mean, abs=0.06)


def test_too_little_data_is_not_no_change():
    assert [verdict(0.5, 12), verdict(0.5, 40), verdict(0.01, 12)] == ["too little data", "no change", "change"]
    assert "needs" in assess(as_sample(NOISE.iloc[:6])).jump


def test_false_discovery_control_agrees_with_scipy():
    p_values = pd.Series([0.001, 0.2, np.nan, 0.04, 0.03, 0.9])
    np.testing.assert_allclose(adjusted_p_values(p_values).dropna(), stats.false_discovery_control(p_values.dropna()))


def test_a_jump_of_one_gauge_is_told_from_a_regional_one():
    table = pd.DataFrame(
        NOISE.to_numpy()[:, None] + np.random.default_rng(3).normal(0, 4, (46, 6)), YEARS, list("ABCDEF")
    )
    step = 25.0 * (YEARS >= 1985)
    assert jump_is_local(table.assign(A=table["A"] + step), "A", 1985) is True
    assert jump_is_local(table.add(step, axis=0), "A", 1985) is False
    assert jump_is_local(table[["A", "B"]], "A", 1985) is None


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"spells_span_years": False, "tails_from_base": True, "window_year": "middle"},
        {"season": (11, 4), "calendar": "solar_hijri"},
        {"year_start": 10, "completeness": engine.Completeness(every_month=True), "base_period": (1965, 1975)},
    ],
)
def test_a_network_gives_each_station_the_indices_it_has_alone(settings):
    data = simulate_network(11, 25).data
    table = data.table().copy()
    table.iloc[:2000, 1], table.iloc[-3000:, 2], table.iloc[:, 9] = np.nan, np.nan, np.nan
    data = replace(data, uploaded={"prcp": table}).excluding(
        [engine.Exclusion(table.columns[3], "prcp", table.index[0], table.index[900], "moved")]
    )
    together = network_indices(data, "prcp", **settings)
    for station in data.stations_with("prcp"):
        alone = engine.annual_indices(data.record(station), **settings).table
        for key, values in alone.items():
            np.testing.assert_allclose(together[key][station], values.reindex(together[key].index), rtol=1e-12)
    assert list(index_by_station(data, "prcp", "rx1day", **settings)[1]) == [table.columns[9]]


@pytest.mark.parametrize("wet_days", range(13, 360, 20))
def test_a_percentile_that_falls_on_a_day_is_that_days_value(wet_days):
    # By rule 8, the 5th and 95th percentiles of 13, 33, 53 ... values are whole ranks from either end.
    rain, rank = np.arange(1.0, wet_days + 1), (wet_days + 7) // 20
    found = engine.annual_indices(daily_record(np.pad(rain, (0, 365 - wet_days)), "1961-01-01")).table.iloc[0]
    assert (found["light"], found["heavy"]) == (rain[:rank].sum(), rain[-rank:].sum())
    assert found["r95p"] == rain[wet_days - rank + 1 :].sum()
