"""Yearbook tables: days down and months across, one block a year, with the year only in each block's title."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from engine.reading import vocabulary
from engine.reading.grid import NUMBER, Grid
from engine.reading.log import Log
from engine.reading.names import meaning

_YEAR = re.compile(r"(?<![\d.])(?:1[3489]|20)\d\d(?:[-/]\d\d(?:\d\d)?)?(?![\d.])")
_MOST_TITLE_ROWS, _MOST_ROWS = 30, 20_000


def with_year_column(grid: Grid, first_date: str | int | None, log: Log) -> Grid:
    """The grid as it is, unless every block's titles hold one year and are otherwise the same as the first's."""
    if len(grid.codes) > _MOST_ROWS or not 13 <= grid.codes.shape[1] <= 16:
        return grid
    header = next((codes for codes in grid.codes[:_MOST_TITLE_ROWS] if _heads_a_block(grid.texts(codes))), None)
    if header is None:
        return grid
    rows = [[text.translate(vocabulary.PLAIN_DIGITS) for text in grid.texts(codes) if text] for codes in grid.codes]
    is_title = (grid.kinds[grid.codes] == NUMBER).sum(axis=1) <= 2
    is_title &= [not (row and re.fullmatch(r"\d\d?", row[0])) for row in rows]
    starts = np.flatnonzero((grid.codes == header).all(axis=1))
    years, wordings, kept = [], [], np.ones(len(rows), dtype=bool)
    is_title[starts] = False
    for start in starts:
        top = np.flatnonzero(~is_title[:start]).max(initial=-1) + 1
        title = " ".join(cell for row in rows[top:start] for cell in row)
        if len(found := _YEAR.findall(title)) != 1:
            return grid
        years += found
        wordings.append(_YEAR.sub("", title))
        kept[top : start + 1] = start == starts[0]
    # A title that changes may name another station.
    if len(set(wordings[1:])) > 1 or not wordings[0].endswith(wordings[-1]):
        return grid
    block = np.searchsorted(starts, np.arange(len(rows)), side="right")
    column = np.where((block > 0) & ~is_title, len(grid.words) + block, 0).astype(np.int32)
    column[starts[0]] = len(grid.words)
    if first_date is None:
        log.decide("Years", f"Each block's year is taken from its title, starting with {years[0]}.")
    else:
        shift = int(str(first_date)[:4]) - int(years[0][:4])
        years = [_moved(year, shift) for year in years]
        log.decide("Years", f"The first block is {years[0]}, as set; the others follow as their titles do.")
    words = pa.concat_arrays([grid.words, pa.array(["year", *years])])
    return replace(grid, codes=np.column_stack([grid.codes, column])[kept], words=words, lines=grid.lines[kept])


def _moved(year: str, shift: int) -> str:
    start = int(year[:4]) + shift
    return f"{start}/{start + 1}" if len(year) > 4 else str(start)


def _heads_a_block(names: list[str]) -> bool:
    months = sum(bool(vocabulary.month_named(name)) for name in names)
    return (
        months == 12
        and meaning(names[0]).role in ("day", "date")
        and not any(meaning(name).role == "year" for name in names)
    )
