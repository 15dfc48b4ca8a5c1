"""A distribution fitted to a sample, and the design values that follow from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from engine.arrays import DEFAULT_SEED, Floats, quiet
from engine.distributions.family import METHOD_NAMES, Family
from engine.errors import InputError
from engine.frequency.estimate import Estimate
from engine.frequency.intervals import (
    DEFAULT_RESAMPLES,
    INTERVAL_NAMES,
    IntervalSettings,
    Limits,
    parameter_limits,
    quantile_limits,
)
from engine.frequency.peaks import Peaks
from engine.frequency.sample import Sample
from engine.frequency.status import Status
from engine.words import amount, listed

# Beyond this multiple of the record's length, a level rests on the family more than on the data.
FAR_BEYOND = 3
LONGEST_PERIOD = 1e9


@dataclass(frozen=True, eq=False)
class DesignValues:
    """`table` is by period in years: level, lower, upper. A limit that does not exist is infinite."""

    table: pd.DataFrame
    interval: str
    confidence: float
    failed_resamples: int
    notes: tuple[str, ...]

    @property
    def interval_name(self) -> str:
        return INTERVAL_NAMES.get(self.interval, self.interval)


def orientation(sample: Sample, family: Family) -> tuple[float, int]:
    """The origin and direction in which a sample is fitted: data = direction * (value - origin)."""
    if isinstance(sample, Peaks):
        return sample.threshold, sample.sign
    return 0.0, sample.sign if family.mirrors_minima else 1


@dataclass(frozen=True, eq=False)
class Fit:
    """The result of `engine.fit` and `engine.fit_peaks`.

    Attributes
    ----------
    status
        "ok", "doubtful" or "failed". A failed fit has NaN parameters and raises `InputError` if asked for a level.
    reasons
        Why the status is not "ok".
    alternative
        An estimator that works, if this one failed.
    chosen_from
        The fit of a wider family, if a test chose this one from it. The limits are then the wider family's, since the
        test may have missed a shape that is there.
    """

    sample: Sample
    estimate: Estimate
    status: Status
    reasons: tuple[str, ...] = ()
    alternative: str | None = None
    chosen_from: Estimate | None = None

    def __repr__(self) -> str:
        return f"Fit({self.description}, {self.sample.size_in_words}, status={self.status!r}, params={self.params})"

    @property
    def family(self) -> Family:
        return self.estimate.family

    @property
    def method(self) -> str:
        return self.estimate.method

    @property
    def label(self) -> str:
        return self.family.label

    @property
    def description(self) -> str:
        return f"{self.family.label} by {METHOD_NAMES[self.method]}"

    @property
    def notes(self) -> tuple[str, ...]:
        return self.reasons + self._about_zeros + self.sample.notes

    @property
    def n(self) -> int:
        return len(self.sample)

    @property
    def rate(self) -> float:
        """Values per observed year: 1 for annual maxima."""
        return self.sample.rate

    @property
    def threshold(self) -> float | None:
        return self.sample.threshold if isinstance(self.sample, Peaks) else None

    @property
    def zero_share(self) -> float:
        """The share of years with a zero, where the family takes only positive values and was fitted to the rest."""
        return 1 - len(self.estimate.data) / self.n if self.n else 0.0

    @property
    def params(self) -> dict[str, float]:
        """Shape > 0 is a heavy tail. For mirrored minima the shape is that of -x. For peaks, `loc` is the threshold."""
        fitted = dict(zip(self.family.parameters, (self.estimate.params * self._signs).tolist(), strict=True))
        return fitted if self.threshold is None else {"loc": self.threshold, **fitted}

    @property
    def loglik(self) -> float:
        return self.estimate.loglik

    @property
    def aic(self) -> float:
        """AIC, AICc and BIC are NaN unless the fit is by maximum likelihood."""
        return self._criterion(2.0)

    @property
    def aicc(self) -> float:
        return self._criterion(2 * self.n / max(self.n - len(self.family.parameters) - 1, 1))

    @property
    def bic(self) -> float:
        return self._criterion(np.log(max(self.n, 1)))

    def levels(self, periods: ArrayLike) -> Floats:
        """Return levels without intervals. NaN where a period is shorter than the mean time between peaks."""
        self.require_success()
        probabilities = self._probabilities(periods)
        levels = self._to_values(self.estimate.quantile(probabilities))
        return np.where(np.isnan(probabilities), 0.0, levels) if self.zero_share else levels

    def return_levels(
        self,
        periods: ArrayLike,
        *,
        confidence: float = 0.95,
        interval: str | None = None,
        resamples: int = DEFAULT_RESAMPLES,
        seed: int = DEFAULT_SEED,
    ) -> pd.DataFrame:
        """By period in years: level, lower, upper. `attrs` holds the interval's method and any notes.

        `interval` is "profile", "fiducial", "studentised", "bootstrap" or "delta"; by default the most reliable.
        """
        values = self.design_values(periods, IntervalSettings(interval, confidence, resamples, seed))
        values.table.attrs = {"interval": values.interval, "confidence": confidence, "notes": values.notes}
        return values.table

    def design_values(self, periods: ArrayLike, settings: IntervalSettings | None = None) -> DesignValues:
        return design_values([self], periods, settings or IntervalSettings())[0]

    @quiet
    def return_period(self, value: Any) -> Any:
        """The mean time in years between values this extreme; infinite beyond the fitted end point.

        Peaks say nothing about values short of their threshold: those give NaN.
        """
        self.require_success()
        data = self._to_data(value)
        below = self.zero_share + (1 - self.zero_share) * self.family.cdf(data, *self.estimate.params)
        periods = 1 / (self.rate * (below if self._reads_lower_tail else 1 - below))
        periods = np.where((data < 0) & (self.threshold is not None), np.nan, periods)
        return periods if periods.ndim else float(periods)

    @quiet
    def density(self, values: ArrayLike) -> Floats:
        self.require_success()
        return (1 - self.zero_share) * np.exp(self.family.logpdf(self._to_data(values), *self.estimate.params))

    def parameter_table(self, settings: IntervalSettings | None = None) -> pd.DataFrame:
        """By parameter: estimate, lower, upper. `attrs["interval"]` names the method."""
        self.require_success()
        limits, name = parameter_limits(self.estimate, settings or IntervalSettings())
        lower, upper = np.sort(limits.bounds * self._signs[:, None], axis=1).T
        columns = {"estimate": self.estimate.params * self._signs, "lower": lower, "upper": upper}
        table = pd.DataFrame(columns, index=pd.Index(self.family.parameters, name="parameter"))
        table.attrs["interval"] = name
        return table

    def require_success(self) -> None:
        if self.status == "failed":
            raise InputError(f"A failed fit gives no design value. {' '.join(self.reasons)}")

    def _criterion(self, per_parameter: float) -> float:
        is_comparable = self.method == "mle" and not self.zero_share
        return per_parameter * len(self.family.parameters) - 2 * self.loglik if is_comparable else np.nan

    @property
    def _about_zeros(self) -> tuple[str, ...]:
        text = (
            f"{self.n - len(self.estimate.data)} of the {self.n} values are zero. The {self.label} is fitted to the "
            "others, and read by conditional probability; the limits take the share of zeros as known."
        )
        return (text,) if self.zero_share else ()

    @property
    def _direction(self) -> int:
        return orientation(self.sample, self.family)[1]

    @property
    def _signs(self) -> Floats:
        return np.array([self._direction if name == "loc" else 1.0 for name in self.family.parameters])

    @property
    def _reads_lower_tail(self) -> bool:
        return self._direction != self.sample.sign

    def _to_data(self, values: ArrayLike) -> Floats:
        origin, direction = orientation(self.sample, self.family)
        return direction * (np.asarray(values, dtype=float) - origin)

    def _to_values(self, data: Floats) -> Floats:
        origin, direction = orientation(self.sample, self.family)
        return origin + direction * data

    def _probabilities(self, periods: ArrayLike) -> Floats:
        years = checked_periods(periods, shortest=1 if self.threshold is None else 0)
        chance = 1 / (self.rate * years)
        below = chance if self._reads_lower_tail else 1 - chance
        if self.zero_share:
            return np.where(below > self.zero_share + 1e-12, (below - self.zero_share) / (1 - self.zero_share), np.nan)
        return np.where(chance > 1, np.nan, below)

    @property
    def _rate_variance(self) -> float:
        """Relative: binomial for a daily record, Poisson for a list of peaks."""
        if not isinstance(self.sample, Peaks):
            return 0.0
        return 1 / self.n - 1 / (self.sample.observations or np.inf)


def checked_periods(periods: ArrayLike, shortest: float = 1) -> Floats:
    try:
        years = np.atleast_1d(np.asarray(periods, dtype=float))
    except (TypeError, ValueError):
        raise InputError("Return periods must be numbers of years.") from None
    if years.ndim != 1 or not years.size or not np.all((years > shortest) & (years <= LONGEST_PERIOD)):
        raise InputError(f"Give one or more return periods, each above {shortest:g} and at most a billion years.")
    return years


def design_values(fits: Sequence[Fit], periods: ArrayLike, settings: IntervalSettings) -> list[DesignValues]:
    """Levels and intervals for fits of one family and method, in one batch."""
    if not fits:
        return []
    levels = [fit.levels(periods) for fit in fits]
    probabilities = np.array([fit._probabilities(periods) for fit in fits])
    estimates = [fit.chosen_from or fit.estimate for fit in fits]
    limits = quantile_limits(estimates, probabilities, settings, [fit._rate_variance for fit in fits])
    method, index = settings.method_for(estimates[0]), pd.Index(np.atleast_1d(periods), name="period")
    results = []
    for fit, level, limit in zip(fits, levels, limits, strict=True):
        lower, upper = np.sort(fit._to_values(limit.bounds), axis=1).T
        # Limits that rest on L-moments, or on a wider family, can pass by the level of a fit that suits badly.
        if method != "bootstrap":
            lower, upper = np.minimum(lower, level), np.maximum(upper, level)
        lower = np.where(level >= 0, np.maximum(lower, 0), lower) if fit.sample.variable.lowest == 0 else lower
        table = pd.DataFrame({"level": level, "lower": lower, "upper": upper}, index=index)
        notes = level_cautions(fit.sample, table) + _interval_cautions(
            method, limit, settings.resamples_for(fit.estimate)
        )
        if fit.chosen_from:
            notes.append(
                f"The limits are the {fit.chosen_from.family.label}'s, since a test cannot prove a shape of 0."
            )
        results.append(DesignValues(table, method, settings.confidence, limit.failed, (*fit._about_zeros, *notes)))
    return results


def level_cautions(sample: Sample, table: pd.DataFrame) -> list[str]:
    notes, periods = [], table.index.to_numpy(dtype=float)
    far = periods[periods > FAR_BEYOND * sample.years]
    if len(far):
        notes.append(
            f"A period of {amount(far.min())} years{' or more' if len(far) > 1 else ''} is far beyond the "
            f"{sample.years:.0f} observed years: such a level rests on the choice of family more than on the data."
        )
    too_short = periods[sample.rate * periods < 1]
    if len(too_short):
        notes.append(
            f"There is no level for {listed(map(amount, too_short))} years: "
            f"the threshold itself is passed only once in {1 / sample.rate:.1f} years."
        )
    impossible = periods[table["level"] < sample.variable.lowest]
    if len(impossible):
        notes.append(
            f"From {amount(impossible.min())} years on the level falls below "
            f"{amount(sample.variable.lowest, sample.unit)}, "
            "which cannot happen. Choose a family that is bounded at zero, such as the Weibull."
        )
    return notes


def _interval_cautions(method: str, limits: Limits, resamples: int) -> list[str]:
    notes = []
    if method in ("bootstrap", "delta"):
        notes.append(f"Intervals by the {INTERVAL_NAMES[method]} tend to be too narrow on the unsafe side.")
    if limits.failed:
        outcome = "so there is no interval" if limits.failed > resamples / 2 else "and were left out"
        notes.append(f"{limits.failed:,} of {resamples:,} resamples could not be fitted, {outcome}.")
    return notes
