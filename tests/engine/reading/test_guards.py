"""No upload makes Farin open another file, take memory out of proportion, or end the process."""

import io
import json
import os
import sqlite3
import threading
import tracemalloc
import zipfile
from contextlib import closing, contextmanager, suppress

import geopandas
import numpy as np
import pyarrow as pa
import pyarrow.parquet
import pyproj
import pytest
import shapely
import xlsxwriter
import xlwt

import engine
from engine.reading import limits
from engine.reading.cells.coordinate_systems import coordinate_system
from engine.reading.files import isolated
from tests.engine.reading.files import read

pytestmark = pytest.mark.slow

RAIN = "date,A\n2001-01-01,1\n2001-01-02,0\n"
POINT = geopandas.GeoDataFrame({"station": ["A"]}, geometry=[shapely.Point(1, 2)], crs=4326)
needs_pipes = pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="a named pipe shows who opens it")


@contextmanager
def never_opened(path):
    """A named pipe at `path`, which notices a reader in any process."""
    os.mkfifo(path)
    opened, finished = threading.Event(), threading.Event()

    def watch():
        while not finished.wait(0.002):
            with suppress(OSError):
                os.close(os.open(path, os.O_WRONLY | os.O_NONBLOCK))
                opened.set()

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
    assert not opened.is_set()


@needs_pipes
def test_the_pipe_does_notice_a_reader(tmp_path):
    with pytest.raises(AssertionError), never_opened(tmp_path / "marker"):
        (tmp_path / "marker").read_bytes()


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files:
            archive.writestr(name, content)
    return out.getvalue()


def shapefile(folder):
    POINT.to_file(folder / "a.shp")
    return {f"a.{part}": (folder / f"a.{part}").read_bytes() for part in ("shp", "shx", "dbf", "prj")}


@needs_pipes
@pytest.mark.parametrize("packing", ["loose", "zip", "with real parts", "after a real header"])
def test_a_vrt_named_shp_is_refused(packing, tmp_path):
    vrt = (
        f'<OGRVRTDataSource><OGRVRTLayer name="m"><SrcDataSource>{tmp_path}/m.csv</SrcDataSource></OGRVRTLayer>'
        "</OGRVRTDataSource>"
    ).encode()
    parts = shapefile(tmp_path)
    given = {
        "loose": ("a.shp", vrt),
        "zip": ("a.zip", zipped([("a.shp", vrt)])),
        "with real parts": list((parts | {"a.shp": vrt}).items()),
        "after a real header": ("a.shp", parts["a.shp"][:4] + vrt),
    }[packing]
    with never_opened(tmp_path / "m.csv"), pytest.raises(engine.InputError, match="no shapefile"):
        read(RAIN, boundary=given)


def systems_naming(path):
    degrees = pyproj.CRS(4326).to_wkt("WKT1_GDAL").rpartition(",AUTHORITY")[0]
    return [
        f"+init={path}:1",
        f"init={path}:1",
        f"+proj=longlat +ellps=bessel +nadgrids={path}",
        f"+proj=longlat +datum=WGS84 +geoidgrids={path}",
        f"+proj=pipeline +step +proj=tinshift +file={path}",
        json.dumps({"init": f"{path}:1"}),
        f'{degrees},EXTENSION["PROJ4","+init={path}:1"]]',
        degrees.replace("]],", f'],EXTENSION["PROJ4_GRIDS","{path}"]],', 1) + "]",
    ]


@needs_pipes
@pytest.mark.parametrize("way", ["keyword", "GeoJSON", "prj", "GeoPackage"])
def test_no_coordinate_system_opens_a_file(way, tmp_path):
    marker, parts = tmp_path / "marker", shapefile(tmp_path)
    POINT.to_file(tmp_path / "a.gpkg")

    def keywords(system):
        if way == "keyword":
            return {"stations": ("s.csv", b"station,lon,lat\nA,1,2\n"), "crs": system}
        if way == "GeoJSON":
            document = json.loads(POINT.to_json()) | {"crs": {"type": "name", "properties": {"name": system}}}
            return {"stations": ("a.geojson", json.dumps(document).encode())}
        if way == "prj":
            return {"stations": list((parts | {"a.prj": system.encode()}).items())}
        with closing(sqlite3.connect(tmp_path / "a.gpkg")) as database, database:
            database.execute("UPDATE gpkg_spatial_ref_sys SET organization = 'NONE', definition = ?", [system])
        return {"stations": tmp_path / "a.gpkg"}

    with never_opened(marker):
        for system in systems_naming(marker):
            with suppress(engine.InputError):
                assert read(RAIN, **keywords(system)).stations.at["A", "lon"] == 1


@pytest.mark.parametrize(
    "text",
    [
        "EPSG:32639",
        "32639",
        "urn:ogc:def:crs:EPSG::32639",
        "http://www.opengis.net/def/crs/EPSG/0/32639",
        "+init=epsg:32639",
        "WGS 84 / UTM zone 39N",
        "+proj=utm +zone=39 +datum=WGS84 +units=m +no_defs",
        *(pyproj.CRS(32639).to_wkt(version) for version in ("WKT1_ESRI", "WKT1_GDAL", "WKT2_2019")),
    ],
    ids=lambda text: text[:20],
)
def test_ordinary_coordinate_systems_go_on_working(text):
    to_degrees = pyproj.Transformer.from_crs(coordinate_system(text), 4326, always_xy=True)
    assert to_degrees.transform(500_000, 0) == pytest.approx((51, 0))


def test_web_mercator_works_without_its_embedded_proj_string():
    system = coordinate_system(pyproj.CRS(3857).to_wkt("WKT1_GDAL"))
    lon, lat = pyproj.Transformer.from_crs(system, 4326, always_xy=True).transform(0, 6_378_137 * np.arcsinh(1))
    assert (lon, lat) == pytest.approx((0, 45))


@needs_pipes
def test_a_geopackage_s_virtual_table_is_not_followed(tmp_path):
    POINT.to_file(tmp_path / "a.gpkg", layer="gauges")
    with closing(sqlite3.connect(tmp_path / "a.gpkg")) as database:
        database.executescript(
            "PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0, "
            f"'CREATE VIRTUAL TABLE v USING VirtualOGR(''{tmp_path}/m.csv'')');"
        )
    with never_opened(tmp_path / "m.csv"):
        assert read(RAIN, stations=tmp_path / "a.gpkg").stations.at["A", "lat"] == 2


def test_a_boundary_that_crosses_itself_without_end_is_refused(monkeypatch):
    monkeypatch.setattr(isolated, "_LEAST_BYTES", 60_000_000)
    turns = np.arange(6001) * 2 * np.pi * 3000 / 6001
    star = shapely.Polygon(np.column_stack([np.cos(turns), np.sin(turns)]))
    with pytest.raises(engine.InputError, match="than its size explains"):
        read(RAIN, boundary=("star.geojson", shapely.to_geojson(star).encode()))


def with_stray_cell(kind, row, column, sheets=1):
    out = io.BytesIO()
    book = xlwt.Workbook() if kind == "xls" else xlsxwriter.Workbook(out)
    for number in range(sheets):
        sheet = book.add_sheet(f"s{number}") if kind == "xls" else book.add_worksheet()
        for i, cells in enumerate([("date", "rain"), ("2001-01-01", 1.5), ("2001-01-02", 0)]):
            sheet.write(i, 0, cells[0]), sheet.write(i, 1, cells[1])
        sheet.write(row - 1, column - 1, "x")
    book.save(out) if kind == "xls" else book.close()
    return out.getvalue()


@pytest.mark.parametrize(
    ("kind", "row", "column", "sheets", "cell"),
    [("xls", 65_536, 256, 1, "IV65536"), ("xls", 20_000, 26, 5, "Z20000"), ("xlsx", 1_000_000, 39, 1, "AM1000000")],
)
def test_a_far_cell_is_named(kind, row, column, sheets, cell):
    with pytest.raises(engine.InputError, match=f"out to cell {cell}. Delete any stray"):
        engine.read(with_stray_cell(kind, row, column, sheets))


def test_a_cell_past_the_last_column_of_the_format_is_named():
    # The record of a text cell, its length, and its row.
    place = b"\xfd\0\x0a\0\xff\xff"
    content = with_stray_cell("xls", 65_536, 256).replace(place + b"\xff\0", place + b"\xff\xff")
    with pytest.raises(engine.InputError, match="out to cell CRXP65536"):
        engine.read(content)


def test_a_parser_that_runs_out_of_memory_ends_only_its_own_process(monkeypatch):
    for name in ("FREE_CELLS", "MOST_WORKBOOK_CELLS"):
        monkeypatch.setattr(limits, name, 10**12)
    with pytest.raises(engine.InputError, match="far more memory than its size explains"):
        engine.read(with_stray_cell("xlsx", 1_000_000, 60))


def repeated_parquet():
    out = io.BytesIO()
    with pyarrow.parquet.ParquetWriter(out, pa.schema({"rain": pa.int8()})) as writer:
        for _ in range(60):
            writer.write_table(pa.table({"rain": pa.nulls(1_000_000, pa.int8())}))
    return out.getvalue()


def wide(header):
    rows = [f"2001-01-0{day}" + ",1.5" * 39_000 for day in (1, 2, 3)]
    return "\n".join(["date," + ",".join(map(header.format, range(39_000))), *rows] if header else rows).encode()


OUT_OF_PROPORTION = {
    "one wide line": (lambda: b"date,rain\n" + b"2001-01-03,1\n" * 9000 + b"," * 39_000 + b"1\n", "far wider"),
    "two far dates": (lambda: b"date" + b"".join(b",S%d" % i for i in range(900)) + b"".join(
        b"\n%d-01-0%d" % (year, day) + b",1" * 900 for year in (1801, 2001) for day in (1, 2)), "stray value or date"),
    "repeated Parquet": (repeated_parquet, "blank or alike"),
    "named columns": (lambda: wide("S{}"), "39,000 stations"),
    "columns of rain": (lambda: wide("rain S{}"), "39,000 stations"),
    "unnamed columns": (lambda: wide(""), "39,000 stations"),
}  # fmt: skip


@pytest.mark.parametrize("case", OUT_OF_PROPORTION)
def test_a_small_file_cannot_swell(case):
    build, message = OUT_OF_PROPORTION[case]
    with pytest.raises(engine.InputError, match=message):
        engine.read(build())


def test_files_are_refused_by_their_sizes_before_any_is_loaded(tmp_path):
    paths = [tmp_path / f"{name}.csv" for name in "abc"]
    for path in paths:
        with path.open("wb") as file:
            file.truncate(900_000_000)
    tracemalloc.start()
    try:
        with paths[2].open("rb") as opened, pytest.raises(engine.InputError, match="2,700,000,000 bytes"):
            engine.read([paths[0], opened], stations=paths[1])
        assert tracemalloc.get_traced_memory()[1] < 1e6
    finally:
        tracemalloc.stop()


def test_an_endless_title_is_read_only_at_its_start():
    data = read("Missing: -77 " + "missing " * 12_500 + "\ndate,rain\n2001-01-01,-77\n2001-01-02,4\n")
    assert data.table().iloc[:, 0].dropna().tolist() == [4]
