"""Widgets for the keywords of `engine.read`."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from engine.reading import options as known
from engine.reading.decoding import ENCODING_NAMES
from engine.reading.log import Log
from engine.reading.observations import role_label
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
_MOST_COLUMNS = 300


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
    several = sum(bool(each.columns) for each in reading.logs) > 1
    alone = st.toggle("Only for the file or sheet shown") if several else False
    source = log.source if alone or not (log.columns or reading.failed_source) else None
    values, dates, cells = st.columns(3, gap="medium")
    with values:
        _choose(source, "variable", "The values are", {key: each.label for key, each in KNOWN_VARIABLES.items()})
        for key in log.units:
            _unit(source, key)
        _marks(source, "missing", "Missing-value codes", "Such as -99 777. They replace the codes that Farin finds.")
        _marks(source, "dry", "Marks that mean no rain", "Such as a dash.")
        _choose(None, "duplicates", "Dates with conflicting values", known.DUPLICATE_RULES)
        _tick(None, "gaps_are_dry", "Only wet days are listed: gaps are dry")
    with dates:
        _choose(source, "calendar", "Calendar", CALENDAR_NAMES)
        _choose(source, "step", "Time step", STEP_ADJECTIVES)
        _choose(source, "date_order", "Order in a date", known.DATE_ORDERS)
        _choose(
            source,
            "century",
            "Two-digit years are in the",
            {century: f"{century}s" for century in (1300, 1400, 1800, 1900, 2000)},
        )
        _choose(
            source,
            "year_start",
            "The file's years start in",
            dict(enumerate(MONTH_NAMES[reading.data.calendar if reading.data else "gregorian"], 1)),
        )
        _choose(source, "year_label", "A water year is named by", known.YEAR_LABELS)
        _tick(source, "skip_bad_rows", "Leave out rows with impossible dates")
    with cells:
        _choose(source, "layout", "Layout", known.LAYOUTS)
        _choose(source, "separator", "Cells are separated by", known.SEPARATORS)
        _choose(source, "decimal", "Decimal mark", known.DECIMAL_MARKS)
        _choose(source, "encoding", "Encoding", ENCODING_NAMES)
        st.number_input(
            "Header line (0 if none)", 0, 1000, None, placeholder=_AUTOMATIC, **_bound(source, "header_line")
        )
        st.text_input(
            "One station, named",
            placeholder=_AUTOMATIC,
            **_bound(source, "station", "", lambda text: text.strip() or None),
        )
        st.text_input(
            "Coordinate system",
            placeholder="Such as EPSG:32639",
            **_bound(None, "crs", "", lambda text: text.strip() or None),
        )
    if len(reading.sheets) > 1:
        st.multiselect(
            "Sheets to read",
            reading.sheets,
            placeholder="All",
            **_bound(None, "sheets", [], lambda names: names or None),
        )
    _roles(source, log)
    upload = session().upload
    if upload.options or any(upload.per_file.values()):
        st.button("Undo all corrections", on_click=_reset, icon=":material/undo:")


def _reset() -> None:
    upload = session().upload
    upload.options, upload.per_file, upload.reading = {}, {}, None


def _bound(source: str | None, keyword: str, blank: Any = None, convert: Any = lambda value: value) -> dict[str, Any]:
    return controls.bound(
        f"read-{keyword}", _options(source).get(keyword, blank), lambda new: set_option(source, keyword, convert(new))
    )


def _choose(source: str | None, keyword: str, label: str, choices: Mapping[Any, str]) -> None:
    named = {None: _AUTOMATIC} | {key: capital(name) for key, name in choices.items()}
    controls.pick(
        label, f"read-{keyword}", named, _options(source).get(keyword), lambda new: set_option(source, keyword, new)
    )


def _tick(source: str | None, keyword: str, label: str) -> None:
    st.checkbox(label, **_bound(source, keyword, False, lambda ticked: ticked or None))


def _marks(source: str | None, keyword: str, label: str, help: str) -> None:
    def apply(text: str) -> None:
        set_option(source, keyword, re.findall(r"[^\s;]*[^\s;,]", text) or None)

    st.text_input(
        label,
        placeholder=_AUTOMATIC,
        help=help,
        **controls.bound(f"read-{keyword}", " ".join(_options(source).get(keyword, ())), apply),
    )


def _unit(source: str | None, key: str) -> None:
    variable, chosen = KNOWN_VARIABLES[key], _options(source).get("units", {})

    def apply(unit: str | None) -> None:
        set_option(source, "units", {each: name for each, name in {**chosen, key: unit}.items() if name} or None)

    units = {None: _AUTOMATIC} | {unit.key: capital(unit.label) for unit in units_of(variable.unit)}
    controls.pick(f"Unit of {variable.label}", f"read-unit-{key}", units, chosen.get(key), apply)


def _roles(source: str | None, log: Log) -> None:
    if not log.columns:
        return
    names, roles = list(log.columns)[:_MOST_COLUMNS], {capital(role_label(role)): role for role in ROLES}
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
