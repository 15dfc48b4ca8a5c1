"""Delimited text as a grid. Arrow splits the rows; a large file is cut into shares for several threads."""

import csv
import io
import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from engine.arrays import Mask
from engine.errors import InputError
from engine.reading import limits
from engine.reading.forms import matches
from engine.reading.grid import Grid

_MOST_THREADS = 6
_PROBED_ROWS, _LEAST_ROWS_FOR_RUNS = 10_000, 50_000
_LEAST_SHARE_BYTES, _MOST_SHARE_BYTES = 1 << 21, 1 << 25
_BLOCK_BYTES = 1 << 26


@dataclass(frozen=True, eq=False)
class _Share:
    """Rows of the usual width as Arrow columns, and the text of the others by their row number."""

    columns: list[Any]
    odd: dict[int, str]

    @property
    def rows(self) -> int:
        return len(self.columns[0]) + len(self.odd)

    @property
    def may_end_in_quotes(self) -> bool:
        return self.rows in self.odd or self.columns[-1][-1].as_py().endswith("\n")


def delimited_grid(data: bytes, separator: str, width: int) -> Grid:
    """Rows that lack the usual `width`, such as titles, are parsed one by one."""
    quoted = b'"' in data
    if quoted and b" " in data:
        data = data.replace(f'{separator} "'.encode(), f'{separator}"'.encode())
    parse = partial(_parse, separator=separator, width=width, quoted=quoted)
    threads = min(pa.cpu_count(), _MOST_THREADS)
    shares = _shares(_cut_at_line_ends(data, threads), parse, threads)
    if quoted and any(share.may_end_in_quotes for share in shares[:-1]):
        shares = _shares([memoryview(data)], parse, threads)
    odd: dict[int, str] = {}
    count = 0
    for share in shares:
        odd |= {count + number: text for number, text in share.odd.items()}
        count += share.rows
    lines = np.arange(1, count + 1, dtype=np.int32)
    lines = np.delete(lines, np.array(list(odd)) - 1) if odd else lines
    columns = [pa.chunked_array(pieces) for pieces in zip(*(share.columns for share in shares), strict=True)]
    grid = Grid.from_columns(columns, lines, separator)
    if odd:
        rows = [_odd_row(number, text, separator) for number, text in odd.items()]
        limits.require_room(count, max(map(len, rows)), len(data))
        rest = Grid.from_rows(rows)
        grid = grid.merged_with(Grid(rest.codes, rest.words, np.array(list(odd))))
    return _with_true_lines(grid, separator) if quoted else grid


def _shares(pieces: list[memoryview], parse: Callable[[memoryview], _Share], threads: int) -> list[_Share]:
    """Arrow's own threads are not used, since they cannot tell the number of an odd row."""

    def parse_and_queue(piece: memoryview) -> _Share:
        # Each column is a task, so that a thread that is done first takes over some of the others' work.
        share = parse(piece)
        return replace(share, columns=[pool.submit(_encoded, column) for column in share.columns])

    shares = []
    with ThreadPoolExecutor(threads) as pool:
        # In rounds, so that only a few shares are held as text at a time.
        for start in range(0, len(pieces), threads):
            for share in pool.map(parse_and_queue, pieces[start : start + threads]):
                shares.append(replace(share, columns=[task.result() for task in share.columns]))
    return shares


def _cut_at_line_ends(data: bytes, threads: int) -> list[memoryview]:
    rounds = 1 + len(data) // (threads * _MOST_SHARE_BYTES)
    count = min(threads * rounds, len(data) // _LEAST_SHARE_BYTES)
    cuts = {data.find(b"\n", len(data) * i // count) + 1 for i in range(1, count)}
    return [memoryview(data)[start:stop] for start, stop in pairwise(sorted({0, *cuts, len(data)}))]


def _parse(piece: memoryview, separator: str, width: int, quoted: bool) -> _Share:
    odd: dict[int, str] = {}

    def set_aside(row: Any) -> str:
        odd[row.number] = row.text
        return "skip"

    names = [str(j) for j in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(piece),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=_BLOCK_BYTES),
            pyarrow.csv.ParseOptions(
                delimiter=separator,
                quote_char=quoted and '"',
                newlines_in_values=quoted,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            pyarrow.csv.ConvertOptions(check_utf8=False, column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowException:
        raise InputError(
            "The text cannot be split into rows: a line is endless, or a quotation mark is never closed."
        ) from None
    return _Share(table.columns, odd)


def _encoded(column: Any) -> Any:
    """Where a cell mostly repeats the one above, as stations do, comparing them is faster than hashing each."""
    if len(column) < _LEAST_ROWS_FOR_RUNS or _changes(column[:_PROBED_ROWS]).mean() > 0.1:
        return pc.dictionary_encode(column).combine_chunks()
    starts = np.append(0, np.flatnonzero(_changes(column)) + 1)
    heads = pc.dictionary_encode(column.take(starts)).combine_chunks()
    indices = np.repeat(heads.indices.to_numpy(), np.diff(starts, append=len(column)))
    return pa.DictionaryArray.from_arrays(indices, heads.dictionary, safe=False)


def _changes(column: Any) -> Mask:
    return pc.not_equal(column[1:], column[:-1]).to_numpy()


def _odd_row(number: int, text: str, separator: str) -> list[str]:
    try:
        return next(csv.reader(io.StringIO(text), delimiter=separator), [])
    except csv.Error:
        raise InputError(f"Line {number:,} is too long, or opens a quotation mark that is never closed.") from None


def _with_true_lines(grid: Grid, separator: str) -> Grid:
    """A quoted cell may span lines, but one that holds whole rows of numbers comes from a stray quotation mark."""
    broken = np.flatnonzero(matches(grid.words, "[\r\n]"))
    if not len(broken):
        return grid
    grid = replace(grid, words=pc.replace_substring_regex(grid.words, "\r\n?", "\n"))
    breaks, swallowed = np.zeros(len(grid.words), dtype=np.int32), np.zeros(len(grid.words), dtype=bool)
    for code, word in zip(broken, grid.texts(broken), strict=True):
        breaks[code] = word.count("\n")
        swallowed[code] = bool(re.search(rf"\n[^\n]*\d[^\n]*{re.escape(separator)}|\n[-\d.,/ ]+(\n|$)", word[:5000]))
    per_row = breaks[grid.codes].sum(axis=1)
    lines = grid.lines + np.cumsum(per_row) - per_row
    stray = swallowed[grid.codes].any(axis=1)
    if stray.any():
        raise InputError(f"Line {lines[stray.argmax()]:,} opens a quotation mark that is not closed. Remove it.")
    return Grid(grid.codes, grid.words, lines, separator)
