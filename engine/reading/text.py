"""Delimited or spaced text as a grid of cells."""

import csv
import re
from collections import Counter

import numpy as np

from engine.errors import InputError
from engine.reading import limits
from engine.reading.delimited import delimited_grid
from engine.reading.grid import NUMBER, TEXT, Grid
from engine.reading.log import Log
from engine.reading.options import SEPARATORS
from engine.reading.wide_tables import HEAD_ROWS, require_few_stations

COMMENT_MARKS = ("#", "//", "%", "!")
_SAMPLE_BYTES, _SAMPLE_LINES, _HEAD_BYTES = 150_000, 60, 2_000_000
_UNUSED_SEPARATOR = "\x1f"
_SPACED_CELL = re.compile(r'"[^"]*"|\S+(?: +[(\[][^)\]]*[)\]])?')


def text_grid(data: bytes, separator: str | None, log: Log) -> Grid:
    # Arrow takes any line end, but counts a doubled return as two, and shares are cut only at line feeds.
    if re.search(rb"\r[^\n]", data[:_SAMPLE_BYTES]):
        data = _with_line_feeds(data)
    if re.fullmatch(rb"(\xef\xbb\xbf)?\s*+", data):
        raise InputError("The file is empty.")
    declared = re.match(rb'(?:\xef\xbb\xbf)?"?sep=([,;|\t])"?\r?\n', data)
    sample = _sample_lines(data)
    if separator is None and not declared and all("،" in line or "؛" in line for line in sample[-5:]):
        data = data.replace("،".encode(), b",").replace("؛".encode(), b";")
        sample = _sample_lines(data)
    if separator is None:
        separator = declared[1].decode() if declared else _detect_separator(sample)
    log.decide("Separator", f"Cells are separated by {SEPARATORS.get(separator, repr(separator))}.")
    head = data[:_HEAD_BYTES].decode(errors="ignore").split("\n", HEAD_ROWS)[:HEAD_ROWS]
    require_few_stations([_split(line.rstrip(), separator) for line in head])
    width = _usual_width([_split(line, separator) for line in sample])[0]
    limits.require_room(_line_count(data), width, len(data))
    if separator == " ":
        return _stood_upright(_spaced(_with_line_feeds(data).decode("utf-8-sig")))
    return _stood_upright(delimited_grid(data, separator or _UNUSED_SEPARATOR, width))


def _with_line_feeds(data: bytes) -> bytes:
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def _line_count(data: bytes) -> int:
    lone_returns = data.count(b"\r") - data.count(b"\r\n") if b"\r" in data else 0
    return 1 + data.count(b"\n") + lone_returns


def _sample_lines(data: bytes) -> list[str]:
    """Lines from well past any preamble."""
    lines = _with_line_feeds(data[:_SAMPLE_BYTES]).decode("utf-8-sig", errors="ignore").split("\n")
    if len(data) > _SAMPLE_BYTES and len(lines) > 1:
        lines.pop()
    lines = [line for line in lines if line.strip(" \t,;|") and not line.startswith(COMMENT_MARKS)] or lines
    lines = lines[:1] + lines[1 :: len(lines) // 500 + 1]
    numeric = [line for line in lines if 4 * sum(map(str.isdigit, line[:200])) > sum(map(str.isalpha, line[:200]))]
    pool = numeric[len(numeric) // 3 :] or lines
    return lines[:1] + pool[:: len(pool) // _SAMPLE_LINES + 1]


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell.strip('"') for cell in _SPACED_CELL.findall(line)]
    try:
        return next(csv.reader([line], delimiter=separator or _UNUSED_SEPARATOR, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def _usual_width(rows: list[list[str]]) -> tuple[int, float]:
    widths = Counter(map(len, rows[1:] or rows))
    width, count = widths.most_common(1)[0]
    return max(width, 1), count / widths.total()


def _detect_separator(sample: list[str]) -> str:
    """The one that leaves the most digits in clean numbers and dates. Ties go to the mark least likely to be text."""
    body, scores = [line[:2000] for line in sample[1:] or sample], {}
    if all(re.fullmatch(r"\s*-?[\d.]+(,\d+)?\s*", line) for line in body):
        keyed = all(re.match(r"\s*(1[2-9]|20)\d\d(\d\d|\d{4})?,|\d+\.\d+\.\d+,", line) for line in body)
        titled = "," in sample[0] and not sample[0].lstrip("-")[:1].isdigit()
        return "," if "," in body[0] and (keyed or titled) else ""
    if " " not in sample[0].strip():
        # Names without spaces that match the cells one to one settle it, whatever the spaces inside the cells.
        for separator in "\t;|,":
            widths = {len(_split(line, separator)) for line in sample}
            if sample[0][:1].isalpha() and len(widths) == 1 and min(widths) > 2:
                return separator
    for separator in ("\t", ";", "|", ",", " ", ""):
        rows = [_split(line, separator) for line in body]
        split = np.mean([len(row) > 1 for row in rows])
        if split or not separator:
            cells = Grid.from_rows(rows)
            digits = np.array([sum(map(str.isdigit, word)) for word in cells.words.to_pylist()])[cells.codes]
            # A lone column holds numbers. Unsplit, "1 Dec 2001,4.5" would pass for a date.
            kinds = cells.kinds[cells.codes]
            clean = np.sum(digits * (kinds != TEXT if separator else kinds == NUMBER)) / max(digits.sum(), 1)
            # Spaces also stand inside names and after other separators, so they must win clearly.
            scores[separator] = clean - 0.3 * (separator == " ") + 0.2 * split * (separator in ("\t", ";", "|"))
    # Tabs between some columns and spaces between others: a tab is then only one more space.
    if max(scores, key=lambda separator: scores[separator]) == "\t" and all(map(_mixes_tabs_and_spaces, body)):
        return " "
    return max(scores, key=lambda separator: scores[separator])


def _mixes_tabs_and_spaces(line: str) -> bool:
    return bool(re.fullmatch(r"\d{4}( +\d\d?){3}(\t-?[\d.]+)+\s*", line))


def _spaced(text: str) -> Grid:
    lines = text.expandtabs().split("\n")
    rows = [
        line.split() if line[-1:].isdigit() and '"' not in line and "(" not in line else _split(line, " ")
        for line in lines
    ]
    limits.require_room(len(rows), max(map(len, rows)), len(text))
    numeric = [i for i, row in enumerate(rows) if row and _is_numeric_row(row)]
    numeric = _under_the_header(rows, numeric)
    if len({len(rows[i]) for i in numeric}) > 1:
        _place_by_position(lines, rows, numeric)
    width = _commonest_length(rows, numeric)
    model = next((lines[i] for i in numeric if len(lines[i].split()) == sum(map(bool, rows[i])) >= width - 1), "")
    for i in range(numeric[0] if numeric else 0):
        rows[i] = _title_cells(lines[i], rows[i], width, model)
    return Grid.from_rows(rows, " ")


def _commonest_length(rows: list[list[str]], chosen: list[int]) -> int:
    return Counter(len(rows[i]) for i in chosen).most_common(1)[0][0] if chosen else 0


def _title_cells(line: str, cells: list[str], width: int, model: str) -> list[str]:
    """A line above the values, in their `width` columns if it fits them. `model` is a line of values."""
    # A lone @ marks a line of names, and stands over no column.
    cells = cells[cells[:1] == ["@"] :]
    is_comment = bool(cells) and cells[0] in COMMENT_MARKS
    if is_comment and len(cells) == width + 1:
        return cells[1:]
    by_wide_gaps = re.split(r" {2,}", line.strip())
    if len(cells) != width == len(by_wide_gaps):
        return by_wide_gaps
    columns = np.array([cell.span() for cell in re.finditer(r"\S+", model)]).reshape(-1, 2)
    if 1 < len(cells) == len(line.split()) < len(columns) and not line[: columns[0, 1]].strip():
        # Names or units that stand over some of the columns only.
        spans = (cell.span() for cell in re.finditer(r"\S+", line))
        placed = {
            int(np.abs(columns - span).sum(axis=1).argmin()): cell for span, cell in zip(spans, cells, strict=True)
        }
        if len(placed) == len(cells):
            return [placed.get(j, "") for j in range(width)]
    return [line.strip()] if is_comment and len(cells) > width + 1 else cells


def _under_the_header(rows: list[list[str]], numeric: list[int]) -> list[int]:
    """Up to three rows of numbers, of another width and above the column names, are part of the title."""
    usual = _commonest_length(rows, numeric)
    for count, i in enumerate(numeric[:4]):
        if len(rows[i]) == usual:
            named = count and any(len(row) == usual for row in rows[numeric[count - 1] + 1 : i])
            return numeric[count:] if named else numeric
    return numeric


def _is_numeric_row(row: list[str]) -> bool:
    return (
        2 * sum(cell[-1:].isdigit() and not cell[0].isalpha() for cell in row) >= len(row)
        and row[0] not in COMMENT_MARKS
    )


def _place_by_position(lines: list[str], rows: list[list[str]], numeric: list[int]) -> None:
    """Rows of unequal length have blank cells or spaces inside a name; only their alignment can tell which."""
    usual = _commonest_length(rows, numeric)
    first = next(i for i in numeric if len(rows[i]) == usual or rows[i][0][:1].isdigit())
    numeric = [
        i
        for i in numeric
        if i >= first and not (rows[i][0].isalpha() and i >= numeric[-1] - 5 and len(rows[i]) < usual)
    ]
    if len({len(rows[i]) for i in numeric}) < 2:
        return
    width = max(len(lines[i]) for i in numeric)
    limits.require_room(len(numeric), width, sum(map(len, lines)))
    used = np.zeros(width + 2, dtype=bool)
    for i in numeric:
        used[1 : len(lines[i]) + 1] |= np.frombuffer(lines[i].encode("utf-32-le"), np.uint32) != ord(" ")
    spans = np.flatnonzero(np.diff(used)).reshape(-1, 2).tolist()
    placed = {i: [lines[i][start:stop].strip() for start, stop in spans] for i in numeric}
    aligned = not any(re.search(r"\d +[-\d]", cell) for row in placed.values() for cell in row)
    if aligned and any("  " in lines[i] for i in numeric):
        for i, row in placed.items():
            rows[i] = row
    elif not {len(rows[i]) - usual for i in numeric} <= ({-3, -2, -1, 0, 1} if usual > 30 else {0}):
        # A row per month may well end with its last day; anything else would shift values into the wrong column.
        short = [i for i in numeric if len(rows[i]) != usual]
        if usual > 2 and not _only_last_cell_lacks(rows, numeric, usual):
            raise InputError(
                f"Line {short[0] + 1:,} has {len(rows[short[0]])} cells where most have {usual}, and spaces "
                "do not show "
                "which is missing. Mark missing values, for instance with NA, or save the file as CSV."
            )


def _only_last_cell_lacks(rows: list[list[str]], numeric: list[int], usual: int) -> bool:
    """Year, month, day and one value: a short row can only lack the value."""
    return usual == 4 and all(len(rows[i]) in (3, 4) and all(map(str.isdigit, rows[i][:3])) for i in numeric)


def _stood_upright(grid: Grid) -> Grid:
    """One row of numbers, as when a spreadsheet's row is pasted, is a column."""
    filled = np.flatnonzero(grid.codes[:3].any(axis=1))
    if (
        len(grid.codes) <= 3
        and len(filled) == 1
        and grid.codes.shape[1] > 6
        and (grid.kinds[grid.codes[filled[0], 1:]] <= 1).all()
    ):
        return Grid(grid.codes[filled[0], :, None], grid.words, np.full(grid.codes.shape[1], grid.lines[filled[0]]))
    return grid
