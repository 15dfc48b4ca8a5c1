"""Fit a family to one sample, or to many in one batch."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.arrays import padded
from engine.distributions.family import METHOD_NAMES
from engine.distributions.registry import FOR_EXCESSES, look_up
from engine.errors import InputError
from engine.frequency import status
from engine.frequency.estimate import Estimate
from engine.frequency.fits import Fit, orientation
from engine.frequency.peaks import Peaks, peaks_over
from engine.frequency.sample import Extreme, Sample, as_sample
from engine.records.record import Record
from engine.words import listed


def fit(sample: Sample | Any, family: str = "gev", method: str = "mle", *, extreme: Extreme | None = None) -> Fit:
    """Fit a distribution to annual maxima, or to any one-dimensional numbers. Blanks are left out.

    Parameters
    ----------
    sample
        Annual extremes from `block_maxima`, or numbers in any unit, which the levels then have too.
    family
        "gev", "gumbel", "glo", "gno", "ln3", "pe3", "lp3", "lognormal", "gamma", "weibull2", "weibull3", "gpd",
        "gpd3", "exponential", "exponential2", "rayleigh", "pareto1", "kappa", "crovelli" or "generalized_gamma".
    method
        "mle" or "lmom". The GEV also has "penalised"; the Gumbel "moments" and "entropy"; the GPD "moments",
        "pwmb" and "epm"; and Pearson III and log-Pearson III "moments".
    extreme
        "min" if plain numbers are minima.

    Returns
    -------
    Fit
        `.params` by name, where a positive shape is a heavy tail; `.return_levels(periods)`, with limits, for
        periods in years; and `.status`, which is "ok", "doubtful" or "failed", with `.notes` that say why. A fit
        that fails raises nothing until it is asked for a level.

    References
    ----------
    Coles (2001) for maximum likelihood; Hosking and Wallis (1997) for L-moments.

    Examples
    --------
    A Gumbel by L-moments has scale l2 / ln 2, and here l2 is 35 / 3:

    >>> result = fit([10, 20, 30, 40, 50, 60], "gumbel", method="lmom")
    >>> round(result.params["scale"], 2), result.status
    (16.83, 'doubtful')
    """
    return fit_many([as_sample(sample, extreme)], family, method)[0]


def fit_peaks(
    record: Record | Any, threshold: float, run_length: int = 1, *, family: str = "gpd", method: str = "mle", **how: Any
) -> Fit:
    """Fit the peaks beyond a threshold. The T-year level is read at an exceedance probability of 1 / (rate T).

    Parameters
    ----------
    record
        Daily, monthly or annual values from `Dataset.record`, or plain numbers with the keyword `years`.
    threshold
        In the record's unit.
    run_length
        The days, or months, short of the threshold that end a cluster, of which only the peak is kept. 0 takes every
        exceedance, as is always done with annual values.
    family, method
        Of the excess beyond the threshold, as for `fit`.
    **how
        extreme, duration, season, calendar
            As for `block_maxima`.
        years
            For plain numbers, the years of observation that they come from.

    Returns
    -------
    Fit
        As from `fit`, with the `.threshold` and the `.rate` of peaks per observed year.

    References
    ----------
    Coles (2001), An Introduction to Statistical Modeling of Extreme Values, chapters 4 and 5.

    Examples
    --------
    >>> import engine
    >>> from farin.paths import DATA
    >>> data = engine.read(DATA / "daily/records.csv.gz")
    >>> peaks = engine.fit_peaks(data.record("Champion"), threshold=30.0)
    >>> peaks.n, round(peaks.rate, 2)
    (60, 1.62)
    """
    return fit(peaks_over(record, threshold, run_length=run_length, **how), family, method)


def fit_many(samples: Sequence[Sample], family_name: str, method: str) -> list[Fit]:
    family, method = look_up(family_name, method)
    if family not in FOR_EXCESSES and any(isinstance(sample, Peaks) for sample in samples):
        suitable = listed(repr(each.key) for each in FOR_EXCESSES)
        raise InputError(f"{family.label} does not describe excesses over a threshold. {suitable} do.")
    faults = [status.sample_fault(sample) for sample in samples]
    data = []
    for sample in samples:
        origin, direction = orientation(sample, family)
        values = direction * (sample.values.to_numpy(dtype=float) - origin)
        # Dry years have a chance of their own, and the family describes the rest.
        sets_zeros_aside = family.needs_positive and np.all(values >= 0) and np.sum(values > 0) >= status.FEWEST_VALUES
        data.append(values[values > 0] if sets_zeros_aside and not sample.variable.is_temperature else values)
    params = np.full((len(samples), len(family.parameters)), np.nan)
    usable = [i for i, fault in enumerate(faults) if not fault]
    if usable:
        params[usable] = family.estimate(padded([data[i] for i in usable]), method)
    return [
        _judged(sample, Estimate(family, method, values, row), fault)
        for sample, values, row, fault in zip(samples, data, params, faults, strict=True)
    ]


def _judged(sample: Sample, estimate: Estimate, fault: str) -> Fit:
    if fault:
        return Fit(sample, estimate, "failed", (fault,))
    family = estimate.family
    if np.isfinite(estimate.params).all():
        doubts = status.doubts(sample, estimate, mirrored=orientation(sample, family)[1] < 0)
        return Fit(sample, estimate, "doubtful" if doubts else "ok", tuple(doubts))
    reason = status.estimate_fault(estimate)
    for other in family.estimators:
        if other != estimate.method and np.isfinite(family.estimate(estimate.data[None], other)).all():
            return Fit(sample, estimate, "failed", (f"{reason} A fit by {METHOD_NAMES[other]} exists.",), other)
    return Fit(sample, estimate, "failed", (reason,))
