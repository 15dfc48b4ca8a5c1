"""One index over a network, with the false discovery rate held across the stations."""

from typing import Any

import numpy as np
import pandas as pd

from engine.change.series import ENOUGH_YEARS
from engine.change.trends import trend
from engine.design.network import NetworkLevels, draw_samples, tabulate
from engine.frequency.fitting import fit_many
from engine.frequency.intervals import IntervalSettings
from engine.frequency.sample import Extreme
from engine.indices.annual import AnnualIndices, annual_indices
from engine.records.dataset import Dataset
from engine.words import counted


def station_indices(data: Dataset, station: str, variable: str, **settings: Any) -> AnnualIndices:
    """For tmax or tmin, with the other one if the station has it."""
    other = {"tmax": "tmin", "tmin": "tmax"}.get(variable, "")
    has_other = other in data.variables and data.step == "day" and data.uploaded[other][station].notna().any()
    return annual_indices(
        data.record(station, variable), *([data.record(station, other)] if has_other else []), **settings
    )


def index_by_station(data: Dataset, variable: str, key: str, **settings: Any) -> tuple[pd.DataFrame, dict[str, str]]:
    """Year by station, and the reason for each station without the index."""
    found, reasons = draw_samples(
        data,
        variable,
        lambda record: station_indices(data, record.station, variable, only=[key], **settings).table[key],
    )
    return pd.DataFrame(found).sort_index(), reasons


def index_levels(
    data: Dataset,
    variable: str,
    key: str,
    extreme: Extreme,
    family: str,
    method: str,
    period: float,
    intervals: IntervalSettings,
    **settings: Any,
) -> NetworkLevels:
    """The T-year value of an index at every station."""
    samples, reasons = draw_samples(
        data,
        variable,
        lambda record: station_indices(data, record.station, variable, only=[key], **settings).sample(key, extreme),
    )
    return tabulate(
        data,
        dict(zip(samples, fit_many(list(samples.values()), family, method), strict=True)),
        reasons,
        period,
        intervals,
    )


def adjusted_p_values(p_values: pd.Series) -> pd.Series:
    """Benjamini and Hochberg's (1995): those under a level are discoveries at that false discovery rate."""
    falling = p_values.dropna().sort_values(ascending=False)
    return (falling * len(falling) / np.arange(len(falling), 0, -1)).cummin().reindex(p_values.index)


def network_trends(table: pd.DataFrame, reasons: dict[str, str]) -> pd.DataFrame:
    """By station: years, first, last, mean, slope (per decade) with its limits, p_value, adjusted and reason."""
    rows: dict[str, dict[str, Any]] = {station: {"reason": reason} for station, reason in reasons.items()}
    for station, column in table.items():
        series = column.dropna()
        rows[station] = {
            "years": len(series),
            "first": series.index.min(),
            "last": series.index.max(),
            "mean": series.mean(),
            "reason": "",
        }
        if len(series) < ENOUGH_YEARS:
            rows[station]["reason"] = f"Too little data for a trend: {counted(len(series), 'year')}."
        else:
            found = trend(series)
            rows[station] |= {
                "slope": 10 * found.slope,
                "lower": 10 * found.lower,
                "upper": 10 * found.upper,
                "p_value": found.p_value,
            }
    numbers = ["years", "first", "last", "mean", "slope", "lower", "upper", "p_value"]
    result = (
        pd.DataFrame.from_dict(rows, orient="index")
        .reindex(columns=[*numbers, "reason"])
        .astype(dict.fromkeys(numbers, float))
    )
    return result.assign(adjusted=adjusted_p_values(result["p_value"]))


def departure_from_neighbours(table: pd.DataFrame, station: str, most: int = 5) -> pd.Series | None:
    """The station's index minus that of its best-correlated neighbours, both standardised.

    A jump in the climate is shared and cancels; a change of gauge remains. None without three good neighbours.
    """
    changes = table.diff()
    others = changes.drop(columns=station)
    shared = others.notna().mul(changes[station].notna(), axis=0).sum()
    others = others.loc[:, (shared >= 0.8 * changes[station].count()) & (others.std() > 0)]
    if others.shape[1] < 3 or not changes[station].std() > 0:
        return None
    likeness = others.corrwith(changes[station]).nlargest(most)
    neighbours = likeness.index[likeness > 0.5]
    if len(neighbours) < 3:
        return None
    own_years = table.loc[table[station].notna(), [station, *neighbours]]
    standard = (own_years - own_years.mean()) / changes[own_years.columns].std()
    return (standard[station] - standard[neighbours].mean(axis=1)).dropna()
