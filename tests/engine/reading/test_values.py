"""Units, codes, marks, duplicates and ambiguity: the input faults that users of similar tools report."""

import numpy as np
import pandas as pd
import pytest

import engine
from engine.errors import AmbiguousInputError
from tests.engine.reading.files import found, network, read, said


def days(header, *cells, separator=",", **options):
    dates = pd.date_range("2001-01-13", periods=len(cells))
    rows = [f"{date:%Y-%m-%d}{separator}{cell}" for date, cell in zip(dates, cells, strict=True)]
    return read("\n".join([f"date{separator}{header}", *rows]), **options)


def values(data, variable="prcp"):
    return data.table(variable).iloc[:, 0].replace(np.nan, None).tolist()


def test_duplicates_are_merged_or_listed_but_never_added():
    text = "date,rain\n2001-01-01,5\n2001-01-01,5\n2001-01-02,7\n2001-01-02,9\n2001-01-03,\n2001-01-03,2\n"
    data = read(text)
    assert values(data) == [5, None, 2]
    assert said(data, "Merged 1 duplicate")
    assert said(data, "Conflict", "2001-01-02", "7 and 9")
    assert data.conflicts["values"].tolist() == [(7, 9)]
    assert values(read(text, duplicates="last")) == [5, 9, 2]


def test_trace_is_observed_and_dry():
    data = days("rain", "T", "tr", "Trace", "<0.1", 4)
    assert values(data) == [0, 0, 0, 0, 4]
    assert said(data, "trace", "4 values")


def test_missing_codes():
    data = days(
        "rain,tmin", "-99.9,-9.9", "-999,-99.9", "-9999,3", "999.9,4", "999.9,-9999", "9999,1", "9999,1", "12,2", "NA,-"
    )
    assert values(data) == [*[None] * 7, 12, None]
    assert values(data, "tmin") == [-9.9, None, 3, 4, None, 1, 1, 2, None]
    assert said(data, "missing", "8 values of rainfall")


def test_real_values_that_resemble_codes_stay():
    assert values(days("flow", 850, 999, 1200, 999, 640), "flow") == [850, 999, 1200, 999, 640]
    assert values(days("rain", 0, 99.9, 20, 3)) == [0, 99.9, 20, 3]
    assert values(days("tmin (0.1 °C)", -120, -99, -9999, 40), "tmin") == [-12, -9.9, None, 4]


def test_codes_can_be_overruled():
    assert values(days("rain", 777, -99, 3, missing=[777])) == [None, -99, 3]
    assert values(days("rain", "-", 3, "NA", dry=["-"])) == [0, 3, None]
    assert values(read("Missing value: -7777\ndate,rain\n2001-01-01,-7777\n2001-01-02,1\n")) == [None, 1]


def test_absent_dates_are_missing_unless_the_user_says_dry():
    text = "date,rain\n2001-05-27,1\n2001-05-28,2\n2001-05-30,3\n2001-05-31,4\n"
    assert values(read(text)) == [1, 2, None, 3, 4]
    assert values(read(text, gaps_are_dry=True)) == [1, 2, 0, 3, 4]


def test_a_missing_code_stays_missing_where_gaps_are_dry():
    text = "date,rain\n2001-05-25,1\n2001-05-26,\n2001-05-27,NA\n2001-05-28,-999\n2001-05-30,3\n2001-05-31,-999\n"
    assert values(read(text, gaps_are_dry=True))[:6] == [1, 0, None, None, 0, 3]


def test_dates_in_words_beside_a_marked_value_are_still_split_at_the_comma():
    assert values(read("date,rain\n1 Dec 2001,0.5\n2 Dec 2001,1.5\n3 Dec 2001,<0.1\n")) == [0.5, 1.5, 0]


@pytest.mark.parametrize(
    "keyword", [{"header_line": "x"}, {"columns": "x"}, {"units": 5}, {"gaps_are_dry": "no"}, {"station": "A"}], ids=str
)
def test_a_keyword_that_cannot_apply_is_refused(keyword):
    with pytest.raises(engine.InputError, match=next(iter(keyword))):
        read("date,Rasht,Anzali\n2001-05-27,1,2\n2001-05-28,3,4\n", **keyword)


@pytest.mark.parametrize(
    ("header", "variable", "expected"),
    [
        ("Rain (inches)", "prcp", 254),
        ("prcp_in", "prcp", 254),
        ("rain [0.1 mm]", "prcp", 1),
        ("Rain in mm", "prcp", 10),
        ("precip (cm)", "prcp", 100),
        ("Rain (tenths of mm)", "prcp", 1),
        ("Tmax (°F)", "tmax", -110 / 9),
        ("tmin_c", "tmin", 10),
        ("Wind speed (km/h)", "wind", 10 / 3.6),
        ("wind (knots)", "wind", 5.144444),
        ("flow_cfs", "flow", 0.283168),
        ("Q (l/s)", "flow", 0.01),
    ],
)
def test_stated_units_are_converted_once(header, variable, expected):
    data = days(header, 10)
    assert values(data, variable) == [pytest.approx(expected, abs=1e-6)]
    assert not said(data, "not stated")


def test_units_from_titles_unit_rows_and_the_user():
    assert values(read("Daily rainfall in inches\ndate,A,B\n2001-01-01,1,2\n")) == [25.4]
    assert values(read("date,rain\n,in\n2001-01-01,1\n")) == [25.4]
    assert values(days("rain (mm)", 1, units="in")) == values(days("rain", 1, units={"prcp": "inches"})) == [25.4]
    with pytest.raises(engine.InputError, match="Cannot convert 'knots'"):
        days("rain", 1, units={"prcp": "knots"})


def test_an_unstated_unit_is_an_assumption():
    assert said(days("rain", 0.25, 1.31), "Assumed", "millimetres")
    data = days("rain,tmax", "0.25,86", "1.31,68")
    assert (values(data), values(data, "tmax")) == ([6.35, 33.274], [30, 20])
    assert said(data, "Assumed", "inches")


@pytest.mark.parametrize(("factor", "hint"), [(10, "tenths"), (1 / 25.4, "inches")])
def test_implausible_annual_totals_get_a_warning(factor, hint):
    data = read((network() * factor).round(2).to_csv())
    assert any("Implausible annual rainfall" in warning and hint in warning for warning in data.warnings)


def test_thousands_marks():
    assert values(days("flow", "1.234,5", "980,25", "2.100", separator=";"), "flow") == [1234.5, 980.25, 2100]
    assert values(days("flow", '"1,234.5"', '"12,000"', "1 500"), "flow") == [1234.5, 12000, 1500]
    for cell in ("1.234", "1,234"):
        with pytest.raises(AmbiguousInputError, match="decimals or thousands"):
            days("flow", cell, 980, separator=";")
    assert values(days("flow", "1.234", 980, separator=";", decimal=","), "flow") == [1234, 980]


def test_decimal_commas_between_commas_are_refused():
    with pytest.raises(engine.InputError, match="Line 3 has more values"):
        days("rain", 0, "12,5", 0)


def test_day_or_month_first():
    monthly = "date,rain\n" + "".join(f"01/{month:02d}/{year},5\n" for year in (2001, 2002) for month in range(1, 13))
    assert read(monthly).step == "month"
    scattered = "date,rain\n01/02/2001,1\n03/02/2001,2\n07/05/2001,3\n"
    with pytest.raises(AmbiguousInputError, match="Which date is 01/02/2001") as question:
        read(scattered)
    assert set(question.value.choices) == {"dmy", "mdy"}
    assert next(iter(found(read(scattered, date_order="mdy")))) == "2001-01-02"
    assert next(iter(found(read("date,rain\n01/02/2001,1\n02/02/2001,2\n03/02/2001,3\n")))) == "2001-02-01"
    with pytest.raises(engine.InputError, match="mixed"):
        read("date,rain\n13/01/2001,1\n01/14/2001,2\n")


@pytest.mark.parametrize("date", ["2001-02-30", "19610-01-03", "2001-13-01", "soon", "", "2001-00-03", "2001"])
@pytest.mark.parametrize("line", [2, 4, 6])
def test_a_bad_date_is_named_with_its_line(date, line):
    lines = ["date,rain", *(f"2001-01-0{day},{day}" for day in range(1, 6))]
    lines[line - 1] = f"{date},88"
    if line == 6 and not date[:1].isdigit():
        assert said(read("\n".join(lines)), "Left out 1 row", "line 6")
        return
    with pytest.raises(engine.InputError, match=f"Line {line}"):
        read("\n".join(lines))
    data = read("\n".join(lines), skip_bad_rows=True)
    assert len(found(data)) == 4
    assert any(f"line {line}" in warning for warning in data.warnings)


def test_a_cell_that_is_no_number_is_named_with_its_line():
    with pytest.raises(engine.InputError, match=r'"1\.\.2" on line 3'):
        days("rain", 1, "1..2", 3)
    data = days("rain", *[1] * 30, "broken", "12.5*")
    assert values(data)[-2:] == [None, 12.5]
    assert said(data, '"broken" on line 32')
    assert said(data, '"12.5*" on line 33')


def test_a_stray_quote_does_not_swallow_rows():
    with pytest.raises(engine.InputError, match="Line 2 opens a quotation mark"):
        read('date,rain,remark\n2001-01-01,1,"wet\n2001-01-02,80,\n2001-01-03,2,dry"\n2001-01-04,2,\n')


def test_spaced_rows_that_lack_a_cell_are_refused():
    with pytest.raises(engine.InputError, match="Line 3 has 3 cells"):
        read("date A B C\n2001-01-01 1 22.5 3\n2001-01-02 14.5 6\n2001-01-03 0 0 0\n")


def test_a_total_over_several_days_counts_only_toward_the_month():
    rows = [
        f"2001-01-{day:02d},{ {10: '', 11: '', 12: '', 13: '', 14: 90}.get(day, 1) },{5 if day == 14 else 1}"
        for day in range(1, 32)
    ]
    record = read("\n".join(["date,rain,Period over which rainfall was measured (days)", *rows])).record("gauge")
    assert record.values.max() == 1
    assert record.monthly().tolist() == [116]


def test_one_bad_file_does_not_stop_the_others():
    data = engine.read([("good.csv", b"date,rain\n2001-01-01,1\n"), ("bad.csv", b"nothing here\n")])
    assert list(data.stations.index) == ["good"]
    assert "bad.csv was not read" in data.warnings[0]


def test_every_decision_can_be_overruled():
    text = "a b\nwhen|x1|x2\n70-01-02|1,500|2\n70-01-03|3|4\n"
    options = {
        "separator": "|",
        "header_line": 2,
        "decimal": ",",
        "calendar": "solar_hijri",
        "date_order": "ymd",
        "century": 1300,
    }
    data = read(
        text,
        encoding="utf-8",
        columns={"when": "date", "x1": "flow", "x2": "ignore"},
        station="K",
        step="day",
        **options,
    )
    assert found(data, "K", "flow") == {"1991-03-22": 1.5, "1991-03-23": 3}
    assert list(read(text, layout="wide", variable="wind", **options).table("wind").columns) == ["x1", "x2"]
    pair = [("a.csv", b"date,rain\n2001-01-01,1\n"), ("b.csv", b"date,rain\n2001-01-01,1\n")]
    assert engine.read(pair, per_file={"b.csv": {"units": "in"}}).table().iloc[0].tolist() == [1, 25.4]


@pytest.mark.parametrize(
    "options",
    [
        {"calender": "x"},
        {"calendar": "julian"},
        {"columns": {"nope": "date"}},
        {"encoding": "x"},
        {"units": {"flow": "cfs"}},
    ],
)
def test_a_mistyped_option_is_refused(options):
    with pytest.raises(engine.InputError):
        engine.read(b"date,rain\n2001-01-01,1\n", **options)
