"""Dates that do not show their format. The files are written by strftime and by Excel's own day count."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine.errors import AmbiguousInputError
from tests.engine.reading.files import assert_holds, found, network, read, said

OPEN_FORMATS = {
    "YYDDD": "%y%j",
    "YYYYDDD": "%Y%j",
    "YYYY-DDD": "%Y-%j",
    "YYMMDD": "%y%m%d",
    "DDMMYY": "%d%m%y",
    "MMDDYY": "%m%d%y",
}


def rain_on(*dates):
    return "date,rain\n" + "".join(f"{date},{number}.5\n" for number, date in enumerate(dates))


def question(text, **options):
    with pytest.raises(AmbiguousInputError) as caught:
        read(text, **options)
    return caught.value


@pytest.mark.parametrize("spelling", [*OPEN_FORMATS.values(), "%y-%b-%d", "%d-%b-%y"])
@pytest.mark.parametrize("start", ["1961-01-01", "2001-03-05"])
def test_a_long_record_shows_its_format(spelling, start):
    table = network(start=start)
    assert_holds(read(table.to_csv(date_format=spelling)), table)


@settings(max_examples=120)
@given(
    st.sampled_from(list(OPEN_FORMATS)),
    st.dates(pd.Timestamp("1940-01-01").date(), pd.Timestamp("2020-01-01").date()),
    st.integers(45, 400),
)
def test_a_short_record_is_read_rightly_or_asked_about(date_format, start, days):
    table = network(days, start=start)
    text = table.to_csv(date_format=OPEN_FORMATS[date_format])
    try:
        assert_holds(read(text), table)
    except AmbiguousInputError as error:
        assert date_format in error.choices
    assert_holds(read(text, date_format=date_format), table)


@pytest.mark.parametrize(("start", "days"), [("1985-01-01", 365), ("1961-12-20", 45)])
def test_day_numbers_after_2100_or_with_a_jump_are_a_year_and_its_day(start, days):
    table = network(days, start=start)
    data = read(table.to_csv(date_format="%y%j"))
    assert_holds(data, table)
    assert said(data, "Assumed", "YYDDD")


def test_five_digits_that_fit_both_readings_are_asked_about():
    # 34001 is 1 February 1993 in Excel.
    table = network(365, start="1993-02-01")
    text = table.set_axis(pd.RangeIndex(34001, 34366, name="date")).to_csv()
    assert question(text).choices == {
        "spreadsheet": "1 February 1993, as spreadsheet day numbers",
        "YYDDD": "1 January 1934, as the year and its day (YYDDD)",
    }
    assert_holds(read(text, date_format="spreadsheet"), table)
    assert_holds(read(text, date_format="YYDDD"), network(365, start="1934-01-01"))


def test_a_typing_error_does_not_turn_a_year_and_its_day_into_day_numbers():
    text = network(start="1961-01-01").to_csv(date_format="%y%j").replace("61100,", "61900,")
    assert "Line 101" in question(text).question


def test_one_value_a_year_is_not_taken_for_consecutive_days():
    text = rain_on(*(f"01/01/{year:02d}" for year in range(1, 21)))
    assert question(text).keyword == "date_order"
    assert list(found(read(text, date_order="dmy")))[-1] == "2020-01-01"
    assert list(found(read(text.replace("01/01/", "01-Jan-"))))[-1] == "2020-01-01"


def test_the_answers_to_a_question_differ():
    answers = question(rain_on("01.02.01", "02.02.01", "03.02.01", "04.02.01")).choices.values()
    assert len({answer.partition(": ")[2] for answer in answers}) == len(answers) == 3


def test_the_order_of_a_date_settles_six_digits():
    text = rain_on("010203", "040506", "070809")
    assert set(question(text).choices) == {"YYMMDD", "DDMMYY", "MMDDYY"}
    assert next(iter(found(read(text, date_order="mdy", step="day")))) == "2003-01-02"


def test_day_numbers_before_1927_and_among_written_dates():
    # 1 January 1926 is day 9498 in Excel.
    table = network(start="1926-01-01")
    numbers = [str(number) for number in range(9498, 9498 + len(table))]
    numbers[-90:] = table.index[-90:].strftime("%Y-%m-%d")
    assert_holds(read(table.set_axis(pd.Index(numbers, name="date")).to_csv()), table)


def test_a_day_numbers_fraction_is_the_time_of_day():
    text = rain_on(*(f"{36484 + hour / 24:.6f}" for hour in range(48)))
    assert found(read(text)) == {"1999-11-20": 288, "1999-11-21": 864}


@pytest.mark.parametrize(("name", "zeros"), [("date", ""), ("time", ""), ("timestamp", "000")])
def test_unix_time(name, zeros):
    # 1,000,000,000 seconds had passed on 9 September 2001 at 01:46:40 UTC.
    text = rain_on(*(f"{1_000_000_000 - 6400 + 86_400 * day}{zeros}" for day in (-1, 0, 1)))
    data = read(text.replace("date", name))
    assert found(data) == {"2001-09-08": 0.5, "2001-09-09": 1.5, "2001-09-10": 2.5}
    assert said(data, "Assumed", "UTC")


@pytest.mark.parametrize(
    ("date_format", "word", "date"),
    [
        ("YYYY-DD-MM", "2001-02-03", "2001-03-02"),
        ("dd/mm/yyyy", "2.3.2001", "2001-03-02"),
        ("%d/%m/%Y %H:%M", "02/03/2001 07:00", "2001-03-02"),
        ("DD/MM/YYYY", "02/03/2001 07:00", "2001-03-02"),
        ("YYYY-MM-DDTHH:MM:SS", "2001-03-02T07:00:00", "2001-03-02"),
        ("DD/MM/YYYY HH:MM", "02/03/2001 12:00 AM", "2001-03-02"),
        ("YYMMDDHH", "01030207", "2001-03-02"),
        ("DDMMYYYY", "13011901", "1901-01-13"),
        ("DDMMMYY", "02mars01", "2001-03-02"),
        ("MMM DD, YYYY", '"Sept. 2, 2001"', "2001-09-02"),
        ("YYDDD", "32", "2000-02-01"),
        ("YYYYDDD", "1347066", "1968-05-25"),
        ("DD MMM YY", "4 خرداد 47", "1968-05-25"),
        ("YYMM", "1210", "2012-10-01"),
        ("MM/YY", "10/85", "1985-10-01"),
        ("spreadsheet", "59", "1900-02-28"),
        ("spreadsheet", "61", "1900-03-01"),
        ("spreadsheet 1904", "35981", "2002-07-06"),
        ("unix", "-86400", "1969-12-31"),
    ],
)
def test_a_format_that_is_set_is_followed(date_format, word, date):
    assert found(read(rain_on(word), date_format=date_format, columns={"date": "date"})) == {date: 0.5}


@pytest.mark.parametrize(("date_format", "word"), [("YYDDD", "85366"), ("DDMMYY", "000185"), ("spreadsheet", "60")])
def test_a_date_that_the_format_cannot_read_names_its_line(date_format, word):
    with pytest.raises(engine.InputError, match="Line 2"):
        read(rain_on(word), date_format=date_format, columns={"date": "date"})


@pytest.mark.parametrize("date_format", ["", "DD/MM", "YYYY-DD", "YYY", "YYYY-MM-MM", "excel", "%Q", "YYYY(?P<x>"])
def test_a_format_that_is_none_is_refused(date_format):
    with pytest.raises(engine.InputError, match="Cannot use the date format"):
        read(rain_on("2001-01-01"), date_format=date_format)


@pytest.mark.parametrize("spelling", ["47/{:02d}/{:02d}", "47{:02d}{:02d}"])
def test_two_digit_years_with_solar_months_are_asked_about(spelling):
    dates = [(month, day) for month in range(1, 13) for day in range(1, 32 if month < 7 else 31 - (month == 12))]
    text = rain_on(*(spelling.format(*date) for date in dates))
    assert question(text).keyword == "calendar"
    assert found(read(text, calendar="solar_hijri"))["1968-05-25"] == dates.index((3, 4)) + 0.5


def test_a_format_leaves_a_column_of_years_alone():
    assert found(read("year,month,day,rain\n2001,2,3,4\n", date_format="DDMMYY")) == {"2001-02-03": 4}
