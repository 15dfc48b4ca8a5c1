"""The cells of value columns as numbers, in any decimal style."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from engine.arrays import Floats, Ints, Mask
from engine.errors import AmbiguousInputError
from engine.reading import vocabulary
from engine.reading.forms import matches
from engine.reading.grid import EMPTY, MISSING, NUMBER, Grid
from engine.reading.log import Log
from engine.reading.options import DECIMAL_MARKS

READ, BLANK, MISSING_MARK, TRACE, MARKED, UNREADABLE = range(6)

_EITHER_WAY = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"
_WITH_MARK = re.compile(r"([+-]?\d[\d.,]*) ?(\*+|[A-Za-z]|mm|°C?)")


@dataclass(frozen=True, eq=False)
class Numbers:
    """For every word of a grid: its value, and how it was read."""

    values: Floats
    states: Ints


def whole_numbers(grid: Grid, codes: Ints) -> Ints:
    """The cells as whole numbers, -1 where they are not."""
    used = grid.distinct(codes)
    used = used[matches(grid.plain.take(used), r"^\d{1,9}(\.0*)?$")]
    lookup = np.full(len(grid.words), -1, dtype=np.int64)
    lookup[used] = grid.plain.take(used).cast(pa.float64()).to_numpy()
    return lookup[codes]


def read_numbers(grid: Grid, used: Ints, decimal: str | None, log: Log) -> Numbers:
    """Read the words with these codes."""
    numeric = used[grid.kinds[used] == NUMBER]
    decimal = decimal or _decimal_mark(grid, numeric)
    log.decide("Numbers", f"{DECIMAL_MARKS[decimal].capitalize()}.")
    values, states = np.full(len(grid.words), np.nan), np.full(len(grid.words), UNREADABLE, dtype=np.int8)
    states[grid.kinds == EMPTY], states[grid.kinds == MISSING] = BLANK, MISSING_MARK
    simple = numeric[grid.is_plain_number[numeric]]
    if decimal == ",":
        simple = simple[~matches(grid.plain.take(simple), _EITHER_WAY)]
    values[simple], states[simple] = grid.plain.take(simple).cast(pa.float64()).to_numpy(), READ
    rest = used[states[used] == UNREADABLE]
    for code, word in zip(rest, grid.plain.take(rest).to_pylist(), strict=True):
        values[code], states[code] = _read_word(word, decimal)
    overflowed: Mask = np.isinf(values) | (np.abs(values) > 1e100)
    values[overflowed], states[overflowed] = np.nan, UNREADABLE
    return Numbers(values, states)


def _read_word(word: str, decimal: str) -> tuple[float, int]:
    if word.casefold() in vocabulary.TRACE_WORDS or re.fullmatch(r"< ?0?[.,]\d+|0[.,]?0* ?T", word):
        return 0.0, TRACE
    marked = _WITH_MARK.fullmatch(word)
    value = to_number(marked[1] if marked else word, decimal)
    return value, UNREADABLE if np.isnan(value) else MARKED if marked else READ


def to_number(word: str, decimal: str = ".") -> float:
    """
    >>> to_number("1.234,5"), to_number("12,5"), to_number("1,234"), to_number("1,234", decimal=",")
    (1234.5, 12.5, 1234.0, 1.234)
    """
    grouped = re.fullmatch(r"([+-]?[1-9]\d{0,2}(?:([ ',.])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", word)
    if grouped and not (re.match(_EITHER_WAY, word) and grouped[2] == decimal):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    # Persian writers put a slash for the decimal mark.
    plain = re.fullmatch(r"([+-]?)([0-9]*)(?:[.,/]([0-9]*))?([eE][+-]?[0-9]{1,3})?", word)
    if plain is None or not (plain[2] or plain[3]):
        return np.nan
    return float(f"{plain[1]}{plain[2] or 0}.{plain[3] or 0}{plain[4] or ''}")


def _decimal_mark(grid: Grid, numeric: Ints) -> str:
    """Only numbers like 1,234 depend on the answer; the others show it."""
    fancy = grid.plain.take(numeric[~grid.is_plain_number[numeric]])
    if not len(fancy) and grid.separator in (",", None):
        return "."
    words = grid.plain.take(numeric)
    either = matches(words, _EITHER_WAY)
    shown = {mark for mark in ".," if (matches(words, rf"^[^{mark}]*[{mark}]\d+([eE].*)?$") & ~either).any()}
    # Missing codes such as -99.9 keep their point whatever the style of the values.
    if len(shown) == 2 and not (matches(words, r"\.\d+$") & ~either & ~matches(words, r"^-?9+\.9+$")).any():
        shown = {","}
    if len(shown) == 1 or not either.any():
        return "," if shown == {","} else "."
    if not len(fancy) and not matches(words, r"^\d{3}$").any():
        return "."
    example = words.filter(either)[0].as_py()
    readings = {mark: f"{example} is {to_number(example, mark):g}" for mark in DECIMAL_MARKS}
    raise AmbiguousInputError(f"Does {example} have decimals or thousands?", "decimal", readings)
