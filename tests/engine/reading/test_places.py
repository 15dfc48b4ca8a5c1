import io
import zipfile

import geopandas
import numpy as np
import pytest
import shapely

import engine
from tests.engine.reading.files import read, said

pytestmark = pytest.mark.slow

RAIN = "date,007,Rasht\n2001-01-01,1,2\n"
POINTS = geopandas.GeoDataFrame(
    {"id": ["007", "Rasht"]}, geometry=shapely.points([(49.5, 37.5), (49.6, 37.25)]), crs=4326
)
BASIN = geopandas.GeoDataFrame(geometry=[shapely.box(49, 37, 50, 38)], crs=4326)


def positions(data):
    return data.stations[["lon", "lat"]].to_numpy().round(5).tolist()


def saved(shapes, suffix, folder):
    shapes.to_file(folder / f"shapes.{suffix}")
    if suffix != "shp":
        return folder / f"shapes.{suffix}"
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for part in folder.glob("shapes.*"):
            archive.write(part, f"gis/{part.name}")
    return ("shapes.zip", packed.getvalue())


@pytest.mark.parametrize(
    "table",
    [
        "station,lon,lat\n007,49.5,37.5\nRasht,49.6,37.25\n",
        "Gauges of Gilan\n\nCódigo;Latitud;Longitud\n7;37,5;49,5\nrasht;37,25;49,6\n",
        "id\tname\tlatitude\tlongitude\n007\tAnzali\t37°30'N\t49°30'E\n40719\tRasht\t37° 15′ 00″\t49:36\n",
        "id,lat_deg,lat_min,lon_deg,lon_min\n007,37,30,49,30\nRasht,37,15,49,36\n",
        "کد ایستگاه,عرض جغرافیایی,طول جغرافیایی\n۰۰۷,37.5,49.5\nRasht,37.25,49.6\n",
        "station,X,Y\n007,49.5,37.5\nRasht,49.6,37.25\n",
    ],
)
def test_stations_tables(table):
    stations = ("stations.csv", table.encode())
    assert positions(read(RAIN, stations=stations)) == [[49.5, 37.5], [49.6, 37.25]]
    assert positions(engine.read([stations, ("rain.csv", RAIN.encode())])) == [[49.5, 37.5], [49.6, 37.25]]


def test_west_and_south_are_negative():
    table = "id,lat,lon\n007,0°30'S,3 30 W\nRasht,-12 30,350\n".encode()
    assert positions(read(RAIN, stations=table)) == [[-3.5, -0.5], [-10, -12.5]]


def test_projected_coordinates_need_their_system():
    # UTM zone 39 has its central meridian, 51 E, at an easting of 500 km.
    table = b"id,easting,northing\n007,500000,0\n"
    assert said(read(RAIN, stations=table), "UTM")
    data = read(RAIN, stations=table, crs="EPSG:32639")
    assert positions(data)[0] == [51, 0]
    assert said(data, "no coordinates for Rasht")


@pytest.mark.parametrize("suffix", ["geojson", "gpkg", "shp"])
@pytest.mark.parametrize("crs", [4326, 32639])
def test_map_files_in_any_system(suffix, crs, tmp_path):
    (tmp_path / "basin").mkdir()
    basin = saved(BASIN.to_crs(crs), suffix, tmp_path / "basin")
    data = read(RAIN, stations=saved(POINTS.to_crs(crs), suffix, tmp_path), boundary=basin)
    assert positions(data) == [[49.5, 37.5], [49.6, 37.25]]
    assert data.boundary.bounds == pytest.approx((49, 37, 50, 38))


def test_a_projected_shapefile_without_its_prj_is_refused(tmp_path):
    POINTS.to_crs(32639).to_file(tmp_path / "a.shp")
    with pytest.raises(engine.InputError, match=r"\.prj"):
        read(RAIN, stations=[tmp_path / f"a.{part}" for part in ("shp", "shx", "dbf")])


def test_coordinates_and_name_above_the_table():
    data = read("Station: Rasht\nLatitude: 37.25\nLongitude: 49.6\n\ndate,rain\n2001-01-01,1\n")
    assert (list(data.stations.index), positions(data)) == (["Rasht"], [[49.6, 37.25]])


@pytest.mark.parametrize(
    ("one", "other", "warned"),
    [
        ("Rasht", "RASHT", True),
        ("Rasht", "Rasht.", True),
        ("Río", "Ri\u0301o", True),
        ("انزلی", "انزلي", True),
        ("007", "7", True),
        ("Rasht 1", "Rasht 10", False),
        ("N3.5_E49", "N-3.5_E49", False),
    ],
)
def test_a_station_spelled_in_two_ways_is_kept_apart_with_a_warning(one, other, warned):
    data = read(f"station,date,rain\n{one},2001-01-01,0\n{other},2001-01-02,1\n")
    assert list(data.stations.index) == [one, other]
    assert any("almost alike" in warning and other in warning for warning in data.warnings) == warned


@pytest.mark.parametrize(
    "table",
    [
        "station,lat,NS,lon,EW\n007,33.5,S,70.25,W\n",
        "station,lat,lon,N/S,E/W\n007,33.5,70.25,S,W\n",
        "station,lat,lon,hemisphere\n007,33.5,70.25,SW\n",
        "station,lat,NS,lon,E/O\n007,33.5,S,70.25,O\n",
        "station,lat,lon\n007,-33 30 00,-70 15 00\nRasht,4 0 0,3 0 0\n",
        "station,Lat S,Lon W\n007,33.5,70.25\n",
        "station,Latitude (°S),Longitude (°W)\n007,33.5,70.25\n",
        "station,lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\n007,-33,30,0,-70,15,0\n",
        "station,Latitude (°N),Longitude (°E),type\n007,-33.5,-70.25,W\n",
    ],
)
def test_south_and_west(table):
    assert positions(read(RAIN, stations=("places.csv", table.encode())))[0] == [-70.25, -33.5]


@pytest.mark.parametrize(
    "text",
    [
        "station,lat,ns,Lon W,date,rain\nA,33.5,S,70.25,2001-01-01,1\n",
        "Latitude (S): 33.5\nLongitude (W): 70.25\ndate,rain\n2001-01-01,1\n",
        "date,A,B\nLat S,33.5,1\nLon W,70.25,1\n2001-01-01,1,2\n",
    ],
)
def test_south_and_west_among_the_values(text):
    assert positions(read(text))[0] == [-70.25, -33.5]


@pytest.mark.parametrize("name", ["Lat (D M S)", "Lat (d:m:s)", "Station's latitude", "Lat N/S"])
def test_other_letters_s_are_not_south(name):
    table = f"station;{name};lon;slope dir\n007;37:30:00;49.5;S\n"
    assert positions(read(RAIN, stations=("a.csv", table.encode())))[0] == [49.5, 37.5]


def test_a_south_wind_is_no_hemisphere():
    assert positions(read("date,lat,lon,rain,wind dir\n2001-01-01,45.1,11.2,1,SW\n")) == [[11.2, 45.1]]


def test_a_longitude_marked_o_gets_a_warning():
    assert "Ost" in read(RAIN, stations=("a.csv", b"station,lat,lon\n007,48 N,11 O\n")).warnings[0]


def test_a_type_of_station_is_no_hemisphere():
    assert positions(read(RAIN, stations=("a.csv", b"station,lon,lat,type\n007,49.5,37.5,S\n")))[0] == [49.5, 37.5]


def test_degrees_are_not_converted_from_a_projected_system():
    data = read(RAIN, stations=("a.csv", b"station,lon,lat\n007,49.5,37.5\n"), crs="EPSG:32639")
    assert positions(data)[0] == [49.5, 37.5]
    assert "already degrees" in data.warnings[0]


def test_a_height_follows_the_decimal_mark_of_the_coordinates():
    data = read(RAIN, stations=("a.csv", b"station;lon;lat;elev\n007;11,5;46,1;1.457\n"))
    assert data.stations.at["007", "elev"] == 1457


def test_rival_layers_get_a_warning(tmp_path):
    POINTS.to_file(tmp_path / "map.gpkg", layer="gauges")
    POINTS.set_geometry(POINTS.translate(0.2)).to_file(tmp_path / "map.gpkg", layer="old")
    assert "gauges and old all hold points" in read(RAIN, stations=tmp_path / "map.gpkg").warnings[0]


def test_unreadable_places_are_named():
    table = b"station,lon,lat,elev\n007,4.95E+01,3.75E+01,(7)\nRasht,49 75,37 80,3\n"
    data = read(RAIN, stations=("a.csv", table))
    assert positions(data)[0] == [49.5, 37.5]
    assert "The elevation of 007 is not a number" in data.warnings[0]
    assert "No usable coordinates for Rasht" in data.warnings[1]


def position_from(lon, lat):
    data = read(RAIN, stations=("a.csv", f"station;lon;lat\n007;{lon};{lat}\nRasht;1;2\n".encode()))
    return positions(data)[0], " ".join(data.warnings)


@pytest.mark.parametrize(
    ("lon", "lat"),
    [
        ("70.25 Oeste", "33.5 Sur"),
        ("oeste 70,25", "SUL 33,5"),
        ("70°15' Ouest", "33°30' Sud"),
        ("70 15 West", "Süd 33 30"),
        ("70.25 غربی", "33.5 جنوبی"),
        ("70.25 з.д.", "33.5 ю.ш."),
        ("70.25-", "33.5-"),
        ("−70.25", "-33º30'"),
        ("70d15m0sW", "33o30'S"),
    ],
)
def test_hemispheres_in_words_and_trailing_signs(lon, lat):
    assert position_from(lon, lat)[0] == [-70.25, -33.5]


def test_words_for_north_and_east():
    assert position_from("11.5 Ost", "46 Norte")[0] == [11.5, 46]


@pytest.mark.parametrize("text", ["#DIV/0!", "#¡DIV/0!", "#N/A", "Err:502", "see note 2", "12 km", "33.5 W", "12?"])
def test_text_that_merely_holds_a_digit_is_no_latitude(text):
    position, warnings = position_from("11.5", text)
    assert np.isnan(position).all()
    assert "No usable coordinates for 007" in warnings
