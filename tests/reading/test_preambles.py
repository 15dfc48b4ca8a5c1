"""What stands above and among the values in exports of many agencies. All samples are invented."""

import pytest

from engine.errors import AmbiguousInputError
from tests.app.driving import opened, ran, widget
from tests.app.test_using import upload
from tests.reading.files import read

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
