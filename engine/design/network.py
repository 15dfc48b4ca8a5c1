"""One model at every station."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from engine.design.sampling import Sampling
from engine.errors import InputError
from engine.frequency.fits import Fit, design_values
from engine.frequency.fitting import fit_many
from engine.frequency.intervals import IntervalSettings
from engine.records.dataset import Dataset
from engine.records.record import Record

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class NetworkLevels:
    """`table` is by station: n, years, threshold, level, lower, upper, record, status, reason, and the parameters."""

    table: pd.DataFrame
    fits: dict[str, Fit]
    period: float


def draw_samples(data: Dataset, variable: str, draw: Callable[[Record], T]) -> tuple[dict[str, T], dict[str, str]]:
    """Each station's sample, and the reason for each station that gives none."""
    samples, reasons, measured = {}, {}, set(data.stations_with(variable))
    for station in data.stations.index:
        try:
            record = data.record(station, variable)
            if station not in measured:
                raise InputError("Excluded by you.")
            samples[station] = draw(record)
        except InputError as error:
            reasons[station] = str(error)
    return samples, reasons


def network_levels(
    data: Dataset,
    variable: str = "prcp",
    period: float = 100,
    *,
    sampling: Sampling | None = None,
    by_station: Mapping[str, Sampling] | None = None,
    family: str = "gev",
    method: str = "mle",
    settings: IntervalSettings | None = None,
) -> NetworkLevels:
    """The T-year level at every station. One that cannot be fitted is listed with the reason."""
    usual, special = sampling or Sampling(), by_station or {}

    samples, reasons = draw_samples(data, variable, lambda record: special.get(record.station, usual).draw(record))
    fits = dict(zip(samples, fit_many(list(samples.values()), family, method), strict=True))
    return tabulate(data, fits, reasons, period, settings or IntervalSettings())


def tabulate(
    data: Dataset, fits: dict[str, Fit], reasons: dict[str, str], period: float, settings: IntervalSettings
) -> NetworkLevels:
    rows: dict[str, dict[str, Any]] = {
        station: {"status": "failed", "reason": reason} for station, reason in reasons.items()
    } | {
        station: {
            "n": fit.n,
            "years": fit.sample.years,
            "threshold": fit.threshold,
            "record": fit.sample.values.max() if fit.sample.sign > 0 else fit.sample.values.min(),
            "status": fit.status,
            "reason": " ".join(fit.notes),
            **fit.params,
        }
        for station, fit in fits.items()
    }
    for description in {fit.description for fit in fits.values()}:
        sound = {
            station: fit for station, fit in fits.items() if fit.status != "failed" and fit.description == description
        }
        for station, values in zip(sound, design_values(list(sound.values()), [period], settings), strict=True):
            rows[station] |= dict(zip(("level", "lower", "upper"), values.table.to_numpy()[0], strict=True))
    table = pd.DataFrame.from_dict(rows, orient="index").reindex(data.stations.index)
    numbers = ["n", "years", "threshold", "level", "lower", "upper", "record"]
    table = table.reindex(columns=list(dict.fromkeys([*numbers, "status", "reason", *table.columns])))
    return NetworkLevels(table.astype(dict.fromkeys(numbers, np.float64)), fits, period)
