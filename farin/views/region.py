"""Is it one region, and what does pooling give?"""

from dataclasses import replace

import numpy as np
import pandas as pd

from engine import InputError
from engine.design.sampling import Sampling
from engine.distributions.registry import FAMILIES
from engine.regional.growth import growth_curve
from engine.regional.homogeneity import ACCEPTABLE_Z, INDEPENDENT_KM, Dependence, Homogeneity, dependence, homogeneity
from engine.regional.region import Region, region_of, regional_ratios
from engine.words import listed
from farin.blocks import Block, Chart, Details, Findings, Format, Lead, Note, Row, Table, Text
from farin.charts.fitting import ratio_chart
from farin.charts.pmp import correlation_chart, growth_chart
from farin.rounding import with_unit
from farin.study import Study
from farin.views.maps import NO_COORDINATES, by_station, frame_of, named, stations_in_words
from farin.views.model import Model

_WEAK_CORRELATION = 0.2


def members(study: Study) -> tuple[str, ...] | None:
    return tuple(station for station in study.settings.region if station in study.data.stations.index) or None


def about_the_region(study: Study, headline: str) -> str:
    return study.narrowed(headline, "in the region that you chose" if members(study) else "", network=True)


def region(study: Study, sampling: Sampling | None = None) -> Region:
    return study.memo(
        region_of, study.data, study.variable, members(study), sampling or Sampling(**study.year_keywords)
    )


def _tested(group: Region) -> tuple[Homogeneity, Dependence]:
    group.require_several()
    return homogeneity(group.site_ratios()), dependence(group)


def _allowing_for_correlation(group: Region, correlation: float) -> Homogeneity:
    return homogeneity(group.site_ratios(), correlation=correlation, years=group.batch)


def verdict_of(study: Study, group: Region) -> tuple[bool, str]:
    """Whether pooling is safe, and the verdict in words."""
    tests, linked = study.memo(_tested, group)
    if linked.is_far_flung:
        return (
            False,
            f"These stations lie up to {linked.pairs['km'].max():,.0f} km apart, so they are not one region, "
            f"whatever H ({tests.h[0]:.1f}) says.",
        )
    verdict = (
        f"The {stations_in_words(len(tests.sites))} are {tests.verdict} by the standard test (H = {tests.h[0]:.1f})."
    )
    if tests.h[0] < 2 and linked.mean_correlation >= _WEAK_CORRELATION:
        stricter = study.memo(_allowing_for_correlation, group, linked.mean_correlation)
        if stricter.h[0] > tests.h[0] and stricter.verdict != tests.verdict:
            return (
                False,
                f"{verdict} Allowing for their correlation, they are {stricter.verdict} (H = {stricter.h[0]:.1f}).",
            )
    return tests.h[0] < 1, verdict


def region_map(study: Study) -> list[Block]:
    frame = frame_of(study)
    if frame is None:
        return [Note(NO_COORDINATES, "info")]
    inside = frame.places.index.isin(members(study) or frame.places.index)
    chart = frame.chart(
        "The region",
        list(frame.places["name"]),
        "Hollow stations are outside it.",
        symbols=np.where(inside, "circle", "circle-open"),
        selected=None,
        height=400,
    )
    return [replace(chart, selects="region")]


def one_region(study: Study) -> list[Block]:
    group = region(study)
    (tests, linked), (sound, verdict) = study.memo(_tested, group), verdict_of(study, group)
    sites, fitting = tests.sites, tests.z[tests.z.abs() <= ACCEPTABLE_Z]
    findings: list[tuple[bool | None, str]] = [
        (
            sound,
            f"Heterogeneity: H is {tests.h[0]:.2f} for the L-CV; under 1 is acceptable, 2 or more is definitely "
            f"not. For skewness and kurtosis it is {tests.h[1]:.2f} and {tests.h[2]:.2f}.",
        ),
        _discordancy(study, tests),
        (
            len(fitting) > 0,
            f"Fit: {listed(FAMILIES[key].label for key in fitting.index) or 'no family'} "
            f"{'pass' if len(fitting) > 1 else 'passes'} the Z measure (within ±{ACCEPTABLE_Z}).",
        ),
        *_independence(linked),
    ]
    cloud = sites.set_axis(list(map(study.name_of, sites.index)))
    charts: list[Block] = [
        Chart(
            "L-moment ratios of the stations",
            ratio_chart(
                {"Stations": cloud, "Region": pd.DataFrame([regional_ratios(sites)], columns=["t", "t3", "t4"])}, 420
            ),
        )
    ]
    if linked.pairs.dropna().shape[0] > 2:
        charts.append(Chart("Correlation against distance", correlation_chart(linked.pairs)))
    columns = {
        "Years": sites["n"],
        "Mean (mm)": sites["mean"],
        "L-CV": sites["t"],
        "L-skewness": sites["t3"],
        "L-kurtosis": sites["t4"],
        "Discordancy": tests.discordancy,
        "Nearest (km)": linked.nearest_km,
    }
    formats: dict[str, Format] = {
        "Mean (mm)": 1,
        "L-CV": 3,
        "L-skewness": 3,
        "L-kurtosis": 3,
        "Discordancy": 2,
        "Nearest (km)": 0,
    }
    by_family = pd.DataFrame(
        {"Family": [FAMILIES[key].label for key in tests.z.index], "L-kurtosis": tests.tau4, "Z": tests.z}
    )
    return [
        Lead(about_the_region(study, verdict)),
        *_left_out(study, group),
        Findings(findings),
        *charts,
        Table("L-moments by station", by_station(study, columns, sites.index), formats),
        Table(
            "Z measure", by_family, {"L-kurtosis": 3, "Z": 2}, "H and Z come from 500 simulated homogeneous regions."
        ),
    ]


def _left_out(study: Study, group: Region) -> list[Block]:
    if not group.left_out:
        return []
    return [Text(f"Left out for too little data: {named(study, group.left_out)}.", small=True)]


def _discordancy(study: Study, tests: Homogeneity) -> tuple[bool | None, str]:
    if np.isnan(tests.critical_discordancy):
        return None, "Discordancy: it takes five stations."
    if len(tests.discordant):
        return (
            False,
            f"Discordancy: {named(study, tests.discordant)} stand{'s' * (len(tests.discordant) == 1)} apart (D over "
            f"{tests.critical_discordancy:.2g}). Check the data there.",
        )
    return True, "Discordancy: no station stands apart."


def _independence(linked: Dependence) -> list[tuple[bool | None, str]]:
    found: list[tuple[bool | None, str]] = []
    if linked.nearest_km.notna().any():
        spacing = linked.nearest_km.median()
        found.append(
            (
                spacing >= INDEPENDENT_KM,
                f"Spacing: the nearest neighbour is typically {spacing:,.0f} km away. The multi-station method "
                f"assumes some {INDEPENDENT_KM} km.",
            )
        )
    if np.isfinite(linked.mean_correlation):
        weak = linked.mean_correlation < _WEAK_CORRELATION
        effect = (
            ""
            if weak
            else f" For a regional mean they count as about {linked.independent_stations():.0f} independent ones, "
            "and the standard H understates "
            "their differences."
        )
        found.append(
            (weak, f"Correlation: the stations' maxima correlate at {linked.mean_correlation:.2f} on average.{effect}")
        )
    return found


def pooled_levels(study: Study) -> list[Block]:
    model = Model(study)
    if model.kind == "index" or model.extreme == "min" or model.sample.variable.is_temperature:
        raise InputError(
            "Regional L-moments scale each station by its mean, so they are for the maxima of rain, wind or flow."
        )
    group = region(study, model.sampling_at(None))
    (tests, linked), (sound, verdict) = study.memo(_tested, group), verdict_of(study, group)
    family, confidence = study.settings.regional_family or tests.best_family, study.settings.confidence
    growth = study.memo(
        growth_curve,
        group,
        tests,
        float(np.nan_to_num(linked.mean_correlation)),
        family,
        model.periods,
        confidence=confidence,
    )
    unit, period = model.sample.unit, model.period
    values = {
        with_unit(name, unit): table[period]
        for name, table in (("Level", growth.levels), ("Lower", growth.lower), ("Upper", growth.upper))
    }
    formats: dict[str, Format] = dict.fromkeys([*values, with_unit("Mean", unit)], model.decimals)
    columns = {"Years": tests.sites["n"], with_unit("Mean", unit): tests.sites["mean"], **values}
    here = ""
    if study.station in growth.levels.index:
        level, lower, upper = (each[study.station] for each in values.values())
        here = (
            f"By regional L-moments, the {model.subject} at {study.name_of(study.station)} is {model.level(level)}, "
            f"{confidence:.0%} bounds {model.level(lower, False)} to {model.level(upper, False)}. "
        )
    curve = growth.curve.set_axis(["Factor", "Lower", "Upper"], axis=1).rename_axis("Period (years)").reset_index()
    caption = (
        f"{FAMILIES[family].label}, Z = {tests.z[family]:.1f}; a family fits if Z is within ±{ACCEPTABLE_Z}. The "
        "bounds allow for the stations' correlation and heterogeneity."
    )
    answer: list[Block] = [Text(f"{here}{verdict}")]
    if not sound:
        warning = Note(
            f"{verdict} One curve for unlike stations biases their levels. Choose a region of like stations."
        )
        answer = [warning, Text(here)] if here else [warning]
    return [
        *answer,
        Text(
            "This method fits one growth curve to all stations, and scales it by each station's mean. H measures how "
            "much the stations differ: under 1 is acceptable, 2 or more is not.",
            small=True,
        ),
        *_left_out(study, group),
        Row(
            [
                Chart("Regional growth curve", growth_chart(growth, confidence), caption),
                Table("Growth factors", curve, {"Period (years)": "plain", "Factor": 2, "Lower": 2, "Upper": 2}),
            ],
            [1.45, 1],
        ),
        Details(
            "Regional levels by station",
            [
                Table(
                    f"Regional {period:,.10g}-year level by station",
                    by_station(study, columns, tests.sites.index),
                    formats,
                )
            ],
        ),
    ]
