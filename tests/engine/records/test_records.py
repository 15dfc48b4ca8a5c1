"""Calendars, gaps and the completeness rule."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine.records.calendars import date_labels, to_days
from engine.records.quality import suspect_values, yearly_completeness
from tests.builders import rainy_record, record_between
from tests.engine.reading.files import network, read


@given(st.dates(pd.Timestamp("1850-01-01").date(), pd.Timestamp("2100-01-01").date()))
def test_solar_hijri_dates_agree_with_jdatetime_day_by_day(date):
    import jdatetime

    solar = jdatetime.date.fromgregorian(date=date)
    assert date_labels([date], "solar_hijri") == [solar.strftime("%Y/%m/%d")]
    assert to_days([solar.year], [solar.month], [solar.day], "solar_hijri")[0] == np.datetime64(date)


def test_a_record_that_ends_on_5_january_gives_no_maximum_for_that_year():
    maxima = engine.block_maxima(record_between("2000-01-01", "2002-01-05", {"2002-01-02": 99}, fill=1))
    assert list(maxima.values.index) == [2000, 2001]
    assert maxima.excluded.to_dict() == {2002: "360 days missing; at most 15 may be"}
    assert "99 mm in 2002" in maxima.notes[0]


def test_storms_on_either_side_of_new_year_count_in_each_year():
    record = record_between("2000-01-01", "2001-12-31", {"2000-12-31": 80, "2001-01-01": 70})
    assert engine.block_maxima(record).values.to_dict() == {2000: 80, 2001: 70}


@pytest.mark.parametrize(
    ("missing", "rule", "counts"),
    [(15, {}, True), (16, {}, False), (4, {"every_month": True}, False), (3, {"every_month": True}, True)],
)
def test_completeness_rule(missing, rule, counts):
    record = record_between("2000-01-01", "2000-12-31", {("2000-03-01", f"2000-03-{missing:02d}"): np.nan})
    assert len(engine.block_maxima(record, completeness=engine.Completeness(**rule))) == counts
    assert len(engine.block_maxima(record, completeness=engine.Completeness(**rule), keep_years=[2000])) == 1


def test_water_years_in_both_calendars():
    # 1 Mehr 1379 is 22 September 2000, and 1 Mehr 1380 is 23 September 2001.
    record = record_between(
        "1999-09-01", "2002-10-31", {"2000-09-21": 10, "2000-09-22": 20, "2001-09-22": 30, "2001-10-01": 40}
    )
    solar = engine.block_maxima(record, calendar="solar_hijri", year_start=7)
    assert dict(zip(solar.labels(), solar.values, strict=True)) == {"1378/79": 10, "1379/80": 30, "1380/81": 40}
    assert engine.block_maxima(record, year_start=10).values.to_dict() == {2000: 20, 2001: 30, 2002: 40}


def test_a_winter_is_not_split_and_needs_only_its_own_days():
    record = record_between(
        "2000-12-01",
        "2002-02-28",
        {"2000-12-20": 50, "2001-02-01": 40, "2001-07-01": 90, "2002-01-01": 5, ("2001-08-01", "2001-10-01"): np.nan},
    )
    assert engine.block_maxima(record, season=(12, 2)).values.to_dict() == {2001: 50, 2002: 5}


@pytest.mark.parametrize("duration", [1, 3, 10])
def test_n_day_totals_agree_with_pandas(duration):
    record = rainy_record(8)
    expected = record.values.rolling(duration, min_periods=1).sum().resample("YS").max()
    np.testing.assert_allclose(engine.block_maxima(record, duration=duration).values, expected)


def test_a_storm_beside_a_gap_is_kept_but_a_low_flow_is_not_made_up():
    rain = record_between("2000-01-01", "2000-12-31", {"2000-05-01": np.nan, "2000-05-02": 90, "2000-05-03": np.nan})
    assert engine.block_maxima(rain, duration=3).values.tolist() == [90]
    flow = record_between("2000-01-01", "2000-12-31", {"2000-05-01": np.nan, "2000-08-01": 3}, fill=10, variable="flow")
    assert engine.block_maxima(flow, duration=7, extreme="min").values.tolist() == [9]


def test_monthly_data_need_twelve_months_and_keep_their_calendar():
    months = pd.Series(
        np.arange(24.0) + 1, pd.date_range("2000-01-01", periods=24, freq="MS", name="date"), name="rain"
    )
    record = read(months.drop("2001-03-01").to_csv()).record("gauge")
    maxima = engine.block_maxima(record)
    assert (maxima.values.to_dict(), maxima.excluded.to_dict()) == ({2000: 12}, {2001: "1 month missing"})
    with pytest.raises(engine.InputError, match="Gregorian"):
        engine.block_maxima(record, calendar="solar_hijri")


def test_months_count_with_at_most_three_days_missing():
    record = record_between(
        "2000-01-01", "2000-03-31", {("2000-01-05", "2000-01-07"): np.nan, ("2000-02-05", "2000-02-08"): np.nan}, fill=1
    )
    np.testing.assert_array_equal(record.monthly(), [28, np.nan, 31])
    assert record.monthly("solar_hijri").dropna().to_dict() == {pd.Timestamp("2000-02-20"): 29}


def test_exclusions_can_be_undone_and_leave_the_upload_alone():
    table = network(1100, start="2000-01-01")
    data = read(table.to_csv())
    less = data.excluding([engine.Exclusion("007", "prcp", "2001-01-01", "2001-12-31"), engine.Exclusion("Rasht")])
    assert engine.block_maxima(less.record("007")).excluded[2001] == "excluded by you"
    assert less.stations_with("prcp") == ["007"]
    assert less.table().count().tolist() == [1100 - 365 - 1, 0]
    for untouched in (data, less.excluding([])):
        np.testing.assert_array_equal(untouched.table(), table)
    shares, counts = yearly_completeness(less, "prcp")
    assert counts.loc["007"].tolist() == [True, False, True, False]
    assert shares.at["007", 2000] == pytest.approx(365 / 366)


def test_changing_a_table_does_not_change_the_data():
    data = read(network().to_csv())
    table = data.table()
    table.iloc[0, 0] = 1e6
    assert data.table().iloc[0, 0] != 1e6


def test_every_kind_of_suspect_value_is_found_and_nothing_else():
    rain = rainy_record(12, start="2000-01-01").values.copy()
    heat = pd.Series(np.random.default_rng(2).normal(20, 3, len(rain)).round(1), rain.index)
    table = pd.DataFrame({"rain": rain, "tmax": heat, "tmin": heat - 8})
    assert all(suspect_values(read(table.to_csv()), key).empty for key in ("prcp", "tmax"))
    table.loc[["2000-02-01", "2000-03-01", "2000-04-01"], "rain"] = -3, 2500, 450
    table.loc["2001-05-01":"2001-05-06", "rain"], table.loc["2004-01-01":"2004-12-31", "rain"] = 7.7, 0
    table.loc["2002-01-01", "tmax"], table.loc["2002-02-01", "tmax"] = 55, table.at["2002-02-01", "tmin"] - 1
    data = read(table.to_csv())
    assert suspect_values(data, "prcp")["kind"].tolist() == [
        "Negative",
        "Impossible",
        "Far outlier",
        "Repeated value",
        "Zeros that may be a gap",
    ]
    assert suspect_values(data, "tmax")["kind"].tolist() == ["Far outlier", "Maximum below minimum"]


def test_unknown_names_list_the_known_ones():
    data = read(network().to_csv())
    with pytest.raises(engine.InputError, match="007 and Rasht"):
        data.record("7")
    with pytest.raises(engine.InputError, match="hold prcp"):
        data.table("flow")
