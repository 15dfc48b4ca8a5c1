"""Warnings about data that were read without a fault but do not look like what they were taken for."""

from collections import defaultdict

import numpy as np

from engine.reading.places.facts import loose_id
from engine.records.calendars import DAYS_PER_YEAR, lacks_leap_days
from engine.records.dataset import Dataset
from engine.words import amount, counted, listed

# Few places get more; whole numbers with such totals are more often tenths.
_WET_YEAR_MM, _WETTEST_YEAR_MM = 3500, 12_000
_DRY_YEAR_MM, _DRIEST_YEAR_MM = 70, 2
_LONE_DATE_YEARS = 25


def implausibilities(data: Dataset, is_grid: bool) -> list[str]:
    found = []
    for key, variable in data.variables.items():
        values = data.uploaded[key].to_numpy()
        impossible = int(np.count_nonzero(values < variable.lowest))
        if data.step == "day" or not variable.adds_up:
            impossible += int(np.count_nonzero(values > variable.highest))
        if impossible:
            found.append(
                f"Impossible, but kept: {counted(impossible, 'value')} of {variable.label}, which runs from "
                f"{amount(np.nanmin(values))} to {amount(np.nanmax(values), variable.unit)}. Check the unit and the "
                "missing codes."
            )
    if "prcp" in data.variables and data.step != "year":
        found += _rain_warnings(data, is_grid)
    return found + _lone_dates(data) + ([] if is_grid else _respelled_stations(data))


def calendar_notes(data: Dataset) -> list[str]:
    table = next(iter(data.uploaded.values()))
    if data.step != "day" or data.model_calendar:
        return []
    if not lacks_leap_days(
        table.to_numpy().T, np.flatnonzero((table.index.month == 2) & (table.index.day == 29))
    ).any():
        return []
    return ["There is never a 29 February, as in a 365-day calendar. Dry and wet spells run on across that day."]


def _respelled_stations(data: Dataset) -> list[str]:
    """A name typed in two ways splits one record into two shorter ones."""
    spellings: dict[tuple[int, str], list[str]] = defaultdict(list)
    for station in data.stations.index:
        # Ids made of coordinates may differ in a sign alone.
        spellings[station.count("-"), loose_id(station) or station].append(station)
    alike = [" / ".join(f"“{name}”" for name in names) for names in spellings.values() if len(names) > 1]
    if not alike:
        return []
    return [f"Read as separate stations, though spelled almost alike: {listed(alike)}. If they are one, use one name."]


def _rain_warnings(data: Dataset, is_grid: bool) -> list[str]:
    table, per_year = data.uploaded["prcp"], DAYS_PER_YEAR if data.step == "day" else 12
    wet, dry, never_dry = {}, {}, []
    for station, column in zip(table.columns, table.to_numpy().T, strict=True):
        seen = np.count_nonzero(column >= 0)
        if data.step == "day" and seen >= 60 and not (column == 0).any():
            never_dry.append(station)
        if seen < 0.8 * per_year:
            continue
        total = np.fmax(column, 0).sum() / seen * per_year
        if _DRY_YEAR_MM <= total <= _WET_YEAR_MM:
            continue
        amounts = column[column > 0][:2000]
        if total > _WETTEST_YEAR_MM or (total > _WET_YEAR_MM and not (amounts % 1).any()):
            wet[station] = total
        elif total < _DRIEST_YEAR_MM or (total < _DRY_YEAR_MM and not np.allclose(amounts, amounts.round(1))):
            dry[station] = total
    found = [
        "Implausible annual rainfall at "
        f"{listed(f'{station} ({amount(total)} mm)' for station, total in totals.items())}. Check the unit: {hint}."
        for totals, hint in ((wet, "it may be tenths of a millimetre"), (dry, "it may be inches"))
        if totals
    ]
    # A cell is large enough to have a trace of rain on every day.
    if never_dry and not is_grid:
        found.append(
            f"No dry day at {listed(never_dry)}. Either this is not rainfall, or only wet days are listed and the "
            "gaps are dry."
        )
    return found


def _lone_dates(data: Dataset) -> list[str]:
    table = next(iter(data.uploaded.values()))
    if data.step == "year":
        return []
    dates = table.index[~np.isnan(table.to_numpy()).all(axis=1)]
    breaks = np.flatnonzero(np.diff(dates.year) > _LONE_DATE_YEARS)
    if len(dates) <= 8 or not len(breaks):
        return []
    lone = [date for date, others in ((dates[0], breaks[0]), (dates[-1], len(dates) - 2 - breaks[-1])) if others < 3]
    return [f"{date:%Y-%m-%d} lies decades from the other dates. Check its year." for date in lone]
