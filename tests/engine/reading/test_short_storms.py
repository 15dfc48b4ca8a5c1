"""Rain finer than a day, and tables of maxima by duration. All numbers are made up."""

import numpy as np
import pandas as pd
import pytest

import engine
from engine.errors import AmbiguousInputError
from farin.saved import open_study, save_study
from farin.study import Study
from tests.engine.reading.files import read, said

RNG = np.random.default_rng(2)
TIMES = pd.date_range("2001-05-01", "2001-05-30 23:50", freq="10min", name="time")
RAIN = pd.Series(
    (RNG.integers(1, 9, len(TIMES)) * np.repeat(RNG.uniform(size=len(TIMES) // 6) < 0.1, 6)) / 10, TIMES, name="rain_mm"
)
RAIN.iloc[[0, -1]] = 0.3


def steps_of(data):
    (rain,) = data.fine_rain.values()
    return pd.Series(rain.depths(), pd.to_datetime(rain.first + rain.step * np.arange(rain.count), unit="m"))


def assert_steps(data, expected):
    assert steps_of(data).to_dict() == pytest.approx(expected.to_dict(), nan_ok=True)


def test_a_log_of_wet_steps_is_asked_about_and_its_empty_rows_are_gaps():
    rain = RAIN.mask((TIMES >= "2001-05-10 06:00") & (TIMES < "2001-05-10 09:00"))
    text = rain[rain != 0].to_csv()
    with pytest.raises(AmbiguousInputError, match="gaps_are_dry=True"):
        read(text)
    data = read(text, gaps_are_dry=True)
    assert_steps(data, rain)
    assert data.table().iloc[:, 0].tolist() == pytest.approx(
        rain.resample("D").sum(min_count=144).tolist(), nan_ok=True
    )
    assert "counts as dry" in engine.idf(data).warnings[0]
    assert_steps(open_study(save_study(Study(data))).data, rain)


def test_stamps_at_the_end_of_their_steps():
    text = RAIN.shift(10, freq="min").to_csv()
    assert_steps(read(text), RAIN)
    assert read(text, stamps="end").table().iloc[:, 0].tolist() == pytest.approx(RAIN.resample("D").sum().tolist())
    assert steps_of(read(text, stamps="start")).index[0] == TIMES[1]


def test_an_absent_or_contradicted_step_is_missing_and_files_are_joined():
    twice = pd.concat([RAIN.drop(TIMES[50]), RAIN.iloc[[70]] + 1])
    assert_steps(read(twice.to_csv()), RAIN.mask(TIMES.isin(TIMES[[50, 70]])))
    halves = [
        (f"{n}.csv", part.to_frame().assign(station="A").to_csv().encode())
        for n, part in enumerate((RAIN[:1440], RAIN[1440:]))
    ]
    assert_steps(engine.read(halves), RAIN)


def test_a_long_file_gives_the_same_steps():
    long = pd.Series(
        np.resize(RAIN, 105_120), pd.date_range("2001", periods=105_120, freq="10min", name="Zeit"), name="N (mm)"
    )
    data = read(
        "Station Musterdorf\n" + long.to_csv(sep=";", decimal=",", date_format="%d.%m.%Y %H:%M"), variable="prcp"
    )
    np.testing.assert_allclose(steps_of(data), long)


TIPS = pd.DatetimeIndex(
    [
        start + pd.Timedelta(seconds=int(each))
        for start in TIMES[7::400]
        for each in np.cumsum(RNG.integers(5, 150, 30))
    ],
    name="Date Time",
)
TIP_LOGS = {
    "a depth each": (pd.DataFrame({"Rain (mm)": 0.2}, TIPS).to_csv(), {}),
    "to the minute": (pd.DataFrame({"Rain (mm)": 0.2}, TIPS).to_csv(date_format="%Y-%m-%d %H:%M"), {}),
    "a running total": (pd.DataFrame({"Rain (mm)": (0.2 * np.arange(1, len(TIPS) + 1)).round(1)}, TIPS).to_csv(), {}),
    "a counter": (
        "Plot Title: Roof\n"
        + pd.DataFrame({"Events": range(1, len(TIPS) + 1)}, TIPS).to_csv(date_format="%m/%d/%Y %I:%M:%S %p"),
        {"tip": 0.2},
    ),
    "times alone": ("time\n" + "".join(f"{each}\n" for each in TIPS), {"tip": 0.2}),
    "date and time apart": ("Date;Time\n" + "".join(f"{each:%Y-%m-%d;%H:%M:%S}\n" for each in TIPS), {"tip": 0.2}),
}


@pytest.mark.parametrize("name", TIP_LOGS)
def test_a_buckets_tips_are_summed_by_the_minute(name):
    text, keywords = TIP_LOGS[name]
    if keywords:
        with pytest.raises(AmbiguousInputError, match="How much is a tip"):
            read(text)
    data = read(text, **keywords)
    assert steps_of(data)[lambda steps: steps != 0].to_dict() == pytest.approx(
        (0.2 * TIPS.floor("min").value_counts()).to_dict()
    )
    assert data.table().sum(axis=None) == pytest.approx(0.2 * len(TIPS))


def test_noaas_flags_enclose_missing_hours():
    rows = [
        "01 01:00,0.00,g",
        "01 05:00,0.10, ",
        "02 03:00,999.99,a",
        "02 06:00,2.70,A",
        "03 02:00,0.20, ",
        "04 23:00,999.99,[",
        "05 02:00,999.99,]",
        "07 00:00,0.30, ",
    ]
    data = read(
        "STATION,DATE,HPCP,Measurement Flag,Quality Flag\n" + "".join(f"COOP:1,195001{row}, \n" for row in rows)
    )
    steps = steps_of(data)
    assert steps[steps > 0].rename(lambda at: f"{at:%d %H}").to_dict() == pytest.approx(
        {"01 04": 2.54, "03 01": 5.08, "06 23": 7.62}
    )
    assert [f"{at:%d %H}" for at in steps.index[steps.isna()]] == [
        "02 02",
        "02 03",
        "02 04",
        "02 05",
        "04 22",
        "04 23",
        "05 00",
        "05 01",
    ]
    assert data.table().iloc[:, 0].tolist() == pytest.approx([2.54, np.nan, 5.08, np.nan, np.nan, 7.62], nan_ok=True)


MAXIMA = pd.DataFrame(
    np.cumsum(RNG.integers(20, 200, (12, 4)), axis=1) / 10,
    pd.Index(range(1981, 1993), name="year"),
    [10, 60, 360, 1440],
)
RATES = MAXIMA * 60 / MAXIMA.columns.to_numpy()
LONG = RATES.stack().rename_axis(["year", "duration_min"])
CANADA = """Environment Canada/Environnement Canada
   Short Duration Rainfall Intensity-Duration-Frequency Data
==========
 NOWHERE A                     ON        6100000
 Latitude:  45 30'N    Longitude: 75 15'W    Elevation/Altitude: 80         m
Table 1 : Annual Maximum (mm)/Maximum annuel (mm)
          Year 10 min    1 h    6 h   24 h
         Année
{}          1993  -99.9  -99.9  -99.9  -99.9
      ----------------
          1981   1 h   30.5   29.8
"""
TABLES = {
    "minutes": MAXIMA.to_csv(),
    "named": MAXIMA.set_axis(["10 min", "1 h", "6 h", "24 h"], axis=1).to_csv(sep=";", decimal=","),
    "inches": (MAXIMA / 25.4).rename(columns=lambda each: f"{each} min (in)").to_csv(),
    "intensities": RATES.to_csv(),
    "rates": RATES.rename(columns=lambda each: f"{each} min (mm/h)").to_csv(),
    "long": LONG.rename("intensity (mm/h)").to_csv(),
    "long depths": MAXIMA.stack().rename_axis(["year", "duration"]).rename("depth_mm").to_csv(),
    "long without years": LONG.sort_index(level=1).droplevel(0).rename("intensity").to_csv(),
    "Canada": CANADA.format(
        "".join(f"          {year}" + "".join(f"{each:7.1f}" for each in row) + "\n" for year, row in MAXIMA.iterrows())
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_tables_of_maxima_give_depths_by_duration(name):
    data = read(TABLES[name])
    for each in (data, open_study(save_study(Study(data))).data):
        found = engine.idf(each, method="gumbel").maxima
        np.testing.assert_allclose(found, MAXIMA)
        assert found.columns.tolist() == [10, 60, 360, 1440]
    assert data.table("prcp").iloc[:12, 0].tolist() == pytest.approx(MAXIMA[1440].tolist())
    assert name != "intensities" or said(data, "taken as intensities")
    assert name != "Canada" or data.stations.loc["6100000"].tolist() == ["NOWHERE A", -75.25, 45.5, 80]


def test_hours_are_durations_but_numbered_stations_are_not():
    assert sorted(read(MAXIMA.set_axis([1, 6, 12, 24], axis=1).to_csv()).durations.values()) == [60, 360, 720, 1440]
    shuffled = pd.DataFrame(RNG.permuted(MAXIMA, axis=1), MAXIMA.index, [5, 10, 30, 60])
    assert len(read(shuffled.to_csv()).stations) == 4
