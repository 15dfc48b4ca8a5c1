"""Gauged peaks, their codes and historical floods as one table of what is known of each year (Bulletin 17C)."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from engine.errors import InputError
from engine.frequency.blocks import BlockSample
from engine.records.flood_history import PEAK_CODES, FloodHistory, Threshold, codes_in
from engine.words import counted, listed

FEWEST_NATURAL = 10
_ALTERED, _NEVER_USED = {"6", "C"}, {"3", "O"}
_NO_THRESHOLD = "historical, without a threshold for its time"


@dataclass(frozen=True, eq=False)
class FloodYears:
    """
    Attributes
    ----------
    table
        By year: the flood lay from `lower` to `upper`, and any from `seen_from` to `seen_to` would have been measured.
        The `kind` is "gauged", "historical", or "quiet" for a year without a known flood.
    left_out
        By year, why its peak is not used.
    codes
        By year, those of all the peaks.
    flows_left_out
        By year, the peak or its lower bound.
    """

    table: pd.DataFrame
    left_out: dict[int, str]
    codes: dict[int, set[str]]
    flows_left_out: pd.Series

    @property
    def is_exact(self) -> pd.Series:
        return self.table["lower"] == self.table["upper"]

    @property
    def is_plain(self) -> pd.Series:
        """Measured by the gauge, to the number."""
        return self.is_exact & (self.table["kind"] == "gauged")

    @property
    def has_history(self) -> bool:
        return bool((self.table["kind"] != "gauged").any())

    @property
    def size_in_words(self) -> str:
        gauged, floods, quiet = ((self.table["kind"] == kind).sum() for kind in ("gauged", "historical", "quiet"))
        words = counted(gauged, "gauged year")
        if not self.has_history:
            return words
        return f"{words} and {counted(floods + quiet, 'other')} with {counted(floods, 'historical flood')}"

    @property
    def likely_threshold(self) -> Threshold | None:
        """For historical floods that lack one: that nothing else passed the smallest of them, since the first."""
        unplaced = self.flows_left_out.loc[[year for year, why in self.left_out.items() if why == _NO_THRESHOLD]]
        return Threshold(int(unplaced.index.min()), None, float(unplaced.min())) if len(unplaced) else None

    def used_with(self, code: str) -> list[int]:
        return [year for year, codes in self.codes.items() if code in codes and year in self.table.index]

    @property
    def caveats(self) -> list[str]:
        """What a headline must say, in a few words each."""
        found = [
            f"{counted(len(years), *nouns)} included"
            for code, nouns in (
                ("6", ("regulated peak",)),
                ("C", ("urbanised peak",)),
                ("5", ("possibly regulated peak",)),
                ("1", ("daily mean as a peak", "daily means as peaks")),
            )
            if (years := self.used_with(code))
        ]
        for code, noun in (("6", "regulated peak"), ("C", "urbanised peak")):
            if count := list(self.left_out.values()).count(PEAK_CODES[code]):
                found.append(f"{counted(count, noun)} left out")
        return found

    @property
    def notes(self) -> list[str]:
        by_reason: dict[str, list[int]] = {}
        for year, reason in self.left_out.items():
            by_reason.setdefault(reason, []).append(year)
        return [
            f"Left out as {reason}: {listed(sorted(years))}."
            + (" Say under Historical floods what no other flood passed then." if reason == _NO_THRESHOLD else "")
            for reason, years in by_reason.items()
        ]


def flood_years(peaks: pd.Series, history: FloodHistory) -> FloodYears:
    """`peaks` are by year, none missing. A gauged year sees every flood unless a threshold says otherwise."""
    if (peaks < 0).any():
        raise InputError(f"A flow cannot be negative, as in {listed(peaks.index[peaks < 0])}. Exclude it.")
    codes = {int(year): codes_in(history.codes.get(year, "")) for year in peaks.index}
    left_out = _coded_out(codes, history.keep_regulated)
    flows = {
        year: (0.0 if "4" in codes[year] else peak, np.inf if "8" in codes[year] else peak)
        for year, peak in zip(codes, peaks.tolist(), strict=True)
        if year not in left_out
    }
    gauged = {year for year in flows if "7" not in codes[year]}
    seen = dict.fromkeys(gauged, (0.0, np.inf))
    for first, last, lower, upper in history.thresholds:
        years = set(range(first, (max(codes, default=first) if last is None else last) + 1))
        # "Nothing else passed 800 since 1850" leaves alone the years in which the gauge saw less than that.
        if last is None or any(flows[year][0] == flows[year][1] < lower for year in years & gauged):
            years -= gauged
        seen |= dict.fromkeys(years, (lower, upper))
    for year, lower, upper in history.intervals:
        flows[year] = lower, upper
        left_out.pop(year, None)
    left_out |= {year: _NO_THRESHOLD for year in flows if year not in seen}
    rows = {
        year: (*flows.get(year, (0.0, lower)), lower, upper, _kind(year in gauged, year in flows))
        for year, (lower, upper) in sorted(seen.items())
        if year not in left_out and (year in flows or lower > 0)
    }
    table = pd.DataFrame(
        list(rows.values()), pd.Index(list(rows), int, name="year"), ["lower", "upper", "seen_from", "seen_to", "kind"]
    )
    unused = {year: flows[year][0] if year in flows else peaks[year] for year in left_out}
    return FloodYears(table, left_out, codes, pd.Series(unused, dtype=float))


def _kind(is_gauged: bool, has_flood: bool) -> str:
    if is_gauged:
        return "gauged"
    return "historical" if has_flood else "quiet"


def _coded_out(codes: dict[int, set[str]], keep_regulated: bool | None) -> dict[int, str]:
    natural = sum(not each & (_ALTERED | _NEVER_USED | {"7"}) for each in codes.values())
    keep = natural < FEWEST_NATURAL if keep_regulated is None else keep_regulated
    dropped = _NEVER_USED if keep else _NEVER_USED | _ALTERED
    return {year: PEAK_CODES[min(each & dropped)] for year, each in codes.items() if each & dropped}


def with_history(sample: BlockSample, history: FloodHistory) -> BlockSample:
    """Its values are now the plain gauged peaks alone, and `flood_years` holds all that is known."""
    years = flood_years(sample.values, history)
    is_plain = sample.values.index.isin(years.table.index[years.is_plain])
    others = sample.values[~is_plain]
    reasons = [years.left_out.get(year, "counted as a bound or a historical flood") for year in others.index]
    return replace(
        sample,
        values=years.table["lower"][sample.values.index[is_plain]].astype(float),
        dates=sample.dates[is_plain],
        date_labels=[label for label, kept in zip(sample.date_labels, is_plain, strict=True) if kept],
        excluded=pd.concat([sample.excluded, pd.Series(reasons, others.index, dtype=str)]).sort_index(),
        excluded_values=pd.concat([sample.excluded_values, others]).sort_index(),
        notes=(*sample.notes, *years.notes),
        flood_years=years,
    )
