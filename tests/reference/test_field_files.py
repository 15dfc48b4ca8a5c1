"""Real files from the field, and a small invented one for each kind of misreading. None needs a keyword."""

import json
import re

import pytest

import engine

FOLDERS = ("field_files", "faults/reading")


def pytest_generate_tests(metafunc):
    cases = {
        folder / expected["file"]: expected
        for folder in (metafunc.config.getoption("--shared") / each for each in FOLDERS)
        for expected in json.loads((folder / "expected.json").read_text("utf-8"))
    }
    metafunc.parametrize(("path", "expected"), cases.items(), ids=[path.name for path in cases])


def differences(data, expected):
    """In words, how the data differ from one right reading."""
    variable, station = expected["variable"], expected["check_station"]
    if "named" in expected:
        variable = next((key for key in data.variables if expected["named"].casefold() in key.casefold()), None)
    places = data.stations
    ids = places.index[station:] if isinstance(station, int) else places.index[places.eq(station)["name"]]
    station = station if station in places.index else next(iter(ids), None)
    if variable not in data.variables or station is None:
        return [f"{list(data.variables)} at {list(places.index[:5])}"]
    values = data.table(variable)[station].dropna()
    if values.empty:
        return ["no values"]
    first, last = (f"{each:%Y-%m-%d}" if data.is_dated else each for each in values.index[[0, -1]])
    found = {"stations": len(places), "step": data.step, "count": len(values), "first": first, "last": last}
    sizes = {"max": values.max(), "sum": values.sum(), **places.loc[station, ["lon", "lat"]]}
    wrong = {key: value for key, value in found.items() if value != expected[key]}
    wrong |= {
        key: size for key, size in sizes.items() if size != pytest.approx(expected.get(key, size), 1e-4, nan_ok=True)
    }
    return [f"{key} is {value}, not {expected[key]}" for key, value in wrong.items()]


def outcome(path, expected):
    """ "right", "asked" where the file allows it, "refused" or "misread"; and the details."""
    try:
        data = engine.read(path)
    except engine.InputError as error:
        may_ask = expected["accept"] == "read_or_ask" and re.search(expected.get("cause", ""), str(error), re.I)
        return "asked" if may_ask else "refused", str(error)
    found = [differences(data, expected | other) for other in [{}, *expected.get("other_readings", [])]]
    return ("misread", "; ".join(found[0])) if all(found) else ("right", "")


def test_a_file_is_read_rightly_or_asked_about(path, expected):
    verdict, details = outcome(path, expected)
    assert verdict in ("right", "asked"), details
