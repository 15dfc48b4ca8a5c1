"""How rare a value is, and the risk of meeting it."""

from dataclasses import dataclass

import numpy as np

from engine.errors import InputError
from engine.frequency.fits import Fit, checked_periods
from engine.frequency.intervals import IntervalSettings
from engine.words import amount

LONGEST_STATED = 100_000


@dataclass(frozen=True)
class Rarity:
    """A value's return period and its limits, in years. A limit past `LONGEST_STATED` years is infinite."""

    value: float
    period: float
    shortest: float
    longest: float


def rarity(fit: Fit, value: float, settings: IntervalSettings | None = None) -> Rarity:
    """The limits are the periods at which the band around the return-level curve passes the value."""
    period = fit.return_period(value)
    if np.isnan(period):
        where = f"a threshold of {amount(fit.threshold, fit.sample.unit)}" if fit.threshold is not None else "it"
        raise InputError(f"The fit says nothing about {amount(value, fit.sample.unit)}: it starts from {where}.")
    # Even steps on the Gumbel scale, on which the limits are nearly straight.
    reduced = np.linspace(-1.9, np.log(LONGEST_STATED * fit.rate), 60)
    band = (
        fit.sample.sign * fit.design_values(_periods(reduced, fit.rate), settings).table[["lower", "upper"]].to_numpy()
    )
    if np.isnan(band).any():
        return Rarity(value, period, np.nan, np.nan)
    mild, severe = np.maximum.accumulate(np.clip(np.sort(band, axis=1), -1e300, 1e300), axis=0).T
    shortest, longest = (np.interp(fit.sample.sign * value, edge, reduced, right=np.inf) for edge in (severe, mild))
    limits = _periods(np.array([shortest, longest]), fit.rate)
    return Rarity(value, period, min(float(limits[0]), period), max(float(limits[1]), period))


def _periods(reduced: np.ndarray, rate: float) -> np.ndarray:
    with np.errstate(divide="ignore"):
        return 1 / (rate * np.abs(np.expm1(-np.exp(-reduced))))


def exceedance_risk(period: float, life: float, *, of_peaks: bool = False) -> float:
    """The chance that the T-year level is passed at least once in `life` years.

    >>> round(exceedance_risk(100, 50), 3)
    0.395
    """
    checked_periods(period, shortest=0 if of_peaks else 1)
    if not life > 0:
        raise InputError(f"The design life must be above zero, not {life!r}.")
    return float(-np.expm1(-life / period if of_peaks else life * np.log1p(-1 / period)))


def period_for_risk(risk: float, life: float, *, of_peaks: bool = False) -> float:
    """The return period whose level has this chance of being passed in `life` years.

    >>> round(period_for_risk(0.1, 50))
    475
    """
    if not (0 < risk < 1 and life > 0):
        raise InputError("The risk lies between 0 and 1, and the design life is above zero.")
    return float(-life / np.log1p(-risk) if of_peaks else -1 / np.expm1(np.log1p(-risk) / life))


def annual_period(peaks_period: np.ndarray) -> np.ndarray:
    """The period on the scale of annual maxima, 1 / (1 - exp(-1 / T)), for sharing a plot with them."""
    return -1 / np.expm1(-1 / peaks_period)
