"""Where several readings make sense the reader asks, each answer settles it, and an absurd reading is never given."""

import numpy as np
import pandas as pd
import pytest

import engine
from engine.errors import AmbiguousInputError
from tests.engine.reading.files import read, said
from tests.engine.reading.test_exports import DAYS, FLOW, MONTHLY, RAIN, RIVERS, as_text, assert_is, lines, yearbook

LABELS = [f"Kuu{letter}" for letter in "abcdefghijkl"]
YEARS = pd.Series([310.0, 450, 280], pd.to_datetime(["2001", "2002", "2003"]))
HEAT = (15 + 8 * np.sin(np.arange(len(DAYS)) / 58)).round(1)
# The file, a word of the right answer, and the variable and values that this gives.
QUESTIONS = {
    "unnamed flow": (lines(FLOW, "{d:%Y-%m-%d},{v}"), "river flow", "flow", FLOW),
    "flow called rain": ("date,rain\n" + lines(FLOW, "{d:%Y-%m-%d},{v}"), "all the same", "prcp", FLOW),
    "smooth rain among variables": (
        "date,rain,tmax\n" + lines(FLOW, "{d:%Y-%m-%d},{v},20"), "river flow", "flow", FLOW,
    ),
    "peaks by an unknown name": ("Year,Árvíz max\n" + lines(YEARS * 9, "{d:%Y},{v}"), "flow", "flow", YEARS * 9),
    "statistics of each year": (
        "Flow (m3/s)\nYear,Mean,Max,Min\n" + lines(YEARS, "{d:%Y},40,{v},3"), "Max", "flow", YEARS,
    ),
    "months in no known language": (
        "Year,Lunar,Rain\n" + "".join(f"{day.year},{LABELS[day.month - 1]},{v}\n" for day, v in MONTHLY.items()),
        "months", "prcp", MONTHLY,
    ),
    "dashes": (as_text([["2004"], *yearbook(2004, range(1, 13), dry="-")]), "dry", "prcp", RAIN.loc["2004"]),
}  # fmt: skip


@pytest.mark.parametrize("name", QUESTIONS)
def test_the_right_answer_is_offered_and_every_answer_ends_the_question(name):
    text, word, variable, expected = QUESTIONS[name]
    with pytest.raises(AmbiguousInputError) as asked:
        read(text)
    results = {meaning: read(text, **keywords) for meaning, keywords in asked.value.answers.items()}
    assert_is(next(data for meaning, data in results.items() if word in meaning), expected, variable)
    assert all(f"{keyword}=" in str(asked.value) for each in asked.value.answers.values() for keyword in each)


def test_a_clear_winner_is_taken_and_is_to_be_confirmed():
    assert said(read(RIVERS["Austria"]), "Assumed", "makes the most sense")


def test_a_yearbook_in_no_known_language_is_told_by_its_days():
    assert_is(read(as_text([["Rain 2004"], *yearbook(2004, LABELS, "Pv")])), RAIN.loc["2004"])


def test_quantities_of_unknown_names_are_not_stations():
    table = pd.DataFrame({"Ukame (mm)": RAIN, "Joto (°C)": HEAT, "Unyevu (%)": 70 - HEAT})
    assert_is(read(table.to_csv(index_label="date")), RAIN)


def test_wet_days_alone_and_stations_that_follow_each_other_are_not_doubted():
    wet = RAIN[RAIN > 0]
    assert_is(read("date,rain\n" + lines(wet, "{d:%Y-%m-%d},{v}")), wet)
    text = "date,Gauge site,rain\n" + lines(RAIN.loc["2003"], "{d:%Y-%m-%d},Old,{v}")
    assert len(read(text + lines(RAIN.loc["2004"], "{d:%Y-%m-%d},New,{v}")).stations) == 2


def test_a_thousand_stations_of_one_value_are_refused_unless_the_user_says_so():
    text = "id,year,rain\n" + "".join(f"{number},{1900 + number % 100},{number % 70 + 20}\n" for number in range(1000))
    with pytest.raises(engine.InputError, match="1,000 stations would have one value each"):
        read(text)
    assert len(read(text, columns={"id": "station"}).stations) == 1000


def test_a_row_number_called_id_is_no_station():
    text = "id,date,rain\n" + "".join(f"{n},{day:%Y-%m-%d},{rain}\n" for n, (day, rain) in enumerate(RAIN.items(), 1))
    assert_is(read(text), RAIN)


def test_a_table_whose_dates_all_clash_is_refused_unless_the_user_gives_a_rule():
    text = "date,rain\n" + lines(RAIN + 1, "{d:%Y-%m-%d},{v}\n{d:%Y-%m-%d},0")
    with pytest.raises(engine.InputError, match="several different values"):
        read(text)
    assert_is(read(text, duplicates="first"), RAIN + 1)


def test_nasa_power_s_monthly_rates_are_not_taken_for_totals():
    text = "PARAMETER,YEAR,JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC,ANN\nPRECTOTCORR,2001" + ",2" * 13
    with pytest.raises(AmbiguousInputError, match="millimetres a day"):
        read(text)
    assert read(text, units="mm/day").table().sum().item() == 2 * 365


@pytest.mark.parametrize(
    "text",
    [
        "Place," + ",".join(f"{month:02d}" for month in range(1, 13)) + "\nAlto" + ",6.5" * 12 + "\nBajo" + ",2" * 12,
        "Day,Rain\n" + "".join(f"Mo {day:02d}.02.,{day % 3}\n" for day in range(1, 20)),
        "Day,Rain\n" + "".join(f"{day:02d}-Feb,{day % 3}\n" for day in range(1, 20)),
    ],
)
def test_months_or_days_without_a_year_are_not_taken_as_years(text):
    with pytest.raises(engine.InputError, match="year"):
        read(text)


def test_hours_across_the_columns_are_summed():
    rows = "".join(f"2019-02-{day},{day}" + ",1" * day + ",0" * (24 - day) + "\n" for day in (24, 23, 22, 21, 20))
    data = read("Date,Total," + ",".join(map(str, range(24))) + "\n" + rows)
    assert data.table("prcp").iloc[:, 0].tolist() == [20, 21, 22, 23, 24]
