"""Small helpers for notes and messages."""

import math
from collections.abc import Iterable


def counted(count: int, noun: str, plural: str = "") -> str:
    """
    >>> counted(1, "day"), counted(1200, "day")
    ('1 day', '1,200 days')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[object], most: int = 6) -> str:
    """
    >>> listed("abc"), listed("abcde", most=2)
    ('a, b and c', 'a, b and 3 more')
    """
    words = [str(item) for item in items]
    if len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def amount(value: float, unit: str = "") -> str:
    """An observed value with its unit, never in exponent form.

    >>> amount(123456.7, "m³/s"), amount(35.25)
    ('123,457 m³/s', '35.25')
    """
    return f"{value:,.0f} {unit}".strip() if abs(value) >= 1000 else f"{value:.4g} {unit}".strip()


def rounded(value: float, unit: str = "", digits: int = 3) -> str:
    """An estimate with its unit.

    >>> rounded(1234.5, "mm"), rounded(0.01234, digits=2), rounded(float("inf"), "mm")
    ('1,230 mm', '0.012', 'unbounded')
    """
    return amount(float(f"{value:.{digits}g}"), unit) if math.isfinite(value) else "unbounded"


def chance(p_value: float) -> str:
    """
    >>> chance(0.3172), chance(0.0493), chance(2e-5)
    ('p = 0.32', 'p = 0.049', 'p < 0.001')
    """
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.{3 if p_value < 0.06 else 2}f}"
