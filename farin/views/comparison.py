"""Which family, and how much it matters."""

import pandas as pd

from engine.design.comparison import Comparison, compare
from engine.design.ratios import sample_ratios
from engine.distributions.family import METHOD_NAMES
from engine.frequency.fits import Fit
from engine.frequency.goodness import probability_plots
from engine.words import counted
from farin.blocks import Block, Chart, Details, Format, Lead, Note, Row, Table, Text
from farin.charts.fitting import curves_chart, density_chart, diagonal_chart, ratio_chart
from farin.rounding import with_unit
from farin.study import Study
from farin.views.model import Model

_MOST_DRAWN = 5


def compared(model: Model) -> Comparison:
    return model.study.memo(
        compare, model.sample, "mle" if model.method in ("mle", "penalised") else "lmom", period=model.period
    )


def verdict(study: Study) -> list[Block]:
    """One line of argument: whether the usual family will do, and what the ranking adds to that."""
    model = Model(study)
    result = compared(model)
    if result.acceptable.empty:
        return [Note(result.reason)]
    spread = _spread(model, result)
    if result.recommended is None:
        return [Note(result.reason), Text(spread)]
    usual = result.fits[model.families[0].key]
    if result.recommended == usual.family.key:
        lead = f"The {usual.label} describes this sample, so there is no need for another family."
        return [Lead(lead), Text(f"{spread} {_about_the_ranking(result, usual)}")]
    return [
        Lead(f"The {usual.description} does not suit this sample; the {result.fits[result.recommended].label} does."),
        Text(
            f"{result.reason} {spread} No interval allows for having picked a family from many, so read that spread as "
            "part of the uncertainty."
        ),
    ]


def _spread(model: Model, result: Comparison) -> str:
    levels = result.acceptable["level"].dropna()
    if len(levels) < 2:
        return "No other family is acceptable."
    low, high = (
        f"{model.level(levels[key])} by the {result.fits[key].label}" for key in (levels.idxmin(), levels.idxmax())
    )
    estimator = METHOD_NAMES[result.fits[levels.index[0]].method]
    return (
        f"Fitted by {estimator}, the {len(levels)} acceptable families put the {model.period:,.10g}-year level from "
        f"{low} to {high}."
    )


def _about_the_ranking(result: Comparison, usual: Fit) -> str:
    top = result.table.index[0]
    again = f"{result.table.at[top, 'wins']:.0%} of resampled records"
    if top == usual.family.key:
        return f"The {usual.label} also has the best score, as it does in {again}."
    return (
        f"The {result.fits[top].label} scores best here and in {again}. That is no reason to switch: a score on "
        f"{counted(len(usual.sample), 'value')} judges the middle of the distribution, and theory gives the "
        f"{usual.label} for its tail."
    )


def ranking(study: Study) -> list[Block]:
    model = Model(study)
    result, unit = compared(model), model.sample.unit
    table, by_likelihood = result.table, result.criterion == "aicc"
    fitted = [key for key in table.index if result.fits[key].status != "failed"]
    keys = list(
        dict.fromkeys(
            [*filter(None, [result.recommended]), *(fitted if result.acceptable.empty else result.acceptable.index)]
        )
    )
    drawn = [result.fits[key] for key in keys[:_MOST_DRAWN]]
    labels = [result.fits[key].family.label for key in table.index]
    level = with_unit(f"{model.period:,.10g}-year", unit)
    score = {"AICc": table["aicc"]} if by_likelihood else {"Distance W²": table["cvm"]}
    main = pd.DataFrame(
        {
            "Family": labels,
            level: table["level"],
            **score,
            "Fit p-value": table["p_value"],
            "Ranks first (%)": 100 * table["wins"],
            "Verdict": table["verdict"],
        }
    )
    formats: dict[str, Format] = {
        level: model.decimals,
        "AICc": 1,
        "AIC": 1,
        "BIC": 1,
        "Ranks first (%)": 0,
        "Resamples not fitted": 0,
    }
    tests = {"ks": "Kolmogorov-Smirnov D", "ad": "Anderson-Darling A²", "cvm": "Cramér-von Mises W²"}
    every = {"Family": labels, **({"AIC": table["aic"], "BIC": table["bic"]} if by_likelihood else {})}
    for key, name in tests.items():
        every |= {name: table[key], f"p of {name.split()[-1]}": table[f"{key}_p"]}
        formats |= {name: 3, f"p of {name.split()[-1]}": "p"}
    caption = (
        f"By {METHOD_NAMES[drawn[0].method]}; a lower {next(iter(score))} is better. "
        "P-values come from 499 simulated samples, each fitted anew; under 0.05 rejects the family."
    )
    ratios = sample_ratios(model.sample)
    diagram = ratio_chart({"Resampled": ratios.iloc[1:], "This sample": ratios.iloc[:1]})
    return [
        Row(
            [
                Chart("Return levels of the leading families", curves_chart(drawn, model.periods[-1])),
                Chart("Their densities", density_chart(drawn, 390)),
            ]
        ),
        Table("Ranking", main, formats | {"Fit p-value": "p", "Distance W²": 3}, caption),
        Details(
            "All test statistics",
            [
                Table(
                    "Goodness of fit",
                    pd.DataFrame(every | {"Resamples not fitted": table["failed_resamples"]}),
                    formats,
                    _BLANK_P,
                )
            ],
        ),
        *_probability_plots(model),
        Chart(
            "L-moment ratio diagram",
            diagram,
            "Any family whose curve runs through the cloud could have produced this sample.",
        ),
    ]


_BLANK_P = "A² has no p-value where a fitted end point cuts off values, which makes it infinite; W² then decides."


def _probability_plots(model: Model) -> list[Block]:
    if model.fit.status == "failed":
        return []
    plots, unit, label = probability_plots(model.fit), model.sample.unit, model.fit.description
    quantiles = diagonal_chart(
        plots["fitted"], plots["observed"], with_unit("Fitted", unit), with_unit("Observed", unit)
    )
    chances = diagonal_chart(
        plots["fitted_probability"], plots["empirical_probability"], "Fitted probability", "Empirical probability"
    )
    return [Row([Chart(f"Q-Q plot, {label}", quantiles), Chart(f"P-P plot, {label}", chances)])]
