"""A text as a number, in any decimal style."""

import re

import numpy as np

EITHER_WAY = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"


def to_number(word: str, decimal: str = ".") -> float:
    """
    >>> to_number("1.234,5"), to_number("12,5"), to_number("1,234"), to_number("1,234", decimal=",")
    (1234.5, 12.5, 1234.0, 1.234)
    """
    grouped = re.fullmatch(r"([+-]?[1-9]\d{0,2}(?:([ ',.])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", word)
    if grouped and not (re.match(EITHER_WAY, word) and grouped[2] == decimal):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    # Persian writers put a slash for the decimal mark.
    plain = re.fullmatch(r"([+-]?)([0-9]*)(?:[.,/]([0-9]*))?([eE][+-]?[0-9]{1,3})?", word)
    if plain is None or not (plain[2] or plain[3]):
        return np.nan
    return float(f"{plain[1]}{plain[2] or 0}.{plain[3] or 0}{plain[4] or ''}")
