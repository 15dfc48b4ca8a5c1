"""Charts of a sample and its fits."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from engine.design.assumptions import AnyFit
from engine.design.durations import DepthTable
from engine.distributions.ratios import POINTS, ratio_curves
from engine.distributions.registry import FAMILIES
from engine.frequency.blocks import BlockSample
from engine.frequency.fits import DesignValues, Fit
from engine.frequency.peaks import Peaks
from engine.frequency.sample import Sample
from engine.words import amount
from farin.charts.style import (
    BLUE,
    DASHES,
    GREY,
    ORANGE,
    SEQUENTIAL,
    SERIES,
    axis,
    band,
    density_title,
    faint,
    figure,
    line,
    period_axis,
    points,
    rule,
)
from farin.rounding import with_unit
from farin.text import capital


def value_axis(sample: Sample, **settings: Any) -> dict[str, Any]:
    return axis(with_unit(capital(sample.quantity), sample.unit), **settings)


def hover_texts(sample: Sample) -> list[str]:
    return [
        f"{label}: {amount(value, sample.unit)}" for label, value in zip(sample.labels(), sample.values, strict=True)
    ]


def curve_periods(sample: Sample, longest: float) -> np.ndarray:
    return np.geomspace(
        1.02 / sample.rate if isinstance(sample, Peaks) else 1.05, max(longest, 2 * sample.years, 20 / sample.rate), 28
    )


def _observed(sample: Sample) -> dict[str, Any]:
    return points(sample.empirical_periods(), sample.values, "Observed", hover_texts(sample))


def return_level_chart(fit: AnyFit, curve: DesignValues, design: pd.Series) -> go.Figure:
    table, sample = curve.table, fit.sample
    core = np.concatenate([table["level"].dropna(), sample.values])
    # A band that runs far beyond the curve is cut off, or it would flatten everything else.
    reach = np.ptp(core)
    shown = np.concatenate(
        [
            core,
            np.clip(
                table[["lower", "upper"]].dropna().to_numpy().ravel(),
                core.min() - 0.7 * reach,
                core.max() + 0.7 * reach,
            ),
        ]
    )
    low, high = shown.min() - 0.03 * reach, shown.max() + 0.03 * reach
    limits = table[["lower", "upper"]].clip(low - 50 * reach, high + 50 * reach)
    traces = [
        band(table.index, limits["lower"], limits["upper"], f"{curve.confidence:.0%} interval"),
        line(table.index, table["level"], fit.label),
        _observed(sample),
        points(
            [design.name],
            [design["level"]],
            f"{amount(design.name)}-year level",
            [amount(design["level"], sample.unit)],
            BLUE,
            12,
            "diamond",
        ),
    ]
    return figure(
        traces,
        350,
        xaxis=period_axis(table.index[0] / 1.05, table.index[-1]),
        yaxis=value_axis(sample, range=[low, high]),
    )


def sample_chart(sample: Sample, height: int = 280) -> go.Figure:
    traces, shapes = [points(sample.values.index, sample.values, "", hover_texts(sample), BLUE)], []
    if isinstance(sample, Peaks):
        shapes.append(rule(sample.threshold, colour=ORANGE))
    elif pd.api.types.is_integer_dtype(sample.values.index) and len(sample):
        every_year = sample.values.reindex(range(sample.values.index[0], sample.values.index[-1] + 1))
        traces.insert(
            0,
            line(
                every_year.index, every_year, colour=faint(BLUE, 0.45), width=1.2, hoverinfo="skip", hovertemplate=None
            ),
        )
    if isinstance(sample, BlockSample) and len(sample.excluded_values):
        reasons = [f"{sample.year.label(year)}: {sample.excluded[year]}" for year in sample.excluded_values.index]
        traces.append(points(sample.excluded_values.index, sample.excluded_values, "Left out", reasons, GREY, 7, "x"))
    dated = sample.is_dated
    return figure(traces, height, xaxis=axis("Year" if dated else "Number"), yaxis=value_axis(sample), shapes=shapes)


def density_chart(fits: Sequence[AnyFit], height: int = 280) -> go.Figure:
    sample = fits[0].sample
    values = sample.values.to_numpy()
    low, high = values.min() - 0.2 * np.ptp(values), values.max() + 0.2 * np.ptp(values)
    bounds = values.min(), values.max()
    if isinstance(sample, Peaks):
        low, high = (sample.threshold, high) if sample.sign > 0 else (low, sample.threshold)
        bounds = min(bounds[0], sample.threshold), max(bounds[1], sample.threshold)
    heights, edges = np.histogram(values, int(np.clip(1.3 * np.sqrt(len(values)), 5, 30)), bounds, density=True)
    x = np.linspace(max(low, sample.variable.lowest), high, 200)[1:-1]
    bars = {
        "type": "bar",
        "x": (edges[1:] + edges[:-1]) / 2,
        "y": heights,
        "width": 0.96 * np.diff(edges),
        "name": "Observed",
    }
    traces: list[dict[str, Any]] = [bars | {"marker": {"color": faint(GREY, 0.4)}, "hoverinfo": "skip"}]
    traces += [line(x, fit.density(x), fit.label, *_look(i)) for i, fit in enumerate(fits)]
    top = min(max(np.nanmax(trace["y"]) for trace in traces), 2 * heights.max())
    return figure(
        traces,
        height,
        xaxis=value_axis(sample),
        yaxis=axis(density_title(sample.unit), range=[0, 1.05 * top]),
    )


def _look(rank: int) -> tuple[str, str]:
    colours = [colour for colour in SERIES if colour != ORANGE]
    return colours[rank % len(colours)], DASHES[rank % len(DASHES)]


def curves_chart(fits: Sequence[Fit], longest: float) -> go.Figure:
    sample = fits[0].sample
    periods = curve_periods(sample, longest)
    traces = [line(periods, fit.levels(periods), fit.label, *_look(i)) for i, fit in enumerate(fits)]
    return figure(
        [_observed(sample), *traces], 390, xaxis=period_axis(periods[0] / 1.05, periods[-1]), yaxis=value_axis(sample)
    )


def diagonal_chart(x: pd.Series, y: pd.Series, x_title: str, y_title: str) -> go.Figure:
    ends = [min(x.min(), y.min()), max(x.max(), y.max())]
    return figure(
        [line(ends, ends, colour=GREY, width=1.2), points(x, y, labels=x.index)],
        280,
        xaxis=axis(x_title),
        yaxis=axis(y_title),
    )


def ratio_chart(marks: Mapping[str, pd.DataFrame], height: int = 380) -> go.Figure:
    """The L-moment ratio diagram. The first set of (t3, t4) is a faint cloud, the second the point that matters."""
    (cloud_name, cloud), (main_name, main) = marks.items()
    labels = None if pd.api.types.is_integer_dtype(cloud.index) else cloud.index
    traces = [points(cloud["t3"], cloud["t4"], cloud_name, labels, faint(GREY, 0.6), 4 if labels is None else 7)]
    traces += [
        line(curve.index, curve, FAMILIES[key].label, *_look(i), width=1.6)
        for i, (key, curve) in enumerate(ratio_curves().items())
    ]
    skewness, kurtosis = zip(*POINTS.values(), strict=True)
    fixed = points(skewness, kurtosis, labels=POINTS, colour=GREY, size=8, symbol="square")
    traces.append(fixed | {"mode": "markers+text", "text": list(POINTS), "textposition": "bottom center"})
    traces.append(points(main["t3"], main["t4"], main_name, [main_name], ORANGE, 13, "diamond"))
    t3, t4 = (pd.concat([cloud[name].quantile([0.02, 0.98]), main[name]]) for name in ("t3", "t4"))
    x_range, y_range = (
        [min(-0.1, t3.min() - 0.03), max(0.5, t3.max() + 0.03)],
        [min(-0.02, t4.min() - 0.03), max(0.38, t4.max() + 0.03)],
    )
    return figure(traces, height, xaxis=axis("L-skewness", range=x_range), yaxis=axis("L-kurtosis", range=y_range))


def depth_chart(table: DepthTable) -> go.Figure:
    from plotly.colors import sample_colorscale

    colours = sample_colorscale([*SEQUENTIAL[2:5], "#8a5fc9", ORANGE], max(len(table.depths.columns), 2))
    traces = [
        line(table.depths.index, depths, f"{amount(period)} years", colour, mode="lines+markers")
        for (period, depths), colour in zip(table.depths.items(), colours, strict=False)
    ]
    return figure(traces, 360, xaxis=axis("Duration (days)", dtick=1), yaxis=axis("Rainfall (mm)", rangemode="tozero"))


def changing_level_chart(
    sample: Sample, x: pd.Series, levels: pd.DataFrame, stationary: float, period: float, confidence: float
) -> go.Figure:
    order = np.argsort(x.to_numpy())
    along, curve = x.to_numpy()[order], levels.iloc[order]
    traces = [
        band(along, curve["lower"], curve["upper"], f"{confidence:.0%} interval"),
        line(along, curve["level"], f"{amount(period)}-year level, changing"),
        line(along[[0, -1]], [stationary] * 2, "Unchanging, by likelihood", GREY, "dash"),
        points(x, sample.values, "Observed", hover_texts(sample)),
    ]
    return figure(traces, 350, xaxis=axis(capital(str(x.name))), yaxis=value_axis(sample))
