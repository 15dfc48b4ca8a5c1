"""In words: what a table's columns hold, and which corrections had no effect on it."""

import numpy as np

from engine.reading.agencies.agency import Agency
from engine.reading.layout import Layout
from engine.reading.log import Log
from engine.reading.numbers import Numbers, to_number
from engine.reading.options import LAYOUTS, ReadOptions
from engine.reading.roles import MEASURED
from engine.reading.table import Table
from engine.reading.times import RowTimes
from engine.records.variables import KNOWN_VARIABLES
from engine.words import listed


def warn_of_idle_options(
    table: Table,
    layout: Layout,
    roles: list[str],
    times: RowTimes | None,
    numbers: Numbers,
    options: ReadOptions,
    log: Log,
) -> None:
    if options.variable and (len(layout.blocks) > 1 or "element" in roles):
        log.warnings.append(
            "The table holds several variables, so the one you set is not used. Set the columns' roles."
        )
    if options.first_date and times is not None and not any(each.topic == "Years" for each in log.decisions):
        log.warnings.append("The table has dates of its own, so the first date that you set is not used.")
    for marks, what in ((options.missing, "missing-value codes"), (options.dry, "marks for no rain")):
        texts = [str(mark) for mark in marks or ()]
        if texts and not (np.isin(numbers.values, list(map(to_number, texts))).any() or table.grid.has_any(texts)):
            log.warnings.append(f"None of the {what} that you set is in the table: {listed(texts)}.")


def describe_columns(table: Table, roles: list[str], layout: Layout, agency: Agency, log: Log) -> None:
    for j, role in enumerate(roles):
        log.columns[table.headings[j]] = "ignore" if role in MEASURED else role
    for block in layout.blocks:
        role = block.variable if block.variable in KNOWN_VARIABLES else "other" if block.variable else "value"
        log.columns.update({table.headings[j]: role for j in block.columns})
    log.decide("Layout", f"There is {LAYOUTS[layout.kind]}.", layout.assumed)
    by_role: dict[str, list[str]] = {}
    for j in range(len(roles)):
        if table.names[j] or table.sample[:, j].any():
            by_role.setdefault(log.columns[table.headings[j]], []).append(table.label(j))
    read = [*(table.names[j] for block in layout.blocks for j in block.columns), *(agency.totals or ())]
    followed = {*read, *map(agency.flag_column, read)} if agency.name else set()
    unused = [name for name in by_role.pop("ignore", []) if name not in followed]
    holdings = [
        f"{role_label(role)} in {listed((f'“{name}”' for name in names), 4)}" for role, names in by_role.items()
    ]
    log.decide("Columns", f"Columns: {'; '.join(holdings)}.")
    if unused:
        log.repairs.append(f"Columns not read as values: {listed(unused)}.")


_ROLE_LABELS = {
    "day_of_year": "day of the year",
    "time": "time of day",
    "name": "station name",
    "lat": "latitude",
    "lon": "longitude",
    "elev": "elevation",
    "element": "name of the variable",
    "period": "days in the total",
    "value": "values",
    "other": "another quantity",
    "ignore": "not used",
}


def role_label(role: str) -> str:
    return KNOWN_VARIABLES[role].label if role in KNOWN_VARIABLES else _ROLE_LABELS.get(role, role)
