import json

import pandas as pd
import pytest

import engine

VARIABLES = {"precipitation": "prcp", "peak discharge": "flow"}
STEPS = {"daily": "day", "monthly": "month", "annual maximum": "year", "hourly, summed to daily": "day"}


def pytest_generate_tests(metafunc):
    expected = json.loads((metafunc.config.getoption("--shared") / "formats" / "expected.json").read_text("utf-8"))
    metafunc.parametrize(("name", "expected"), expected.items(), ids=list(expected))


def dated_values(data, station, variable):
    record = data.record(station, variable)
    return record.values.set_axis(record.values.index if record.peak_dates is None else record.peak_dates).dropna()


def assert_figures(values, expected):
    values = values.sort_index(kind="stable")
    assert len(values) == expected["n_valid"]
    assert values.sum() == pytest.approx(expected["total"], abs=0.0051)
    assert values.max() == pytest.approx(expected["max"], abs=0.0051)
    dates = [f"{date:%Y-%m-%d}" for date in (values.index[0], values.index[-1], values.idxmax())]
    assert dates == [expected["first_date"], expected["last_date"], expected["max_date"]]


def test_agency_file_with_no_option_set(name, expected, shared):
    data, variable = engine.read(shared / "formats" / name), VARIABLES[expected["variable"]]
    assert data.step == STEPS[expected["time_step"]]
    assert data.variables[variable].unit.replace("³", "3") == expected["unit_after_conversion"]
    for station, wanted in zip(data.stations.index, expected["stations"], strict=True):
        assert wanted in (None, station)
    assert_figures(pd.concat([dated_values(data, station, variable) for station in data.stations.index]), expected)
    for station, figures in expected.get("per_station", {}).items():
        assert_figures(dated_values(data, station, variable), figures)
