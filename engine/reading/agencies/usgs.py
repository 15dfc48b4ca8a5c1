"""US Geological Survey peak flows: one peak per water year (October to September), in cubic feet per second."""

import re

from engine.reading.agencies.agency import Agency, FlagRule
from engine.reading.table import Table

PEAKS = Agency(
    "USGS peak flows",
    roles={"site_no": "station", "peak_dt": "date", "peak_va": "flow"},
    other_columns="ignore",
    units={"peak_va": "cfs"},
    flag_column=lambda _: "peak_cd",
    flags=(
        FlagRule(r"\b7\b", "caution", "historic peaks from outside the gauged years, which a plain fit overweights"),
        FlagRule(r"\b[356]\b", "caution", "affected by regulation, diversion or a dam failure"),
        FlagRule(r"\b[48]\b", "caution", "only a bound on the true peak"),
    ),
    year_start=10,
    zero_is_unknown=True,
)


def recognise(table: Table) -> Agency | None:
    if {"site_no", "peak_dt", "peak_va"} <= set(table.names):
        return PEAKS
    # In the daily service, parameter 00060 is discharge in cubic feet per second.
    flows = [name for name in table.names if re.fullmatch(r"\d+_00060_\d{5}", name)]
    if "site_no" in table.names and flows:
        roles = {"site_no": "station", "datetime": "date", flows[0]: "flow"}
        return Agency("USGS daily flows", roles, other_columns="ignore", units={flows[0]: "cfs"})
    return None
