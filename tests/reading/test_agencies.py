"""Made-up rows in the agencies' layouts, with the flags that their own descriptions define."""

import pytest

import engine
from tests.reading.files import found, read, said


def dly(element, fields):
    return f"USC00000001200101{element}" + "".join(fields.get(day, "-9999   ") for day in range(1, 32))


def test_ghcn_fixed_width():
    rain = {1: "  123  7", 2: "    0T 7", 3: " 9000 X7"}
    lines = [
        dly("PRCP", rain),
        dly("TMAX", {1: "  -99  7"}),
        dly("MDPR", {8: "  500  7"}),
        dly("DAPR", {8: "    3  7"}),
    ]
    data = read("\n".join(lines), "x.dly")
    assert found(data) == {"2001-01-01": 12.3, "2001-01-02": 0}
    assert found(data, variable="tmax") == {"2001-01-01": -9.9}
    assert [(each.days, each.total) for each in data.record("USC00000001").multiday_totals] == [(3, 50)]
    with pytest.raises(engine.InputError, match="Line 2"):
        read("\n".join([lines[0], lines[1][:100]]), "x.dly")


@pytest.mark.parametrize(
    ("cells", "rain", "heat"), [("254,100", 25.4, 10), ("1.00,50", 25.4, 10), ("25.4,10.0", 25.4, 10)]
)
def test_noaa_csv_in_tenths_standard_and_metric_units(cells, rain, heat):
    data = read(f"STATION,DATE,PRCP,TMAX\nUSC00000001,2001-01-01,{cells}\n")
    assert (data.table().iloc[0, 0], data.table("tmax").iloc[0, 0]) == (rain, heat)
    assert said(data, "Assumed", "Rainfall")


def test_gsod_keeps_part_day_reports_with_a_warning():
    rows = ["0.10,G", "0.20,A", "0.30,E", "0.00,I", "99.99, "]
    data = read(
        "STATION,DATE,PRCP,PRCP_ATTRIBUTES,FRSHTT\n"
        + "".join(f"01224099999,2001-01-0{i + 1},{row},0\n" for i, row in enumerate(rows))
    )
    assert list(found(data, "01224099999").values()) == [2.54, 5.08, 7.62]
    assert any("part of the day: 2 values" in warning for warning in data.warnings)


def test_ecad_quality_codes():
    data = read("STAID, SOUID, DATE, RR, Q_RR\n1,2,20010101,15,0\n1,2,20010102,900,1\n1,2,20010103,0,9\n")
    assert list(found(data).values()) == [1.5, 90]
    assert said(data, "suspect", "1 value")


def test_knmi_rain_is_rh_and_minus_one_is_trace():
    data = read("# STN,YYYYMMDD,   RH,   TN\n  260,20010101,   -1,  -99\n  260,20010102,   58,   -1\n")
    assert list(found(data).values()) == [0, 5.8]
    assert list(found(data, variable="tmin").values()) == [-9.9, -0.1]


def test_canadian_accumulations_stay_out_of_daily_values():
    rows = ["1.0,", "0.0,C", "0.0,L", "60.0,A", ",T"]
    data = read(
        "Climate ID,Date/Time,Total Precip (mm),Total Precip Flag\n"
        + "".join(f"61,2001-01-0{i + 1},{row}\n" for i, row in enumerate(rows))
    )
    assert found(data) == {"2001-01-01": 1, "2001-01-05": 0}
    assert [(each.days, each.total) for each in data.record("61").multiday_totals] == [(3, 60)]


def test_ana_prefers_the_checked_month():
    names = ";".join([f"Chuva{day:02d}" for day in range(1, 32)] + [f"Chuva{day:02d}Status" for day in range(1, 32)])
    rows = [
        f"0063;{level};01/{month}/2001" + f";{level},5" * 31 + ";1" * 31
        for level, month in ((1, "01"), (2, "01"), (1, "03"))
    ]
    rain = found(read("\n".join([f"EstacaoCodigo;NivelConsistencia;Data;{names}", *rows])), "0063")
    assert (rain["2001-01-31"], rain["2001-03-01"], len(rain)) == (2.5, 1.5, 62)


def test_usgs_peaks_of_unknown_day_are_kept():
    rows = ["1936-03-00\t1000\t7", "2000-12-16\t100\t", "2002-01-05\t200\t", "2003-05-05\t300\t"]
    data = read("site_no\tpeak_dt\tpeak_va\tpeak_cd\n15s\t10d\t8s\t33s\n" + "".join(f"0159\t{row}\n" for row in rows))
    maxima = engine.block_maxima(data.record("0159", "flow")).values
    assert maxima.to_dict() == pytest.approx({1936: 28.3168466, 2001: 2.83168466, 2002: 5.66336932, 2003: 8.49505398})
    assert said(data, "historic")
