"""Widgets for the keywords of `engine.read`."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from engine.reading import options as known
from engine.reading.date_patterns import COUNTED_DATES
from engine.reading.decoding import ENCODING_NAMES
from engine.reading.log import Log
from engine.reading.observations import role_label
from engine.reading.places import TABLE_ROLES
from engine.reading.reader import Reading
from engine.reading.roles import ROLES
from engine.reading.units import units_of
from engine.records.calendars import CALENDAR_NAMES, MONTH_NAMES
from engine.records.record import STEP_ADJECTIVES
from engine.records.variables import KNOWN_VARIABLES
from farin.text import capital
from farin.ui import controls
from farin.ui.state import session

_AUTOMATIC = "Automatic"
_NONE = "none"
_SOME_SYSTEM = "Such as EPSG:32639"
_SPELLINGS = ("DD/MM/YYYY", "MM/DD/YYYY", "YYYY-MM-DD", "DDMMYYYY", "YYMMDD", "DDMMYY", "YYYYMM", "YYYYDDD", "YYDDD")
_DATE_FORMATS = {spelling: spelling for spelling in _SPELLINGS} | COUNTED_DATES


def _options(source: str | None) -> dict[str, Any]:
    upload = session().upload
    return upload.options if source is None else upload.per_file.setdefault(source, {})


def set_option(source: str | None, keyword: str, value: Any) -> None:
    """For one file or sheet, or for all if `source` is None. None gives the decision back to the reader."""
    if value is None:
        _options(source).pop(keyword, None)
    else:
        _options(source)[keyword] = value
    session().upload.reading = None


def form(reading: Reading, log: Log) -> None:
    if log.holds_places:
        _places(log)
    else:
        _records(reading, log, _scope(reading, log))
    if session().upload.is_corrected:
        st.button("Undo all corrections", on_click=_reset, icon=":material/undo:")


def _scope(reading: Reading, log: Log) -> str | None:
    """The file that the corrections are for, or None for all."""
    has_own = bool(session().upload.per_file.get(log.source))
    if not reading.has_several:
        return log.source if has_own else None
    alone = has_own or (log.source == reading.failed_source if reading.error else not log.columns)
    return log.source if st.toggle("Only for the file or sheet shown", alone) else None


def _records(reading: Reading, log: Log, source: str | None) -> None:
    values, dates, table, columns = st.tabs(["Values", "Dates", "Table", "Columns"], key="corrections")
    with values:
        _values(source, log)
    with dates:
        _dates(source, reading)
    with table:
        _table(source, reading)
    with columns:
        _roles(source, log, ROLES)


def _values(source: str | None, log: Log) -> None:
    what, marks, rules = st.columns(3, gap="medium")
    with what:
        variables = {key: each.label for key, each in KNOWN_VARIABLES.items()}
        _choose(source, "variable", "The values are", variables | {"value": "another quantity"})
        for key in log.units:
            _unit(source, key)
    with marks:
        _marks(
            source,
            "missing",
            "Missing-value codes",
            "Such as -99 777 T, or “none”. They replace the codes that Farin finds.",
        )
        _marks(source, "dry", "Marks that mean no rain", "Such as a dash, or “none”.")
    with rules:
        _choose(None, "duplicates", "Dates with conflicting values", known.DUPLICATE_RULES)
        _tick(None, "gaps_are_dry", "Only wet days or hours are listed: gaps are dry")
        _tick(source, "agency_rules", "Follow a known agency's units and flags", usual=True)


def _dates(source: str | None, reading: Reading) -> None:
    spelling, step, years = st.columns(3, gap="medium")
    with spelling:
        _choose(source, "calendar", "Calendar", CALENDAR_NAMES)
        _choose(source, "date_order", "Order in a date", known.DATE_ORDERS)
        _choose_or_type(
            source,
            "date_format",
            "Date format",
            _DATE_FORMATS,
            "Pick one, or type your own. DDD is the day of the year, and MMM the month's name.",
        )
        _tick(source, "skip_bad_rows", "Leave out rows with impossible dates")
    with step:
        _choose(source, "step", "Time step", STEP_ADJECTIVES)
        counts = {count: str(count) for count in known.READINGS_PER_DAY} | {1: "1 (ignore the time of day)"}
        _choose(source, "readings_per_day", "Readings in a complete day", counts)
        hours = {hour: f"{hour:02d}:00" for hour in range(24)}
        _choose(
            source,
            "day_start",
            "A day's time stamps start at",
            hours,
            help="For readings finer than a day. If hourly rain is stamped with the end of its hour, choose 10:00 for "
            "a day from 09:00 to 09:00.",
        )
        _text(
            source,
            "first_date",
            "Date of the first value",
            "Such as 1961 or 1961-10-01",
            "For a table without dates, or one whose years are only in its titles.",
        )
    with years:
        centuries = {century: f"{century}s" for century in (1300, 1400, 1800, 1900, 2000)}
        _choose(source, "century", "Two-digit years are in the", centuries)
        months = MONTH_NAMES[reading.data.calendar if reading.data else "gregorian"]
        _choose(source, "year_start", "The file's years start in", dict(enumerate(months, 1)))
        _choose(
            source,
            "year_label",
            "Its water years are named by",
            known.YEAR_LABELS,
            help="Only if the column of years holds water years, not calendar years.",
        )


def _table(source: str | None, reading: Reading) -> None:
    shape, text, stations = st.columns(3, gap="medium")
    with shape:
        _choose(source, "layout", "Layout", known.LAYOUTS)
        _line(source, "header_line", "Header line (0 if none)", 0)
        _line(source, "first_line", "First line of values", 1)
    with text:
        _cells(source)
        _choose(source, "decimal", "Decimal mark", known.DECIMAL_MARKS)
    with stations:
        _text(source, "station", "One station, named")
        _text(None, "crs", "Coordinate system", _SOME_SYSTEM)
        _tick(source, "fill_down", "A blank station, year or month repeats the one above", usual=True)
    _parts(None, "Sheets to read", reading.sheets)


def _places(log: Log) -> None:
    is_table = not log.is_map
    system, text, shape = st.columns(3, gap="medium")
    with system:
        _text(log.source, "crs", "Coordinate system", _SOME_SYSTEM)
    if is_table:
        with text:
            _cells(log.source)
        with shape:
            _line(log.source, "header_line", "Header line (0 if none)", 0)
            if log.among_records:
                _choose(log.source, "layout", "Not a stations table, but records with", known.LAYOUTS)
    _parts(log.source, "Layers to read", log.layers)
    if log.columns:
        _roles(log.source, log, TABLE_ROLES)


def _cells(source: str | None) -> None:
    _choose(source, "separator", "Cells are separated by", known.SEPARATORS)
    _choose_or_type(source, "encoding", "Encoding", ENCODING_NAMES, "Pick one, or type a name such as cp949.")


def _reset() -> None:
    upload = session().upload
    upload.options, upload.per_file, upload.reading = {}, {}, None


def _bound(source: str | None, keyword: str, blank: Any = None, convert: Any = lambda value: value) -> dict[str, Any]:
    return controls.bound(
        f"read-{keyword}", _options(source).get(keyword, blank), lambda new: set_option(source, keyword, convert(new))
    )


def _choose(source: str | None, keyword: str, label: str, choices: Mapping[Any, str], **more: Any) -> None:
    named = {None: _AUTOMATIC} | {key: capital(name) for key, name in choices.items()}
    value = _options(source).get(keyword)
    controls.pick(label, f"read-{keyword}", named, value, lambda new: set_option(source, keyword, new), **more)


def _choose_or_type(source: str | None, keyword: str, label: str, choices: Mapping[str, str], help: str) -> None:
    value = _options(source).get(keyword)
    named = {None: _AUTOMATIC} | {key: capital(name) for key, name in choices.items()}
    if value not in named:
        named[value] = str(value)
    by_name = {name: key for key, name in named.items()}
    link = controls.bound(
        f"read-{keyword}", named[value], lambda name: set_option(source, keyword, by_name.get(name, name))
    )
    st.selectbox(label, list(by_name), accept_new_options=True, help=help, **link)


def _tick(source: str | None, keyword: str, label: str, usual: bool = False) -> None:
    st.checkbox(label, wrap=True, **_bound(source, keyword, usual, lambda ticked: None if ticked == usual else ticked))


def _text(source: str | None, keyword: str, label: str, example: str = _AUTOMATIC, help: str | None = None) -> None:
    st.text_input(
        label, placeholder=example, help=help, **_bound(source, keyword, "", lambda text: text.strip() or None)
    )


def _line(source: str | None, keyword: str, label: str, lowest: int) -> None:
    st.number_input(label, lowest, value=None, step=1, placeholder=_AUTOMATIC, **_bound(source, keyword))


def _parts(source: str | None, label: str, names: list[str]) -> None:
    if len(names) > 1:
        st.multiselect(label, names, placeholder="All", **_bound(source, "sheets", [], lambda chosen: chosen or None))


def _marks(source: str | None, keyword: str, label: str, help: str) -> None:
    def apply(text: str) -> None:
        marks = re.findall(r"[^\s;]*[^\s;,]", text)
        set_option(source, keyword, [] if text.strip().casefold() == _NONE else marks or None)

    marks = _options(source).get(keyword)
    shown = "" if marks is None else " ".join(marks) or _NONE
    st.text_input(label, placeholder=_AUTOMATIC, help=help, **controls.bound(f"read-{keyword}", shown, apply))


def _unit(source: str | None, key: str) -> None:
    variable, chosen = KNOWN_VARIABLES[key], _options(source).get("units", {})

    def apply(unit: str | None) -> None:
        set_option(source, "units", {each: name for each, name in {**chosen, key: unit}.items() if name} or None)

    units = {None: _AUTOMATIC} | {unit.key: capital(unit.label) for unit in units_of(variable.unit)}
    controls.pick(f"Unit of {variable.label}", f"read-unit-{key}", units, chosen.get(key), apply)


def _roles(source: str | None, log: Log, possible: Sequence[str]) -> None:
    if not log.columns:
        st.caption("No columns were found yet. Check the separator and the header under Table.")
        return
    names, roles = list(log.columns), {capital(role_label(role)): role for role in possible}
    # A fresh key for each reading, or the editor would replay its old edits on the new roles.
    key = f"roles-{id(log)}"

    def apply() -> None:
        edits = {names[row]: roles[cells["Holds"]] for row, cells in st.session_state[key]["edited_rows"].items()}
        set_option(source, "columns", _options(source).get("columns", {}) | edits)

    st.caption("What each column holds. Double-click a cell on the right to change it.")
    st.data_editor(
        pd.DataFrame({"Column": names, "Holds": [capital(role_label(log.columns[name])) for name in names]}),
        column_config={"Holds": st.column_config.SelectboxColumn(options=list(roles), required=True)},
        disabled=["Column"],
        hide_index=True,
        width=560,
        key=key,
        on_change=apply,
    )
