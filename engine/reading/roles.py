"""The role of each column: from the user, the agency, its name, and last from what it holds."""

from collections.abc import Mapping

import numpy as np

from engine.arrays import Ints
from engine.errors import InputError, require_one_of
from engine.reading import vocabulary
from engine.reading.agencies.agency import Agency
from engine.reading.codes import combinations, numbered, sorted_distinct
from engine.reading.date_parts import YEAR_RANGES
from engine.reading.forms import matches
from engine.reading.grid import DATE, EMPTY, MISSING, NUMBER, TEXT
from engine.reading.names import OTHER_ROLES, PLACE_ROLES, TIME_ROLES, meaning
from engine.reading.numbers import whole_numbers
from engine.reading.table import Table
from engine.records.variables import KNOWN_VARIABLES
from engine.words import listed

ROLES = (*TIME_ROLES, *PLACE_ROLES, *KNOWN_VARIABLES, *OTHER_ROLES)
MEASURED = ("", "value", "other", *KNOWN_VARIABLES)

_FULL_DATE = r"\d{4}|\d+\D+\w+\D+\d+"
_COMPACT_DATE = r"^(1[2-9]|2[0-2])\d\d(0[1-9]|1[0-2])([0-3]\d(\d\d){0,3})?$"
_UNIX_TIME = r"^-?\d{8,11}0(000)?$"
_LETTERS = ({"y": "year", "m": "month", "d": "day"}, {"y": "year", "m": "month"}, {"x": "lon", "y": "lat"})


class _Contents:
    """What a sample of each column's cells looks like."""

    def __init__(self, table: Table) -> None:
        self.table, self.kinds = table, table.grid.kinds[table.sample]
        self.filled = (self.kinds != EMPTY) & (self.kinds != MISSING)

    def codes(self, column: int) -> Ints:
        return self.table.sample[self.filled[:, column], column]

    def is_mostly(self, column: int, kind: int) -> bool:
        return bool(2 * np.sum(self.kinds[:, column] == kind) > self.filled[:, column].sum())

    def mostly_matches(self, column: int, pattern: str) -> bool:
        return bool(
            2 * matches(self.table.grid.plain.take(self.codes(column)), pattern).sum() > self.filled[:, column].sum()
        )

    def holds_text(self, column: int) -> bool:
        """Marks of a trace stand among amounts, so they count for neither side."""
        if not self.filled[:, column].any() or self.is_mostly(column, NUMBER):
            return False
        traces = sum(text.casefold() in vocabulary.TRACE_WORDS for text in self.table.grid.texts(self.codes(column)))
        return bool(2 * np.sum(self.kinds[:, column] == NUMBER) <= self.filled[:, column].sum() - traces)

    def holds_dates(self, column: int) -> bool:
        return self.is_mostly(column, DATE) and self.mostly_matches(column, _FULL_DATE)

    def holds_times(self, column: int) -> bool:
        compact = self.mostly_matches(column, _COMPACT_DATE) and self.counts_up(column, (1,))
        return compact or self.holds_dates(column)

    def whole_between(self, column: int, low: int, high: int) -> bool:
        numbers = whole_numbers(self.table.grid, self.codes(column))
        return len(numbers) > 0 and bool(np.mean((numbers >= low) & (numbers <= high)) >= 0.75)

    def counts_up(self, column: int, steps: tuple[int, ...] = (0, 1)) -> bool:
        changes = np.diff(whole_numbers(self.table.grid, self.table.cells[:400, column]))
        return len(changes) == 0 or max(np.isin(changes, steps).mean(), np.isin(-changes, steps).mean()) > 0.6

    def holds_years(self, column: int) -> bool:
        return self.whole_between(column, YEAR_RANGES["solar_hijri"][0], 2100) and self.counts_up(column)

    def holds_months(self, column: int) -> bool:
        named = [vocabulary.month_named(text) for text in self.table.grid.texts(self.codes(column)[:30])]
        return 2 * sum(map(bool, named)) > len(named) or (self.whole_between(column, 1, 12) and self.counts_up(column))

    def holds_labels(self, column: int) -> bool:
        """Text or whole numbers, or anything that stays the same from row to row; but not the zeros of dry days."""
        words = self.table.grid.plain.take(self.codes(column))
        dry = matches(words, r"(?i)^(0([.,]0*)?|t|tr|trace)$")
        if not len(words) or (dry.mean() > 0.1 and len(np.unique(self.table.cells[:, column])) > 10) or dry.all():
            return False
        head = self.table.cells[:400, column]
        steady = np.sum(head[1:] == head[:-1]) / len(head)
        return bool(matches(words, r"^-?\d*[.,]\d*[1-9]\d*$").mean() < 0.05 or (steady > 0.9 and not dry.any()))


def chosen_roles(chosen: Mapping[str, str], *namings: list[str]) -> dict[int, str]:
    """The user's role for each column, by the first of its names that has one, or else by its position."""
    found = (
        next(filter(None, map(chosen.get, (*names, f"column {j + 1}"))), None)
        for j, names in enumerate(zip(*namings, strict=True))
    )
    return {j: role for j, role in enumerate(found) if role}


def assign_roles(table: Table, agency: Agency, chosen: Mapping[str, str]) -> tuple[list[str], set[int]]:
    """A role for each column (empty for numbers of unknown meaning), and the columns whose role was given."""
    labels = [table.label(j) for j in range(len(table.names))]
    for wanted in chosen.values():
        require_one_of("column role", wanted, ROLES)
    given = chosen_roles(chosen, table.headings, labels)
    known = {j: agency.roles.get(label, agency.other_columns) for j, label in enumerate(labels)}
    fixed = {
        j: role for j, role in known.items() if role and (role not in given.values() or role in ("ignore", "other"))
    }
    fixed |= given
    contents = _Contents(table)
    roles = [fixed.get(j) or _by_name(table, j, contents) for j in range(len(labels))]
    _read_letters(table, roles, fixed)
    if not set(roles) & {"date", "year"}:
        _find_time_by_content(roles, fixed, contents)
    _keep_one_of_each(table, roles, fixed)
    if "station" not in roles:
        _find_station(table, roles, fixed, contents)
    for j, role in enumerate(roles):
        is_stray = not table.names[j] and table.has_header and (j == 0 or not contents.filled[:, j].any())
        is_text = role in ("", "other") and contents.holds_text(j)
        if (
            j not in fixed
            and role in MEASURED
            and (is_stray or is_text or not (table.names[j] or table.cells[:, j].any()))
        ):
            roles[j] = "ignore"
    return [role or "" for role in roles], set(fixed)


def _by_name(table: Table, j: int, contents: _Contents) -> str:
    name = table.names[j]
    found = meaning(name)
    role = found.role
    if (
        role in TIME_ROLES
        and contents.holds_dates(j)
        and not (role == "year" and contents.mostly_matches(j, r"^\d+\D\d+$"))
    ):
        return "date"
    if role in ("date", "time", "day", "month") and contents.mostly_matches(j, _COMPACT_DATE):
        return "date"
    if role == "time" and contents.mostly_matches(j, _UNIX_TIME):
        return "date"
    if role in ("station", "name") and j == 0 and table.column_facts and contents.holds_times(j):
        # The corner's word labels the row of station ids, not the column under it.
        return "date"
    if role == "date":
        if contents.whole_between(j, 1, 31) and any(meaning(other).role == "month" for other in table.names):
            return "day"
        if contents.is_mostly(j, NUMBER) and not contents.mostly_matches(j, r"^\d{4,}(\.0+)?$"):
            return "value" if vocabulary.tokens(name) == ("data",) else "date"
        has_year = any(meaning(other).role == "year" for other in table.names)
        return (
            "ignore"
            if has_year and not (contents.mostly_matches(j, _FULL_DATE) and table.cells[:, j].all())
            else "date"
        )
    if role in ("station", "name") and not contents.holds_labels(j):
        return ""
    if role == "station" and found.rest and contents.is_mostly(j, NUMBER) and not contents.counts_up(j, (0,)):
        return ""
    if (
        role == "elev"
        and not contents.counts_up(j, (0,))
        and not any(meaning(other).role in PLACE_ROLES[:4] for other in table.names)
    ):
        return "other"
    if role == "element" and not contents.is_mostly(j, TEXT):
        return ""
    return role


def _read_letters(table: Table, roles: list[str], fixed: Mapping[int, str]) -> None:
    """Names such as Y, M, D or MM mean something only in company."""
    lower = [name.casefold() for name in table.names]
    for letters in _LETTERS:
        columns = [lower.index(letter) for letter in letters if letter in lower]
        if len(columns) == len(letters) and not any(j in fixed or roles[j] in TIME_ROLES for j in columns):
            for j in columns:
                roles[j] = letters[lower[j]]
    for j, name in enumerate(lower[:-1]):
        if name in ("mm", "m") and j not in fixed and "month" not in roles and "year" in roles[max(j - 1, 0) : j + 2]:
            roles[j] = "month" if "day" in roles or name == "mm" else roles[j]


def _find_time_by_content(roles: list[str], fixed: Mapping[int, str], contents: _Contents) -> None:
    free = [
        j
        for j, role in enumerate(roles[:8])
        if j not in fixed and role in ("", "value", "other", "time", *KNOWN_VARIABLES)
    ]
    for j in free:
        if contents.holds_dates(j) or (
            len(roles) > 1 and contents.mostly_matches(j, _COMPACT_DATE) and not contents.counts_up(j, (0,))
        ):
            roles[j] = "date"
            if j + 1 in free and contents.mostly_matches(j + 1, r"^\d\d?:\d\d"):
                roles[j + 1] = "time"
            return
    free = [j for j in free if not roles[j]]
    years = [j for j in free if contents.holds_years(j) or contents.mostly_matches(j, r"^\d{4}[-/]\d\d(\d\d)?$")]
    varying = [j for j in years if not contents.counts_up(j, (0,)) or len(np.unique(contents.codes(j))) > 1]
    if not years or len(roles) < 2:
        return
    year = (varying or years)[0] if len(years) < 2 or years[1] != years[0] + 1 else years[1]
    roles[year] = "year"
    if contents.counts_up(year, (1,)):
        return
    for month, day in ((year + 1, year + 2), (year - 1, year - 2), (year - 2, year - 1)):
        if (
            month in free
            and contents.holds_months(month)
            and not (day in free and not contents.whole_between(month, 1, 12))
        ):
            is_day = (
                day in free
                and day < len(roles) - 1
                and contents.whole_between(day, 1, 31)
                and contents.counts_up(day, (1,))
            )
            if is_day or month > year or day not in free:
                roles[month] = "month"
                roles[day if is_day else month] = "day" if is_day else "month"
                return
    if (
        year + 1 in free
        and year + 2 < len(roles)
        and contents.whole_between(year + 1, 1, 366)
        and contents.counts_up(year + 1, (1,))
    ):
        roles[year + 1] = "day_of_year"


def _keep_one_of_each(table: Table, roles: list[str], fixed: Mapping[int, str]) -> None:
    for role in (*TIME_ROLES, *PLACE_ROLES, "element", "unit", "period"):
        rivals = sorted(
            (j for j, each in enumerate(roles) if each == role),
            key=lambda j: (j not in fixed, meaning(table.names[j]).role != role, meaning(table.names[j]).rank),
        )
        for j in rivals[1:]:
            same_name = vocabulary.tokens(table.names[j])[:1] == vocabulary.tokens(table.names[rivals[0]])[:1]
            values_between = any(each in MEASURED for each in roles[rivals[0] : j])
            if (
                role in ("date", "year")
                and same_name
                and values_between
                and (table.cells[:, j] != table.cells[:, rivals[0]]).any()
            ):
                raise InputError(
                    f"Columns {listed([rivals[0] + 1, j + 1])} both hold the {role}, so tables stand side by side. "
                    "Put them under each other, or give each its own sheet."
                )
            roles[j] = "ignore"
    if "date" in roles:
        superseded = ("year", "month", "day", "day_of_year")
        from_parts = any(fixed.get(j) in superseded for j in fixed) and fixed.get(roles.index("date")) != "date"
        for j, role in enumerate(roles):
            if role in (("date",) if from_parts else superseded) and j not in fixed:
                roles[j] = "ignore"


def _find_station(table: Table, roles: list[str], fixed: Mapping[int, str], contents: _Contents) -> None:
    """The name; or, where dates repeat, the first column of labels that tells their rows apart."""
    if "name" in roles:
        roles[roles.index("name")] = "station"
        return
    keys = [j for j, role in enumerate(roles) if role in (*TIME_ROLES, "element")]
    labels = [j for j, role in enumerate(roles[:6]) if not role and j not in fixed and contents.holds_labels(j)]
    if not keys or not labels:
        return
    rows, size = len(table.cells), len(table.grid.words)
    of_row, times = combinations((table.cells[:, j] for j in keys), rows, size)
    repeats = rows - len(times)
    for j in labels:
        label, names = numbered(table.cells[:, j], size)
        leads = not table.has_header and j < keys[0] and len(names) <= max(1, rows // 10)
        may_separate = repeats > 0.2 * rows and len(names) <= rows / 2
        if leads or (
            may_separate and rows - len(sorted_distinct(label * np.int64(len(times)) + of_row)) < repeats / 10
        ):
            roles[j] = "station"
            return
