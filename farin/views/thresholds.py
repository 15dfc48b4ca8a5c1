"""Thresholds at a station and over the network."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

import engine
from engine.frequency.fits import Fit
from engine.frequency.intervals import IntervalSettings
from engine.thresholds.judging import CHOSEN, criteria, levels_at, levels_by_threshold, pass_counts, with_chosen
from engine.thresholds.selection import METHODS, ThresholdSelection
from farin.blocks import Block, Chart, Downloads, Format, Lead, Note, Row, Table, Text
from farin.charts.fitting import curve_periods, return_level_chart, sample_chart
from farin.charts.maps import ColourScale
from farin.charts.style import BLUE, GOLD, ORANGE, points
from farin.charts.thresholds import scan_chart, sensitivity_chart
from farin.rounding import number
from farin.study import Study
from farin.views.maps import (
    NO_COORDINATES,
    beyond_scale,
    by_station,
    colour_scale,
    frame_of,
    gis_files,
    network_map,
    stations_in_words,
)
from farin.views.model import threshold_key, wettest_day

STATION_TAB = "At the station"
_MEANINGS = {
    "mrl": "MRL (mean residual life) takes the threshold above which the mean excess is a straight line.",
    "tc": "TC (threshold choice) takes the lowest threshold above which the fitted shape stays level.",
    "di": "DI (dispersion index) takes the threshold whose peaks come most nearly at random from year to year.",
    "cpot": "CPOT is the mean of three choices: mean residual life (MRL), threshold choice (TC) and dispersion (DI).",
    "p95": "p95 is the rain that one wet day in 20 exceeds.",
    "p99": "p99 is the rain that one wet day in 100 exceeds.",
    "forward_stop": "ForwardStop raises the threshold until tests no longer reject the generalized Pareto.",
}
_CRITERIA = (
    "Frequency: one to four peaks a year. Magnitude: over four times the mean wet day, and over a quarter of "
    "the record; this depends on the climate, so it is reported, not enforced."
)
_OUTCOMES = {"Passes both": (BLUE, "circle"), "Passes one": (GOLD, "diamond"), "Fails both": (ORANGE, "x")}


@dataclass(frozen=True)
class Thresholds:
    """The engine's choices together with the user's."""

    study: Study

    @cached_property
    def selection(self) -> ThresholdSelection:
        settings = self.study.settings
        return self.study.memo(
            engine.select_thresholds,
            self.study.data,
            wet_day=settings.wet_day,
            run_length=settings.run_length,
            **self.study.year_keywords,
        )

    @cached_property
    def overruled(self) -> dict[str, float]:
        own = self.study.settings.thresholds
        return {
            station: own[threshold_key(station)] for station in self.study.stations if threshold_key(station) in own
        }

    @cached_property
    def table(self) -> pd.DataFrame:
        return self.study.memo(with_chosen, self.selection, self.study.settings.threshold_method, self.overruled)

    @property
    def judged(self) -> pd.DataFrame:
        return self.study.memo(criteria, self.study.data, self.selection, self.table)

    @property
    def method(self) -> str:
        return METHODS[self.study.settings.threshold_method]

    @property
    def used(self) -> float:
        return float(self.table.at[self.study.station, CHOSEN])

    @property
    def tried(self) -> float:
        fallback = self.used if np.isfinite(self.used) else self.table.at[self.study.station, "p95"]
        return self.study.settings.thresholds_tried.get(self.study.station, float(fallback))

    @property
    def intervals(self) -> IntervalSettings:
        return IntervalSettings(confidence=self.study.settings.confidence)

    def levels(self) -> pd.DataFrame:
        chosen = self.table[CHOSEN].dropna().to_dict()
        return self.study.memo(
            levels_at, self.study.data, chosen, self.selection.run_length, self.study.settings.period, self.intervals
        ).table


def at_station(study: Study) -> list[Block]:
    found, station, name = Thresholds(study), study.station, study.name_of(study.station)
    choices, reason = found.selection.table.loc[station].dropna(), found.selection.reasons[station]
    if np.isnan(found.used):
        blocks: list[Block] = [Lead(f"{found.method} gives no threshold at {name}.")]
    else:
        judged = found.judged.loc[station, CHOSEN]
        source = "overruled by you" if station in found.overruled else f"by {found.method}"
        passes = {
            (True, True): "both criteria",
            (True, False): "the frequency criterion only",
            (False, True): "the magnitude criterion only",
        }
        verdict = passes.get((judged["frequency"], judged["magnitude"]), "neither criterion")
        blocks = [
            Lead(study.narrowed(f"At {name}, extreme rain starts at {number(found.used, 1, 'mm')} a day, {source}.")),
            Text(
                f"That leaves {judged['peaks']:.0f} peaks in {found.selection.facts.at[station, 'years']:.1f} "
                f"observed years, and passes {verdict}.",
                small=True,
            ),
        ]
    if reason:
        blocks.append(Note(reason, "info"))
    if station in found.selection.scans:
        chart = scan_chart(
            found.selection.scans[station], found.selection.facts.loc[station], choices.to_dict(), found.used
        )
        caption = (
            "Above a good threshold the mean excess is straight (MRL), shape and modified scale are level (TC), "
            "and the dispersion is near 1 (DI). Bands are 95%; the solid line is the threshold in use."
        )
        blocks.append(Chart("Why this threshold (mm)", chart, caption))
    if len(choices):
        judged = found.judged.loc[station].loc[choices.index]
        rows = {
            "Method": choices.index.map(METHODS),
            "Threshold (mm)": choices,
            "Peaks": judged["peaks"],
            "Frequency passed": judged["frequency"],
            "Magnitude passed": judged["magnitude"],
        }
        blocks.append(Table("Each method's choice", pd.DataFrame(rows), {"Threshold (mm)": 1, "Peaks": 0}, _CRITERIA))
    return blocks


def trial(study: Study) -> list[Block]:
    found, period, run_length = Thresholds(study), study.settings.period, study.settings.run_length
    if np.isnan(found.tried):
        return []
    fit = study.memo(engine.fit_peaks, study.record, found.tried, run_length)
    if fit.status == "failed":
        return [Note(" ".join(fit.reasons))]
    design = study.memo(Fit.design_values, fit, (period,), found.intervals).table.iloc[0]
    curve = study.memo(Fit.design_values, fit, tuple(curve_periods(fit.sample, 2 * period)), found.intervals)
    text = (
        f"Over {number(found.tried, 1, 'mm')}: {fit.sample.size_in_words}, {fit.rate:.2f} a year. The generalized "
        f"Pareto distribution (GPD) has scale {fit.params['scale']:.1f} mm and shape {fit.params['shape']:.2f}. "
        f"By these peaks the {period:,.10g}-year level is {number(design['level'], 0, 'mm')}, "
        f"{found.intervals.confidence:.0%} interval {number(design['lower'])} to {number(design['upper'])}."
    )
    daily = wettest_day(study)
    if daily.recommended.status != "failed":
        text += f" The recommended design value is {daily.level(daily.recommended.levels(period)[0])}."
    blocks: list[Block] = [
        Text(text),
        *(Note(reason) for reason in fit.reasons),
        Row(
            [
                Chart("Its peaks", sample_chart(fit.sample, 350)),
                Chart("Its GPD fit", return_level_chart(fit, curve, design)),
            ]
        ),
    ]
    if study.station in found.selection.scans:
        levels = study.memo(
            levels_by_threshold,
            study.record,
            tuple(found.selection.scans[study.station].index),
            run_length,
            period,
            found.intervals,
        )
        if levels["level"].notna().any():
            caption = (
                f"Across the candidates the level runs from {levels['level'].min():.0f} to "
                f"{levels['level'].max():.0f} mm."
            )
            blocks.append(
                Chart(
                    "How the level moves with the threshold",
                    sensitivity_chart(levels, found.tried, period, found.intervals.confidence),
                    caption,
                )
            )
    return blocks


def network_lead(study: Study) -> list[Block]:
    found = Thresholds(study)
    chosen = found.table[CHOSEN].dropna()
    if chosen.empty:
        return [
            Lead(f"{found.method} gives no threshold at any station."),
            Note(found.selection.reasons.iloc[0], "info"),
        ]
    own = f", with {len(found.overruled)} overruled by you" * bool(found.overruled)
    reach = (
        f"{chosen.iloc[0]:.0f} mm a day at {study.name_of(chosen.index[0])}"
        if len(chosen) == 1
        else f"{chosen.min():.0f} to {chosen.max():.0f} mm a day over {stations_in_words(len(chosen))}; the median "
        f"is {chosen.median():.0f} mm"
    )
    return [
        Lead(study.narrowed(f"By {found.method}{own}, extreme rain starts at {reach}.", network=True)),
        Text(_MEANINGS[study.settings.threshold_method], small=True),
    ]


def _station_table(found: Thresholds) -> Table:
    table = found.table
    judged = found.judged.reindex(pd.MultiIndex.from_product([table.index, [CHOSEN]])).droplevel(1)
    values = {"In use (mm)": table[CHOSEN], **{f"{name} (mm)": table[key] for key, name in METHODS.items()}}
    columns = {
        **values,
        "Overruled": table.index.isin(list(found.overruled)),
        "Peaks": judged["peaks"],
        "Frequency passed": judged["frequency"],
        "Magnitude passed": judged["magnitude"],
        "Notes": found.selection.reasons,
    }
    formats: dict[str, Format] = {**dict.fromkeys(values, 1), "Peaks": 0}
    failed = found.selection.reasons[table[CHOSEN].isna()].to_dict()
    return Table(
        "Thresholds by station",
        by_station(found.study, columns, table.index),
        formats,
        "Peaks and criteria are for the threshold in use.",
        failed,
    )


def network_tables(study: Study) -> list[Block]:
    found = Thresholds(study)
    counts = pass_counts(found.judged).drop(index=[] if found.overruled else [CHOSEN], errors="ignore")
    columns = {
        "Method": counts.index.map({**METHODS, CHOSEN: "In use"}),
        "Median (mm)": found.table.median().reindex(counts.index),
        "Stations": counts["stations"],
        "Pass frequency": counts["frequency"],
        "Pass magnitude": counts["magnitude"],
        "Pass both": counts["both"],
        "Both (%)": 100 * counts["both"] / counts["stations"],
    }
    listing = _station_table(found)
    files = [Downloads(gis_files(study, "thresholds", listing.frame))] if frame_of(study) else []
    return [
        Table("How many stations pass", pd.DataFrame(columns), {"Median (mm)": 1, "Both (%)": 0}, _CRITERIA),
        listing,
        *files,
    ]


def threshold_map(study: Study) -> list[Block]:
    found, kind = Thresholds(study), study.settings.threshold_map
    if kind in ("methods", "criteria"):
        return _all_methods(found) if kind == "methods" else _pass_or_fail(found)
    title, values, unit = f"{found.method} threshold", found.table[CHOSEN], "mm"
    period = study.settings.period
    if kind == "level" and study.settings.recommended:
        recommended = wettest_day(study).recommended_levels(period, study.settings.confidence)
        caption = "The recommended design value, as on Distribution fitting. It needs no threshold."
        return network_map(study, f"{period:,.10g}-year daily rainfall", recommended["level"], "mm", caption=caption)
    if kind != "threshold":
        levels = found.levels().reindex(columns=["n", "years", "shape", "level"])
        title, values, unit = {
            "rate": ("Rate of peaks", levels["n"] / levels["years"], "a year"),
            "shape": ("GPD shape", levels["shape"], ""),
        }.get(kind, (f"{period:,.10g}-year daily rainfall by the peaks", levels["level"], "mm"))
    symbols = pd.Series("square", index=list(found.overruled), dtype=str)
    return network_map(
        study, title, values, unit, symbols=symbols, caption="Squares are overruled by you." * bool(found.overruled)
    )


def _all_methods(found: Thresholds) -> list[Block]:
    frame = frame_of(found.study)
    if frame is None:
        return [Note(NO_COORDINATES, "info")]
    table = found.selection.table.reindex(frame.places.index)
    scale = colour_scale(found.study, "Threshold (mm)", table.stack())
    charts = [
        frame.chart(
            name,
            frame.labels(table[key], "mm"),
            values=table[key],
            scale=replace(scale, shown=number % 3 == 2 or key == "forward_stop"),
            height=270,
            small=True,
        )
        for number, (key, name) in enumerate(METHODS.items())
    ]
    note = Text(f"All on one scale. {beyond_scale(table.stack(), scale, 'mm')} {frame.footnote}", small=True)
    return [Row(charts[:3], [1, 1, 1.25]), Row(charts[3:6], [1, 1, 1.25]), Row([charts[6], note], [1.25, 2])]


def _pass_or_fail(found: Thresholds) -> list[Block]:
    frame = frame_of(found.study)
    if frame is None:
        return [Note(NO_COORDINATES, "info")]
    judged = found.judged.reindex(pd.MultiIndex.from_product([frame.places.index, [CHOSEN]])).droplevel(1)
    failures = 2 - judged[["frequency", "magnitude"]].astype(float).sum(axis=1, min_count=2)
    colours, symbols = zip(*_OUTCOMES.values(), strict=True)
    words = {True: "passed", False: "failed"}
    labels = [
        f"{name}: frequency {words.get(row.frequency, 'unknown')}, magnitude {words.get(row.magnitude, 'unknown')}"
        for name, row in zip(frame.places["name"], judged.itertuples(), strict=True)
    ]
    chart = frame.chart(
        f"The two criteria, by {found.method}",
        labels,
        f"{_CRITERIA} {frame.footnote}",
        values=failures,
        scale=ColourScale("", [0, 2], colours, shown=False),
        symbols=[symbols[count] for count in failures.fillna(0).astype(int)],
        legend=[
            points([None], [None], name, colour=colour, size=11, symbol=symbol)
            for name, (colour, symbol) in _OUTCOMES.items()
        ],
        height=500,
    )
    return [chart]
