"""The date of every cell, the calendar and the time step."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from engine.arrays import Days, Ints, Mask
from engine.errors import AmbiguousInputError, InputError
from engine.reading import limits, vocabulary
from engine.reading.agencies.agency import Agency
from engine.reading.codes import combinations, looked_up, numbered
from engine.reading.date_parts import YEAR_RANGES, DateParts, calendar_of
from engine.reading.dates import minutes_of_day, parse_dates
from engine.reading.forms import matches
from engine.reading.grid import NUMBER
from engine.reading.layout import Block, Layout
from engine.reading.log import Log
from engine.reading.names import TIME_ROLES
from engine.reading.numbers import whole_numbers
from engine.reading.options import YEAR_LABELS, ReadOptions
from engine.reading.table import Table
from engine.records.calendars import CALENDAR_NAMES, MONTH_NAMES, Calendar
from engine.words import counted, listed

WATER_YEAR_START: dict[Calendar, int] = {"gregorian": 10, "solar_hijri": 7}
_LEAP_YEAR: dict[Calendar, int] = {"gregorian": 2000, "solar_hijri": 1403}


@dataclass(frozen=True, eq=False)
class RowTimes:
    """The distinct dates that the key columns give, which of them are readable, and each row's place among them."""

    parts: DateParts
    readable: Mask
    of_row: Ints
    calendar: Calendar
    water_years: bool

    def of_readable_rows(self) -> "RowTimes":
        if self.readable.all():
            return self
        of_row = (np.cumsum(self.readable) - 1)[self.of_row[self.readable[self.of_row]]]
        return replace(self, parts=self.parts.take(self.readable), readable=self.readable[self.readable], of_row=of_row)


@dataclass(frozen=True, eq=False)
class CellTimes:
    """(rows, 1) or (rows, columns). `precision` is the finest part that the dates state."""

    days: Days
    span: tuple[np.datetime64, np.datetime64]
    minutes: Ints | None
    precision: str
    year_start: int = 1

    def in_days_from(self, hour: int) -> "CellTimes":
        """Each reading under the date on which its day began."""
        assert self.minutes is not None
        timed = self.minutes >= 0
        shift, minutes = np.divmod(self.minutes - 60 * hour, 1440)
        days = self.days + shift * timed
        span = np.fmin.reduce(days, axis=None), np.fmax.reduce(days, axis=None)
        return replace(self, days=days, span=span, minutes=np.where(timed, minutes, -1))


def row_times(
    table: Table, roles: list[str], layout: Layout, agency: Agency, options: ReadOptions, log: Log
) -> RowTimes | None:
    """None if the values have no dates."""
    if not {"date", "year"} & set(roles) and layout.kind != "dates":
        if {"month", "day", "day_of_year"} & set(roles):
            raise InputError("There are months or days, but no year. Add a year column, or say which column holds it.")
        return None
    keys, of_row = _distinct_keys(table, roles, options.fill_down, log)
    calendar = options.calendar or layout.calendar
    solar_hint = calendar == "solar_hijri" or vocabulary.is_persian(" ".join(table.names[:8]))
    if layout.kind == "dates":
        calendar = calendar or calendar_of(
            parse_dates(pa.array(layout.blocks[0].labels), options, solar_hint, log).year
        )
        # The years are in the header; a leap year stands in for them here.
        parts = DateParts.of_years(np.full(of_row.max() + 1, _LEAP_YEAR[calendar]))
    else:
        position, used = numbered(keys["date" if "date" in keys else "year"], len(table.grid.words))
        words = table.grid.plain.take(used)
        if "date" not in keys and matches(words, r"^\d{1,4}(\D|$)").mean() > 0.5:
            # A format that is set for several files describes their dates, not a column of years.
            options = replace(options, date_format=None)
        parts = parse_dates(words, options, solar_hint, log).take(position)
        if agency.zero_is_unknown:
            parts = replace(parts, month=np.abs(parts.month), day=np.abs(parts.day))
        if options.calendar is None and calendar not in (None, calendar_of(parts.year)):
            raise InputError("The month names and the years belong to different calendars. Make them agree.")
        calendar = calendar or calendar_of(parts.year)
    if "month" in keys:
        parts = replace(parts, month=_months(table, keys["month"]))
    if "day" in keys:
        day = whole_numbers(table.grid, keys["day"])
        parts = replace(parts, day=day - (day == 0))
    if "day_of_year" in keys and "month" not in keys:
        parts = parts.on_day_of_year(whole_numbers(table.grid, keys["day_of_year"]), calendar)
    readable = np.ones(len(parts.year), dtype=bool)
    if "time" in keys:
        minute = _minutes(table, keys)
        # Daily rows may note a time now and then; only finer readings depend on it.
        if np.mean(minute >= 0) > 0.9 and np.ptp(minute[minute >= 0]):
            readable = minute >= 0
        parts = replace(parts, minute=minute)
    if options.calendar is None and calendar == "gregorian" and any(each.topic == "Century" for each in log.decisions):
        _ask_if_solar(parts)
    log.decide("Calendar", f"The calendar is {CALENDAR_NAMES[calendar]}.")
    low, high = YEAR_RANGES[calendar]
    readable &= (parts.year >= low) & (parts.year <= high) & (parts.month >= 0) & (parts.month <= 12)
    readable &= (parts.day >= 0) & (parts.day <= 31)
    for part in (parts.month, parts.day):
        # A lone year among full dates is a damaged date or a yearly total.
        if 2 * np.count_nonzero(part[readable]) > readable.sum():
            readable &= part > 0
    named_water = "year" in roles and bool(vocabulary.WATER & set(vocabulary.tokens(table.names[roles.index("year")])))
    told_water = "year" in roles and options.year_label is not None
    return RowTimes(parts, readable, of_row, calendar, named_water or told_water)


def _ask_if_solar(parts: DateParts) -> None:
    """Two-digit years do not show their calendar, but a 31st of the second month does."""
    dated = (parts.year > 0) & (parts.month >= 1) & (parts.month <= 12) & (parts.day >= 1) & (parts.day <= 31)
    only_solar = dated & ~parts.exists("gregorian")
    if only_solar.sum() > 1 and not (dated & (parts.month > 6) & (parts.day == 31)).any():
        at = only_solar.argmax()
        question = f"Month {parts.month[at]} has a day {parts.day[at]}, as in Solar Hijri. Which calendar is this?"
        raise AmbiguousInputError(question, "calendar", dict(reversed(CALENDAR_NAMES.items())))


def _distinct_keys(table: Table, roles: list[str], fill_down: bool | None, log: Log) -> tuple[dict[str, Ints], Ints]:
    """The distinct combinations of the time columns, and each row's: a network repeats every date for each station."""
    columns = {role: table.cells[:, j] for j, role in enumerate(roles) if role in TIME_ROLES}
    for role in ("year", "month") if "day" in columns else ("year",):
        if role in columns and repeats_downward(columns[role], fill_down):
            columns[role] = filled_down(columns[role], table.label(roles.index(role)), log)
    if len(columns) == 1:
        of_row, used = numbered(next(iter(columns.values())), len(table.grid.words))
        return dict.fromkeys(columns, used), of_row
    of_row, example = combinations(columns.values(), len(table.cells), len(table.grid.words))
    return {role: codes[example] for role, codes in columns.items()}, of_row


def repeats_downward(codes: Ints, told: bool | None) -> bool:
    """A few blanks are more likely to be slips."""
    return bool(np.mean(codes == 0) > (0 if told else 0.4)) and told is not False


def filled_down(codes: Ints, label: str, log: Log) -> Ints:
    """Merged cells, and labels written only where they change, leave blanks that mean "the same"."""
    log.repair("Blank cells", f"Blank cells of {label} repeat the one above.")
    return codes[np.maximum.accumulate(np.where(codes > 0, np.arange(len(codes)), 0))]


def _months(table: Table, codes: Ints) -> Ints:
    numbers, used = whole_numbers(table.grid, codes), table.grid.distinct(codes)
    named = np.full(len(table.grid.words), -1)
    named[used[:200]] = [(vocabulary.month_named(text) or (-1,))[0] for text in table.grid.texts(used[:200])]
    return np.where(numbers > 0, numbers, named[codes])


def _minutes(table: Table, keys: dict[str, Ints]) -> Ints:
    codes = keys["time"]
    used, lookup = table.grid.distinct(codes), np.zeros(len(table.grid.words), dtype=int)
    lookup[used] = minutes_of_day(table.grid.plain.take(used))
    extra = np.maximum(whole_numbers(table.grid, keys["minute"]), 0) if "minute" in keys else 0
    return np.where(lookup[codes] >= 0, lookup[codes] + extra, -1)


def rows_to_use(table: Table, roles: list[str], layout: Layout, times: RowTimes | None, skip: bool, log: Log) -> Mask:
    """Pass over totals and footnotes. Any other row with values but no date stops the reading, unless `skip`."""
    columns = [j for block in layout.blocks for j in block.columns]
    keys = [j for j, role in enumerate(roles) if role in TIME_ROLES]
    labels = [j for j in range(min(len(roles), 8)) if j not in columns or j == 0]
    if times is None:
        usable = ~_summary_rows(table, labels, np.arange(len(table.cells)))
        if "station" in roles:
            # A name on three rows in a row is a station's, even if it is La Media.
            names = table.cells[:, roles.index("station")]
            repeated = names[2:][(names[2:] == names[1:-1]) & (names[2:] == names[:-2])]
            others = [j for j in labels if roles[j] not in ("station", "name")]
            usable |= np.isin(names, repeated) & ~_summary_rows(table, others, np.arange(len(names)))
    else:
        usable = np.ones(len(table.cells), dtype=bool) if times.readable.all() else times.readable[times.of_row]
    if usable.all():
        return usable
    doubtful = np.flatnonzero(~usable)
    has_values = (table.grid.kinds[table.cells[doubtful][:, columns]] == NUMBER).any(axis=1)
    after_last = doubtful > np.flatnonzero(usable).max(initial=0)
    has_digits = np.zeros(len(doubtful), dtype=bool)
    for j in keys:
        has_digits |= table.only(~usable).matching(j, r"^\W*\d")
    unexplained = has_values & ~_summary_rows(table, labels, doubtful)
    bad = doubtful[unexplained & ~(after_last & ~has_digits)]
    if not usable.any() or (len(bad) and not skip):
        first = bad[0] if len(bad) else 0
        _refuse_row(
            table, keys, first, len(bad), may_skip=len(bad) <= max(3, 0.05 * len(usable)) and bool(usable.any())
        )
    dropped, passed = doubtful[unexplained], doubtful[~unexplained]
    if len(dropped):
        log.warnings.append(
            f"Left out {counted(len(dropped), 'row')} without a readable date: line {listed(table.lines[dropped])}."
        )
    if len(passed):
        log.repairs.append(
            f"Passed over {counted(len(passed), 'row')} of totals or text: line {listed(table.lines[passed])}."
        )
    return usable


def _summary_rows(table: Table, columns: list[int], rows: Ints) -> Mask:
    cells = table.cells[rows][:, columns]
    used, is_summary = table.grid.distinct(cells), np.zeros(len(table.grid.words), dtype=bool)
    used = used[table.grid.kinds[used] > NUMBER][:5000]
    words = vocabulary.SUMMARY | vocabulary.HIGHEST | vocabulary.LOWEST
    is_summary[used] = [bool(words & set(vocabulary.tokens(text))) for text in table.grid.texts(used)]
    return np.asarray(is_summary[cells].any(axis=1))


def _refuse_row(table: Table, keys: list[int], row: int, count: int, may_skip: bool) -> None:
    shown = " ".join(table.text(row, j) for j in keys).strip()[:60]
    fault = f'"{shown}" is not a date that Farin can read' if shown else "there are values but no date"
    others = f" ({counted(count - 1, 'more row')} like it)" if count > 1 else ""
    message = (
        f"Line {table.lines[row]:,}: {fault}{others}. Years run from 1600 to 2300, or 1200 to 1500 in Solar Hijri."
    )
    if may_skip:
        raise AmbiguousInputError(
            f"{message} Correct the file, or leave such rows out.", "skip_bad_rows", {True: "leave them out"}
        )
    raise InputError(f"{message} Write dates like 2001-12-31, or set their format, the calendar or the columns' roles.")


def cell_times(
    table: Table, times: RowTimes, layout: Layout, block: Block, options: ReadOptions, log: Log
) -> CellTimes:
    """NaT marks cells for which the calendar has no day, such as 30 February."""
    parts, calendar, labels = times.parts.take((slice(None), None)), times.calendar, np.array(block.labels)[None]
    if layout.kind == "dates":
        across = parse_dates(pa.array(block.labels), options, calendar == "solar_hijri", log).take(None)
        if not across.exists(calendar).all():
            raise InputError(
                f"The column {block.labels[int(np.argmin(across.exists(calendar)))]} is not a year or a date."
            )
        month, day = np.maximum(across.month, parts.month), np.maximum(across.day, parts.day)
        parts = replace(across, month=month, day=day)
    elif layout.kind == "months":
        parts = replace(parts, month=labels, day=parts.day * (np.ptp(parts.day) > 0))
    elif layout.kind == "days":
        parts = replace(parts, day=labels)
    elif layout.kind == "hours":
        parts = replace(parts, minute=labels * 60)
    precision = "day" if parts.day.any() else "month" if parts.month.any() else "year"
    if precision == "day" and not parts.month.any():
        raise InputError("There are days, but no month. Add a month column, or say which column holds it.")
    parts, year_start = _in_calendar_years(parts, times, layout, block, precision, options, log)
    _require_span(table, parts.year, times.of_row)
    minutes, stated = None, parts.minute[parts.minute >= 0]
    # One time of day on every row is only the hour of the daily reading.
    if len(stated) and np.ptp(stated):
        minutes = parts.minute if layout.kind == "hours" else _by_row(parts.minute, times.of_row)
    days = parts.days(calendar)
    span = np.fmin.reduce(days, axis=None), np.fmax.reduce(days, axis=None)
    return CellTimes(_by_row(days, times.of_row), span, minutes, precision, year_start)


def _by_row(by_date: np.ndarray, of_row: Ints) -> np.ndarray:
    return looked_up(by_date[:, 0], of_row)[:, None] if by_date.shape[1] == 1 else by_date[of_row]


def _in_calendar_years(
    parts: DateParts, times: RowTimes, layout: Layout, block: Block, precision: str, options: ReadOptions, log: Log
) -> tuple[DateParts, int]:
    """Rows labelled by water year hold months of two calendar years."""
    two_years, calendar = bool(parts.two_years.any()), times.calendar
    in_order = layout.kind == "months" and (np.diff(block.labels) < 0).sum() == 1
    is_named = not in_order and (two_years or (times.water_years and layout.kind != "months"))
    start = int(block.labels[0]) if in_order else WATER_YEAR_START[calendar] if is_named else 1
    if start != 1 or precision == "year" or times.water_years:
        start = options.year_start or start
    if start == 1:
        return parts, 1
    label = "start" if two_years else options.year_label or ("end" if precision == "year" else None)
    if label is None:
        year = int(parts.year.flat[0])
        choices = {
            key: f"{MONTH_NAMES[calendar][start - 1]} {year - (key == 'end')}, named by {text}"
            for key, text in YEAR_LABELS.items()
        }
        raise AmbiguousInputError(
            f"These are water years. When does the one labelled {year} begin?", "year_label", choices
        )
    named_by = "" if two_years else f", and are named by {YEAR_LABELS[label]}"
    log.decide(
        "Years",
        f"Water years are taken to start in {MONTH_NAMES[calendar][start - 1]}{named_by}.",
        assumed=(is_named and not options.year_start) or not (two_years or options.year_label),
    )
    first_year = parts.year - (label == "end")
    if precision == "year":
        return replace(parts, year=first_year, month=np.full_like(first_year, start)), start
    return replace(parts, year=first_year + (parts.month < start)), start


def _require_span(table: Table, years: Ints, of_row: Ints) -> None:
    if np.ptp(years) >= limits.MOST_YEARS:
        farthest = np.unravel_index(np.abs(years - np.median(years)).argmax(), years.shape)
        raise limits.LimitError(
            f"The dates run from {years.min()} to {years.max()}, past the limit of {limits.MOST_YEARS} years. "
            f"Check the year {years[farthest]} on line {table.lines[np.argmax(of_row == farthest[0])]:,}."
        )
