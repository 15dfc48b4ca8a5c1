"""Words with every digit as 0. Decades of dates have one form, so a pattern is tried once and not on each."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from engine.arrays import Ints, Mask

_DIGITS_AS_ZERO = bytes.maketrans(b"123456789", b"0" * 9)


def matches(words: Any, pattern: str) -> Mask:
    return pc.match_substring_regex(words, pattern).to_numpy(zero_copy_only=False)


def _blind_to_digits(pattern: str) -> str:
    if re.search(r"\d", re.sub(r"\{[\d,]+\}", "", pattern)):
        raise ValueError(f"Forms cannot tell one digit from another, as {pattern} does.")
    return pattern


@dataclass(frozen=True, eq=False)
class Forms:
    r"""Distinct forms, each word's place among them, and the words' own bytes.

    >>> forms = Forms.of(pa.array(["2001-12", "1999-01", "n/a", "7"]))
    >>> forms.distinct.to_pylist(), forms.matching("-").tolist()
    (['0000-00', 'n/a', '0'], [True, True, False, False])
    >>> forms.numbers(forms.spans(r"(?P<year>\d+)-")["year"]).tolist()
    [2001, 1999, -1, -1]
    """

    distinct: Any
    of_word: Ints
    text: Ints
    starts: Ints

    @classmethod
    def of(cls, words: Any) -> "Forms":
        """From an Arrow array of strings without nulls."""
        _, offsets, text = words.buffers()
        zeroed = pa.py_buffer(text.to_pybytes().translate(_DIGITS_AS_ZERO))
        forms = pc.dictionary_encode(pa.StringArray.from_buffers(len(words), offsets, zeroed, offset=words.offset))
        starts = np.frombuffer(offsets, np.int32, len(words), 4 * words.offset)
        return cls(forms.dictionary, forms.indices.to_numpy().astype(np.intp), np.frombuffer(text, np.uint8), starts)

    def distinct_matching(self, pattern: str) -> Mask:
        return matches(self.distinct, _blind_to_digits(pattern))

    def matching(self, pattern: str) -> Mask:
        return self.distinct_matching(pattern)[self.of_word]

    def spans(self, pattern: str) -> dict[str, Ints]:
        """For each named group, (forms, 2): its first byte and its length, which is 0 if it is absent."""
        found = pc.extract_regex_span(self.distinct, _blind_to_digits(pattern))
        return {
            group: pc.struct_field(found, group).fill_null([0, 0]).flatten().to_numpy().reshape(-1, 2)
            for group in found.type.names
        }

    def lengths(self, span: Ints) -> Ints:
        return span[:, 1].astype(np.int64)[self.of_word]

    def numbers(self, span: Ints) -> Ints:
        """The digits in each word's span as a whole number; -1 where the span is empty."""
        lengths, at = self.lengths(span), self.starts + span[:, 0].astype(np.intp)[self.of_word]
        numbers = np.where(lengths > 0, 0, -1)
        for place in range(span[:, 1].max(initial=0)):
            digits = self.text.take(at + place, mode="clip") - ord("0")
            numbers = np.where(place < lengths, 10 * numbers + digits, numbers)
        return numbers
