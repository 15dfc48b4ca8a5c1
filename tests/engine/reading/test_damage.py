"""Whatever the bytes, the reader returns data or raises InputError, and never takes more memory than it should."""

import gzip
import io
import tracemalloc
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from tests.engine.reading.files import as_long, network, rows_of, workbook
from tests.engine.reading.test_agencies import dly

pytestmark = pytest.mark.slow

TABLE = network(45)
MONTHS = "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n" + "".join(
    f"{y}" + ",12.5" * 12 + "\n" for y in range(1990, 1994)
)
SAMPLES = [
    as_long(TABLE).to_csv(index=False).encode(),
    ("Rain (mm)\n" + TABLE.to_csv(sep=";", decimal=",", date_format="%d/%m/%Y")).encode("cp1252"),
    TABLE.to_csv(sep="\t", date_format="%d-%b-%y").encode("utf-16"),
    TABLE.reset_index().to_string(index=False).encode(),
    MONTHS.encode(),
    "سال,ماه,روز,بارش\n1370,1,1,0\n1370,1,2,۳\n1370,1,3,T\n".encode(),
    b"station,lat,lon,time,rain\n" + b"".join(b"A,37.5,49.5,2020-01-01T%02d:00,1\n" % hour for hour in range(24)),
    *(TABLE.to_csv(date_format=spelling).encode() for spelling in ("%y%j", "%d%m%y")),
    b"19790101\n0.2\n0\n12.4\n",
    b"41.5\n60\n38.2\n77\n",
    b"1990 1 1 0.3 23.7 18.7\n1990 1 2 -99.9 24.1 17.7\n",
    dly("PRCP", {1: "  123  7", 2: "    0T 7"}).encode(),
    gzip.compress(TABLE.to_csv().encode(), mtime=0),
    TABLE.to_parquet(),
    *(workbook({"a": rows_of(TABLE.reset_index())}, kind) for kind in ("xlsx", "xls", "ods")),
]
SCRAPS = [bytes([byte]) for byte in b',;\t \n"-./:09e\0\xff#'] + [
    b"19610",
    b"-9999",
    b"1e999",
    b"date",
    b"Total",
    b"\n\n",
    "²".encode(),
    b"",
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 1, 2, 8, 60, 10**6]), st.sampled_from(SCRAPS)),
    min_size=1,
    max_size=4,
)


def damaged(sample, edits):
    for where, length, scrap in edits:
        # Squaring draws the damage toward the header, where it matters most.
        at = int(where**2 * len(sample))
        sample = sample[:at] + scrap + sample[at + length :]
    return sample


def assert_data_or_input_error(content, **keywords):
    try:
        data = engine.read(content, **keywords)
    except engine.InputError as error:
        assert len(str(error)) > 15
    else:
        assert all(list(data.table(key).columns) == list(data.stations.index) for key in data.variables)


@settings(max_examples=600)
@given(st.sampled_from(SAMPLES), EDITS)
def test_damaged_files_give_data_or_an_input_error(sample, edits):
    assert_data_or_input_error(damaged(sample, edits))


CORRECTIONS = {
    "header_line": [0, 2],
    "first_line": [1, 3, 2000],
    "layout": ["wide", "months", "hours"],
    "date_format": ["YYDDD", "spreadsheet", "unix", "DD-MMM-YY", "YYYY-MM-DD"],
    "first_date": [1961, "1499-12-29", "0000"],
    "step": ["day", "year"],
    "readings_per_day": [1, 24],
    "day_start": [0, 9],
    "year_label": ["start", "end"],
    "gaps_are_dry": [True],
    "agency_rules": [False],
}
ANY_CORRECTION = st.sampled_from([(name, value) for name, values in CORRECTIONS.items() for value in values])


@settings(max_examples=200)
@given(st.sampled_from(SAMPLES), st.lists(ANY_CORRECTION, min_size=1, max_size=3))
def test_corrections_that_do_not_suit_a_file_give_data_or_an_input_error(sample, corrections):
    assert_data_or_input_error(sample, **dict(corrections))


def zipped(name, content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


def far_cell():
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "date")
        sheet.write(1_000_000, 16_000, 1)
    return out.getvalue()


TOO_MUCH = {
    "gzip bomb": (lambda: gzip.compress(b"0" * 2**24) * 200, "unpacks to more"),
    "zip bomb": (lambda: zipped("a.csv", b"0" * 2**26), "unpacks to more"),
    "far cell": (far_cell, "stray cells"),
    "repeated ods rows": (
        lambda: zipped(
            "content.xml",
            '<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value="1" '
            'table:number-columns-repeated="9000"/>',
        ),
        "stray cells",
    ),
    "five-digit year": (lambda: b"date,rain\n1961-01-01,1\n19610-01-02,1\n1961-01-03,1\n", "Line 3"),
    "far year": (lambda: b"date,rain\n1961-01-01,1\n2291-01-02,1\n1961-01-03,1\n", "2291 on line 3"),
    "stations": (lambda: b"station,date,rain\n" + b"".join(b"S%d,2001-01-01,1\n" % i for i in range(5001)), "5,000"),
    "sparse network": (
        lambda: (
            b"station,date,rain\n"
            + b"".join(b"S%d,%d-01-0%d,1\n" % (i // 3, 1800 + i // 60, 1 + i % 3) for i in range(12000))
        ),
        "200,000,000",
    ),
}


@pytest.mark.parametrize("case", TOO_MUCH)
def test_limits_refuse_before_allocating(case):
    build, message = TOO_MUCH[case]
    content = build()
    tracemalloc.start()
    try:
        with pytest.raises(engine.InputError, match=message):
            engine.read(content)
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"date,rain\n", "No rows"), (b"%PDF-1.7", "PDF"), (b"date,rain\n2001-01-01,\n", "No values")],
)
def test_files_without_data_name_the_cause(content, cause):
    with pytest.raises(engine.InputError, match=cause):
        engine.read(content)
