"""Grids of heights, and catchments by themselves."""

import io

import numpy as np
import pyproj
import pytest
import shapely
import tifffile
from PIL import Image, TiffImagePlugin

import engine
from engine.reading.catchments import read_catchment
from farin.saved import open_study, save_study
from farin.study import Study

RECORD = ("rain.csv", b"year,rain_mm\n2001,40\n2002,55\n")
ROW, COLUMN = np.mgrid[:60, :80]
RAMP = 500 + 10 * COLUMN + 3 * ROW
DEGREES = (1, 1, 0, 2, 1024, 0, 1, 2, 2048, 0, 1, 4326)
UTM = (1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 32632)


def geotiff(cells=RAMP, step=0.01, corner=(11, 46.6), keys=DEGREES, more=(), **how):
    out = io.BytesIO()
    tags = [(33550, "d", 3, (step, step, 0)), (33922, "d", 6, (0, 0, 0, *corner, 0)), (34735, "H", len(keys), keys)]
    tifffile.imwrite(out, cells.astype(how.pop("dtype", "int16")), extratags=[*tags, *more] if keys else [], **how)
    return out.getvalue()


def by_pillow(compression):
    tags, out = TiffImagePlugin.ImageFileDirectory_v2(), io.BytesIO()
    for number, kind, value in ((33550, 12, (0.01, 0.01, 0)), (33922, 12, (0, 0, 0, 11, 46.6, 0)), (34735, 3, DEGREES)):
        tags[number], tags.tagtype[number] = value, kind
    Image.fromarray(RAMP.astype("float32")).save(out, "TIFF", compression=compression, tiffinfo=tags)
    return out.getvalue()


def relief_of(content):
    return engine.read(RECORD, stations=("heights.tif", content)).relief


@pytest.mark.parametrize(
    "content",
    [geotiff(), geotiff(dtype="float64", compression="zlib", tile=(16, 16), bigtiff=True), by_pillow("tiff_lzw")],
    ids=["plain", "tiled", "lzw"],
)
def test_each_height_lies_at_its_cells_centre(content):
    assert relief_of(content).at([11.205, 11.505], [46.495, 46.295]).tolist() == pytest.approx([730, 1090])


def test_a_projected_grid_with_blanks_is_placed_and_is_saved_with_the_study():
    cells = np.where(ROW < 10, -9999, RAMP)
    content = geotiff(cells, 500, (650_000, 5_130_000), UTM, [(42113, "s", 0, "-9999")])
    data = engine.read([RECORD, ("heights.tif", content)])
    lon, lat = pyproj.Transformer.from_crs(32632, 4326, always_xy=True).transform([660_250] * 2, [5_114_750, 5_128_000])
    for relief in (data.relief, open_study(save_study(Study(data))).data.relief):
        assert relief.at(lon, lat).tolist() == pytest.approx([790, np.nan], abs=1, nan_ok=True)


def test_a_large_grid_is_thinned_in_place():
    wide = np.tile(np.arange(3200), (20, 1))
    assert relief_of(geotiff(wide, 0.001)).at([13.0005], [46.59])[0] == pytest.approx(2000, abs=1)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (geotiff(keys=()), "does not say where"),
        (geotiff(keys=(1, 1, 0, 1, 3072, 0, 1, 32767)), "no EPSG code"),
        (geotiff(corner=(650_000, 5_130_000)), "do not fit"),
        (geotiff(np.zeros((9, 9, 3)), dtype="uint8"), "3 bands"),
        (geotiff(RAMP + 20_000), "no heights"),
        (geotiff()[:600], "damaged"),
        (b"II*\0" + bytes(40), "damaged"),
        (geotiff(np.zeros((6000, 6000), "uint8"), dtype="uint8", compression="zlib"), "Crop or coarsen"),
    ],
    ids=range(8),
)
def test_a_bad_grid_is_refused_by_name(content, words):
    with pytest.raises(engine.InputError, match=f"heights.tif: .*{words}"):
        relief_of(content)


def test_a_catchment_keeps_its_area_with_few_corners():
    circle = shapely.Point(11, 46).buffer(0.2, quad_segs=2000)
    found = read_catchment(("basin.geojson", shapely.to_geojson(circle).encode()))
    assert found.area == pytest.approx(circle.area, rel=1e-3)
    assert shapely.get_num_coordinates(found) <= 1000
    with pytest.raises(engine.InputError, match="No outline"):
        read_catchment(RECORD)
