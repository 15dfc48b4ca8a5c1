"""Made-up rows in the agencies' layouts, with the flags that their own descriptions define."""

import pytest

import engine
from tests.engine.reading.files import found, read, said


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


def ghcn_rows(*rows, header="ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME\n"):
    """Each row is a day of June 2001, an element, a value, and the measurement and quality flags."""
    lines = (f"USC00000009,200106{day:02d},{element},{value},{flags},7,0700\n" for day, element, value, flags in rows)
    return header + "".join(lines)


@pytest.mark.parametrize("header", [{}, {"header": ""}], ids=["header", "none"])
def test_ghcn_with_a_row_for_each_value(header):
    rows = [
        (1, "PRCP", 38, ","),
        (1, "TMAX", 95, ","),
        (1, "SNOW", 20, ","),
        (2, "PRCP", 1400, ",X"),
        (3, "PRCP", 0, "T,"),
    ]
    data = read(ghcn_rows(*rows, (6, "MDPR", 412, ","), (6, "DAPR", 2, ","), (7, "PRCP", 5, ","), **header))
    assert list(data.variables) == ["prcp", "tmax"]
    assert found(data) == {"2001-06-01": 3.8, "2001-06-03": 0, "2001-06-07": 0.5}
    assert found(data, variable="tmax") == {"2001-06-01": 9.5}
    assert [(each.days, each.total) for each in data.record("USC00000009").multiday_totals] == [(2, 41.2)]
    assert said(data, "Not read", "SNOW")


def test_ghcn_without_flags_is_still_in_tenths():
    text = "ID,DATE,ELEMENT,VALUE\nUSC00000009,20010601,PRCP,38\nUSC00000009,20010602,PRCP,0\n"
    assert found(read(text))["2001-06-01"] == 3.8
    assert found(read(text, columns={"VALUE": "prcp"}, units="in"))["2001-06-01"] == pytest.approx(38 * 25.4)


@pytest.mark.parametrize(("quality", "totals"), [("", [(3, 41.2)]), ("L", [])])
def test_a_ghcn_total_needs_no_number_of_days_but_must_pass_the_checks(quality, totals):
    text = (
        'STATION,DATE,PRCP,PRCP_ATTRIBUTES,MDPR,MDPR_ATTRIBUTES\nUSC00000009,2001-06-01,5,",,7",,\n'
        f'USC00000009,2001-06-04,,,412,",{quality},7"\nUSC00000009,2001-06-05,0,",,7",,\n'
    )
    data = read(text)
    assert [(each.days, each.total) for each in data.record("USC00000009").multiday_totals] == totals
    assert said(data, "failed NOAA's quality checks") == bool(quality)


def test_canada_s_api():
    days = ["3.1,", "0,T", "0,C", "40,A", "6,E", "0,L", "22,F", "1,"]
    text = "x,y,CLIMATE_IDENTIFIER,ID,LOCAL_DATE,TOTAL_PRECIPITATION,TOTAL_PRECIPITATION_FLAG\n" + "".join(
        f"-80,44,611000A,611000A.2001.6.{day},2001-06-0{day} 00:00:00,{cells}\n" for day, cells in enumerate(days, 1)
    )
    data = read(text)
    assert (list(data.stations.index), list(data.variables)) == (["611000A"], ["prcp"])
    assert found(data) == {"2001-06-01": 3.1, "2001-06-02": 0, "2001-06-05": 6, "2001-06-08": 1}
    assert [(each.days, each.total) for each in data.record("611000A").multiday_totals] == [(2, 40), (2, 22)]
    assert "estimated: 2 values of rainfall (2001-06-05 and 2001-06-07)" in data.warnings[0]


def usgs_peaks(codes_by_site):
    rows = (
        f"USGS\t{site}\t{1951 + i}-03-01\t{1000 + 370 * i % 2900}\t{code}\n"
        for site, codes in codes_by_site.items()
        for i, code in enumerate(codes)
    )
    return read("agency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd\n5s\t15s\t10d\t8s\t33s\n" + "".join(rows))


@pytest.mark.parametrize(
    ("code", "meanings"),
    [
        ("1", ["daily mean"]),
        ("O", ["opportunistic"]),
        ("A", ["not exact"]),
        ("2,C", ["estimated", "urbanization"]),
        ("16", ["daily mean", "regulation"]),
        ("Bd,R", []),
    ],
)
def test_usgs_peak_codes_name_their_year_and_site(code, meanings):
    warnings = usgs_peaks({"01": ["", "", ""], "02": ["", code, ""]}).warnings
    assert len(warnings) == len(meanings)
    assert all(word in text and "(1952-03-01) at 02." in text for word, text in zip(meanings, warnings, strict=True))


def usgs_daily(columns):
    """`columns` holds the cells of each statistic, which may end in a tab and a code."""
    names = "".join(f"\t{i}_00060_{code}\t{i}_00060_{code}_cd" for i, code in enumerate(columns))
    days = zip(*columns.values(), strict=True)
    rows = ("".join(f"\t{cell}" if "\t" in cell else f"\t{cell}\tA" for cell in cells) for cells in days)
    lines = (f"USGS\t01\t2001-01-0{day}{row}\n" for day, row in enumerate(rows, 1))
    return read(f"agency_cd\tsite_no\tdatetime{names}\n" + "".join(lines))


def test_usgs_daily_flow_is_the_mean_wherever_it_stands():
    data = usgs_daily({"00001": ["900", "800"], "00002": ["10", "20"], "00003": ["100", "200"]})
    assert list(found(data, variable="flow").values()) == pytest.approx([100 * 0.3048**3, 200 * 0.3048**3])
    assert not data.warnings
    assert "daily maximum is read" in usgs_daily({"00001": ["900", "800"]}).warnings[0]


def test_usgs_words_for_no_value_are_missing_and_estimates_get_a_warning():
    data = usgs_daily({"00003": ["100", "Ice", "Ice", "Eqp", "***", "Ssn", "50\tA:e"]})
    assert list(found(data, variable="flow")) == ["2001-01-01", "2001-01-07"]
    assert said(data, "Read as missing: 5 values", "Ice")
    assert data.warnings == ("Kept, but estimated: 1 value of flow (2001-01-07) at 01.",)
