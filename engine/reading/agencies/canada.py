"""Environment and Climate Change Canada: a flag column beside each value."""

from engine.reading.agencies.agency import Agency, FlagRule
from engine.reading.names import without_brackets
from engine.reading.table import Table

CANADA = Agency(
    "Environment and Climate Change Canada",
    # Light gusts are written "<31", so the column is no complete series.
    roles={"Spd of Max Gust (km/h)": "ignore"},
    flag_column=lambda name: f"{without_brackets(name)} Flag",
    flags=(
        FlagRule("^T$", "trace", "trace"),
        FlagRule("^[MCL]$", "missing", "marked missing or of unknown amount"),
        FlagRule("^[AF]$", "accumulated", "accumulated"),
        FlagRule("^E$", "caution", "estimated"),
    ),
)


def recognise(table: Table) -> Agency | None:
    return CANADA if "Total Precip Flag" in table.names else None
