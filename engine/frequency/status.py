"""Whether a fit can be trusted, and why not."""

from typing import Literal

import numpy as np

from engine.distributions.family import METHOD_NAMES
from engine.frequency.estimate import Estimate
from engine.frequency.peaks import USABLE_PEAKS, Peaks
from engine.frequency.sample import Sample
from engine.words import amount, counted

Status = Literal["ok", "doubtful", "failed"]

FEWEST_VALUES = 6
FEW_YEARS = 15
FEW_YEARS_OF_PEAKS = 10
_HEAVY_TIES = 0.25
_MOST_DAYS_IN_A_TAIL = 0.25


def sample_fault(sample: Sample) -> str:
    """Why nothing can be fitted to this sample; empty if something can."""
    n = len(sample)
    if n < FEWEST_VALUES and isinstance(sample, Peaks):
        advice = "The record is too short for any threshold."
        if sample.usable_range:
            low, high = sample.usable_range
            advice = f"Thresholds from {amount(low)} to {amount(high, sample.unit)} leave {USABLE_PEAKS} or more."
        return f"A threshold of {amount(sample.threshold, sample.unit)} leaves {counted(n, 'peak')}, too few. {advice}"
    if n == 0:
        return "There is nothing to fit: every value is missing, or no year is complete."
    if n < FEWEST_VALUES:
        return f"The sample is too short: {counted(n, 'value')}. A fit needs {FEWEST_VALUES}, and a sound one about 30."
    if np.ptp(sample.values.to_numpy()) <= 1e-12 * np.abs(sample.values.to_numpy()).max():
        return f"The sample is constant: every value is {amount(sample.values.iloc[0], sample.unit)}."
    return ""


def estimate_fault(estimate: Estimate) -> str:
    family = estimate.family
    if family.needs_positive and estimate.data.min() <= 0:
        count = counted(int(np.sum(estimate.data <= 0)), "value")
        return f"{family.label} takes only values above zero, and the sample has {count} at or below it."
    if estimate.method in ("mle", "penalised"):
        return f"The {family.label} likelihood has no regular maximum for this sample."
    return f"No {family.label} distribution matches this sample by {METHOD_NAMES[estimate.method]}."


def doubts(sample: Sample, estimate: Estimate, mirrored: bool) -> list[str]:
    found = estimate.family.doubts(dict(zip(estimate.family.parameters, estimate.params, strict=True)))
    ends = np.array([estimate.data.min(), estimate.data.max()])
    beyond = dict(zip(("lower", "upper"), np.isneginf(estimate.family.logpdf(ends, *estimate.params)), strict=True))
    if beyond["lower" if mirrored else "upper"]:
        found.append("The fitted upper end lies below the largest observed value, which the fit calls impossible.")
    if beyond["upper" if mirrored else "lower"]:
        found.append("The fitted lower end lies above the smallest observed value, which the fit calls impossible.")
    return found + sample_doubts(sample)


def sample_doubts(sample: Sample) -> list[str]:
    """What casts doubt on any fit to this sample."""
    value, count = commonest(sample)
    ties = f"Heavy ties: {count} of the {len(sample)} values are {amount(value, sample.unit)}."
    return ([ties] if count >= max(4, _HEAVY_TIES * len(sample)) else []) + _too_little(sample)


def commonest(sample: Sample) -> tuple[float, int]:
    """The value that occurs most, and how often."""
    values, counts = np.unique(sample.values.to_numpy(), return_counts=True)
    return float(values[counts.argmax()]), int(counts.max())


def is_short(sample: Sample) -> bool:
    """Too short to trust its rare levels, or a test that finds nothing in it."""
    if isinstance(sample, Peaks):
        return bool(len(sample) < USABLE_PEAKS or sample.years < FEW_YEARS_OF_PEAKS)
    return len(sample) < FEW_YEARS


def _too_little(sample: Sample) -> list[str]:
    found = [f"Only {sample.size_in_words}: too few to trust the rare levels."] if is_short(sample) else []
    if (
        isinstance(sample, Peaks)
        and sample.step != "year"
        and sample.observations
        and sample.exceedances > _MOST_DAYS_IN_A_TAIL * sample.observations
    ):
        share = sample.exceedances / sample.observations
        found.append(f"{share:.0%} of the {sample.step}s pass this threshold, so the peaks are not extremes.")
    return found
