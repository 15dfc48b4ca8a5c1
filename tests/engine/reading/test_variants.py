"""One table, saved in every ordinary way, gives one result."""

import gzip
import io
import zipfile

import pandas as pd
import pytest

import engine
from tests.engine.reading.files import as_long, assert_holds, network, read, rows_of, said, workbook

pytestmark = pytest.mark.slow

TABLE = network()
SHAPES = {"long": as_long(TABLE), "wide": TABLE.reset_index()}
PERSIAN_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


@pytest.fixture(params=SHAPES)
def frame(request):
    return SHAPES[request.param]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(frame, encoding, ending):
    assert_holds(
        read("Pluie à Orléans" + ending + frame.to_csv(index=False, lineterminator=ending), encoding=encoding), TABLE
    )


@pytest.mark.parametrize(
    ("separator", "decimal"),
    [(";", ","), (";", "."), ("\t", ","), ("\t", "."), ("|", "."), (",", ","), (" ", ","), (" ", ".")],
)
def test_separators_and_decimal_marks(frame, separator, decimal):
    assert_holds(read(frame.to_csv(index=False, sep=separator, decimal=decimal, na_rep="NA")), TABLE)


def test_aligned_text_with_blank_cells(frame):
    assert_holds(read(frame.to_string(index=False, na_rep="")), TABLE)


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y/%m/%d",
        "%Y%m%d",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%Y",
        "%d-%m-%y",
        "%m/%d/%y",
        "%y/%m/%d",
        "%d-%b-%Y",
        "%d-%b-%y",
        "%d %B %Y",
        "%B %d, %Y",
        "%a, %d %b %Y",
        "%Y-%m-%d 00:00:00",
        "%Y-%m-%dT09:00:00Z",
        "%Y-%m-%dT00:00:00+03:30",
        "%m/%d/%Y 12:00:00 AM",
        "%d%m%Y",
        "%Y.%m.%d",
        "%Y-%b-%d",
        "%d%b%Y",
        "%Y%m%d.0",
        "%Y%j",
        "%y%j",
    ],
)
def test_date_spellings(frame, spelling):
    assert_holds(read(frame.to_csv(index=False, date_format=spelling)), TABLE)


def test_spreadsheet_day_numbers(frame):
    # 20 November 1999 is day 36484 in Excel.
    data = read(frame.assign(date=(frame["date"] - pd.Timestamp("1999-11-20")).dt.days + 36484).to_csv(index=False))
    assert_holds(data, TABLE)
    assert said(data, "spreadsheet day numbers")


@pytest.mark.parametrize("spelling", ["%Y.%m", "%m.%Y", "%Y%m.0"])
def test_only_zeros_after_a_point_are_dropped_from_a_date(spelling):
    months = pd.DataFrame({"A": range(24)}, pd.date_range("2000-01-01", periods=24, freq="MS", name="date"))
    assert_holds(read(months.to_csv(date_format=spelling)), months)


@pytest.mark.parametrize("start", ["", "sep=,\n", "# A comment\n", '"Rain, daily"\n'])
def test_a_byte_order_mark_hides_nothing(frame, start):
    assert_holds(read(start + frame.to_csv(index=False, quoting=1), encoding="utf-8-sig"), TABLE)


CLUTTER = {
    "title": lambda head, body: ["Daily report, 1999 to 2002", "", head, *body],
    "padded title": lambda head, body: ["Ministry of Energy,,", ",,", head, *body],
    "comments": lambda head, body: ["# made 2020-01-05", "# 3,4,5", head, *body[:9], "# gauge moved", *body[9:]],
    "commented header": lambda head, body: ["# " + head, *body],
    "units": lambda head, body: [head, ",yyyy-mm-dd,mm" if head.startswith("station") else ",(mm),(mm)", *body],
    "group names": lambda head, body: ["Details,Values,", head, *body],
    "rule": lambda head, body: [head, "----,----,----", *body],
    "empty rows": lambda head, body: ["", head, "", *body[:50], ",,", "", *body[50:], "", ""],
    "total row": lambda head, body: [head, *body, "Total,,1234.5"],
    "unlabelled total": lambda head, body: [head, *body, ",,1234.5"],
    "footnote": lambda head, body: [head, *body, "", "Source: regional water board (2003)"],
    "repeated header": lambda head, body: [head, *body[:60], head, *body[60:]],
    "trailing separators": lambda head, body: [line + ",," for line in (head, *body)],
    "padding": lambda head, body: [line.replace(",", " , ") for line in (head, *body)],
    "quotes": lambda head, body: ['"' + line.replace(",", '", "') + '"' for line in (head, *body)],
    "empty first column": lambda head, body: ["," + line for line in (head, *body)],
    "row numbers": lambda head, body: ["," + head, *(f"{i},{line}" for i, line in enumerate(body))],
    "rows of R": lambda head, body: [head, *(f"{i + 1},{line}" for i, line in enumerate(body))],
    "Excel's hint": lambda head, body: ["sep=,", head, *body],
    "Persian digits": lambda head, body: [line.translate(PERSIAN_DIGITS) for line in (head, *body)],
    "capitals": lambda head, body: [head.replace("station", "STATION").replace("date", "Date"), *body],
}


@pytest.mark.parametrize("clutter", CLUTTER)
def test_clutter_around_the_table(frame, clutter):
    head, *body = frame.to_csv(index=False).splitlines()
    assert_holds(read("\n".join(CLUTTER[clutter](head, body))), TABLE)


def test_rows_in_any_order():
    data = read(SHAPES["long"].sample(frac=1, random_state=1).to_csv(index=False))
    pd.testing.assert_frame_equal(data.table()[list(TABLE.columns)], TABLE, check_names=False, check_freq=False)


def test_total_columns_are_no_stations():
    assert_holds(read(TABLE.assign(Total=TABLE.sum(axis=1), Mean=TABLE.mean(axis=1)).to_csv()), TABLE)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks(frame, kind):
    sheets = {"Read me": [["Rain gauges"], ["Ask the office"]], "Data": [["Daily rain"], [], *rows_of(frame)]}
    data = engine.read((f"rain.{kind}", workbook(sheets, kind)))
    assert_holds(data, TABLE)
    assert said(data, "Read me", "not read")


def test_a_sheet_for_each_station_and_one_of_coordinates():
    sheets = {name: rows_of(TABLE[name].rename("Rain (mm)").reset_index()) for name in TABLE}
    book = ("rain.xlsx", workbook(sheets | {"Sites": [["id", "lat", "lon"], [7, 37.5, 49.5], ["Rasht", 37.3, 49.6]]}))
    data = engine.read(book)
    assert_holds(data, TABLE)
    assert data.stations["lat"].tolist() == [37.5, 37.3]
    assert_holds(engine.read(book, sheets=["Rasht"]), TABLE[["Rasht"]])


def test_a_sheet_for_each_variable_or_year():
    data = engine.read(
        ("a.xlsx", workbook({"Rainfall": rows_of(SHAPES["wide"]), "Tmax": rows_of((TABLE / 2).reset_index())}))
    )
    assert_holds(data, TABLE)
    assert_holds(data, TABLE / 2, "tmax")
    years = {
        str(year): rows_of(part.rename("rain").reset_index()) for year, part in TABLE["Rasht"].groupby(TABLE.index.year)
    }
    assert_holds(engine.read(("Rasht.xlsx", workbook(years))), TABLE[["Rasht"]])


def test_parquet(frame):
    assert_holds(engine.read(frame.to_parquet()), TABLE)
    assert_holds(engine.read(TABLE.astype("float32").to_parquet()), TABLE)


def test_archives_and_several_files(tmp_path):
    for name in TABLE:
        TABLE[name].rename("rain").to_csv(tmp_path / f"{name}.csv")
    paths = sorted(tmp_path.iterdir())
    assert_holds(engine.read(paths), TABLE)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("__MACOSX/._007.csv", b"\0\5")
        for path in paths:
            archive.writestr(f"folder/{path.name}.gz", gzip.compress(path.read_bytes()))
    assert_holds(engine.read(packed.getvalue()), TABLE)


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Estación;Fecha;Precipitación (mm)", "cp1252"),
        ("Código da estação;Data;Chuva", "cp1252"),
        ("Poste;Date;Hauteur de pluie en mm", "utf-8"),
        ("Stations_ID;Datum;Niederschlagshöhe", "cp1252"),
        ("کد ایستگاه;تاریخ;بارش (میلی‌متر)", "utf-8"),
        ("ايستگاه;تاريخ;بارندگي", "cp1256"),
        ("Meetpunt;Waarneming;mm", "utf-8"),
    ],
)
def test_languages(header, encoding):
    assert_holds(
        read(header + "\n" + SHAPES["long"].to_csv(index=False, header=False, sep=";"), encoding=encoding), TABLE
    )


def test_persian_station_names_in_windows_1256():
    table = TABLE.set_axis(["رشت", "بندر انزلي"], axis=1)
    assert_holds(read(table.to_csv(), encoding="cp1256"), table)


@pytest.mark.parametrize(
    "names",
    [
        ["Station A", "Station B"],
        ["Windsor", "Wind River", "Mar del Plata"],
        ["T0001", "T0010"],
        ["P1", "P2"],
        ["S1", "S2"],
        ["A", "B", "C"],
        ["40718", "40719"],
        ["=1+1", "<b>x</b>", "**y** $z$", "%{y}", "../x"],
        ["gauge_1", "gauge_2"],
        ["Long Beach", "May", "Snow Hill"],
        ["NA", "Null Island"],
    ],
)
def test_station_names_that_look_like_something_else(names):
    table = network(stations=names)
    assert_holds(read(table.to_csv()), table)
    assert_holds(read(as_long(table).to_csv(index=False)), table)
