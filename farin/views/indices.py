"""All indices at a station, and one index over the network."""

from dataclasses import replace

import numpy as np
import pandas as pd

from engine import InputError
from engine.change.trends import Trend
from engine.frequency.goodness import SIGNIFICANCE
from engine.indices.annual import AnnualIndices
from engine.indices.assessment import trend_if_possible, verdict
from engine.indices.network import index_by_station, network_trends
from engine.words import counted, listed
from farin.blocks import Block, Chart, Details, Format, Lead, Note, Row, Table, Text, bullets
from farin.charts.indices import Panel, panels_chart
from farin.rounding import decimals_for, significant, with_unit
from farin.study import Study
from farin.views.index_choice import chosen_index, index_keywords, indices_of, season_in_words
from farin.views.maps import by_station, colour_scale, network_map, stations_in_words

DETAIL_TAB = "One index"
_COLUMNS = 3


def require_years(study: Study) -> None:
    if not study.data.is_dated:
        raise InputError(
            "Trends, jumps and cycles need each value's year, and these values have no dates. Add a year column."
        )


def per_decade(slope: float, unit: str) -> str:
    return f"{'+' * (slope > 0)}{significant(10 * slope, 2, 'points' if unit == '%' else unit)} a decade"


def trend_in_a_word(found: Trend | None) -> str:
    outcome = verdict(found.p_value, found.n) if found else "too little data"
    if found and outcome == "change":
        return "Rising" if found.test.s > 0 else "Falling"
    return "No significant change" if outcome == "no change" else "Too little data"


def _trends(indices: AnnualIndices) -> dict[str, Trend | None]:
    return {key: trend_if_possible(series) for key, series in indices.table.items()}


def overview(study: Study) -> list[Block]:
    require_years(study)
    indices = indices_of(study)
    trends = study.memo(_trends, indices)
    words = {key: trend_in_a_word(found) for key, found in trends.items()}
    panels = []
    for number, (key, index) in enumerate(indices.indices.items()):
        found, changed = trends[key], words[key] in ("Rising", "Falling")
        finding = (
            f"{per_decade(found.slope, index.unit)}, {'significant' if changed else 'not significant'}"
            if found and words[key] != "Too little data"
            else words[key]
        )
        panels.append(
            Panel(number, f"{index.name}, {index.unit}".rstrip(", "), finding, indices.table[key], found, changed)
        )
    columns = [
        Chart(
            f"Indices, column {column + 1}",
            panels_chart(panels[column::_COLUMNS]),
            targets=list(indices.indices),
            selects="index",
            opens=DETAIL_TAB,
            titled=False,
        )
        for column in range(min(_COLUMNS, len(panels)))
    ]
    by_year = indices.table.rename(
        columns={key: with_unit(index.name, index.unit) for key, index in indices.indices.items()}
    )
    formats: dict[str, Format] = {
        name: 0 if name.endswith("(days)") else max(decimals_for(values), 0) + 1 for name, values in by_year.items()
    }
    by_year.insert(0, "Year", [indices.year.label(year) for year in by_year.index])
    return [
        *_summary(study, indices, words),
        *(Note(note) for note in indices.notes),
        *([Row(columns)] if indices.table.notna().any(axis=None) else []),
        _trend_table(indices, trends, words),
        Details(
            "Definitions",
            [bullets([f"{index.name}: {indices.definition(key)}" for key, index in indices.indices.items()])],
        ),
        Details("The indices by year", [Table("Indices by year", by_year, formats)], printed=False),
    ]


def _summary(study: Study, indices: AnnualIndices, words: dict[str, str]) -> list[Block]:
    def having(word: str) -> list[str]:
        return [indices.indices[key].name for key, each in words.items() if each == word]

    judged, changed = len(words) - len(having("Too little data")), len(having("Rising")) + len(having("Falling"))
    years = counted(int(indices.table.count().max()), "year")
    if not judged:
        return [
            Lead(f"{indices.station} has too little data to judge any trend: {years} of {indices.year.description}.")
        ]
    total = counted(judged, "index", "indices")
    lead = (
        f"At {indices.station}, {changed or 'none'} of {total} {'show' if changed > 1 else 'shows'} a significant "
        f"trend over {years}."
    )
    if judged == 1:
        lead = f"At {indices.station}, there is {'a' if changed else 'no'} significant trend over {years}."
    parts = [f"{word}: {listed(having(word), 8)}." for word in ("Rising", "Falling", "Too little data") if having(word)]
    chance = (
        f"At the 5% level, chance alone would mark about {SIGNIFICANCE * judged:.1f}, and often several at once, "
        "since the indices share their days."
    ) * (judged > 3)
    return [
        Lead(study.narrowed(lead, season_in_words(study))),
        Text(" ".join([*parts, chance, f"Years run from {indices.year.description}."]), small=True),
    ]


def _trend_table(indices: AnnualIndices, trends: dict[str, Trend | None], words: dict[str, str]) -> Table:
    rows = [
        {
            "Index": index.name,
            "Unit": index.unit,
            "Years": int(indices.table[key].count()),
            "Mean": indices.table[key].mean(),
            "Slope a decade": 10 * found.slope if (found := trends[key]) else np.nan,
            "p-value": found.p_value if found else np.nan,
            "Verdict": words[key],
        }
        for key, index in indices.indices.items()
    ]
    return Table(
        "Trends of all indices",
        pd.DataFrame(rows),
        {"Mean": 1, "Slope a decade": 2, "p-value": "p"},
        "Sen's slope and the Mann-Kendall test.",
    )


def index_table(study: Study) -> tuple[pd.DataFrame, dict[str, str]]:
    return study.memo(index_by_station, study.data, study.variable, chosen_index(study).key, **index_keywords(study))


def network(study: Study) -> list[Block]:
    require_years(study)
    index, by_year = chosen_index(study), index_table(study)
    table = study.memo(network_trends, *by_year).reindex(study.data.stations.index)
    found, tested = table["adjusted"] < SIGNIFICANCE, int(table["p_value"].count())
    rising, falling = found & (table["slope"] > 0), found & (table["slope"] < 0)
    lead = (
        f"{index.name} rises significantly at {rising.sum() or 'none'} and falls at {falling.sum() or 'none'} of "
        f"{stations_in_words(tested)}."
    )
    if not found.any():
        lead = f"{index.name} has no significant trend at any of {stations_in_words(tested)}."
    if tested == 1:
        lead = (
            f"{index.name} has {'a' if found.any() else 'no'} significant trend at the one station long enough to test."
        )
    alone = (
        f"Tested one by one, {(table['p_value'] < SIGNIFICANCE).sum()} would pass; the verdicts here allow for the "
        "number of stations (false discovery rate 5%)."
    )
    slope_unit = f"{'points' if index.unit == '%' else index.unit} a decade".strip()
    if study.settings.index_map == "mean":
        drawn = network_map(study, f"{index.name}: mean", table["mean"], index.unit, opens=DETAIL_TAB)
    else:
        symbols = pd.Series(np.select([rising, falling], ["triangle-up", "triangle-down"], "circle"), table.index)
        scale = colour_scale(study, f"Trend ({slope_unit})", table["slope"], diverging=True)
        if study.data.variables[study.variable].is_temperature:
            scale = replace(scale, colours=scale.colours[::-1])
        drawn = network_map(
            study,
            f"{index.name}: trend",
            table["slope"],
            slope_unit,
            scale=scale,
            symbols=symbols,
            caption="Triangles mark significant trends.",
            opens=DETAIL_TAB,
        )
    verdicts = np.select(
        [rising, falling, table["reason"] != ""], ["Rising", "Falling", table["reason"]], "No significant change"
    )
    columns = {
        "Years": table["years"],
        "From": table["first"],
        "To": table["last"],
        with_unit("Mean", index.unit): table["mean"],
        f"Slope ({slope_unit})": table["slope"],
        "p-value": table["p_value"],
        "Adjusted p": table["adjusted"],
        "Verdict": verdicts,
    }
    formats: dict[str, Format] = {"Years": "plain", "From": "plain", "To": "plain", "p-value": "p", "Adjusted p": "p"}
    listing = Table(
        f"{index.name} by station",
        by_station(study, columns, table.index),
        formats,
        "Each station over its own years.",
        table["reason"][table["reason"] != ""].to_dict(),
    )
    return (
        [Lead(study.narrowed(lead, season_in_words(study), network=True)), Text(alone, small=True), *drawn, listing]
        if tested
        else [Lead("No station has the 20 years that a trend map needs."), *drawn, listing]
    )
