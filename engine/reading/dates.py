"""Dates in any common spelling, as year, month, day and time of day."""

import datetime
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from engine.arrays import Days, Ints, Mask
from engine.errors import AmbiguousInputError, InputError
from engine.reading import vocabulary
from engine.reading.forms import Forms
from engine.reading.log import Log
from engine.reading.options import DATE_ORDERS, ReadOptions
from engine.records.calendars import Calendar, month_numbers, month_starts, to_days

# Years of either calendar that a station record can have; the two ranges tell the calendars apart.
YEAR_RANGES: dict[Calendar, tuple[int, int]] = {"solar_hijri": (1200, 1500), "gregorian": (1600, 2300)}

_CLOCK = (
    r"(?P<hour>\d{1,2})[:h](?P<minute>\d\d)(?::\d\d(?:[.,]\d+)?)? ?(?P<half>[AaPp]\.?[Mm]\.?)? ?(?:Z|UTC|GMT)"
    r"?(?:[+-]\d\d?:?\d*)?"
)
_STAMP = (
    rf"^(?P<a>\d{{1,14}})(?: ?[-/._ M] ?(?P<b>\d{{1,4}})(?: ?[-/._ ] ?(?P<c>\d{{1,6}}))?\.?)"
    rf"?(?:[T ,_]+{_CLOCK}|[T ](?P<bare>\d\d))?$"
)
_COMPACT_STAMP = r"^(\d{8})[T: ](\d\d)(\d\d)(?:\d\d)?Z?$"
_LONGEST_DATE = 300
_EXCEL_EPOCH = np.datetime64("1899-12-30")


@dataclass(frozen=True, eq=False)
class DateParts:
    """Arrays of one shape. A year of -1 is unreadable; a month or day of 0, or a minute of -1, was not given."""

    year: Ints
    month: Ints
    day: Ints
    minute: Ints
    two_years: Mask

    def take(self, index: Any) -> "DateParts":
        return DateParts(*(part[index] for part in (self.year, self.month, self.day, self.minute, self.two_years)))

    def exists(self, calendar: Calendar) -> Mask:
        low, high = YEAR_RANGES[calendar]
        known = (self.year >= low) & (self.year <= high)
        return known & ~np.isnat(self.days(calendar))

    def days(self, calendar: Calendar) -> np.ndarray:
        year = np.clip(self.year, *YEAR_RANGES[calendar])
        return to_days(year, self.month + (self.month == 0), self.day + (self.day == 0), calendar)


def calendar_of(years: Ints) -> Calendar:
    readable = years[years > 0]
    return "solar_hijri" if len(readable) and 1000 < np.median(readable) < 1550 else "gregorian"


def full_years(years: Ints, options: ReadOptions, solar: bool, log: Log) -> Ints:
    """Two-digit years are put in the latest century that keeps them out of the future."""
    short = (years >= 0) & (years < 100)
    if not short.any() or short.sum() < (years >= 100).sum():
        return years
    this_year = datetime.date.today().year - 621 * (
        options.calendar == "solar_hijri" or (solar and not options.calendar)
    )
    full = years + options.century if options.century else this_year - (this_year - years) % 100
    span = f"{full[short].min()} to {full[short].max()}"
    log.decide("Century", f"Two-digit years are read as {span}.", assumed=options.century is None)
    return np.where(short, full, years)


def minutes_of_day(words: Any) -> Ints:
    """From 06:30, 6:30 PM, 0630 or 6; -1 where unreadable."""
    found = _fields(Forms.of(_without_zero_decimals(words)), rf"^(?:{_CLOCK}|(?P<bare>\d{{1,4}})(?: ?UTC)?)$")
    bare = found["bare"]
    in_hundreds = bare.max(initial=0) >= 100
    return np.where(bare >= 0, bare // 100 * 60 + bare % 100 if in_hundreds else bare * 60, _clock(found))


def _without_zero_decimals(words: Any) -> Any:
    """2001.0 is a year that went through a float, whereas 2001.1 is a month."""
    return pc.replace_substring_regex(words, r"^(\d+)\.0+([T ,_]+\d\d?[:h].*|[T ]\d\d)?$", r"\1\2")


def _fields(forms: Forms, pattern: str) -> dict[str, Any]:
    """Each group as whole numbers (-1 if absent), and its number of digits under "len_" and its name."""
    fields: dict[str, Any] = {}
    for group, span in forms.spans(pattern).items():
        fields[f"len_{group}"] = forms.lengths(span)
        fields[group] = forms.matching("[Pp]") if group == "half" else forms.numbers(span)
    return fields


def _clock(found: dict[str, Any]) -> Ints:
    hour = np.where(found["len_half"] > 0, found["hour"] % 12 + 12 * found["half"], found["hour"])
    return np.where(found["hour"] >= 0, hour * 60 + found["minute"], -1)


def parse_dates(words: Any, options: ReadOptions, solar_hint: bool, log: Log) -> DateParts:
    """Parse distinct words. The order of day and month is settled for all of them together."""
    forms, named_solar = Forms.of(words), False
    if forms.distinct[:2].to_pylist() == ["0000-00-00"] and (iso := _iso_days(forms)).year.min() >= 100:
        return iso
    named = forms.matching(r"[^[:ascii:]]|[A-Za-z]{3}") & ~forms.matching(r"^[^A-Za-z]*(T[^A-Za-z]*)?(UTC|GMT)")
    if named.any():
        words, named_solar = _with_month_names_as_numbers(words, forms, named)
        forms = Forms.of(words)
    if forms.matching(rf"{_COMPACT_STAMP}|^\d+\.\d+($|[T ,_])").any():
        forms = Forms.of(_without_zero_decimals(pc.replace_substring_regex(words, _COMPACT_STAMP, r"\1 \2:\3")))
    found = _fields(forms, _STAMP)
    a, b, c, len_a, len_c = (found[key] for key in ("a", "b", "c", "len_a", "len_c"))
    minute = np.where(found["bare"] >= 0, found["bare"] * 60, _clock(found))
    parts = DateParts(np.full(len(a), -1), np.zeros(len(a), int), np.zeros(len(a), int), minute, np.zeros(len(a), bool))
    alone, pair, triple = (a >= 0) & (b < 0), (b >= 0) & (c < 0), c >= 0
    year_first, compact = triple & (len_a >= 3), alone & np.isin(len_a, (8, 10, 12, 14))
    _fill(parts, year_first, a, b - (b == 0), c - (c == 0))
    if pair.any():
        _fill_pairs(parts, found, pair)
    if alone.any():
        _fill_lone_numbers(parts, found, alone, compact, options, log)

    open_order = triple & ~year_first
    solar = named_solar or solar_hint
    if compact.any() and not parts.exists(calendar_of(parts.year))[compact].mean() > 0.5:
        a, b, c, open_order = a // 10**6, a // 10**4 % 100, a % 10**4, alone & np.isin(len_a, (7, 8))
        len_c = np.full(len(a), 4)
    if open_order.any():
        parts = _settle_order(
            parts, (a, b, c), open_order, (len_c[open_order] <= 2).mean() > 0.5, words, options, solar, log
        )
    return replace(parts, year=full_years(parts.year, options, solar, log))


def _fill(parts: DateParts, where: Mask, *values: Ints) -> None:
    """The year, and then the month and the day if they are given."""
    for target, value in zip((parts.year, parts.month, parts.day), values, strict=False):
        np.copyto(target, value, where=where)


def _fill_pairs(parts: DateParts, found: dict[str, Any], pair: Mask) -> None:
    """1999/00 is a water year, unless other rows show that the second number is a month."""
    a, b, len_a, len_b = (found[key] for key in ("a", "b", "len_a", "len_b"))
    follows = pair & (len_a == 4) & (len_b >= 2) & ((b == a + 1) | (b == (a + 1) % 100))
    follows |= pair & (len_a == 2) & (len_b == 2) & (b == (a + 1) % 100)
    parts.two_years[:] = follows & (follows.sum() > 0.9 * pair.sum())
    _fill(parts, parts.two_years, a)
    _fill(parts, pair & ~parts.two_years & (len_a == 4), a, b - (b == 0))
    _fill(parts, pair & (len_a <= 2) & (len_b == 4), b, a - (a == 0))


def _fill_lone_numbers(
    parts: DateParts, found: dict[str, Any], alone: Mask, compact: Mask, options: ReadOptions, log: Log
) -> None:
    """A year, a date or a time stamp without separators, a year with its day, or a spreadsheet's day number."""
    a, len_a = found["a"], found["len_a"]
    _fill(parts, alone & np.isin(len_a, (2, 4)), a)
    _fill(parts, alone & (len_a == 6), a // 100, a % 100 - (a % 100 == 0))
    stamp, clock = np.divmod(a, 10 ** np.clip(len_a - 8, 0, 6))
    clock = clock * 10 ** np.clip(14 - len_a, 0, 6) // 100
    np.copyto(parts.minute, clock // 100 * 60 + clock % 100, where=compact & (len_a > 8))
    _fill(parts, compact, stamp // 10000, stamp // 100 % 100, stamp % 100 - (stamp % 100 == 0))
    short = alone & np.isin(len_a, (4, 5))
    in_year = (a % 1000 >= 1) & (a % 1000 <= 366)
    if short.any() and in_year[short].all() and _cannot_be_serials(a[short], len_a[short]):
        _fill_days(_ordinal(full_years(a // 1000, options, False, log), a), short, parts)
        log.decide("Dates", "Five-digit dates are read as a two-digit year and the day of the year.", assumed=True)
    else:
        _fill_serials(a, alone & (len_a == 5), parts, log)
    ordinal = alone & (len_a == 7) & in_year & (a // 1000 >= 1600) & (a // 1000 <= 2300)
    if ordinal.sum() > 0.9 * len(a) and len(a) > 31:
        _fill_days(_ordinal(a // 1000, a), ordinal, parts)
        log.decide("Dates", "Seven-digit dates are read as the year and the day of the year.", assumed=True)


def _cannot_be_serials(numbers: Ints, lengths: Ints) -> bool:
    """For numbers that all end in 001 to 366. A spreadsheet's day numbers would run on to 999, or lie in the past."""
    if len(numbers) > 366:
        return True
    today, (year, first_day) = datetime.date.today(), divmod(numbers.min(), 1000)
    is_recent_year = year <= today.year % 100 and first_day == 1 and len(numbers) >= 365
    is_unlikely = (numbers < 10_000) | (_EXCEL_EPOCH + numbers > np.datetime64(today) + 366)
    return bool((lengths == 5).all() and (is_recent_year or is_unlikely.mean() > 0.5))


def _iso_days(forms: Forms) -> DateParts:
    """The commonest spelling leaves nothing to decide."""
    year, month, day = (forms.numbers(np.array([span])) for span in ((0, 4), (5, 2), (8, 2)))
    return DateParts(year, month - (month == 0), day - (day == 0), np.full(len(year), -1), np.zeros(len(year), bool))


def _fill_serials(numbers: Ints, where: Mask, parts: DateParts, log: Log) -> None:
    """A lone five-digit number among years is a typing error, not a spreadsheet's day number."""
    if where.sum() > 0.5 * len(numbers):
        days = _EXCEL_EPOCH + numbers
        _fill_days(days, where, parts)
        start = days[where].min()
        log.decide("Dates", f"Five-digit dates are read as spreadsheet day numbers, from {start}.", assumed=True)


def _ordinal(years: Ints, numbers: Ints) -> Days:
    """The last three digits count the year's days. NaT where the year has no such day."""
    first = (years - 1970).astype("datetime64[Y]")
    days = first.astype("datetime64[D]") + (numbers % 1000 - 1)
    return np.where(days.astype("datetime64[Y]") == first, days, np.datetime64("NaT", "D"))


def _fill_days(days: Days, where: Mask, parts: DateParts) -> None:
    year, month, day = parts.year, parts.month, parts.day
    year[where] = -1
    known = where & ~np.isnat(days)
    months = month_numbers(days[known], "gregorian")
    year[known], month[known] = months // 12, months % 12 + 1
    day[known] = (days[known] - month_starts(months, "gregorian")).astype(int) + 1


def _with_month_names_as_numbers(words: Any, forms: Forms, named: Mask) -> tuple[Any, bool]:
    kinds = forms.of_word[named].tolist()
    found = {kind: _numeric_template(forms.distinct[kind].as_py()) for kind in set(kinds)}
    rewritten = [
        template.format(*word[:_LONGEST_DATE]) if (template := found[kind][0]) else word
        for kind, word in zip(kinds, words.filter(named).to_pylist(), strict=True)
    ]
    solar = any(calendar == "solar_hijri" for _, calendar in found.values())
    return pc.replace_with_mask(words, pa.array(named), pa.array(rewritten, pa.string())), solar


def _numeric_template(form: str) -> tuple[str, Calendar | None]:
    """How to spell a date of this form in numbers, by the places of its characters; and its month's calendar.

    >>> _numeric_template("0 May 00")
    ('00{6}{7}-5-{0}', 'gregorian')
    """

    def cited(part: re.Match[str]) -> str:
        return "".join(f"{{{place}}}" for place in range(*part.span()))

    clock = re.search(r"00?:00(:00)?( ?[AaPp][Mm])?", form[:_LONGEST_DATE])
    date = form.replace(clock[0], " " * len(clock[0])) if clock else form
    parts = vocabulary.tokens(date)
    months = [vocabulary.MONTH_WORDS[part] for part in parts if part in vocabulary.MONTH_WORDS]
    numbers = sorted(re.finditer("0+", date[:_LONGEST_DATE]), key=lambda part: len(part[0]) > 2)
    has_foreign_digits = any(part.isdigit() and part.strip("0") for part in parts)
    if not months or has_foreign_digits or len(numbers) not in (1, 2):
        return "", None
    # Padding to four digits marks the year's place; its century is added later.
    year = "0" * (4 - len(numbers[-1][0])) + cited(numbers[-1])
    template = "-".join([year, str(months[-1][0]), *map(cited, numbers[:-1])])
    return f"{template} {cited(clock)}" if clock else template, months[-1][1]


def _settle_order(
    parts: DateParts,
    numbers: tuple[Ints, Ints, Ints],
    where: Mask,
    short_years: bool,
    words: Any,
    options: ReadOptions,
    solar: bool,
    log: Log,
) -> DateParts:
    """The order under which the dates exist; if several, the one that gives an unbroken series; else ask."""
    readings, scratch = {}, Log("")
    for order in [options.date_order] if options.date_order else ["dmy", "mdy", "ymd"][: 2 + short_years]:
        year, month, day = (numbers[order.index(letter)] for letter in "ymd")
        readings[order] = replace(
            parts,
            year=np.where(where, year, parts.year),
            month=np.where(where, month - (month == 0), parts.month),
            day=np.where(where, day - (day == 0), parts.day),
        )
    full = {
        order: replace(each, year=full_years(each.year, options, solar, scratch)) for order, each in readings.items()
    }
    calendars = {order: options.calendar or calendar_of(each.year) for order, each in full.items()}
    wrong = {order: where & ~each.exists(calendars[order]) for order, each in full.items()}
    fewest = min(each.sum() for each in wrong.values())
    possible = [order for order in readings if wrong[order].sum() == fewest]
    if len(readings) > 1 and fewest > 0.05 * where.sum() and not (wrong["dmy"] & wrong["mdy"]).any():
        first, second = (words[int(wrong[order].argmax())].as_py() for order in ("mdy", "dmy"))
        raise InputError(f"The dates are mixed: {first} has the day first, and {second} the month. Make them alike.")
    days = {order: full[order].days(calendars[order]) for order in possible}
    reason = "as set" if options.date_order else "the only order in which they exist"
    if any((days[order] != days[possible[0]])[where & ~wrong[order]].any() for order in possible):
        filled = {order: _fullness(days[order], calendars[order]) for order in possible}
        possible.sort(key=lambda order: -filled[order])
        if filled[possible[0]] < 0.9 or filled[possible[1]] > 0.6:
            at = int(np.argmax(where & (days[possible[0]] != days[possible[1]])))
            choices = {order: f"{DATE_ORDERS[order]}: {_spelled(full[order], at)}" for order in possible}
            raise AmbiguousInputError(f"Which date is {words[at].as_py()}?", "date_order", choices)
        reason = "the only order that gives an unbroken series"
    log.decide("Dates", f"Dates have the {DATE_ORDERS[possible[0]]}, {reason}.", assumed="unbroken" in reason)
    return readings[possible[0]]


def _spelled(parts: DateParts, at: int) -> str:
    return f"day {parts.day[at]} of month {parts.month[at]}, {parts.year[at]}"


def _fullness(days: np.ndarray, calendar: Calendar) -> float:
    """The share of the days, or of the months, between the first date and the last that are there."""
    distinct = np.unique(days[~np.isnat(days)])
    if len(distinct) < 2:
        return 0.0
    months = np.unique(month_numbers(distinct, calendar))
    is_monthly = len(months) == len(distinct) and (distinct == month_starts(months, calendar)).all()
    by_month = len(months) / (np.ptp(months) + 1) if is_monthly else 0.0
    return float(max(by_month, len(distinct) / (np.ptp(distinct).astype(int) + 1)))
