"""Find the table in a grid: its header, the titles above it and the rows of values."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from engine.arrays import Ints, Mask
from engine.errors import InputError
from engine.reading import limits, vocabulary
from engine.reading.codes import tally
from engine.reading.forms import matches
from engine.reading.grid import DATE, EMPTY, MISSING, NUMBER, TEXT, Grid
from engine.reading.log import Log
from engine.reading.names import PLACE_ROLES, TIME_ROLES, meaning
from engine.reading.text import COMMENT_MARKS
from engine.reading.units import is_unit_label
from engine.words import listed

_HEAD_ROWS = 1000
_SAMPLE_ROWS = 2000
_COMMENT = r"^(#($|[^NDVR])|//)"


@dataclass(frozen=True, eq=False)
class Table:
    """
    Attributes
    ----------
    names
        Empty where a column has none.
    above
        The cells of the rows above the header.
    column_facts
        Rows of the header that give each column's station, name, lat, lon or elev.
    """

    grid: Grid
    names: list[str]
    cells: Ints
    lines: Ints
    above: list[list[str]] = field(default_factory=list)
    column_facts: dict[str, list[str]] = field(default_factory=dict)

    @cached_property
    def _tallies(self) -> dict[tuple[int, ...], tuple[Ints, Ints]]:
        return {}

    @property
    def has_header(self) -> bool:
        return any(self.names)

    @cached_property
    def titles(self) -> list[str]:
        return [", ".join(filter(None, row))[: limits.LONGEST_TITLE] for row in self.above]

    @cached_property
    def sample(self) -> Ints:
        """Rows from all over the table, for judging what its columns hold."""
        if len(self.cells) <= _SAMPLE_ROWS:
            return self.cells
        return self.cells[np.sort(np.random.default_rng(0).choice(len(self.cells), _SAMPLE_ROWS, replace=False))]

    def label(self, column: int) -> str:
        return self.names[column] or f"column {column + 1}"

    @cached_property
    def headings(self) -> list[str]:
        """The labels, made distinct by the column's number where a name repeats."""
        uses = Counter(self.names)
        return [
            f"{name} (column {j + 1})" if name and uses[name] > 1 else self.label(j)
            for j, name in enumerate(self.names)
        ]

    def column(self, name: str) -> int | None:
        return self.names.index(name) if name in self.names else None

    def block(self, columns: list[int]) -> Ints:
        """The cells of these columns; not a copy, if they stand side by side."""
        first = columns[0]
        adjacent = columns == list(range(first, first + len(columns)))
        return self.cells[:, first : first + len(columns)] if adjacent else self.cells[:, columns]

    def words_in(self, columns: list[int]) -> tuple[Ints, Ints]:
        """The codes that stand in these columns, and how often each does."""
        if tuple(columns) not in self._tallies:
            counts = tally(self.block(columns), len(self.grid.words))
            self._tallies[tuple(columns)] = np.flatnonzero(counts), counts[counts > 0]
        return self._tallies[tuple(columns)]

    def text(self, row: int, column: int) -> str:
        return self.grid.words[self.cells[row, column]].as_py()

    def matching(self, column: int, pattern: str) -> Mask:
        used, found = self.grid.distinct(self.cells[:, column]), np.zeros(len(self.grid.words), dtype=bool)
        found[used] = matches(self.grid.plain.take(used), pattern)
        return found[self.cells[:, column]] if found.any() else np.zeros(len(self.cells), dtype=bool)

    def only(self, rows: Mask) -> "Table":
        return self if rows.all() else replace(self, cells=self.cells[rows], lines=self.lines[rows])


def find_table(grid: Grid, header_line: int | None, first_line: int | None, log: Log) -> Table:
    is_unbroken = grid.codes[:, 0].all()
    filled = np.arange(len(grid.codes), dtype=np.int32) if is_unbroken else np.flatnonzero(grid.codes.any(axis=1))
    if not len(filled):
        raise InputError("The file is empty.")
    head = filled[:_HEAD_ROWS]
    kinds = grid.kinds[grid.codes[head]]
    first = _first_values(grid, head, kinds)
    if first_line is not None:
        told = int(np.searchsorted(grid.lines[filled], first_line))
        if told == len(filled):
            raise InputError(f"There are no values from line {first_line:,} on.")
        first = min(first, told)
    if first == len(head):
        raise InputError("No rows of values were found under the header.")
    rows = [_uncommented(grid.texts(grid.codes[row])) for row in head[: first + 1]]
    if header_line is None:
        header = _choose_header(rows, first, np.median((kinds[first:] != EMPTY).sum(axis=1)))
    elif header_line and header_line not in grid.lines[head]:
        raise InputError(f"Line {header_line} is empty or past the start of the table, so it cannot be the header.")
    else:
        header = int(np.searchsorted(grid.lines[head], header_line)) if header_line else None
        first = max(first, 0 if header is None else header + 1)
        rows = [_uncommented(grid.texts(grid.codes[row])) for row in head[: first + 1]]

    facts: dict[str, list[str]]
    names, facts, start = [""] * grid.codes.shape[1], {}, first
    if header is not None:
        names, facts, start = _read_header(rows, header, first)
    if first_line is not None:
        start = told
    where = "There is no header" if header is None else f"The header is on line {grid.lines[head[header]]}"
    if start >= len(filled):
        raise InputError(f"{where}, and there are no rows of values under it.")
    # Line 0 holds names that an agency's layout supplies.
    if header is None or grid.lines[head[header]]:
        log.decide("Header", f"{where}; the values start on line {grid.lines[filled[start]]}.")
    body = filled[start:]
    chosen = slice(body[0], body[-1] + 1) if body[-1] - body[0] + 1 == len(body) else body
    table = Table(
        grid, names, grid.codes[chosen], grid.lines[chosen], rows[: first if header is None else header], facts
    )
    table = _without_asides(table, None if header is None else grid.codes[head[header]], log)
    return _with_matching_width(table) if header is not None else table


def _uncommented(row: list[str]) -> list[str]:
    first, *others = (cell[: limits.LONGEST_TITLE] for cell in row)
    return [first.lstrip("#%!/ ") if first.startswith(COMMENT_MARKS) else first, *others]


def _first_values(grid: Grid, head: Ints, kinds: Ints) -> int:
    """The first row that has dates or numbers where the later rows have them."""
    numeric = np.flatnonzero(np.isin(kinds, (NUMBER, DATE)).any(axis=1))
    if not len(numeric):
        raise InputError("No rows of numbers were found. Check that this is the right file, and its separator.")
    later = kinds[numeric[len(numeric) // 3 :]]
    dated, counted_in = (later == DATE).mean(axis=0) >= 0.5, (later == NUMBER).mean(axis=0) >= 0.5
    if dated.any():
        fits = kinds[:, dated.argmax()] == DATE
    elif counted_in.any():
        leading = np.flatnonzero(counted_in)[:3]
        fits = (kinds[:, leading[0]] == NUMBER) & ((kinds[:, leading[1:]] != TEXT).any(axis=1) | (len(leading) < 2))
        fits &= (kinds != EMPTY).sum(axis=1) >= min(2, (later != EMPTY).sum(axis=1).min())
    else:
        fits = np.isin(np.arange(len(head)), numeric)
    for row in np.flatnonzero(fits):
        cells = grid.texts(grid.codes[head[row]])
        if not cells[0].startswith(COMMENT_MARKS) and not _heads_columns(cells, kinds[row]):
            first = _past_station_facts(grid, head, kinds, fits, int(row))
            while not dated.any() and first and _holds_marks(grid, head, first - 1):
                first -= 1
            return first
    return len(head)


def _holds_marks(grid: Grid, head: Ints, at: int) -> bool:
    """Undated values may begin with NA, or with a trace. A lone T is a name, unless rain is named above."""
    codes, others = grid.codes[head[at]][grid.codes[head[at]] > 0], grid.codes[np.delete(head, at)]
    under_rain = at > 0 and any(meaning(text).role == "prcp" for text in grid.texts(grid.codes[head[at - 1]]))
    return all(
        (kind == MISSING and not re.fullmatch(r"[-_*.]{3,}", text))
        or (text.casefold() in vocabulary.TRACE_WORDS and (under_rain or code in others))
        or (kind == NUMBER and place > 0)
        for place, (code, kind, text) in enumerate(zip(codes, grid.kinds[codes], grid.texts(codes), strict=True))
    )


def _past_station_facts(grid: Grid, head: Ints, kinds: Ints, fits: Mask, first: int) -> int:
    """One row of numbers just above the only header that names a time describes the station; it is no observation."""

    def names_time(row: int) -> bool:
        roles = (meaning(cell).role for cell in grid.texts(grid.codes[head[row]]) if len(cell) < 40)
        return not np.isin(kinds[row], (NUMBER, DATE)).any() and any(role in TIME_ROLES for role in roles)

    following = first + 1 + int(fits[first + 1 :].argmax()) if fits[first + 1 :].any() else first
    if any(map(names_time, range(first + 1, following))) and not any(map(names_time, range(first))):
        return following
    return first


def _heads_columns(cells: list[str], kinds: Ints) -> bool:
    """A header can be mostly numbers: years, days of the month, station numbers."""
    corner = meaning(next(filter(None, cells)))
    is_labelled = corner.role in (*TIME_ROLES, "station", "lat", "lon", "elev") and not corner.rest
    return is_labelled or (kinds == DATE).sum() >= 6 or _counts_years(cells)


def _counts_years(cells: list[str]) -> bool:
    years = np.array([int(cell) for cell in cells if len(cell) == 4 and cell.isdecimal()])
    return len(years) >= 3 and len(years) >= sum(map(bool, cells)) - 6 and np.mean(np.abs(np.diff(years)) == 1) > 0.8


def _choose_header(rows: list[list[str]], first: int, usual_width: float) -> int | None:
    """Of the wide rows above the values, the last of those that name the most."""
    best, best_score = None, (False, -1.0)
    for number, row in enumerate(rows[:first]):
        cells = [cell for cell in row if cell]
        if len(cells) < min(usual_width, max(2, usual_width / 2)) and not (usual_width == 2 and not row[0] and cells):
            continue
        if _states_a_fact(cells):
            continue
        roles = [] if _is_subheader(cells) else [meaning(cell).role for cell in cells if len(cell) < 80]
        named = sum(map(bool, roles)) + sum(bool(vocabulary.month_named(cell)) for cell in cells)
        is_aside = _is_subheader(row) or roles[:1] in (["lat"], ["lon"], ["elev"], ["name"])
        score = (bool(set(roles) & set(TIME_ROLES)), named - 1.5 * is_aside if named or is_aside else 0.0)
        if score >= best_score or best is None:
            best, best_score = number, score
    return best


def _states_a_fact(cells: list[str]) -> bool:
    """A line such as "Unit: mm" or "Station : 9048"."""
    labelled = cells[1:2] == [":"] or (len(cells) == 2 and cells[0].endswith(":") and not cells[1].endswith(":"))
    return labelled and meaning(cells[0]).role not in TIME_ROLES


def _is_subheader(row: list[str]) -> bool:
    """Units, rules, date patterns or field widths."""
    cells = [cell for cell in row if cell]
    return all(
        is_unit_label(cell) or not cell.strip("-=_") or (cell[:-1].isdigit() and cell[-1] in "sdn") for cell in cells
    )


def _read_header(rows: list[list[str]], header: int, first: int) -> tuple[list[str], dict[str, list[str]], int]:
    """The names, any rows of facts about the columns, and the first row of values."""
    names, facts, start = [" ".join(name.split()) for name in rows[header]], {}, first
    if header and any(names[1:]) and _is_subheader(names[1:]) and not rows[header - 1][0]:
        # The quantities stand above their units, which share a row with the date's name.
        over = zip(rows[header - 1], names, strict=True)
        names = [f"{quantity} ({unit.strip('()[]')})" if quantity and unit else unit for quantity, unit in over]
    width = max((j + 1 for row in (rows[header], rows[-1]) for j, cell in enumerate(row) if cell), default=0)
    for number in range(max(header - 6, 0), first):
        row = rows[number]
        role = meaning(row[0]).role
        if (
            number != header
            and role in PLACE_ROLES
            and sum(map(bool, row)) > (1 if number > header else 2)
            and not any(row[width:])
            and not _states_a_fact(row)
            and meaning(row[1]).role in ("", "station")
        ):
            facts[role] = row
        elif number > header and _is_subheader(row):
            names = [
                f"{name} ({cell.strip('()[]')})"
                if is_unit_label(cell) and cell.strip("()[]- ") and _is_measured(name)
                else name
                for name, cell in zip(names, row, strict=True)
            ]
        elif (
            number > header
            and not any(cell[:1].isdigit() or cell[:1] == "-" for cell in row)
            and sum(map(bool, row)) > 1
            and number == header + 1
        ):
            names = _with_second_row(names, row, facts)
        elif number > header:
            start = number
            break
    repeated = len(set(filter(None, names))) < sum(map(bool, names))
    if repeated and header and "station" not in facts and sum(map(bool, rows[header - 1][1:])) > 1:
        facts["station"] = _filled_rightward(rows[header - 1])
    return names, facts, start


def _is_measured(name: str) -> bool:
    return meaning(name).role not in (*TIME_ROLES, "station", "name")


def _with_second_row(names: list[str], row: list[str], facts: dict[str, list[str]]) -> list[str]:
    """Stations over variables, variables over stations, or one name broken over two rows."""
    upper = _filled_rightward(names)
    measured = [j for j, cell in enumerate(row) if cell and _is_measured(upper[j])]
    if measured and not any(meaning(upper[j]).role for j in measured) and all(meaning(row[j]).role for j in measured):
        facts["station"] = upper
        return [row[j] if j in measured else name for j, name in enumerate(names)]
    return [f"{upper[j]} {row[j]}".strip() if j in measured else name or row[j] for j, name in enumerate(names)]


def _filled_rightward(row: list[str]) -> list[str]:
    filled = list(row)
    for j in range(1, len(row)):
        filled[j] = row[j] or filled[j - 1]
    return filled


def _without_asides(table: Table, header_codes: Ints | None, log: Log) -> Table:
    # In a lone column, a row of dashes is a missing value.
    aside = table.matching(0, _COMMENT if table.cells.shape[1] == 1 else rf"{_COMMENT}|^[-=_]{{3,}}$")
    if header_codes is not None:
        lead = np.flatnonzero(header_codes)[:2]
        starts_alike = table.cells[:, lead[0]] == header_codes[lead[0]]
        aside |= starts_alike & (table.cells[:, lead[-1]] == header_codes[lead[-1]])
        again = np.flatnonzero(aside & starts_alike)
        changed = again[(table.cells[again] != header_codes).any(axis=1)]
        if len(changed):
            raise InputError(f"Line {table.lines[changed[0]]:,} starts another table. Give each its own file or sheet.")
    if aside.all():
        raise InputError("There are no rows of values under the header.")
    if aside.any():
        log.repairs.append(f"Passed over comments or repeated headers: line {listed(table.lines[aside], 4)}.")
    return table.only(~aside)


def _with_matching_width(table: Table) -> Table:
    """Cells beyond the header mean that values have slipped, unless they are R's row numbers or stray remarks."""
    width = max(j for j, name in enumerate(table.names) if name) + 1 if table.has_header else len(table.names)
    extra = table.grid.kinds[table.cells[:, width:]] == NUMBER
    if not extra.any() or table.grid.separator is None:
        return table
    numbers = table.grid.texts(table.cells[:50, 0])
    if extra[:, 1:].sum() == 0 and numbers == [str(i + 1) for i in range(len(numbers))] and len(numbers) > 31:
        return replace(table, names=["", *table.names[:-1]])
    row = extra.any(axis=1).argmax()
    cure = (
        "If commas also mark decimals, save the file with semicolons."
        if table.grid.separator == ","
        else "Check the header."
    )
    raise InputError(f"Line {table.lines[row]:,} has more values than the header has names ({width}). {cure}")
