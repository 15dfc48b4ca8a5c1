"""From one table to flat observations: station, date and value."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from engine.arrays import Days, Floats, Ints, Mask
from engine.errors import AmbiguousInputError, InputError
from engine.reading import agencies, limits, places
from engine.reading.agencies.agency import NO_AGENCY, Agency
from engine.reading.codes import chosen_cells, numbered
from engine.reading.describing import describe_columns, warn_of_idle_options
from engine.reading.layout import Block, Layout, find_layout, variable_from_context
from engine.reading.log import Log
from engine.reading.measures import Measure, converted
from engine.reading.names import meaning
from engine.reading.numbers import Numbers, read_numbers, whole_numbers
from engine.reading.options import ReadOptions
from engine.reading.rates import as_amounts, warn_of_running_total
from engine.reading.roles import assign_roles
from engine.reading.steps import Readings, TimeAxis, complete_days, find_axis, wet_days
from engine.reading.table import Table
from engine.reading.times import CellTimes, RowTimes, cell_times, filled_down, repeats_downward, row_times, rows_to_use
from engine.reading.undated import undated_times
from engine.reading.units import UNITS, unit_in_name
from engine.reading.values import Values, block_values, with_flags
from engine.records.variables import KNOWN_VARIABLES, Variable, variable_named
from engine.words import counted, listed

_NO_SPAN = (np.datetime64("NaT", "D"), np.datetime64("NaT", "D"))
_VARIABLE_BY_UNIT = {"m³/s": "flow", "m/s": "wind", "°C": "tmean", "mm": "prcp"}


@dataclass(frozen=True, eq=False)
class Observations:
    """Flat arrays without gaps. `station` indexes `stations`; undated values have their numbers as days.

    `covers` is 1 for a day's own value, more for a total over that many days, and 0 if their number is unknown.
    `marked_missing` holds the station and day of each missing-value code, where other gaps are to be read as dry.
    """

    variable: Variable
    axis: TimeAxis
    stations: list[str]
    station: Ints
    days: Days
    values: Floats
    span: tuple[np.datetime64, np.datetime64]
    covers: Ints | None = None
    places: pd.DataFrame = field(default_factory=pd.DataFrame)
    marked_missing: tuple[Ints, Days] | None = None


@dataclass(frozen=True, eq=False)
class _Part:
    """The rows and columns of one variable."""

    table: Table
    block: Block
    rows: Mask | slice
    key: str
    values: Values


def read_observations(table: Table, context: list[str], options: ReadOptions, log: Log) -> list[Observations]:
    """`context` holds the sheet's name, if it tells sheets apart, and then the file's."""
    agency = agencies.recognise(table) if options.agency_rules else NO_AGENCY
    if agency.name:
        log.decide("Format", f"The layout is that of {agency.name}.", assumed=not table.has_header)
    log.warnings += [] if options.columns else agency.cautions
    if agency.superseded is not None and agency.superseded.any():
        log.repairs.append(
            f"Passed over {counted(int(agency.superseded.sum()), 'raw row')} that the file also holds checked."
        )
        table = table.only(~agency.superseded)
    options = replace(
        options, date_order=options.date_order or agency.date_order, year_start=options.year_start or agency.year_start
    )
    roles, fixed = assign_roles(table, agency, options.columns)
    log.columns = {heading: role or "value" for heading, role in zip(table.headings, roles, strict=True)}
    layout = find_layout(table, roles, fixed, options.layout)
    limits.require_at_most(len(layout.blocks), limits.MOST_VARIABLES, "Too many variables", "columns")
    if options.variable and len(layout.blocks) == 1 and "element" not in roles:
        layout = replace(layout, blocks=[replace(layout.blocks[0], variable=options.variable)])
    describe_columns(table, roles, layout, agency, log)
    times = row_times(table, roles, layout, agency, options, log)
    usable = rows_to_use(table, roles, layout, times, options.skip_bad_rows, log)
    table = table.only(usable)
    times = times and times.of_readable_rows()
    if options.station and layout.kind == "wide" and len(layout.blocks[0].columns) > 1:
        raise InputError("This table has a column for each station, so its rows cannot be put under one station.")
    names, station = _stations(table, roles, context, options, log, describe=layout.kind != "wide")
    totals = [table.names.index(name) for name in agency.totals or () if name in table.names]
    used = [table.words_in(columns)[0] for columns in (*(block.columns for block in layout.blocks), totals) if columns]
    numbers = read_numbers(table.grid, table.grid.distinct(np.concatenate(used)), options.decimal, log)
    warn_of_idle_options(table, layout, roles, times, numbers, options, log)
    parts = [
        part
        for block in layout.blocks
        for part in _parts(table, roles, block, len(layout.blocks) == 1, numbers, context, agency, options, log)
    ]
    measures = [
        Measure(part.key, part.block.columns, part.values.numbers, _unit_cells(part.table, roles)) for part in parts
    ]
    facts = places.in_data(table, roles, layout, names, station, options, log)

    found, cells, axis = [], None, TimeAxis("year", dated=False)
    for part, measured in zip(parts, converted(table, measures, context, agency, options, log), strict=True):
        if cells is None or layout.kind == "months":
            cells, axis = _cells(table, times, layout, part.block, station, options, log)
        wet_readings = _lists_wet_readings(cells, axis, options)
        is_sparse = wet_readings and not options.readings_per_day
        variable, values = measured.variable, as_amounts(measured, cells.days[part.rows], axis, is_sparse, log)
        wide = layout.kind == "wide"
        owners = np.arange(len(part.block.columns), dtype=np.int32)[None] if wide else station[part.rows, None]
        labels = [options.station or places.station_id(label) for label in part.block.labels] if wide else names
        flat = _flattened(part, variable, values, cells, owners, _covers(part, roles, variable), options, log)
        if axis.interval and variable.adds_up:
            warn_of_running_total(flat["station"], flat["day"], flat["value"], log)
        marked = None
        if options.gaps_are_dry and variable.adds_up:
            marked = _marked_missing(part, values, cells, owners)
            log.decide("Missing values", "Blank cells and absent rows of rainfall are dry, as you said.")
        daily = (
            [_wet_days(flat, marked, variable, axis, log)]
            if marked is not None and wet_readings and (axis.interval or "covers" not in flat)
            else _by_day(flat, marked, variable, axis, [each.key for each in parts], log)
        )
        found += [replace(each, stations=labels, span=cells.span, places=facts) for each in daily]
        if variable.adds_up and totals:
            found += _agency_totals(table, agency, numbers, found[-1], cells, station, log)
    return found


def _stations(
    table: Table, roles: list[str], context: list[str], options: ReadOptions, log: Log, describe: bool
) -> tuple[list[str], Ints]:
    """The ids, and each row's place among them."""
    if "station" not in roles or options.station:
        name = (
            options.station
            or places.station_in_titles(table)
            or next(filter(_names_a_station, context[:-1]), context[-1])
        )
        if describe:
            log.decide("Stations", f"All rows belong to one station, called {name}.")
        return [name], np.zeros(len(table.cells), dtype=np.int32)
    column = roles.index("station")
    codes = table.cells[:, column]
    if not codes.all():
        if not codes[0] or not repeats_downward(codes, options.fill_down):
            raise InputError(
                f"Line {table.lines[np.argmin(codes > 0)]:,} names no station. Fill it in, remove the line, or let "
                "blanks repeat the cell above."
            )
        codes = filled_down(codes, table.label(column), log)
    station, used = numbered(codes, len(table.grid.words))
    limits.require_at_most(
        len(used), limits.MOST_STATIONS, "Too many stations", "stations", f"Check the column {table.label(column)}."
    )
    return [places.station_id(text) for text in table.grid.texts(used)], station


def _names_a_station(sheet: str) -> bool:
    """Sheets may also be called by default names, by their years or by their variable."""
    is_counter = re.fullmatch(r"(?i)(sheet|hoja|feuil|tabelle|planilha) ?\d*|(1[3489]|20)\d\d( ?- ?\d+)?", sheet)
    return not is_counter and (
        meaning(sheet).role not in (*KNOWN_VARIABLES, "value", "date") or bool(meaning(sheet).rest)
    )


def _parts(
    table: Table,
    roles: list[str],
    block: Block,
    alone: bool,
    numbers: Numbers,
    context: list[str],
    agency: Agency,
    options: ReadOptions,
    log: Log,
) -> list[_Part]:
    """A block is one variable, unless a column names each row's."""
    groups: dict[str, Mask | slice] = {}
    if block.variable is None and "element" in roles:
        codes = table.cells[:, roles.index("element")]
        used = table.grid.distinct(codes)
        limits.require_at_most(len(used), 200, "Too many variables", "names", "Check the columns' roles.")
        for code, text in zip(used, table.grid.texts(used), strict=True):
            role = meaning(text).role
            groups[role if role in KNOWN_VARIABLES and role not in groups else text or "unnamed"] = codes == code
    else:
        groups[block.variable or options.variable or _unnamed_variable(table, block, numbers, context, log)] = slice(
            None
        )
    parts = []
    for key, rows in groups.items():
        subset = table if isinstance(rows, slice) else table.only(rows)
        is_main = key == "prcp" or (alone and len(groups) == 1)
        values = block_values(subset, block.columns, variable_named(key), is_main, numbers, agency, options, log)
        parts.append(_Part(subset, block, rows, key, values))
    return parts


def _unnamed_variable(table: Table, block: Block, numbers: Numbers, context: list[str], log: Log) -> str:
    unit = unit_in_name(table.label(block.columns[0]))
    key = variable_from_context(*context[:-1], *table.titles[:10], context[-1], table.names[0])
    if unit and (key is None or KNOWN_VARIABLES[key].unit != unit.target):
        key = _VARIABLE_BY_UNIT[unit.target] if unit.key != "m" else "value"
    reason = "going by the title, the name or the unit"
    if key is None:
        seen = numbers.values[table.sample[:, block.columns]]
        negative = np.sum((seen < 0) & (seen > -90) & ~np.isin(seen, (-1, -9, -9.9, -9.99)))
        key, reason = (
            "value" if negative > max(1, 0.01 * seen.size) else "prcp",
            "since the file does not say what they are",
        )
    log.decide(
        "Variable",
        f"The values are taken as {variable_named(key).label.replace('value', 'plain numbers')}, {reason}.",
        assumed=True,
    )
    return key


def _unit_cells(table: Table, roles: list[str]) -> list[str]:
    return (
        list(filter(None, table.grid.texts(table.grid.distinct(table.cells[:, roles.index("unit")]))))
        if "unit" in roles
        else []
    )


def _cells(
    table: Table, times: RowTimes | None, layout: Layout, block: Block, station: Ints, options: ReadOptions, log: Log
) -> tuple[CellTimes, TimeAxis]:
    if times is None:
        return undated_times(table, station, options, log)
    cells = cell_times(table, times, layout, block, options, log)
    axis = find_axis(cells, station, times.calendar, options, log)
    is_timed = axis.interval or _lists_wet_readings(cells, axis, options)
    if is_timed and options.day_start is not None:
        cells = cells.in_days_from(options.day_start)
    elif not is_timed and (options.day_start is not None or (options.readings_per_day or 1) > 1):
        log.warnings.append("The table has no readings finer than a day, so what you set about them is not used.")
    return cells, axis


def _lists_wet_readings(cells: CellTimes, axis: TimeAxis, options: ReadOptions) -> bool:
    """Such rows may be too few to show that they are finer than a day."""
    return options.gaps_are_dry and cells.minutes is not None and axis.step == "day" and options.readings_per_day != 1


def _covers(part: _Part, roles: list[str], variable: Variable) -> Ints | None:
    if not variable.adds_up:
        return None
    if part.values.accumulated is not None:
        return np.where(part.values.accumulated, 0, 1)
    if "period" in roles:
        days = whole_numbers(part.table.grid, part.table.cells[:, roles.index("period")])
        return np.clip(days, 1, 400)[:, None] if (days > 1).any() else None
    return None


def _flattened(
    part: _Part,
    variable: Variable,
    values: Floats,
    cells: CellTimes,
    owners: Ints,
    covers: Ints | None,
    options: ReadOptions,
    log: Log,
) -> dict[str, np.ndarray]:
    days, present = cells.days[part.rows], ~np.isnan(values)
    impossible = present & np.isnat(days)
    if impossible.any():
        # Tables with 31 days in every month fill the spare cells with zeros.
        telling = np.flatnonzero((impossible & (values != 0)).any(axis=1))
        if len(telling) and not options.skip_bad_rows:
            start = " ".join(part.table.grid.texts(part.table.cells[telling[0], :4]))[:60]
            raise AmbiguousInputError(
                f'Line {part.table.lines[telling[0]]:,} ("{start}") has a value on a day that does not exist. '
                "Correct the file, or leave such values out.",
                "skip_bad_rows",
                {True: "leave them out"},
            )
        lines = listed(part.table.lines[impossible.any(axis=1)])
        (log.warnings if len(telling) else log.repairs).append(
            f"Left out {counted(int(impossible.sum()), 'value')} of {variable.label} on days that do not exist: "
            f"line {lines}."
        )
        present &= ~impossible
    minutes = cells.minutes if cells.minutes is None or len(cells.minutes) == 1 else cells.minutes[part.rows]
    columns = {"station": owners, "day": days, "value": values, "minute": minutes, "covers": covers}
    return {name: chosen_cells(each, present) for name, each in columns.items() if each is not None}


def _marked_missing(part: _Part, values: Floats, cells: CellTimes, owners: Ints) -> tuple[Ints, Days]:
    days = cells.days[part.rows]
    marked = np.isnan(values) & (part.table.block(part.block.columns) != 0) & ~np.isnat(days)
    return chosen_cells(owners, marked), chosen_cells(days, marked)


def _wet_days(
    flat: dict[str, np.ndarray], marked: tuple[Ints, Days], variable: Variable, axis: TimeAxis, log: Log
) -> Observations:
    """Rain finer than a day, from a file that lists only the wet readings."""
    gaps = (*marked, np.full(len(marked[0]), -1), np.full(len(marked[0]), np.nan))
    readings = Readings(
        *(np.concatenate([flat[name], more]) for name, more in zip(Readings._fields, gaps, strict=True))
    )
    if axis.interval:
        readings.value[readings.minute < 0] = np.nan
    station, day, total = wet_days(readings, variable, log)
    known = ~np.isnan(total)
    unknown = station[~known], day[~known]
    return Observations(variable, axis, [], station[known], day[known], total[known], _NO_SPAN, marked_missing=unknown)


def _by_day(
    flat: dict[str, np.ndarray],
    marked: tuple[Ints, Days] | None,
    variable: Variable,
    axis: TimeAxis,
    present: list[str],
    log: Log,
) -> list[Observations]:
    if not axis.interval:
        columns = flat["station"], flat["day"], flat["value"]
        return [Observations(variable, axis, [], *columns, _NO_SPAN, flat.get("covers"), marked_missing=marked)]
    found, readings = [], Readings(*(flat[name] for name in Readings._fields))
    # Hourly temperatures also give each day's extremes.
    derived = [key for key in ("tmax", "tmin") if variable.key == "tmean" and key not in present]
    for each in (variable, *map(variable_named, derived)):
        days = complete_days(readings, each, axis.interval, log if each is variable else Log(""))
        found.append(Observations(each, axis, [], *days, _NO_SPAN))
    return found


def _agency_totals(
    table: Table, agency: Agency, numbers: Numbers, rain: Observations, cells: CellTimes, station: Ints, log: Log
) -> list[Observations]:
    """Without its number of days, a total covers the gap before it."""
    amounts, lengths = (table.column(name) for name in agency.totals or ())
    if amounts is None:
        return []
    totals = numbers.values[table.cells[:, [amounts]]]
    totals = with_flags(table, [amounts], totals, rain.variable, agency, False, log).numbers[:, 0]
    days = np.zeros(len(totals)) if lengths is None else numbers.values[table.cells[:, lengths]]
    rows = (totals >= 0) & ~np.isnat(cells.days[:, 0])
    covers = np.where(days[rows] > 1, np.minimum(days[rows], 400), 0).astype(int)
    values = UNITS[log.units["prcp"]].convert(totals[rows])
    return (
        [replace(rain, station=station[rows], days=cells.days[rows, 0], values=values, covers=covers)]
        if rows.any()
        else []
    )
