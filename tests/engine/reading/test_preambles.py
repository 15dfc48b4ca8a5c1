"""What stands above and among the values in exports of many agencies. All samples are invented."""

import calendar

import pandas as pd
import pytest

from engine.errors import AmbiguousInputError, InputError
from tests.engine.reading.files import read
from tests.farin.driving import opened, ran, widget
from tests.farin.topics.upload.test_upload import upload

RAIN = [0, 1.5, 0, 12.4, 0, 0, 3.2, 0, 0, 0, 7.7, 0, 0, 0.4]

SAMPLES = {
    "a table of station facts": (
        "Period from;Height;Latitude;Longitude\n1913-01-01;388.0;68.35;18.82\n\nDate;Rain;Quality;Note\n",
        "2001-03-{day:02};{rain};G;\n",
    ),
    "facts as labels": ("Gauge: ;Hill\nUnit: ;[mm]\nValues:\n", "{day:02}.03.2001 07:00:00;{rain}\n"),
    "quantities over units": (
        "STATION  : 77\n\n             RAIN   TMAX   TMIN\n  DATE       (MM)   (°C)   (°C)\n",
        "{day:02}/03/2001  {rain:5}   21.5   11.5\n",
    ),
    "numbers in the title": ("17701231 365 31 -99.9 999\nDate Tmax Tmin Rain\n", "200103{day:02} 20.5 10.5 {rain}\n"),
    "prose in comments": ("# PRCP daily data with QC in [mm/day] from a gauge\n", " 2001  3 {day:2}  {rain:8.2f}\n"),
    "a quality code": ("#Timestamp;Value;Quality Code\n", "2001-03-{day:02}T09:00:00.000+10:00;{rain};10\n"),
    "an id in the corner": ("ID,A1\nLON,38.5\nLAT,9.1\n", "200103{day:02},{rain}\n"),
    "units over some columns": (
        "Location: 450900E 207200N, Lat 51.761 Lon -1.262, 63 metres\n  yyyy  mm  dd    tmax    rain\n"
        "                  degF      mm\n",
        "  2001   3  {day:2}    48.4   {rain:5}\n",
    ),
    "tabs and spaces": ("46.84\nYear Mnth Day Hr prcp(mm/day) tmax(C)\n", "2001 03 {day:02} 12\t{rain}\t6.54\n"),
    "compact times, and a station column under a row of names": (
        "Name,Number,Latitude,Longitude\nHill,33,-41.2,174.7\nStation,Date,Amount(mm),Deficit(mm)\n",
        "33,200103{day:02}:0900,{rain},4.5\n",
    ),
}


def sample(top, row, dry=0):
    return top + "".join(row.format(day=day, rain=rain or dry) for day, rain in enumerate(RAIN, 1))


@pytest.mark.parametrize("name", SAMPLES)
def test_the_rain_is_found(name):
    table = read(sample(*SAMPLES[name])).table()
    assert (table.T.to_numpy().tolist(), str(table.index[0].date())) == ([RAIN], "2001-03-01")


def test_a_column_of_mostly_traces_holds_values():
    assert read(sample("Date,Hill\n", "2001-03-{day:02},{rain}\n", "Trace")).table()["Hill"].tolist() == RAIN


MINUS_ONE = sample("Date,Rain\n", "2001-03-{day:02},{rain}\n", -1)


def test_a_recurring_negative_amount_is_asked_about():
    with pytest.raises(AmbiguousInputError, match="-1 in 9 places"):
        read(MINUS_ONE)
    assert read(MINUS_ONE, dry=[-1]).table().iloc[:, 0].tolist() == RAIN
    for answer in ({"dry": []}, {"missing": [-1]}):
        assert read(MINUS_ONE, **answer).table().iloc[:, 0].dropna().tolist() == list(filter(None, RAIN))


def test_the_page_takes_the_answer():
    app = ran(widget(upload(opened("upload"), "a.csv", MINUS_ONE).button, "Dry, or a trace").click())
    assert app.session_state["session"].data.table().iloc[:, 0].tolist() == RAIN


DAYS = pd.date_range("1999-01-01", "2001-12-31")
SERIES = pd.Series(DAYS.day % 3 * (DAYS.month + DAYS.year % 10 / 10), DAYS).round(1)


@pytest.mark.parametrize("spelling", ["%Y%j", "%y%j"])
def test_dates_as_year_and_day_of_the_year(spelling):
    text = "date,rain\n" + "".join(f"{day.strftime(spelling)},{rain}\n" for day, rain in SERIES.items())
    assert read(text).table().iloc[:, 0].to_dict() == SERIES.to_dict()


def yearbook(titles):
    text = "Daily rainfall (mm)\n"
    for year, title in zip((1999, 2000, 2001), titles, strict=True):
        days = SERIES.loc[str(year)]
        block = days.groupby([days.index.day, days.index.month]).sum().unstack()
        block.loc["Total"] = block.sum().round(1)
        text += f"{title},Year {year}\n" + block.to_csv(header=calendar.month_abbr[1:], index_label="Day") + "\n"
    return text


def test_a_yearbook_takes_each_blocks_year_from_its_title():
    assert read(yearbook(["Hill"] * 3)).table().iloc[:, 0].to_dict() == SERIES.to_dict()


def test_blocks_of_different_stations_are_not_joined():
    with pytest.raises(InputError, match="no year"):
        read(yearbook(["Hill", "Hill", "Dale"]))
