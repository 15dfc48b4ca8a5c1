"""The ways taken for speed on large files give what the plain ways give."""

import csv
import io
from collections import Counter
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine.reading import codes, delimited
from engine.reading.forms import Forms
from tests.engine.reading.test_damage import EDITS, SAMPLES, damaged

pytestmark = pytest.mark.slow


@contextmanager
def as_if_large(share_bytes):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pa, "cpu_count", lambda: 3)
        patch.setattr(delimited, "_LEAST_SHARE_BYTES", share_bytes)
        patch.setattr(delimited, "_MOST_SHARE_BYTES", share_bytes)
        patch.setattr(delimited, "_LEAST_ROWS_FOR_RUNS", 2)
        patch.setattr(codes, "_PIECE", 9)
        yield


CELLS = st.sampled_from(["A", "A", "A", "B", "", "x,y", 'say "so"', "two\nlines", "a\n\nb,c\nd", "رشت"])
ROWS = st.lists(st.lists(CELLS, min_size=3, max_size=3) | st.lists(CELLS, min_size=1, max_size=5), min_size=1)


@settings(max_examples=200)
@given(ROWS, st.sampled_from(["\n", "\r\n"]), st.integers(1, 40))
def test_cells_and_their_lines_survive_any_cut(rows, line_end, share_bytes):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    with as_if_large(share_bytes):
        grid = delimited.delimited_grid(text.getvalue().replace("\n", line_end).encode(), ",", 3)
    width = max(3, *map(len, rows))
    assert [grid.texts(row) for row in grid.codes] == [row + [""] * (width - len(row)) for row in rows]
    heights = [1 + "".join(row).count("\n") for row in rows]
    assert grid.lines.tolist() == [1 + sum(heights[:i]) for i in range(len(rows))]


def outcome(content):
    try:
        data = engine.read(content)
    except engine.InputError as error:
        return str(error)
    return data.notes, {key: data.table(key).to_csv() for key in data.variables}


@settings(max_examples=150)
@given(st.sampled_from(SAMPLES[:9]), EDITS)
def test_size_changes_neither_values_nor_messages(sample, edits):
    content = damaged(sample, edits)
    expected = outcome(content)
    with as_if_large(200):
        assert outcome(content) == expected


RUNS = st.lists(st.tuples(st.integers(0, 6), st.sampled_from([1, 1, 2, 30])), min_size=1, max_size=12)


@given(RUNS, st.sampled_from([0, 1000]))
def test_passes_over_codes_agree_with_plain_python(runs, most_combinations):
    plain = [code for code, length in runs for _ in range(length)]
    column, in_order = np.array(plain, dtype=np.int32), list(dict.fromkeys(plain))
    pairs = list(zip(plain, reversed(plain), strict=True))
    with as_if_large(1), pytest.MonkeyPatch.context() as patch:
        patch.setattr(codes, "_MOST_COMBINATIONS", most_combinations)
        assert codes.tally(column, 8).tolist() == [Counter(plain)[code] for code in range(8)]
        assert codes.distinct(column, 8).tolist() == sorted(in_order)
        place, used = codes.numbered(column, 8)
        assert (place.tolist(), used.tolist()) == ([in_order.index(code) for code in plain], in_order)
        of_row, example = codes.combinations([column, column[::-1]], len(plain), 8)
        assert [pairs[row] for row in example] == list(dict.fromkeys(pairs))
        assert [pairs[row] for row in example[of_row]] == pairs
        odd = codes.chosen_cells(column[:, None] / 2, column[:, None] % 2 == 1)
        assert odd.tolist() == [code / 2 for code in plain if code % 2]


@pytest.mark.parametrize("code", [-1, 5])
def test_a_code_outside_its_table_is_never_looked_up(code):
    with pytest.raises(IndexError):
        codes.looked_up(np.arange(5.0), np.full(100_000, code, dtype=np.int32))


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n", b"\r"])
def test_lines_count_toward_the_limit_however_they_end(monkeypatch, line_end):
    head = b"date,rain\n" + b"2001-01-01,1\n" * 20_000
    monkeypatch.setattr("engine.reading.limits.MOST_TEXT_CELLS", 50_000)
    with pytest.raises(engine.InputError, match="too large: 60,004 cells"):
        engine.read(head + (b"2001-01-01,1" + line_end) * 10_000)


def test_forms_refuse_a_pattern_that_names_a_digit():
    with pytest.raises(ValueError, match="one digit from another"):
        Forms.of(pa.array(["2001.5"])).matching(r"^\d{4}\.0$")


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
