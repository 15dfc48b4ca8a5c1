"""Cells keep their values and their line numbers, in files of any size."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine.reading.files.delimited import delimited_grid

pytestmark = pytest.mark.slow

CELLS = st.sampled_from(["A", "A", "A", "B", "", "x,y", 'say "so"', "two\nlines", "a\n\nb,c\nd", "رشت"])
ROWS = st.lists(st.lists(CELLS, min_size=3, max_size=3) | st.lists(CELLS, min_size=1, max_size=5), min_size=1)


@settings(max_examples=200)
@given(ROWS, st.sampled_from(["\n", "\r\n"]))
def test_cells_and_their_lines_are_those_of_the_csv_module(rows, line_end):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    grid = delimited_grid(text.getvalue().replace("\n", line_end).encode(), ",", 3)
    width = max(3, *map(len, rows))
    assert [grid.texts(row) for row in grid.codes] == [row + [""] * (width - len(row)) for row in rows]
    heights = [1 + "".join(row).count("\n") for row in rows]
    assert grid.lines.tolist() == [1 + sum(heights[:i]) for i in range(len(rows))]


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n", b"\r"])
def test_lines_count_toward_the_limit_however_they_end(monkeypatch, line_end):
    head = b"date,rain\n" + b"2001-01-01,1\n" * 20_000
    monkeypatch.setattr("engine.reading.limits.MOST_TEXT_CELLS", 50_000)
    with pytest.raises(engine.InputError, match="too large: 60,004 cells"):
        engine.read(head + (b"2001-01-01,1" + line_end) * 10_000)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("order", [["station", "date"], ["date", "station"]], ids="-".join)
def test_a_file_of_several_megabytes_keeps_its_values_and_its_line_numbers(order, line_end):
    rng = np.random.default_rng(3)
    days = pd.date_range("1961-01-01", periods=20_000).strftime("%Y-%m-%d")
    rain = pd.DataFrame(rng.exponential(8, (len(days), 12)).round(1), days, [f"G{n:02d}" for n in range(12)])
    rain = rain.where(rng.random(rain.shape) < 0.3, 0).mask(rng.random(rain.shape) < 0.05)
    long = rain.rename_axis(index="date", columns="station").stack().rename("prcp").reset_index()
    lines = long.sort_values(order).to_csv(index=False).splitlines()
    lines.insert(200_000, "# The gauge was replaced")
    data = engine.read(line_end.join(lines).encode())
    assert list(data.stations.index) == list(rain.columns)
    np.testing.assert_array_equal(data.table(), rain)
    assert any("line 200001" in note for note in data.notes)
