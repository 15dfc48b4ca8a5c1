"""The seven families of the Gilan study on one measure of the events."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.distributions.registry import FOR_DROUGHTS
from engine.drought.events import Events
from engine.errors import InputError, require_one_of
from engine.frequency.fits import Fit
from engine.frequency.fitting import fit
from engine.frequency.goodness import distances
from engine.frequency.sample import Sample
from engine.records.variables import Variable
from engine.words import counted

MEASURES = {"severity": "", "duration": "months", "intensity": ""}
FEWEST_EVENTS = 10


@dataclass(frozen=True, eq=False)
class Ranking:
    """`table` is by family, smallest KS distance first: ks, aic, loglik."""

    fits: dict[str, Fit]
    table: pd.DataFrame


def require_enough(events: Events) -> None:
    if len(events.complete) < FEWEST_EVENTS or events.complete["duration"].nunique() < 2:
        raise InputError(
            f"Fitting needs {FEWEST_EVENTS} complete events of differing length, and there are "
            f"{counted(len(events.complete), 'event')}. "
            "A shorter scale gives more."
        )


def rank_families(events: Events, measure: str = "severity") -> Ranking:
    """By likelihood, on the events that are not censored.

    Durations are whole months, so their KS distance is taken between the months, where ties do not inflate it.
    """
    require_one_of("measure", measure, MEASURES)
    require_enough(events)
    values = events.complete[measure].astype(float)
    sample = Sample(values=values, variable=Variable(measure, measure, MEASURES[measure], lowest=0), quantity=measure)
    fits = {family.key: fit(sample, family.key) for family in FOR_DROUGHTS}
    fits = {key: each for key, each in fits.items() if each.status != "failed"}
    if not fits:
        raise InputError(f"Every event has the same {measure}, so nothing can be fitted.")
    rows = {
        key: {"ks": _ks(each, measure == "duration"), "aic": each.aic, "loglik": each.loglik}
        for key, each in fits.items()
    }
    return Ranking(fits, pd.DataFrame.from_dict(rows, orient="index").sort_values("ks"))


def _ks(fitted: Fit, whole: bool) -> float:
    data, params = fitted.estimate.data, fitted.estimate.params
    if not whole:
        return float(distances(fitted.family, data[None], params[None])[0, 0])
    between = np.arange(1, data.max() + 1) + 0.5
    return float(np.abs(np.mean(data < between[:, None], axis=1) - fitted.family.cdf(between, *params)).max())
