"""Yearly covariates, such as a climate index."""

from typing import Any

import pandas as pd

from engine.errors import InputError
from engine.reading.reader import examine, read
from engine.records.calendars import YearDefinition


def read_covariates(source: Any) -> pd.DataFrame:
    """Every numeric column by year, as plain numbers: no unit is converted, whatever the column's name."""
    roles = {name: role for log in examine(source).logs for name, role in log.columns.items()}
    plain = {
        name: "other"
        for name, role in roles.items()
        if role not in ("date", "year", "month", "day", "station", "ignore")
    }
    data = read(source, columns=plain, layout="long")
    if data.step != "year" or not data.is_dated or len(data.stations) > 1:
        raise InputError("A covariate needs a year column and one row a year.")
    years = YearDefinition(data.calendar, data.year_start).year_of(data.periods)
    return pd.DataFrame({name: data.table(name).iloc[:, 0].to_numpy() for name in data.variables}, index=years)
