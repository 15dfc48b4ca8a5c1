"""Sliding maxima against pandas, and the gaps that must not pass for dry weather."""

import numpy as np
import pandas as pd
import pytest

import engine
from engine.records.fine_rain import FineRain, joined
from engine.storms.maxima import clock_factor, fine_rain_at
from tests.engine.reading.files import read

RNG = np.random.default_rng(4)
TIMES = pd.date_range("2000-01-01", "2003-12-31 23:30", freq="30min", name="time")
RAIN = pd.Series(
    (RNG.gamma(0.6, 3, len(TIMES)) * (RNG.uniform(size=len(TIMES)) < 0.08)).round(1), TIMES, name="rain_mm"
)
RAIN["2002-03-01":"2002-04-15"] = np.nan
RAIN["2001-06-10 10:00":"2001-06-10 11:30"] = [30, np.nan, 25, 2]
DATA = read(RAIN.to_csv())


@pytest.mark.parametrize("gaps", ["skip", "zero"])
def test_maxima_are_those_of_a_rolling_sum_in_years_that_are_complete_enough(gaps):
    found, rain = engine.idf(DATA, durations=[30, 90, 1440], gaps=gaps), RAIN.fillna(0) if gaps == "zero" else RAIN
    for minutes, steps in ((30, 1), (90, 3), (1440, 48)):
        expected = rain.rolling(steps).sum().groupby(TIMES.year).max().drop(2002) * 8 * steps / (8 * steps - 1)
        assert found.maxima[minutes].to_dict() == pytest.approx(expected.to_dict())
    assert found.years["coverage"].tolist() == pytest.approx(RAIN.notna().groupby(TIMES.year).mean().tolist())
    assert found.years["total"].tolist() == pytest.approx(RAIN.groupby(TIMES.year).sum().tolist())
    assert "3 of 4 years are at least 90% complete" in found.notes[0]
    assert len(engine.idf(DATA, min_coverage=0.87).maxima) == 4
    with pytest.raises(engine.InputError, match="Curves need 6 years"):
        found.depths([10])


def test_the_days_are_still_there_and_exclusions_reach_the_steps():
    assert DATA.table().iloc[:, 0].tolist() == pytest.approx(RAIN.resample("D").sum(min_count=48).tolist(), nan_ok=True)
    wettest = RAIN.loc["2000"].idxmax()
    without = DATA.excluding([engine.Exclusion("gauge", "prcp", wettest.floor("D"), wettest.floor("D"))])
    expected = RAIN.mask(TIMES.floor("D") == wettest.floor("D"))
    np.testing.assert_array_equal(fine_rain_at(without, "gauge").depths(), expected)


def test_a_water_year_and_a_storm_across_its_start():
    rain = RAIN.fillna(0)
    rain["2001-09-30 23:30":"2001-10-01 00:00"] = 90
    found = engine.idf(read(rain.to_csv()), durations=[90], year_start=10, correction="none")
    expected = rain.rolling(3).sum().groupby((TIMES + pd.DateOffset(months=3)).year).max()
    assert found.maxima[90].to_dict() == pytest.approx(expected[[2001, 2002, 2003]].to_dict())
    assert "2001/02 shares it with the year before" in found.warnings[0]


def test_a_record_storm_in_a_year_left_out_is_named():
    rain = RAIN.copy()
    rain["2002-08-01 12:00"] = 99
    assert engine.idf(read(rain.to_csv())).warnings == (
        "Left out as incomplete, though it holds a record storm: 2002.",
    )


def test_the_corrections_are_the_published_ones():
    assert [round(clock_factor(n, "weiss"), 3) for n in (1, 2, 3, 4, 24)] == [1.143, 1.067, 1.043, 1.032, 1.005]
    assert [clock_factor(n, "dwa") for n in (1, 2, 3, 4, 5)] == [1.14, 1.07, 1.04, 1.03, 1]


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"durations": [45]}, "step is 30 min, so it cannot give 45 min"),
        ({"durations": [0]}, "whole minutes"),
        ({"min_coverage": 90}, "between 0 and 1"),
        ({"station": "x"}, "station"),
        ({"coverage": 1}, "keyword"),
    ],
)
def test_wrong_arguments_are_named(keywords, words):
    with pytest.raises(engine.InputError, match=words):
        engine.idf(DATA, **keywords)


def test_steps_are_cut_extended_summed_and_joined():
    rain = FineRain.of(np.array([1, 2, np.nan, 4, 0, 6]), 10, 10)
    np.testing.assert_array_equal(rain.spanning(0, 40).depths(), [np.nan, 1, 2, np.nan])
    np.testing.assert_array_equal(rain.spanning(40, 80).depths(), [4, 0, 6, np.nan])
    np.testing.assert_array_equal(rain.summed(20).depths(), [np.nan, np.nan, 4, np.nan])
    later = FineRain.of(np.array([0.0, 7, 8]), 10, 50)
    np.testing.assert_array_equal(joined([later, rain]).depths(), [1, 2, np.nan, 4, 0, np.nan, 8])
    logs = [FineRain.of(np.ones(1), 60, first, absent_is_dry=True) for first in (0, 180)]
    assert joined(logs).depths().tolist() == [1, 0, 0, 1]
