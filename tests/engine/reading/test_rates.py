"""Rain written as a rate or a running total. The expected amounts are rate times duration."""

import pandas as pd
import pytest

from engine.errors import AmbiguousInputError
from tests.engine.reading.files import found, read, said


def every(step, unit, values):
    times = pd.date_range("2000-01-01", periods=len(values), freq=step, name="date")
    return pd.Series(values, times, name=f"rain ({unit})").to_csv()


@pytest.mark.parametrize(
    ("unit", "rate", "depth"),
    [
        ("mm/h", 6, 6),
        ("mm/hr", 6, 6),
        ("0.1 mm/h", 60, 6),
        ("cm/h", 2, 20),
        ("mm/min", 0.5, 30),
        ("mm h-1", 6, 6),
        ("in/hr", 2, 50.8),
        ("mm/day", 48, 2),
        ("kg m-2 s-1", 0.001, 3.6),
    ],
)
def test_an_hour_of_rain_in_ten_minute_rates(unit, rate, depth):
    assert found(read(every("10min", unit, [rate] * 6 + [0] * 138))) == {"2000-01-01": depth}


def test_a_rate_in_a_name_with_underscores():
    text = every("10min", "mm", [6] * 6 + [0] * 138).replace("rain (mm)", "rain_mm_h")
    assert found(read(text)) == {"2000-01-01": 6}


def test_wet_hours_alone_do_not_show_how_long_a_rate_lasts():
    text = "time,rain (mm/h)\n" + "".join(f"2001-01-01 0{hour}:00,2\n" for hour in (3, 5, 7, 8))
    with pytest.raises(AmbiguousInputError, match="How long is each reading"):
        read(text, gaps_are_dry=True)
    assert found(read(text, gaps_are_dry=True, readings_per_day=24)) == {"2001-01-01": 8}


def test_daily_amounts_a_day_are_kept():
    assert list(found(read(every("D", "mm/day", [1.5, 0, 7]))).values()) == [1.5, 0, 7]


def test_a_monthly_flux_is_multiplied_by_each_months_length():
    totals = found(read(every("MS", "kg m-2 s-1", [1e-5] * 4)))
    assert list(totals.values()) == pytest.approx([0.864 * days for days in (31, 29, 31, 30)])


@pytest.mark.parametrize(("step", "unit", "totals"), [("MS", "mm/day", [62, 58, 62]), ("D", "mm/h", [48, 48, 48])])
def test_a_rate_that_may_be_a_total_is_asked_about(step, unit, totals):
    text = every(step, unit, [2, 2, 2])
    with pytest.raises(AmbiguousInputError) as caught:
        read(text)
    assert (caught.value.keyword, list(caught.value.choices)) == ("units", [unit, "mm"])
    assert list(found(read(text, units=unit)).values()) == totals
    assert list(found(read(text, units="mm")).values()) == [2, 2, 2]


def test_a_running_total_gets_a_warning():
    showers = [0, 0, 1, 3, 0.5, 0, 0, 2] * 9
    assert not said(read(every("h", "mm", showers)), "running total")
    assert said(read(every("h", "mm", pd.Series(showers).cumsum().tolist())), "running total")
