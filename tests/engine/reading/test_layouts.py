import numpy as np
import pandas as pd
import pytest

import engine
from tests.engine.reading.files import as_long, assert_holds, found, network, read, said

DAILY = network(731, ["gauge"], "2000-01-01")
PARTS = pd.DataFrame(
    {"Year": DAILY.index.year, "Month": DAILY.index.month, "Day": DAILY.index.day, "Rain": DAILY["gauge"].to_numpy()}
)
MONTHLY = pd.DataFrame({"gauge": np.arange(36) * 1.5 + 20}, index=pd.date_range("2000-01-01", periods=36, freq="MS"))


@pytest.mark.parametrize(
    "header",
    [
        "Year,Month,Day,Rain",
        "YYYY,MM,DD,RR",
        "Y,M,D,P",
        "año,mes,día,lluvia",
        "AN,MOIS,JOUR,PLUIE",
        "Year,Month,Date,mm",
        "vuosi,kk,pv,rain",
        "",
    ],
)
def test_year_month_and_day_columns(header):
    assert_holds(read(header + "\n" + PARTS.to_csv(index=False, header=False)), DAILY)


def test_day_first_columns_month_names_and_days_of_the_year():
    assert_holds(read(PARTS[["Day", "Month", "Year", "Rain"]].to_csv(index=False, header=False)), DAILY)
    assert_holds(read(PARTS.assign(Month=DAILY.index.month_name()).to_csv(index=False)), DAILY)
    assert_holds(read(PARTS[["Year", "Rain"]].assign(DOY=DAILY.index.day_of_year).to_csv(index=False)), DAILY)


def test_merged_year_and_month_cells():
    merged = PARTS.astype(object).assign(
        Year=PARTS["Year"].astype(str).where(DAILY.index.day_of_year == 1),
        Month=PARTS["Month"].astype(str).where(PARTS["Day"] == 1),
    )
    assert_holds(read(merged.to_csv(index=False)), DAILY)


@pytest.mark.parametrize("prefix", ["", "D", "Day ", "dia", "Chuva"])
@pytest.mark.parametrize("filler", ["", "0", "-99.9"])
def test_a_row_per_month(prefix, filler):
    grid = (
        PARTS.astype(object)
        .fillna("NA")
        .pivot(index=["Year", "Month"], columns="Day", values="Rain")
        .add_prefix(prefix)
    )
    assert_holds(read(grid.assign(Total=999).to_csv(na_rep=filler)), DAILY)


def test_a_row_per_day_of_the_month_and_a_column_per_month():
    grid = PARTS.pivot(index=["Year", "Day"], columns="Month", values="Rain")
    grid.columns = ["ENE", "FEB", "MAR", "ABR", "MAY", "JUN", "JUL", "AGO", "SEP", "OCT", "NOV", "DIC"]
    assert_holds(read(grid.to_csv()), DAILY)


@pytest.mark.parametrize(
    "months",
    [
        "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
        "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez",
        "1 2 3 4 5 6 7 8 9 10 11 12",
        "J F M A M J J A S O N D",
    ],
)
def test_a_row_per_year(months):
    rows = [
        f"{2000 + i},{','.join(map(str, row))},{sum(row)}" for i, row in enumerate(MONTHLY.to_numpy().reshape(3, 12))
    ]
    data = read("\n".join([f"Year,{months.replace(' ', ',')},Annual", *rows, "Mean" + ",50" * 13]))
    assert_holds(data, MONTHLY)
    assert data.step == "month"


def test_years_across_the_columns():
    by_month = MONTHLY.assign(y=MONTHLY.index.year, Month=MONTHLY.index.strftime("%b")).pivot(
        index="Month", columns="y", values="gauge"
    )
    assert_holds(read(by_month.to_csv()), MONTHLY)
    data = read("station,lat,lon,1990,1991,1992\nA,37,49,50,60,\nB,36,48,41,42,43\n")
    assert found(data, "A") == {"1990-01-01": 50, "1991-01-01": 60}
    assert data.stations.loc["B", ["lon", "lat"]].tolist() == [48, 36]


@pytest.mark.parametrize(
    "spelling", ["%Y-%m", "%Y%m", "%m/%Y", "%b %Y", "%Y-%m-15", "01/%m/%Y", "%m/01/%Y", "%b-%y", "%YM%m"]
)
def test_monthly_dates(spelling):
    assert_holds(read(MONTHLY.to_csv(date_format=spelling, index_label="date")), MONTHLY)


def test_solar_hijri_dates_keep_their_calendar():
    data = read("تاریخ,بارش\n۱۳۴۷/۰۳/۰۴,۱۲٫۵\n1347/3/5,3/5\n1403/12/30,7\n")
    assert found(data) == {"1968-05-25": 12.5, "1968-05-26": 3.5, "2025-03-20": 7}
    assert data.calendar == "solar_hijri"
    assert found(read("سال,ماه,روز,بارش\n1347,خرداد,4,9\n1347,خرداد,5,1\n")) == {"1968-05-25": 9, "1968-05-26": 1}


def test_iranian_water_years_start_in_mehr():
    months = "مهر,آبان,آذر,دی,بهمن,اسفند,فروردین,اردیبهشت,خرداد,تیر,مرداد,شهریور"
    data = read(f"سال آبی,{months},سالانه\n1370-71,{','.join(map(str, range(1, 13)))},78\n")
    assert (data.step, data.calendar) == ("month", "solar_hijri")
    assert (found(data)["1991-09-23"], found(data)["1992-03-21"], len(found(data))) == (1, 7, 12)


def test_water_years_with_one_number_are_asked_about():
    text = "Year,Oct,Nov,Dec,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep\n2000," + ",".join(map(str, range(1, 13)))
    with pytest.raises(engine.InputError, match="year_label"):
        read(text)
    assert found(read(text, year_label="end"))["1999-10-01"] == found(read(text, year_label="start"))["2000-10-01"] == 1


def test_one_value_a_year_and_blanks_are_not_zeros():
    data = read(
        "year,max rain (mm)\n" + "".join(f"{1971 + i},{'' if i in (4, 9, 20) else 40 + i}\n" for i in range(30))
    )
    maxima = engine.block_maxima(data.record("gauge"))
    assert (len(maxima), maxima.values.min(), list(maxima.excluded.index)) == (27, 40, [1975, 1980, 1991])


def test_one_flood_peak_per_water_year_keeps_both_of_a_calendar_year():
    dates = ["2000-03-22", "2001-06-08", "2002-04-29", "2003-02-23", "2003-12-12", "2005-04-03"]
    data = read("date,peak flow (m3/s)\n" + "".join(f"{date},{100 + i}\n" for i, date in enumerate(dates)))
    maxima = engine.block_maxima(data.record("gauge", "flow"))
    assert maxima.values.to_dict() == {2000 + i: 100 + i for i in range(6)}
    assert maxima.dates.tolist() == list(pd.to_datetime(dates))


@pytest.mark.parametrize(
    "text",
    ["41.5\n60\n38.2\n77\n52\n49\n45", "maxima\n41,5\n60\n38,2\n77\n52\n49\n45\n", "41.5\t60\t38.2\t77\t52\t49\t45\n"],
)
def test_bare_maxima_are_numbered(text):
    assert engine.block_maxima(read(text).record("gauge")).values.to_dict() == dict(
        enumerate([41.5, 60, 38.2, 77, 52, 49, 45], 1)
    )


def test_a_long_undated_column_is_not_taken_for_annual_maxima():
    with pytest.raises(engine.InputError, match="No dates were found"):
        read(DAILY["gauge"].dropna().to_csv(index=False))


def test_hourly_rows_become_complete_days():
    hours = pd.DataFrame(
        {"rain (mm)": 0.5, "temperature": np.arange(70.0) % 24},
        index=pd.date_range("2020-01-01", periods=70, freq="h", name="time"),
    )
    hours.iloc[30, 0] = np.nan
    split = hours.set_index([hours.index.strftime("%Y-%m-%d").rename("date"), hours.index.hour.rename("hour")])
    for data in (read(hours.to_csv()), read(split.to_csv())):
        assert found(data) == {"2020-01-01": 12}
        assert found(data, variable="tmax") == {"2020-01-01": 23, "2020-01-02": 23}
        assert said(data, "2 days", "lack of some readings")


def test_hourly_rows_may_come_in_any_order_and_twice():
    rows = [f"{name},1969-12-{day} {hour}:00,{day - 28}" for name in "BA" for day in (29, 30, 31) for hour in range(24)]
    rows += ["B,1969-12-29 5:00,1", "A,1969-12-30 5:00,7", "A,1969-12-30 5:00,7"]
    np.random.default_rng(1).shuffle(rows)
    data = read("\n".join(["station,time,rain", *rows]))
    np.testing.assert_array_equal(data.table()[["A", "B"]], [[24, 24], [np.nan, 48], [72, 72]])
    assert said(data, "Conflict: 2 readings")


def test_a_column_for_each_hour():
    assert found(read("date," + ",".join(f"{h}:00" for h in range(24)) + "\n2020-01-01" + ",2" * 24)) == {
        "2020-01-01": 48
    }


def test_a_column_that_names_the_variable():
    data = read(
        "station,date,element,value,unit\nA,2000-01-01,PRCP,1,inches\nA,2000-01-01,TMAX,50,°F\n"
        "A,2000-01-02,PRCP,0,inches\n"
    )
    assert found(data) == {"2000-01-01": 25.4, "2000-01-02": 0}
    assert found(data, variable="tmax") == {"2000-01-01": 10}


def test_columns_that_name_variable_and_station():
    data = read("date,prcp_Rasht,prcp_Anzali,tmax_Rasht,tmax_Anzali\n2000-01-01,1,2,3,4\n")
    assert data.table("prcp").iloc[0].to_dict() == {"Rasht": 1, "Anzali": 2}
    assert data.table("tmax").iloc[0].to_dict() == {"Rasht": 3, "Anzali": 4}


def test_stations_over_variables_in_two_header_rows():
    data = read("date,Rasht,,Anzali,\n,rain,tmax,rain,tmax\n2000-01-01,1,3,2,4\n2000-01-02,1,3,2,4\n")
    assert data.table("tmax").iloc[0].to_dict() == {"Rasht": 3, "Anzali": 4}


def test_coordinates_in_rows_under_a_wide_header():
    table = network()
    head, body = table.to_csv().split("\n", 1)
    data = read(f"{head}\nlat,37.5,37.3\nlon,49.5,49.6\n{body}")
    assert_holds(data, table)
    assert data.stations["lon"].tolist() == [49.5, 49.6]


def test_other_columns_keep_their_own_name_and_unit():
    record = read("date,rain,Sea level (cm)\n2000-01-01,1,250\n").record("gauge", "Sea level (cm)")
    assert (record.values.iloc[0], record.unit) == (250, "cm")


def test_long_rows_without_a_header():
    table = network(stations=["40718", "40719"])
    assert_holds(read(as_long(table).to_csv(index=False, header=False)), table)


def test_tables_side_by_side_or_of_different_steps_are_refused():
    with pytest.raises(engine.InputError, match="side by side"):
        read("year,max,year,max\n1990,5,2000,6\n1991,7,2001,8\n")
    with pytest.raises(engine.InputError, match="daily values and monthly values"):
        engine.read([("a.csv", DAILY.to_csv().encode()), ("b.csv", MONTHLY.to_csv().encode())])
