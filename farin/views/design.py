"""The design value at one station, and what it rests on."""

import numpy as np
import pandas as pd

from engine.design.bayesian import BayesianFit
from engine.design.tabriz import exponential_test
from engine.frequency.blocks import BlockSample
from engine.frequency.fits import DesignValues, Fit
from engine.frequency.peaks import Peaks
from engine.frequency.rarity import annual_period, exceedance_risk, period_for_risk, rarity
from engine.review.verdict import Verdict, design_verdict
from engine.words import amount, chance, counted
from farin.blocks import Block, Chart, Details, Format, Lead, Note, Row, Table, Text, bullets
from farin.charts.fitting import curve_periods, density_chart, return_level_chart, sample_chart
from farin.rounding import significant, with_unit, years
from farin.study import Study
from farin.text import capital
from farin.views.alternatives import neighbours, other_methods, pooling_in_words
from farin.views.model import Model
from farin.views.verdicts import judgement, other_checks

_PARAMETER_NAMES = {
    "loc": "Location",
    "sd": "Standard deviation",
    "meanlog": "Mean of ln",
    "sdlog": "Standard deviation of ln",
    "mean_log10": "Mean of log10",
    "sd_log10": "Standard deviation of log10",
    "skew_log10": "Skew of log10",
    "lower_bound": "Lower bound",
    "xm": "Lower bound",
    "h": "Second shape (h)",
    "a": "Shape a",
    "z": "Offset z",
    "r": "Power r",
}
_WITH_UNIT = ("loc", "scale", "mean", "sd", "lower_bound", "xm", "z")
_LOW_RISK = 0.1


def _design(model: Model, periods: tuple[float, ...]) -> DesignValues:
    return model.study.memo(model.answer.design_values, periods, model.intervals)


def _verdict(model: Model) -> Verdict:
    study = model.study
    about = study.data, study.station, study.variable
    return study.memo(design_verdict, *about, model.answer, model.recommended, model.period, model.intervals)


def answer(study: Study) -> list[Block]:
    model = Model(study)
    fit, sample = model.answer, model.sample
    notes: list[Block] = [Note(text) for text in sample.notes]
    if fit.status == "failed":
        return [Note(f"No design value at {sample.station}. {' '.join(fit.reasons)}", "error"), *notes]
    values = _design(model, (model.period,))
    level, lower, upper = values.table.iloc[0]
    if np.isnan(level):
        return [Note(" ".join(values.notes), "info"), *notes]
    interval = (
        "with no interval"
        if np.isnan(lower)
        else f"{values.confidence:.0%} interval {model.level(lower, False)} to {model.level(upper, False)}"
    )
    basis = f"{fit.description}, fitted to {sample.size_in_words}{_threshold_in_words(model)}."
    if isinstance(fit, BayesianFit):
        how = [f"Prior: {fit.prior}.", pooling_in_words(model, fit)]
        if model.duration > 1 and fit.beliefs is None:
            how.append("Scaled up from one day, as under Durations.")
        if_sound = "Quote it with its interval."
    else:
        how = [f"Interval by {values.interval_name}."]
        if_sound = "Set it beside the recommended value before you use it."
    return [
        Lead(study.narrowed(f"The {model.subject} at {sample.station} is {model.level(level)}, {interval}.")),
        Text(" ".join(filter(None, [basis, *how, *values.notes])), small=True),
        judgement(_verdict(model), if_sound),
    ]


def _threshold_in_words(model: Model) -> str:
    sample = model.sample
    if not isinstance(sample, Peaks):
        return ""
    origin = (
        " (overruled by you)"
        if model.is_overruled
        else " (the GEV location of the annual extremes)" * (model.kind == "tabriz")
    )
    return f", {'over' if sample.sign > 0 else 'under'} {amount(sample.threshold, sample.unit)}{origin}"


def design_table(model: Model) -> Table:
    values, unit = _design(model, model.periods), model.sample.unit
    table, share = values.table, f"{values.confidence:.0%}"
    levels = {
        with_unit("Level", unit): table["level"],
        with_unit("Lower", unit): table["lower"],
        with_unit("Upper", unit): table["upper"],
    }
    frame = pd.DataFrame(
        {"Period (years)": table.index, **{name: column.to_numpy() for name, column in levels.items()}}
    )
    formats: dict[str, Format] = {"Period (years)": "plain", **dict.fromkeys(levels, model.decimals)}
    return Table("Design values", frame, formats, f"{share} limits by {values.interval_name}.")


def design_values(study: Study) -> list[Block]:
    model = Model(study)
    fit, sample = model.answer, model.sample
    drawn = Chart(_sample_title(model), sample_chart(sample), _sample_caption(model))
    if fit.status == "failed":
        return [drawn, *_sample_details(model)]
    curve = _design(model, tuple(curve_periods(sample, model.periods[-1])))
    levels = Chart("Return levels", return_level_chart(fit, curve, _design(model, (model.period,)).table.iloc[0]))
    # The notes for the design period stand under the answer already.
    further = () if _design(model, (model.period,)).notes else _design(model, model.periods).notes
    return [
        Row([levels, design_table(model)], [1.45, 1]),
        *(Text(note, small=True) for note in further),
        *other_methods(model),
        Row([drawn, Chart("Fitted density", density_chart([fit]))]),
        *other_checks(_verdict(model)),
        *(neighbours(model, fit) if isinstance(fit, BayesianFit) else []),
        Details("Parameters", _parameters(model)),
        *_sample_details(model),
    ]


def _sample_title(model: Model) -> str:
    if isinstance(model.sample, Peaks):
        return "Peaks"
    if model.kind == "index":
        return "The index by year"
    return (
        "The value of each year"
        if model.study.data.step == "year"
        else f"{'Highest' if model.extreme == 'max' else 'Lowest'} of each year"
    )


def _sample_caption(model: Model) -> str:
    sample = model.sample
    if isinstance(sample, Peaks):
        clustering = (
            f" Extremal index {sample.runs_index:.2f} by runs, {sample.extremal_index:.2f} by intervals."
            if sample.exceedances > 1
            else ""
        )
        return (
            f"{sample.rate:.2f} a year, over {sample.observed_years:.1f} observed years in a span of "
            f"{sample.span_years:.1f}.{clustering}"
        )
    if isinstance(sample, BlockSample) and sample.is_dated:
        numbering = ", numbered by the year in which they end" * sample.year.spans_new_year
        return (
            f"Years run from {sample.year.description}{numbering}."
            + f" Left out: {counted(len(sample.excluded), 'year')}." * (len(sample.excluded) > 0)
        )
    return ""


def _sample_details(model: Model) -> list[Block]:
    sample, name = model.sample, with_unit(capital(model.sample.quantity), model.sample.unit)
    columns = {"Date" if isinstance(sample, Peaks) else "Year": sample.labels(), name: sample.values.to_numpy()}
    if (
        isinstance(sample, BlockSample)
        and len(sample.date_labels)
        and (model.study.data.step != "year" or model.study.record.peak_dates is not None)
    ):
        columns["When"] = sample.date_labels
    columns["Empirical period (years)"] = sample.empirical_periods().to_numpy()
    blocks: list[Block] = [
        Table("Sample", pd.DataFrame(columns), {name: model.decimals + 1, "Empirical period (years)": 1})
    ]
    if isinstance(sample, BlockSample) and len(sample.excluded):
        seen = with_unit("Most extreme seen", sample.unit)
        left_out = {
            "Year": map(sample.year.label, sample.excluded.index),
            "Why": sample.excluded.to_numpy(),
            seen: sample.excluded_values.reindex(sample.excluded.index).to_numpy(),
        }
        blocks.append(
            Table(
                "Years left out",
                pd.DataFrame({name: list(cells) for name, cells in left_out.items()}),
                {seen: model.decimals + 1},
            )
        )
    return [Details("The sample, and the years left out" if len(blocks) > 1 else "The sample", blocks)]


def parameter_label(name: str, unit: str) -> str:
    return with_unit(_PARAMETER_NAMES.get(name, capital(name)), unit * (name in _WITH_UNIT))


def _parameters(model: Model) -> list[Block]:
    fit, sample = model.answer, model.sample
    table = model.study.memo(fit.parameter_table, model.intervals)
    rows = {parameter_label(name, sample.unit): list(row) for name, row in table.iterrows()}
    lines = []
    if model.family.shaped and "shape" in table.index:
        estimate, lower, upper = table.loc["shape"]
        rows["Hosking's k (minus the shape)"] = [-estimate, -upper, -lower]
        lines.append("A positive shape is a heavy tail.")
    if isinstance(sample, Peaks):
        rows = {
            with_unit("Threshold", sample.unit): [sample.threshold, np.nan, np.nan],
            "Rate (peaks a year)": [sample.rate, np.nan, np.nan],
            **rows,
        }
        lines.append(
            "The distribution is that of the excess beyond the threshold; the T-year level has a chance of 1 / "
            "(rate × T) per peak."
        )
        lines.append(
            f"On the scale of annual extremes, {model.period:,.10g} years is "
            f"{annual_period(np.array(model.period)):,.1f}."
        )
        test = exponential_test(sample)
        if test:
            lines.append(
                f"An exponential tail (shape 0) is {'rejected' if test.p_value < 0.05 else 'not rejected'} by the "
                f"likelihood-ratio test, {chance(test.p_value)}."
            )
    elif sample.extreme == "min" and model.family.mirrors_minima:
        lines.append("Minima are fitted with their sign changed; the location is changed back.")
    if isinstance(fit, Fit) and np.isfinite(fit.aic):
        lines.append(f"Log-likelihood {fit.loglik:.2f}; AIC {fit.aic:.1f}.")
    frame = pd.DataFrame(rows, index=["Estimate", "Lower", "Upper"]).T.rename_axis("Parameter").reset_index()
    caption = f"{model.intervals.confidence:.0%} limits by {table.attrs['interval']}."
    return [Table("Parameters", frame, dict.fromkeys(frame.columns, 3), caption), bullets(lines)]


def value_asked(model: Model) -> float:
    return model.study.settings.values_asked.get(model.key_of(model.study.station), model.sample.most_extreme)


def how_rare(study: Study) -> list[Block]:
    model = Model(study)
    value, unit = value_asked(model), model.sample.unit
    fit = model.answer
    found = (
        fit.rarity(value, model.intervals)
        if isinstance(fit, BayesianFit)
        else study.memo(rarity, fit, value, model.intervals)
    )
    limits = (
        ""
        if np.isnan(found.shortest)
        else f" ({model.intervals.confidence:.0%} interval {years(found.shortest)} to {years(found.longest)} years)"
    )
    if np.isinf(found.period):
        return [
            Text(
                f"{amount(value, unit)} lies beyond the end of the fitted distribution{limits}. That end is an "
                "estimate, not a physical limit."
            )
        ]
    return [
        Text(
            f"{amount(value, unit)} is {'passed' if model.extreme == 'max' else 'undercut'} once in "
            f"{years(found.period)} years on average{limits}."
        )
    ]


def design_risk(study: Study) -> list[Block]:
    model, life = Model(study), study.settings.design_life
    fit = model.answer
    fit.require_success()
    of_peaks = isinstance(model.sample, Peaks)
    risk, safer = (
        exceedance_risk(model.period, life, of_peaks=of_peaks),
        period_for_risk(_LOW_RISK, life, of_peaks=of_peaks),
    )
    text = (
        f"In {counted(life, 'year')}, the {model.period:,.10g}-year level has a {significant(100 * risk, 2, '%')} "
        "chance of being passed at least once. "
        f"For a {_LOW_RISK:.0%} chance, design for {significant(safer)} years: "
        f"{model.level(fit.levels(safer)[0])}."
    )
    if not isinstance(fit, BayesianFit):
        return [Text(text)]
    predictive = (
        f"Counting the uncertainty of the fit too, the level with a chance of 1 in {model.period:,.10g} a year (the "
        f"predictive level) is {model.level(fit.predictive_levels(model.period)[0])}."
    )
    return [Text(text), Text(predictive)]
