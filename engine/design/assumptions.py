"""Short checks of what a fit takes for granted: no trend, no memory, no stray value, the right family."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import stdtr

from engine.change.trends import trend
from engine.frequency.fits import Fit
from engine.frequency.fitting import fit
from engine.frequency.goodness import SIGNIFICANCE, TEST_NAMES, goodness_of_fit
from engine.frequency.peaks import Peaks
from engine.frequency.sample import Sample
from engine.frequency.status import is_short
from engine.words import amount, chance

# Extremes are skewed even as logarithms, so at 5% Grubbs's test would accuse many a sound record.
_OUTLIER_SIGNIFICANCE = 0.01
_MOST_PEAKS_TESTED = 2000


@dataclass(frozen=True)
class Check:
    """`passed` is None where nothing was found in a sample too short to show much."""

    name: str
    passed: bool | None
    p_value: float
    finding: str


def check_assumptions(fitted: Fit, period: float = 100) -> list[Check]:
    fitted.require_success()
    checks = [_family(fitted), *_over_time(fitted.sample), _outlier(fitted, period)]
    if not is_short(fitted.sample):
        return checks
    unknown = f"Too little data to tell, with {fitted.sample.size_in_words}."
    return [replace(check, passed=None, finding=unknown) if check.passed else check for check in checks]


def _family(fitted: Fit) -> Check:
    test = goodness_of_fit(fitted)
    finding = "describes the sample" if not test.rejected else "does not describe the sample; compare other families"
    evidence = f"{TEST_NAMES[test.deciding]}, {chance(test.p_value)}"
    return Check(
        "Fit", not test.rejected, test.p_value, f"The {fitted.family.label} distribution {finding} ({evidence})."
    )


def _over_time(sample: Sample) -> list[Check]:
    series = sample.values.iloc[:: len(sample) // _MOST_PEAKS_TESTED + 1]
    timed = pd.api.types.is_numeric_dtype(series.index) or isinstance(series.index, pd.DatetimeIndex)
    found = trend(series if timed and series.index.is_unique else series.reset_index(drop=True))
    change = (
        f"{'rise' if found.slope > 0 else 'fall'} by "
        f"{amount(abs(float(f'{10 * found.slope:.2g}')), sample.unit)} a decade"
    )
    drift = f"The values {change}; a fit that ignores this may mislead" if found.significant else "No significant trend"
    persistent = found.lag_one_p_value < SIGNIFICANCE
    cure = "a longer run length may separate them" if isinstance(sample, Peaks) else "the intervals are too narrow"
    memory = (
        f"Successive values resemble each other, so {cure}"
        if persistent
        else "No significant dependence on the value before"
    )
    return [
        Check("Trend", not found.significant, found.p_value, f"{drift} (Mann-Kendall, {chance(found.p_value)})."),
        Check(
            "Independence",
            not persistent,
            found.lag_one_p_value,
            f"{memory} (lag-one correlation {found.lag_one:.2f}, {chance(found.lag_one_p_value)}).",
        ),
    ]


def _outlier(fitted: Fit, period: float) -> Check:
    """Grubbs's test at either end, on logarithms where the quantity is positive by nature."""
    sample = fitted.sample
    values = sample.values.to_numpy()
    if isinstance(sample, Peaks):
        # Excesses are far from normal, but their cube roots are close to it.
        scores = np.cbrt(np.abs(values - sample.threshold))
    elif sample.variable.is_temperature or values.min() < 0:
        scores = values
    else:
        scores = np.log(values) if values.min() > 0 else np.cbrt(values)
    n, distance = len(scores), np.abs(scores - scores.mean()) / scores.std(ddof=1)
    at, squared = int(distance.argmax()), distance.max() ** 2
    t_value = np.sqrt(n * (n - 2) * squared / max((n - 1) ** 2 - n * squared, 1e-12))
    p_value = float(min(1.0, 2 * n * stdtr(n - 2, -t_value)))
    if p_value >= _OUTLIER_SIGNIFICANCE:
        return Check("Outliers", True, p_value, "No value stands apart from the rest (Grubbs's test at 1%).")
    finding = (
        f"{amount(values[at], sample.unit)} ({sample.labels()[at]}) stands apart from the rest. Check it at the "
        "source; if it is real, it must stay."
    )
    without = fit(replace(sample, values=sample.values.iloc[np.arange(n) != at]), fitted.family.key, fitted.method)
    if without.status != "failed" and np.isfinite(level := without.levels(period)[0]):
        finding += (
            f" Without it, the {amount(period)}-year level would be {amount(float(f'{level:.3g}'), sample.unit)}."
        )
    return Check("Outliers", False, p_value, finding)
