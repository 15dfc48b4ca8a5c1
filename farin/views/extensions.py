"""The chosen model over other durations, over time, and over the network."""

import pandas as pd

import engine
from engine.design.durations import depth_duration_frequency, recommended_depths
from engine.design.network import NetworkLevels, network_levels
from engine.design.tabriz import tabriz_network
from engine.errors import InputError
from engine.frequency.goodness import SIGNIFICANCE
from engine.frequency.nonstationary import TIME
from engine.frequency.peaks import Peaks
from engine.indices.network import index_levels
from engine.words import chance
from farin.blocks import Block, Chart, Details, Findings, Format, Lead, Note, Table, Text
from farin.charts.fitting import changing_level_chart, depth_chart
from farin.rounding import with_unit
from farin.study import Study
from farin.text import capital
from farin.views.design import parameter_label
from farin.views.index_choice import chosen_index, index_keywords
from farin.views.maps import ONE_STATION, by_station, network_map
from farin.views.model import Model

_STATUS_NAMES = {"ok": "Fitted", "doubtful": "Doubtful", "failed": "No fit"}


def durations(study: Study) -> list[Block]:
    model = Model(study)
    if model.kind == "index":
        raise InputError("A depth-duration-frequency table needs the maxima of daily rainfall, not an index.")
    if model.is_recommended:
        confidence = model.intervals.confidence
        result = study.memo(recommended_depths, model.recommended_method, study.station, model.periods, confidence)
        method = "One Bayesian GEV for all durations: the daily curve, times the growth of the mean annual maximum."
    else:
        result = study.memo(
            depth_duration_frequency,
            study.record,
            model.periods,
            sampling=model.sampling,
            family=model.family.key,
            method=model.method,
            settings=model.intervals,
        )
        method = f"{model.fit.description}, fitted to each duration."

    def table(title: str, depths: pd.DataFrame, caption: str = "") -> Table:
        frame = depths.rename(columns=lambda period: f"{period:,.10g} years (mm)")
        return Table(
            title, frame.rename_axis("Days").reset_index(), dict.fromkeys(frame.columns, model.decimals), caption
        )

    share = f"{model.intervals.confidence:.0%}"
    caption = (
        "Totals of whole observation days. The wettest 24 hours, starting at any time, hold about 13% more than "
        "the wettest day."
    )
    return [
        Chart("Depth, duration and frequency", depth_chart(result), method),
        table("Rainfall by duration and return period", result.depths, caption),
        *([Findings([(False, note) for note in result.notes])] if result.notes else []),
        Details(
            f"{share} limits",
            [table(f"Lower {share} limits", result.lower), table(f"Upper {share} limits", result.upper)],
        ),
    ]


def changing(study: Study) -> list[Block]:
    model, settings = Model(study), study.settings
    name = settings.covariate_name if settings.covariate_name and settings.covariate else TIME
    covariate = None if name == TIME else pd.Series(settings.covariate, name=name)
    fit = engine.fit_nonstationary(model.annual_sample, covariate, scale=[name] * (settings.changing == "both"))
    if fit.status == "failed":
        raise InputError(f"A model that changes cannot be fitted to this sample. {' '.join(fit.notes)}")
    levels, x, sample = (
        fit.return_levels(model.period, confidence=settings.confidence),
        fit.covariates[name],
        fit.stationary.sample,
    )
    driver = "time" if name == TIME else name
    ends = " to ".join(
        f"{model.level(levels.at[year, 'level'])} {'in' if name == TIME else 'at'} {x[year]:.4g}"
        for year in (x.idxmin(), x.idxmax())
    )
    if fit.test.p_value < SIGNIFICANCE:
        lead = (
            f"The extremes change with {driver} ({chance(fit.test.p_value)}): the {model.period:,.10g}-year level "
            f"goes from {ends}."
        )
    else:
        lead = (
            f"A GEV that changes with {driver} fits these {len(sample)} years no better than one that does not "
            f"({chance(fit.test.p_value)})."
        )
    origin = x.min() if name == TIME else 0
    estimates = fit.coefficients_at({name: origin})
    labels = [
        parameter_label(parameter, sample.unit).replace("Log_scale", "Log scale")
        + (
            ""
            if len(fit.coefficients.loc[parameter]) == 1
            else f" {'in' if name == TIME else f'at {name}'} {origin:g}"
            if term == "intercept"
            else " per year"
            if term == TIME
            else f" per unit of {term}"
        )
        for parameter, term in fit.coefficients.index
    ]
    coefficients = pd.DataFrame(
        {
            "Coefficient": labels,
            "Estimate": estimates["estimate"].to_numpy(),
            "Standard error": estimates["error"].to_numpy(),
        }
    )
    by_year = levels.rename(columns=lambda column: with_unit(capital(column), sample.unit))
    front = {"Year": sample.values.index} | ({} if name == TIME else {f"Covariate: {name}": x})
    caption = (
        "In each year, the level with a chance of 1 in T that year. The band is by the delta method, which runs "
        "narrow. Do not extend the line beyond the record."
    )
    return [
        Lead(lead),
        Text(
            f"GEV by maximum likelihood on one value a year; likelihood-ratio test. AIC {fit.aic:.1f}, against "
            f"{fit.stationary.aic:.1f} without change.",
            small=True,
        ),
        *(Note(note) for note in fit.notes),
        Chart(
            f"The {model.period:,.10g}-year level against {driver}",
            changing_level_chart(
                sample, x, levels, fit.stationary.levels(model.period)[0], model.period, settings.confidence
            ),
            caption,
        ),
        Table("Coefficients", coefficients),
        Details(
            "Levels by year",
            [
                Table(
                    "Levels by year",
                    pd.DataFrame(front | dict(by_year.items())),
                    dict.fromkeys(by_year.columns, model.decimals),
                )
            ],
            printed=False,
        ),
    ]


def _network(model: Model) -> NetworkLevels:
    study, usual = model.study, model.sampling_at(None)
    if model.kind == "index":
        fitted = chosen_index(study).key, model.extreme, model.family.key, model.method, model.period, model.intervals
        return study.memo(index_levels, study.data, study.variable, *fitted, **index_keywords(study))
    special = {station: recipe for station in study.stations if (recipe := model.sampling_at(station)) != usual}
    shared = {"sampling": usual, "by_station": special, "method": model.method, "settings": model.intervals}
    if model.kind == "tabriz":
        return study.memo(tabriz_network, study.data, study.variable, model.period, **shared)  # type: ignore[arg-type]
    return study.memo(network_levels, study.data, study.variable, model.period, family=model.family.key, **shared)  # type: ignore[arg-type]


def network(study: Study) -> list[Block]:
    model = Model(study)
    unit = model.sample.unit
    if model.is_recommended:
        table = model.recommended_levels(model.period, model.intervals.confidence)
    else:
        table = _network(model).table
    levels, statuses = table["level"].dropna(), table["status"].value_counts()
    columns = {
        with_unit(name, unit): table[key]
        for name, key in (("Level", "level"), ("Lower", "lower"), ("Upper", "upper"), ("Record", "record"))
    }
    formats: dict[str, Format] = {**dict.fromkeys(columns, model.decimals), "Years": 0, "Peaks": 0}
    columns["Years"] = table["years"]
    if model.is_recommended and table["neighbours"].any():
        columns |= {with_unit("Alone", unit): table["alone"], "Neighbours": table["neighbours"]}
        formats |= {with_unit("Alone", unit): model.decimals, "Neighbours": 0}
    if isinstance(model.sample, Peaks):
        overruled = [
            model.kind == "peaks" and model.key_of(station) in study.settings.thresholds for station in table.index
        ]
        columns |= {
            with_unit("Threshold", unit): table["threshold"],
            "Overruled": pd.Series(overruled, table.index),
            "Peaks": table["n"],
        }
    parameters = [
        name
        for name in table.columns[table.columns.get_loc("reason") + 1 :]
        if name != "loc" or not isinstance(model.sample, Peaks)
    ]
    columns |= {
        "Fit": table["status"].map(_STATUS_NAMES),
        **{parameter_label(name, unit): table[name] for name in parameters},
        "Notes": table["reason"],
    }
    listing = Table(
        f"{model.period:,.10g}-year level by station",
        by_station(study, columns, table.index),
        formats,
        f"{model.intervals.confidence:.0%} limits. Select a station for the verdict on its level.",
        failed=table.loc[table["status"] == "failed", "reason"].to_dict(),
    )
    if levels.empty:
        return [Note("No station has a fit with these settings."), listing]
    low, high = (
        f"{model.level(levels[station])} at {study.name_of(station)}" for station in (levels.idxmin(), levels.idxmax())
    )
    reach = f"runs from {low} to {high}" if len(levels) > 1 else f"is {low}"
    tally = ", ".join(f"{statuses[key]} {name.lower()}" for key, name in _STATUS_NAMES.items() if key in statuses)
    method = "Tabriz preset" if model.kind == "tabriz" else model.answer.description
    symbols = table["status"].map({"doubtful": "triangle-up"}).fillna("circle")
    return [
        Text(
            study.narrowed(f"Over the network the {model.subject} {reach}.", network=True)
            + f" Of {len(table)} stations: {tally}."
            if len(table) > 1
            else ONE_STATION
        ),
        *network_map(
            study,
            f"{model.period:,.10g}-year level",
            table["level"],
            unit,
            symbols=symbols,
            caption=f"{method}. Triangles are doubtful fits." if "doubtful" in statuses else f"{method}.",
        ),
        listing,
    ]
