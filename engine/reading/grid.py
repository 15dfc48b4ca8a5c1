"""A file's cells as indices into the list of its distinct texts, so that each text is parsed only once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from engine.arrays import Ints, Mask
from engine.reading import vocabulary
from engine.reading.codes import distinct, is_consecutive, looked_up, unfilled
from engine.reading.forms import Forms

EMPTY, NUMBER, DATE, MISSING, TEXT = range(5)

PLAIN_NUMBER = r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$"
_INVISIBLE = " \t\r\n\x1a\u00a0\u200b\u200e\u200f\u202a\u202b\u202c\u2066\u2067\u2068\u2069\ufeff"
_ANY_NUMBER = r"^[+-]?(\d{1,3}([ ',.]\d{3})+|\d*)([.,]\d+)?([eE][+-]?\d{1,3})?$"
_NUMERIC_DATE = (
    r"^(\d{1,5} ?[-/.] ?\d{1,2} ?[-/.] ?\d{1,5}\.?|\d{4}[-/]\d{1,4}|\d{1,2}[-/]\d{4}|\d{4} \d\d? \d\d?)"
    r"([T ,]+\d\d?:\d\d.*)?$"
)
_MISSING_WORDS = pa.array(sorted(vocabulary.MISSING_WORDS))
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 200, 40


@dataclass(frozen=True, eq=False)
class Grid:
    """`codes` is (rows, columns); code 0 is the empty cell. `lines` holds each row's line number in the file."""

    codes: Ints
    words: Any
    lines: Ints
    separator: str | None = None

    @classmethod
    def from_columns(cls, columns: Sequence[Any], lines: Ints, separator: str | None = None) -> "Grid":
        """From Arrow string columns of equal length, which may be dictionary-encoded."""
        encoded = [
            column if pa.types.is_dictionary(column.type) else pc.dictionary_encode(column) for column in columns
        ]
        pieces = [[each] if isinstance(each, pa.Array) else each.chunks for each in encoded]
        texts = [pa.array([""]), *(piece.dictionary for column in pieces for piece in column)]
        merged = pc.dictionary_encode(pc.utf8_trim(pa.concat_arrays(texts), _INVISIBLE))
        lookup, offset = merged.indices.to_numpy(), 1
        codes = unfilled(len(lines), len(columns))
        for j, column in enumerate(pieces):
            row = 0
            for piece in column:
                own, cells = lookup[offset : offset + len(piece.dictionary)], codes[row : row + len(piece), j]
                if is_consecutive(own):
                    np.add(piece.indices.to_numpy(), own[0], out=cells)
                else:
                    cells[:] = looked_up(own, piece.indices.to_numpy())
                row, offset = row + len(cells), offset + len(own)
        return cls(codes, merged.dictionary, lines, separator)

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[str]], separator: str | None = None) -> "Grid":
        lengths = np.array([len(row) for row in rows], dtype=int)
        cells = pa.array([cell for row in rows for cell in row], pa.string())
        flat = cls.from_columns([cells], np.arange(len(cells)))
        codes = np.zeros((len(rows), lengths.max(initial=1)), dtype=np.int32)
        codes[np.arange(codes.shape[1]) < lengths[:, None]] = flat.codes[:, 0]
        return cls(codes, flat.words, np.arange(1, len(rows) + 1), separator)

    def merged_with(self, other: "Grid") -> "Grid":
        """The rows of both, in the order of their lines."""
        both = pc.dictionary_encode(pa.concat_arrays([self.words, other.words]))
        width, before = max(self.codes.shape[1], other.codes.shape[1]), np.searchsorted(self.lines, other.lines)
        codes, theirs = unfilled(len(self.lines) + len(other.lines), width), before + np.arange(len(before))
        for shift, (start, stop) in enumerate(pairwise([0, *before.tolist(), len(self.lines)])):
            if stop > start:
                codes[start + shift : stop + shift, : self.codes.shape[1]] = self.codes[start:stop]
        codes[:, self.codes.shape[1] :] = codes[theirs] = 0
        codes[theirs, : other.codes.shape[1]] = both.indices.to_numpy()[len(self.words) :][other.codes]
        return Grid(codes, both.dictionary, np.insert(self.lines, before, other.lines), self.separator)

    @cached_property
    def plain(self) -> Any:
        """The words with Latin digits and signs, and without the wrappers that keep a spreadsheet's leading zeros."""
        odd = ~pc.string_is_ascii(self.words).to_numpy(zero_copy_only=False)
        odd |= (pc.starts_with(self.words, "=").to_numpy(False)) | pc.starts_with(self.words, "'").to_numpy(False)
        if not odd.any():
            return self.words
        plain = [_unwrapped(word).translate(vocabulary.PLAIN_DIGITS) for word in self.words.filter(odd).to_pylist()]
        return pc.replace_with_mask(self.words, pa.array(odd), pa.array(plain, pa.string()))

    @cached_property
    def _forms(self) -> Forms:
        return Forms.of(self.plain)

    @cached_property
    def is_plain_number(self) -> Mask:
        return self._forms.matching(PLAIN_NUMBER)

    @cached_property
    def kinds(self) -> Ints:
        forms, like = self._forms.distinct, self._forms.distinct_matching
        missing = pc.is_in(pc.utf8_lower(forms), _MISSING_WORDS).to_numpy(False) | like(r"^[-—_*./]+$")
        is_number = like(f"{PLAIN_NUMBER}|{_ANY_NUMBER}")
        found = np.select([like(_NUMERIC_DATE), missing, is_number], [DATE, MISSING, NUMBER], TEXT)
        for i in np.flatnonzero((found == TEXT) & like(r"\d\d") & like(r"^.{5,45}$")):
            found[i] = DATE if _names_a_month(forms[i].as_py()) else TEXT
        kinds = found.astype(np.int8)[self._forms.of_word]
        kinds[0] = EMPTY
        return kinds

    def texts(self, codes: Ints) -> list[str]:
        return self.words.take(np.ascontiguousarray(codes)).to_pylist()

    def has_any(self, texts: Sequence[str]) -> bool:
        return bool(pc.any(pc.is_in(self.words, pa.array(texts, pa.string()))).as_py())

    def distinct(self, codes: Ints) -> Ints:
        return distinct(codes, len(self.words))

    def preview(self) -> pd.DataFrame:
        head = self.codes[:_PREVIEW_ROWS, :_PREVIEW_COLUMNS]
        index = pd.Index(self.lines[:_PREVIEW_ROWS], name="line")
        return pd.DataFrame({j: self.texts(column) for j, column in enumerate(head.T, 1)}, index=index)


def _unwrapped(word: str) -> str:
    if word.startswith('="') and word.endswith('"'):
        return word[2:-1]
    return word.strip("'") if word[1:2].isdigit() or word[1:2] == "-" else word


def _names_a_month(word: str) -> bool:
    parts = vocabulary.tokens(word)
    return sum(part.isalpha() for part in parts) <= 4 and any(part in vocabulary.MONTH_WORDS for part in parts)
