"""Made-up values, in the layouts in which agencies and people keep them. None needs a keyword."""

import numpy as np
import pandas as pd
import pytest
from babel.dates import get_month_names

import engine
from tests.engine.reading.files import read, said, workbook

DAYS = pd.date_range("2003-01-01", "2004-12-31")
_RNG = np.random.default_rng(11)
RAIN = pd.Series((_RNG.gamma(0.8, 9, len(DAYS)) * (_RNG.uniform(size=len(DAYS)) < 0.4)).round(1), DAYS)
FLOW = (3 + RAIN.ewm(span=9).mean() * 4).round(2)
CFS = 0.3048**3
MONTHLY = RAIN.resample("MS").sum().round(1)


def lines(series, pattern, comma=False):
    """`pattern` is a format with the date as d and the value as v."""
    return "".join(
        pattern.format(d=day, v=str(value).replace(".", "," if comma else ".")) + "\n" for day, value in series.items()
    )


def assert_is(data, expected, variable="prcp"):
    assert len(data.stations) == 1
    found = data.table(variable).iloc[:, 0].dropna()
    assert list(found.index) == list(expected.index)
    np.testing.assert_allclose(found, expected, rtol=1e-9)


GRDC = """# Title:                 GRDC STATION DATA FILE
#                        --------------
# Format:                DOS-ASCII
# Field delimiter:       ;
# missing values are indicated by -999.000
#
# file generation date:  2019-05-27
#
# GRDC-No.:              9999001
# River:                 OSTRA
# Station:               BROD
# Country:               XX
# Latitude (DD):       48.25
# Longitude (DD):      -17.5
# Catchment area (km²):      1311.0
# Altitude (m ASL):        129.0
#************************************************************
#
# Data Set Content:      MEAN DAILY DISCHARGE (Q)
# Unit of measure:                  m³/s
# Time series:           2003-01 - 2004-12
# No. of years:          2
# Last update:           2018-06-07
#
# Table Header:
#     YYYY-MM-DD - Date
#     hh:mm      - Time
#     Original   - original (provided) data
#     Calculated - GRDC modified data
#     Flag       - modification flag
#        -999 - missing data, no correction
#           1 - corrected data, no method specified
#          99 - usage not recommended by the provider
#************************************************************
#
# Data lines: 731
# DATA
"""
EHYD = """Messstelle:                ;Erlenau
HZB-Nummer:                ;299001
Höhe:
  gültig seit:             ;Höhe [m ü.A.]:
   01.01.1970              ;412
Geographische Koordinaten (Referenzellipsoid: Bessel 1841):
  gültig seit:             ;Länge (Grad,Min,Sek):    ;Breite  (Grad,Min,Sek):
   01.01.1970              ;15 02 40                 ;47 31 05
Exportzeitreihe:           ;{0},I,Sum,Tag,1,O,Z,0,,,
Exportqualität:            ;MAXQUAL(2)
Einheit:                   ;{1}
Exportzeitraum:            ;01.01.2003 07:00; bis ;01.01.2005 07:00
Der Intervallwert gilt bis zum nächsten Zeitpunkt mit einem Wert oder Lücke
Werteformat:               ;1 Nachkommast.
Werte:
"""
NRFA = (
    "file,timestamp,2020-01-01T00:00:00\ndatabase,id,nrfa-public-17\ndatabase,name,UK National River Flow Archive\n"
    "station,id,99901\nstation,name,Wend at Ashford\nstation,gridReference,TQ1770069800\n"
    'station,stationComment,"Ultrasonic station, since 1974. Rainfall runoff is prompt."\n'
    "dataType,id,gdf\ndataType,name,Gauged Daily Flow\ndataType,parameter,Flow\ndataType,units,m3/s\n"
    "dataType,period,day (P1D)\ndataType,measurementType,Mean\ndata,first,2003-01-01\ndata,last,2004-12-31\n"
)
RIVERS = {
    "GRDC, older": GRDC
    + "YYYY-MM-DD;hh:mm; Original; Calculated; Flag\n"
    + lines(FLOW, "{d:%Y-%m-%d};--:--;{v:>11};   -999.000; -999"),
    "GRDC": GRDC + "YYYY-MM-DD;hh:mm; Value\n" + lines(FLOW, "{d:%Y-%m-%d};--:--;{v:>11}"),
    "NRFA": NRFA + lines(FLOW, "{d:%Y-%m-%d},{v}"),
    "Austria": EHYD.format("Abfluss", "m³/s")
    + lines(FLOW, "{d:%d.%m.%Y} 00:00:00   ;{v:>10}", comma=True)
    + "01.01.2005 00:00:00   ;     Lücke\n",
    "Bavaria": 'Quelle:;"Landesamt"\nDatenbankabfrage:;"01.12.2015 13:24"\nMessstellen-Name:;Moosfeld\n'
    'Pegelnullpunktshöhe:;"338,03 m ü. NN"\n\n"Tageswerte Abfluss [m³/s]"\n'
    "Datum;Mittelwert;Maximum;Minimum;Prüfstatus\n" + lines(FLOW, "{d:%Y-%m-%d};{v};1{v};0,5;Geprueft", comma=True),
    "another German state": "Pegel;Au\nParameter;Durchfluss\nEinheit;m³/s\n\nDatum;Zeit;Wert;Status\n"
    + lines(FLOW, "{d:%d.%m.%Y};00:00;{v};geprüft", comma=True),
    "Canada": "Daily Discharge (m3/s) (PARAM = 1) and Daily Water Level (m) (PARAM = 2)\n ID,PARAM,Date,Value,SYM\n"
    + lines(FLOW, "09ZZ901,1,{d:%Y/%m/%d},{v},")
    + lines(FLOW, "09ZZ901,2,{d:%Y/%m/%d},1.5,"),
    "Canada, by day of the year": " ID,PARAM,YEAR,DD,Value,SYM\n" + lines(FLOW, "09ZZ901,1,{d:%Y},{d:%j},{v},"),
    "Canada's API": "x,y,IDENTIFIER,STATION_NAME,STATION_NUMBER,DATE,LEVEL,DISCHARGE,DISCHARGE_SYMBOL_EN\n"
    + lines(FLOW, "-79.5,43.7,09ZZ901.{d:%Y-%m-%d},COLD CREEK,09ZZ901,{d:%Y-%m-%d},1.5,{v},"),
    "tidyhydat": "STATION_NUMBER,Date,Parameter,Value,Symbol\n" + lines(FLOW, "09ZZ901,{d:%Y-%m-%d},Flow,{v},NA"),
    "England": "measure,dateTime,date,value,completeness,quality,qcode\n"
    + lines(FLOW, "abc-flow-m-86400-m3s-qualified,{d:%Y-%m-%d}T09:00:00,{d:%Y-%m-%d},{v},Complete,Good,"),
    "named in each row": "Analysis,Datetime,Value,QA\n" + lines(FLOW * 1000, "Discharge (l/s),{d:%Y-%m-%d},{v},1"),
    "France": '"Date (TU)","Valeur (en m³/s)","Statut","Qualification","Méthode","Continuité"\n'
    + lines(FLOW, '"{d:%Y-%m-%d}T00:00:00.000Z","{v}","16","20","8","0"'),
    "the mean after the extremes": "date,debit_min,debit_max,debit_moyen\n" + lines(FLOW, "{d:%Y-%m-%d},1,99,{v}"),
    "Mexico": "Fecha,Gasto medio\n" + lines(FLOW, "{d:%d/%m/%Y},{v}"),
    "USGS through R": "agency_cd,site_no,Date,X_00060_00003,X_00060_00003_cd\n"
    + lines(FLOW / CFS, "USGS,09999930,{d:%Y-%m-%d},{v},A"),
    "USGS, renamed": "agency_cd,site_no,Date,Flow,Flow_cd\n" + lines(FLOW / CFS, "USGS,09999930,{d:%Y-%m-%d},{v},A"),
    "USGS without its header": lines(FLOW / CFS, "USGS\t09999930\t{d:%Y-%m-%d}\t{v}\tA"),
    "USGS's newer service": "monitoring_location_id,parameter_code,statistic_id,time,value,unit_of_measure\n"
    + lines(FLOW / CFS, "USGS-09999930,00060,00003,{d:%Y-%m-%d},{v},ft^3/s"),
    "CAMELS": lines(FLOW / CFS, "09999930 {d:%Y %m %d} {v} A"),
}
GAUGES = {
    "Austria": EHYD.format("Niederschlag", "mm") + lines(RAIN, "{d:%d.%m.%Y} 07:00:00   ;{v:>10}", comma=True),
    "Germany": "STATIONS_ID;MESS_DATUM;QN_6;  RS; RSF;SH_TAG;NSH_TAG;eor\n"
    + lines(RAIN, "      99;{d:%Y%m%d};    9;{v:>6};   6;   0;-999;eor"),
    "Australia": "Product code,Bureau of Meteorology station number,Year,Month,Day,Rainfall amount (millimetres),"
    "Period over which rainfall was measured (days),Quality\n" + lines(RAIN, "IDCJAC0009,099001,{d:%Y,%m,%d},{v},1,Y"),
    "Sweden": "Stationsnamn;Stationsnummer;Mäthöjd (meter över marken)\nNorrby;99001;2.0\n\n"
    "Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd (meter över havet)\n1961-01-01 00:00:00;2020-01-01 00:00:00;44.0\n\n"
    "Från Datum Tid (UTC);Till Datum Tid (UTC);Representativt dygn;Nederbördsmängd;Kvalitet\n"
    + lines(RAIN, "{d:%Y-%m-%d} 06:00:01;{d:%Y-%m-%d} 06:00:00;{d:%Y-%m-%d};{v};G"),
    "Brazil, two rows a day": "--------------------\nBDMEP - INMET\n--------------------\n"
    "Estação           : VALE VERDE - GO (OMM: 89901)\nLatitude  (graus) : -15.5\nInicio de operação: 01/01/1961\n"
    "Periodo solicitado dos dados: 01/01/2003 a 31/12/2004\n--------------------\n"
    "Estacao;Data;Hora;Precipitacao;TempMaxima;TempMinima;Insolacao;Evaporacao Piche;Temp Comp Media;\n"
    + lines(RAIN, "89901;{d:%d/%m/%Y};0000;;30.1;;7;3;24.1;\n89901;{d:%d/%m/%Y};1200;{v};;18.5;;;;"),
    "Mexico": "COMISION NACIONAL DEL AGUA\n ESTACION  : 99001\n NOMBRE    : EL VADO\n LATITUD   : 019.250\n"
    " ALTITUD   : 2,240 msnm\n EMISION   : 06/04/2020\n\n           PRECIP  EVAP   TMAX   TMIN\n"
    "  FECHA     (MM)   (MM)   (°C)   (°C)\n" + lines(RAIN, "{d:%d/%m/%Y} {v:>6}   Nulo     24      9"),
    "Turkey": "Tarih,Istasyon No,Yağış (mm)\n" + lines(RAIN, "{d:%d.%m.%Y},17999,{v}"),
    "an id under an unknown name": "Zi,Cod statie,Apa\n" + lines(RAIN, "{d:%d.%m.%Y},15420,{v}"),
    "Russia": "Год;Месяц;День;Осадки, мм\n" + lines(RAIN, "{d:%Y;%m;%d};{v}", comma=True),
    "Finland": "Havaintoasema,Vuosi,Kuukausi,Päivä,Aika,Sademäärä [mm]\n" + lines(RAIN, "Oulu,{d:%Y,%m,%d},00:00,{v}"),
    "Chinese dates": "日期,降水量(mm)\n" + lines(RAIN, "{d.year}年{d.month}月{d.day}日,{v}"),
    "read twice a day": "Date,Read at,Rain\n" + lines(RAIN, "{d:%Y-%m-%d},9 am,{v}\n{d:%Y-%m-%d},9 pm,0"),
    "read three times a day": "Date,Time,Rain\n"
    + lines(RAIN, "{d:%Y%m%d},07:00,0\n{d:%Y%m%d},13:00,{v}\n{d:%Y%m%d},19:00,0"),
    "doubled tabs in the header": "FECHA\t\tPRECIP\tEVAP\n" + lines(RAIN, "{d:%Y-%m-%d}\t{v}\t4"),
    "notes on the gauge": "Date,Rain,Gauge state\n"
    + "".join(f"{day:%Y-%m-%d},{rain},{'wet' if rain else 'clean'}\n" for day, rain in RAIN.items()),
    "the snow's unit": "Rain, and snow depth in cm\nDate,Rain,Snow\n" + lines(RAIN, "{d:%Y-%m-%d},{v},0"),
    "a footnote": "Date,Rain\n"
    + lines(RAIN, "{d:%Y-%m-%d},{v}")
    + "\nNote 1: the gauge was moved in 2004,\nDays,731\n",
}


@pytest.mark.parametrize("name", RIVERS)
def test_a_river_agency_s_export(name):
    assert_is(read(RIVERS[name], "export.csv"), FLOW, "flow")


@pytest.mark.parametrize("name", GAUGES)
def test_a_rain_gauge_s_file(name):
    assert_is(read(GAUGES[name], "export.csv"), RAIN)


def test_the_titles_name_and_place_the_station():
    assert read(RIVERS["GRDC"]).stations.loc["BROD", ["lon", "lat"]].tolist() == [-17.5, 48.25]
    assert read(RIVERS["NRFA"]).stations.loc["99901", "name"] == "Wend at Ashford"
    titles = "Low Moor\nLocation: 41E 29N, Lat 52.5 Lon -1.8, 140 metres amsl\n"
    assert read(titles + "year,rain\n2001,5\n").stations.loc["Low Moor", "lon"] == -1.8
    titles = "South latitude: 29.5\nWest longitude: 30.25\n"
    assert read(titles + "year,rain\n2001,5\n").stations.iloc[0][["lon", "lat"]].tolist() == [-30.25, -29.5]


def test_water_levels_are_never_taken_for_flow_or_rain():
    only_levels = " ID,PARAM,Date,Value,SYM\n" + lines(FLOW, "09ZZ901,2,{d:%Y/%m/%d},{v},")
    assert list(read(only_levels).variables) == ["water level (m)"]
    austrian = EHYD.format("Wasserstand", "cm") + lines(FLOW, "{d:%d.%m.%Y} 00:00:00;{v}", comma=True)
    with pytest.raises(engine.InputError, match="Which variable"):
        read(austrian)


def test_annual_maxima_of_the_uk_archive():
    text = "[STATION NUMBER]\n99902\n[END]\n[AM Details]\nYear Type,Water Year,Oct\n[End]\n[AM Rejected]\n1976,1976\n"
    text += "[END]\n[AM Values]\n24 Feb 1976,   42.138,    1.947\n20 Oct 1976,   46.885,    2.054\n"
    text += "05 Nov 1977,   67.776,    2.470\n15 Mar 1979,   30.100,   -9.999\n01 Jan 1980,   33.300,    1.500\n[END]\n"
    data = read(text, "99902.AM")
    assert_is(
        data, pd.Series([42.138, 46.885, 67.776, 30.1, 33.3], pd.date_range("1975-10", periods=5, freq="12MS")), "flow"
    )
    assert said(data, "rejected", "1976")


def yearbook(year, names, corner="Day", dry=0.0):
    days = RAIN.loc[str(year)]
    table = days.groupby([days.index.day, days.index.month]).first().unstack()
    body = [[day, *(dry if rain == 0 else rain for rain in row)] for day, row in table.iterrows()]
    return [[corner, *names], *body, ["Total", *table.sum().round(1)]]


def as_text(rows):
    return "".join(";".join("" if pd.isna(cell) else str(cell) for cell in row) + "\n" for row in rows)


@pytest.mark.parametrize("width", ["wide", "abbreviated"])
@pytest.mark.parametrize(
    "language",
    [
        "en",
        "id",
        "tr",
        "it",
        "nl",
        "pl",
        "cs",
        "hr",
        "hu",
        "fi",
        "ru",
        "el",
        "vi",
        "th",
        "hi",
        "ar",
        "ja",
        "ko",
        "zh",
        "sw",
    ],
)
def test_month_names_in_any_common_language(language, width):
    names = list(get_month_names(width, "stand-alone", language).values())
    blocks = [row for year in (2003, 2004) for row in [[f"Pos 7, {year}"], *yearbook(year, names, "?")]]
    assert_is(read(as_text(blocks)), RAIN)
    by_year = [["Year", *names], *([year, *MONTHLY.loc[str(year)]] for year in (2003, 2004))]
    assert_is(read(as_text(by_year)), MONTHLY)
    by_row = [["Year", "Which", "Rain"], *([day.year, names[day.month - 1], rain] for day, rain in MONTHLY.items())]
    assert_is(read(as_text(by_row)), MONTHLY)


ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]


@pytest.mark.parametrize("names", [range(1, 13), ROMAN], ids=["numbers", "Roman"])
@pytest.mark.parametrize("corner", ["Day", None, "Dzień"])
def test_a_sheet_for_each_year(names, corner):
    sheets = {str(year): yearbook(year, names, corner) for year in (2003, 2004)}
    sheets["Gumbel"] = [["T", "y", "K"], [2, 0.367, -0.164], [5, 1.5, 0.719], [10, 2.25, 1.305]]
    data = engine.read(("Alta.xlsx", workbook(sheets)))
    assert_is(data, RAIN)
    assert list(data.stations.index) == ["Alta"]
    assert any("Gumbel" in warning for warning in data.warnings)


def test_the_year_of_a_yearbook_comes_from_its_corner_its_file_or_the_user():
    names = list(get_month_names("abbreviated", locale="en").values())
    assert_is(read(as_text([*yearbook(2003, names, 2003), *yearbook(2004, names, 2004)])), RAIN)
    text = as_text(yearbook(2004, names))
    assert_is(read(text, "rain 2004.csv"), RAIN.loc["2004"])
    with pytest.raises(engine.InputError, match="first_date"):
        read(text)
    assert_is(read(text, first_date=2004), RAIN.loc["2004"])


def month_rows(front, fill):
    rows = ([*front(month), *days, *[fill] * (31 - len(days))] for month, days in RAIN.groupby(DAYS.to_period("M")))
    return as_text(rows)


def test_a_row_for_each_month_with_codes_for_days_that_are_missing_or_do_not_exist():
    header = "Municipios;Postos;Latitude;Longitude;Anos;Meses;Total;" + ";".join(f"Dia{day}" for day in range(1, 32))
    text = month_rows(lambda month: ["Serra", "ALTO", -5.25, -39.75, month.year, month.month, 50.0], 888.0)
    marked = RAIN.index[RAIN.max() == RAIN]
    for options in ({}, {"skip_bad_rows": True}):
        assert_is(read(f"{header}\n{text}".replace(f";{RAIN.max()}", ";999.0"), **options), RAIN.drop(marked))


def test_blocks_of_months_down_and_days_across():
    rows = month_rows(lambda month: [month.strftime("%b")], None).splitlines(keepends=True)
    header = as_text([["Month", *range(1, 32)]])
    assert_is(read("".join(["Rain 2003\n", header, *rows[:12], "Rain 2004\n", header, *rows[12:]])), RAIN)


@pytest.mark.parametrize(
    ("header", "station", "encoding"),
    [
        ("지점명,일시,일강수량(mm)", "솔내", "cp949"),
        ("観測所,年月日,降水量(mm)", "松原", "cp932"),
        ("観測所,年月日,降水量(mm)", "松原", "euc_jp"),
        ("站名,日期,降水量(毫米)", "青山", "gb18030"),
        ("測站,日期,降雨量(mm)", "臺東", "cp950"),
        ("Станция,Дата,Осадки", "Тверь", "cp1251"),
        ("İstasyon,Tarih,Yağış", "Muğla", "cp1254"),
    ],
)
def test_code_pages(header, station, encoding):
    data = read(f"{header}\n" + lines(RAIN, station + ",{d:%Y-%m-%d},{v}"), encoding=encoding)
    assert_is(data, RAIN)
    assert list(data.stations.index) == [station]


def test_four_header_lines_with_columns_of_quality():
    header = ",松原,松原,松原,松原,松原\n年月日," + "降水量の合計(mm)," * 3 + "平均湿度(％),平均湿度(％)\n"
    header += ",,,,,\n,,現象なし情報,均質番号,,均質番号\n"
    data = read(header + lines(RAIN, "{d.year}/{d.month}/{d.day},{v},0,1,70,1"), encoding="cp932")
    assert_is(data, RAIN)
    assert list(data.stations.index) == ["松原"]


@pytest.mark.parametrize("name", ["AVE.", "Basin"])
def test_the_mean_of_the_stations_is_no_station(name):
    table = pd.DataFrame({"A": MONTHLY, "B": MONTHLY[::-1].to_numpy(), "C": MONTHLY + 7})
    data = read(table.assign(**{name: table.mean(axis=1).round(1)}).to_csv(index_label="date"))
    assert list(data.stations.index) == ["A", "B", "C"]


@pytest.mark.parametrize("names", ["1 h,6 h,24 h,48 h", "60min,360min,1440min,2880min", "1ora,6ore,1giorno,2giorni"])
def test_maxima_by_duration_are_one_station_whose_variable_is_the_day(names):
    data = read(f"Year,{names}\n2001,20,31,45,50\n2002,25,40,62,80\n")
    assert_is(data, pd.Series([45, 62], pd.to_datetime(["2001", "2002"])))
    assert len(data.variables) == 4


def test_calculations_beside_the_table_are_not_read():
    rows = [["Date", "Rain", None, "T", "Level"], *([day, rain] for day, rain in RAIN.items())]
    rows[1:3] = [[*rows[1], None, 10, 55.5], [*rows[2], None, 100, 80.1]]
    data = engine.read(("a.xlsx", workbook({"Daily": rows})))
    assert_is(data, RAIN)
    assert list(data.variables) == ["prcp"]
    assert said(data, "not read", "Level")


@pytest.mark.parametrize("name", ["Q (mm)", "flow_mm", "Discharge (m3/day)", "Caudal (hm3)"])
def test_runoff_as_a_depth_or_a_volume_is_not_taken_for_cubic_metres_a_second(name):
    assert list(read(f"date,rain,{name}\n" + lines(RAIN, "{d:%Y-%m-%d},{v},1.5")).variables) == ["prcp", name]


@pytest.mark.parametrize("name", ["Canada", "GRDC, older", "USGS, renamed"])
@pytest.mark.parametrize("respell", [str.upper, str.lower, lambda line: line.replace("_", " ")])
def test_an_agency_is_known_by_its_names_in_another_spelling(name, respell):
    header = next(line for line in RIVERS[name].splitlines() if line.startswith((" ID", "YYYY", "agency")))
    assert_is(read(RIVERS[name].replace(header, respell(header))), FLOW, "flow")


def test_years_with_a_thousands_separator():
    assert_is(read("year;rain\n1 964;50,5\n1 965;61\n"), pd.Series([50.5, 61], pd.to_datetime(["1964", "1965"])))


def test_hours_that_may_end_at_their_stamps_get_advice_that_leads_to_the_right_days():
    hours = RAIN.shift(24, "h").reindex(pd.date_range("2003-01-01 01:00", "2005-01-01", freq="h"), fill_value=0)
    text = "Time,Rain\n" + lines(hours, "{d},{v}")
    assert any("set stamps to end" in warning for warning in read(text).warnings)
    assert_is(read(text, stamps="end"), RAIN)
    assert_is(read(text, day_start=1), RAIN)
