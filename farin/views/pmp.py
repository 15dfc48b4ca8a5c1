"""Both methods of probable maximum precipitation, as sheets that a calculator can check."""

from dataclasses import replace
from typing import Any

import pandas as pd

import engine
from engine.design.sampling import Sampling
from engine.distributions.family import METHOD_NAMES
from engine.pmp.comparison import envelope_km, hershfield_by_station
from engine.pmp.floor import PERIOD, TooLow, against_levels
from engine.pmp.hershfield import Factors, Hershfield, cautions, chart_km, hershfield_steps
from engine.pmp.inputs import require_rain_data
from engine.pmp.multistation import ESTIMATORS, Choices, MultiStation, pmp_of_region
from engine.review.verdict import PMP_ADVICE, pmp_verdict, regional_pmp_verdict
from engine.words import chance, listed
from farin.blocks import Block, Chart, Details, Format, Lead, Note, Row, Table, Text
from farin.charts.pmp import ci_chart, gumbel_paper
from farin.settings import choices_of, entry_key
from farin.study import Study
from farin.text import capital
from farin.views.maps import by_station, stations_in_words
from farin.views.model import wettest_day
from farin.views.region import about_the_region, region, verdict_of
from farin.views.verdicts import judgement

CHART_FACTORS = ("f1", "f2", "f3", "f4")
LEVEL_COLUMN = f"{PERIOD}-year day (mm)"
_SHORT_NAMES = {"moments": "Moments", "mle": "Likelihood", "lmom": "PWM", "entropy": "Entropy"}


def caveat(study: Study) -> str:
    screening = "Probable maximum precipitation (PMP) from statistics is a screening estimate, not a dam-safety study."
    annual = " Each year's value is taken as its wettest day. If yours are annual totals, these figures mean nothing."
    return screening + annual * (study.data.step == "year")


def factors(study: Study, station: str | None = None) -> Factors:
    require_rain_data(study.data)
    settings = study.settings
    km = {"chart": None, "fifteen": 15.0, "typed": settings.km}.get(settings.km_source)
    if settings.km_source == "envelope":
        km = envelope_km(region(study))[0]
    own = {name: settings.own_factors.get(entry_key(station or "", name)) for name in CHART_FACTORS}
    return Factors(
        km, **own, interval_factor=settings.interval_factor, area=settings.area, area_factor=settings.area_factor
    )


def choices(study: Study) -> Choices:
    settings = study.settings
    return Choices(settings.gumbel_estimator, settings.y_lim, settings.largest_ci, settings.interval_factor)


def at_station(study: Study, **changes: Any) -> Hershfield:
    chosen = replace(factors(study, study.station), **changes)
    maxima = study.memo(Sampling.draw, Sampling(**study.year_keywords), study.record)
    return study.memo(hershfield_steps, maxima, chosen)


def design_levels(study: Study) -> pd.DataFrame:
    """The recommended 100-year daily rainfall at every station."""
    return wettest_day(study).recommended_levels(PERIOD, 0.95)


def _beside_the_design_value(study: Study, found: Hershfield) -> list[Block]:
    model = wettest_day(study)
    fit, blocks = model.recommended, list[Block]()
    if fit.status != "failed":
        level, lower, upper = fit.levels_and_limits(PERIOD, 0.95)[0]
        text = (
            f"The recommended {PERIOD}-year daily rainfall is {model.level(level)}, 95% interval "
            f"{model.level(lower, False)} to {model.level(upper, False)}. For a fixed day and a point, the PMP is "
            f"{found.unadjusted_pmp / level:.1f} times that."
        )
        blocks.append(Text(text, small=True))
    verdict = study.memo(pmp_verdict, study.data, study.station, found, fit)
    return [*blocks, judgement(verdict, "Use it for screening.")]


def _against_design_values(study: Study, daily_pmp: pd.Series) -> TooLow:
    return against_levels(daily_pmp, design_levels(study), study.data.stations["name"])


def hershfield_sheet(study: Study) -> list[Block]:
    found, settings, own = at_station(study), study.settings, factors(study, study.station)
    origin = {
        "chart": "20 − 8.6 ln(A / 130 + 1), for the WMO chart",
        "fifteen": "Hershfield's own value",
        "envelope": "The largest in the region",
        "typed": "Set by you",
    }

    def chart(name: str, reading: str) -> str:
        return "Overruled by you" if getattr(own, name) else f"Chart, at {reading}"

    steps = [
        ("Years", found.n, f"Complete years, {study.year.description}"),
        ("Largest (mm)", found.largest, "The wettest day"),
        ("A: mean (mm)", found.mean, "Of the annual maxima"),
        ("B: standard deviation (mm)", found.sd, "With n − 1"),
        ("C: mean without the largest (mm)", found.mean_without, ""),
        ("D: the same deviation without it (mm)", found.sd_without, ""),
        ("f1: mean, for an outlier", found.f1, chart("f1", f"C / A = {found.mean_ratio:.3f}")),
        ("f2: deviation, for an outlier", found.f2, chart("f2", f"D / B = {found.sd_ratio:.3f}")),
        ("f3: mean, for the record's length", found.f3, chart("f3", f"{found.n} years")),
        ("f4: deviation, for the record's length", found.f4, chart("f4", f"{found.n} years")),
        ("E: adjusted mean (mm)", found.adjusted_mean, "A × f1 × f3"),
        ("F: adjusted deviation (mm)", found.adjusted_sd, "B × f2 × f4"),
        ("Km", found.km, origin[settings.km_source]),
        ("G: for a fixed day (mm)", found.unadjusted_pmp, "E + Km × F"),
        ("Interval factor", found.interval_factor, "From a fixed day to any 24 hours"),
        (
            "Area factor",
            found.area_factor,
            "Set by you" if settings.area_factor else f"{settings.area:,.10g} km², on a curve for the western USA",
        ),
        ("PMP (mm)", found.pmp, "G × interval factor × area factor"),
    ]
    caption = (
        "The charts are those of WMO-No. 1045, read from a third party's digitisation and not checked "
        "against the manual."
    )
    place = "at" if found.area_factor == 1 else "over the basin around"
    return [
        Lead(
            study.narrowed(
                f"By Hershfield's method, the 24-hour PMP {place} {study.name_of(study.station)} is {found.pmp:,.0f} "
                f"mm, {found.pmp / found.largest:.1f} times its wettest day."
            )
        ),
        *_beside_the_design_value(study, found),
        _km_side_by_side(study, found),
        Table(
            "Hershfield, step by step",
            pd.DataFrame(steps, columns=["Step", "Value", "From"]),
            {"Value": "fine"},
            caption,
        ),
    ]


def _km_side_by_side(study: Study, found: Hershfield) -> Table:
    names, group = choices_of("km_source"), region(study)
    options = {"chart": (names["chart"], float(chart_km(found.mean))), "fifteen": ("Hershfield's 15", 15.0)}
    if len(group.samples) > 1:
        km, station = envelope_km(group)
        options["envelope"] = (
            f"Envelope of {stations_in_words(len(group.samples))}, set by {study.name_of(station)}",
            km,
        )
    if study.settings.km_source == "typed":
        options["typed"] = (names["typed"], study.settings.km)
    options["own"] = ("This station's own (only returns its record)", found.own_km)
    rows = [
        (name, km, at_station(study, km=km).pmp, key == study.settings.km_source)
        for key, (name, km) in options.items()
        if 0 < km < 1e6
    ]
    return Table(
        "The choice of Km",
        pd.DataFrame(rows, columns=["Km from", "Km", "PMP (mm)", "In use"]),
        {"Km": 2, "PMP (mm)": 0},
        "Km is the number of standard deviations by which the PMP lies above the mean of the annual maxima.",
    )


def hershfield_table(study: Study) -> pd.DataFrame:
    usual = factors(study)
    own = {
        station: each
        for station in study.stations
        if any(entry_key(station, name) in study.settings.own_factors for name in CHART_FACTORS)
        and (each := factors(study, station))
    }
    group = region(study)
    if not group.samples:
        raise engine.InputError("No station has the ten complete years that PMP needs.")
    return study.memo(hershfield_by_station, group, usual, own)


def hershfield_too_low(study: Study) -> list[Block]:
    finding = _against_design_values(study, hershfield_table(study)["unadjusted_pmp"]).in_words("Hershfield's")
    return [Note(f"{finding} {PMP_ADVICE}")] if finding else []


def hershfield_for_all(study: Study) -> list[Block]:
    table, left_out = hershfield_table(study), region(study).left_out
    depths = {
        "Largest (mm)": "largest",
        "Mean (mm)": "mean",
        "Deviation (mm)": "sd",
        "Mean without (mm)": "mean_without",
        "Deviation without (mm)": "sd_without",
    }
    names = {
        "Years": "n",
        **depths,
        **{name: name for name in CHART_FACTORS},
        "Km": "km",
        "Own Km": "own_km",
    }
    notes = pd.Series({station: " ".join(cautions(row)) for station, row in table.iterrows()} | left_out)
    formats: dict[str, Format] = {
        "PMP (mm)": 0,
        LEVEL_COLUMN: wettest_day(study).decimals,
        "Years": 0,
        **dict.fromkeys(depths, 1),
        **dict.fromkeys(CHART_FACTORS, 3),
        "Km": 2,
        "Own Km": 2,
    }
    columns = {"PMP (mm)": table["pmp"], LEVEL_COLUMN: design_levels(study)["level"]}
    columns |= {name: table[key] for name, key in names.items()} | {"Notes": notes}
    return [
        *hershfield_too_low(study),
        Table("Hershfield at every station", by_station(study, columns, notes.index), formats, failed=left_out),
    ]


def multistation(study: Study) -> MultiStation:
    require_rain_data(study.data)
    return study.memo(pmp_of_region, region(study), choices(study))


def pooling_cautions(study: Study) -> list[Block]:
    """They go wherever the regional PMP is quoted."""
    found = multistation(study)
    sound, verdict = verdict_of(study, found.region)
    too_low = _against_design_values(study, found.stations["pmp"] / found.choices.interval_factor)
    judged = judgement(
        regional_pmp_verdict(found, sound, verdict, too_low), "Use it for screening.", "the multi-station PMP"
    )
    return [Text(verdict, small=True), judged] if sound else [judged]


def multistation_sheet(study: Study) -> list[Block]:
    found = multistation(study)
    stations = found.stations
    wettest, widest = (study.name_of(stations[column].idxmax()) for column in ("p5", "ci"))
    steps = [
        ("Mean P5 (mm)", stations["p5"].mean(), "P5 = m + 1.5 a, the 5-year value of each station's Gumbel"),
        ("y limit", found.y_lim, "Set by you" if found.choices.y_lim else "10.7 − 0.0071 × mean P5"),
        ("Largest P5 (mm)", stations["p5"].max(), f"At {wettest}"),
        (
            "Largest Ci",
            found.largest_ci,
            f"Ci = a / P5, at {widest}"
            if found.choices.largest_ci == "observed"
            else "Mean + deviation × the expected largest of that many normals",
        ),
        ("Interval factor", found.choices.interval_factor, "The same as for Hershfield; the method itself has none"),
        ("Regional PMP (mm)", found.pmp, "Largest P5 × (1 + largest Ci × (y limit − 1.5)) × interval factor"),
    ]
    pattern = "A pattern takes five stations to test."
    if len(stations) >= 5:
        finding = (
            "Ci changes with P5, which speaks against one region"
            if found.pattern_p_value < 0.05
            else "No pattern, as in one region"
        )
        pattern = f"{finding} (Spearman {found.pattern_correlation:.2f}, {chance(found.pattern_p_value)})."
    wins = listed(
        f"{METHOD_NAMES[key]} at {stations_in_words(count)}" for key, count in stations["winner"].value_counts().items()
    )
    return [
        Lead(
            about_the_region(
                study,
                f"Pooling {stations_in_words(len(stations))}, the regional 24-hour PMP at a point is {found.pmp:,.0f} "
                f"mm; by station it runs from {stations['pmp'].min():,.0f} to {stations['pmp'].max():,.0f} mm.",
            )
        ),
        *pooling_cautions(study),
        Table("Multi-station, step by step", pd.DataFrame(steps, columns=["Step", "Value", "From"]), {"Value": "fine"}),
        Row(
            [
                Chart("Ci against P5", ci_chart(stations, list(map(study.name_of, stations.index))), pattern),
                Chart(
                    "All maxima on Gumbel paper",
                    gumbel_paper(found),
                    f"{len(found.pooled):,} station-years. The y limit is {found.y_lim:.2f}; the transformed curve "
                    f"has K = {found.k:.2g}.",
                ),
            ]
        ),
        *_station_tables(study, found, f"The Gumbel in use is by {wins}."),
    ]


def _station_tables(study: Study, found: MultiStation, caption: str) -> list[Block]:
    stations = found.stations
    names: dict[str, tuple[str, Format]] = {
        "Years": ("n", 0),
        "Mean (mm)": ("mean", 1),
        "Deviation (mm)": ("sd", 1),
        "Cv": ("cv", 3),
        "Skew": ("skew", 2),
        "m (mm)": ("loc", 2),
        "a (mm)": ("scale", 2),
        "P5 (mm)": ("p5", 1),
        "Ci": ("ci", 3),
        "PMP (mm)": ("pmp", 0),
    }
    columns = {name: stations[key] for name, (key, _) in names.items()} | {"Fit": stations["winner"].map(_SHORT_NAMES)}
    fits = {
        f"{_SHORT_NAMES[key]} {label}": stations[f"{key}_{part}"]
        for key in ESTIMATORS
        for part, label in (("loc", "m (mm)"), ("scale", "a (mm)"), ("ks", "KS"))
    }
    blocks: list[Block] = [
        Table(
            "Stations of the region",
            by_station(study, columns, stations.index),
            {name: style for name, (_, style) in names.items()},
            f"{caption} PWM (probability-weighted moments) is the fit by L-moments.",
        ),
        Details(
            "The four Gumbel fits",
            [
                Table(
                    "Gumbel fits by station",
                    by_station(study, fits, stations.index),
                    {name: 3 if name.endswith("KS") else 2 for name in fits},
                )
            ],
        ),
    ]
    if found.region.left_out:
        blocks.append(
            Text(
                "Left out: "
                + "; ".join(
                    f"{study.name_of(station)} ({capital(why).rstrip('.')})"
                    for station, why in list(found.region.left_out.items())[:20]
                )
                + ".",
                small=True,
            )
        )
    return blocks
