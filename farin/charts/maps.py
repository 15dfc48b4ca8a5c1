"""Station maps on plain axes, since Plotly's own maps need the internet."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from engine.arrays import Floats
from engine.spatial.extent import Extent, borders, outlines
from engine.spatial.interpolation import Variogram
from farin.charts.records import class_scale
from farin.charts.style import BLUE, GREY, ORANGE, SEQUENTIAL, axis, faint, figure, line, points
from farin.paths import BORDERS
from farin.text import for_chart

_MOST_NAMED = 12


@dataclass(frozen=True)
class ColourScale:
    """Continuous from the first edge to the last, or in classes between the edges."""

    title: str
    edges: Sequence[float]
    colours: Sequence[str] = tuple(SEQUENTIAL)
    classed: bool = False
    shown: bool = True

    def coloraxis(self) -> dict[str, Any]:
        from plotly.colors import sample_colorscale

        bar: dict[str, Any] = {
            "title": {"text": for_chart(self.title), "side": "right"},
            "thickness": 13,
            "len": 0.85,
            "outlinewidth": 0,
        }
        scale = [[i / (len(self.colours) - 1), colour] for i, colour in enumerate(self.colours)]
        if self.classed:
            scale = class_scale(sample_colorscale(scale, max(len(self.edges) - 1, 2))[: len(self.edges) - 1])
            bar["tickvals"] = list(self.edges)
        return {
            "colorscale": scale,
            "cmin": self.edges[0],
            "cmax": self.edges[-1],
            "colorbar": bar,
            "showscale": self.shown,
        }


@lru_cache(maxsize=16)
def _borders(extent: Extent) -> dict[str, Floats]:
    # Wider than the stations, because the frame's shape is the browser's choice.
    return {kind: coordinates.astype(np.float32) for kind, coordinates in borders(BORDERS, extent.grown(1.5)).items()}


def _outline(coordinates: Floats, colour: str, width: float, **more: Any) -> dict[str, Any]:
    return line(
        coordinates[:, 0], coordinates[:, 1], colour=colour, width=width, hoverinfo="skip", hovertemplate=None, **more
    )


def base_layers(extent: Extent, boundary: Any) -> list[dict[str, Any]]:
    world = _borders(extent)
    layers = [_outline(world["country"], faint(GREY, 0.9), 0.9, fill="toself", fillcolor=faint(GREY, 0.1))]
    if "province" in world:
        layers.append(_outline(world["province"], faint(GREY, 0.6), 0.6))
    if boundary is not None:
        edge = outlines(boundary.simplify((extent.east - extent.west) / 2000))
        layers.append(_outline(np.column_stack([extent.unwrap(edge[:, 0]), edge[:, 1]]), ORANGE, 1.8))
    return layers


def _degree_label(tick: float, signs: str) -> str:
    wrapped = round((tick + 180) % 360 - 180, 2)
    if signs == "NS" and abs(tick) > 90:
        return ""
    return f"{abs(wrapped):g}°{signs[wrapped < 0] if wrapped % 180 else ''}"


def map_axes(extent: Extent, small: bool) -> dict[str, Any]:
    view = extent.grown(0.08 if small else 0.12)

    def degrees(low: float, high: float, signs: str) -> dict[str, Any]:
        step = next(
            step
            for step in (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 1000)
            if (high - low) / step <= (3.5 if small else 6)
        )
        ticks = step * np.arange(np.floor(low / step) - 12, np.ceil(high / step) + 12)
        labels = [_degree_label(tick, signs) for tick in ticks.tolist()]
        return {
            "range": [low, high],
            "tickvals": ticks,
            "ticktext": labels,
            "showgrid": False,
            "ticks": "outside",
            "ticklen": 3,
            "tickcolor": GREY,
            "tickangle": 0,
            "showline": True,
            "mirror": True,
            "linecolor": faint(GREY, 0.5),
        }

    return {
        "xaxis": axis("", **degrees(view.west, view.east, "EW")),
        "yaxis": axis("", **degrees(view.south, view.north, "NS"), scaleanchor="x", scaleratio=extent.stretch),
    }


def _label_sides(x: Floats, y: Floats, extent: Extent) -> list[str]:
    """Toward the middle of the map, and below a station that has a close neighbour to its north."""
    size = max((extent.east - extent.west) / extent.stretch, extent.north - extent.south)
    north, east = (y - y[:, None]) / size, (x - x[:, None]) / extent.stretch / size
    is_crowded = ((north > 0) & (north < 0.12) & (np.abs(east) < 0.3)).any(axis=1)
    is_western = x < (extent.west + extent.east) / 2
    return [
        f"{'bottom' if crowded else 'top'} {'right' if western else 'left'}"
        for crowded, western in zip(np.atleast_1d(is_crowded), is_western, strict=True)
    ]


def station_layers(
    places: pd.DataFrame,
    extent: Extent,
    labels: Sequence[str],
    values: pd.Series | None,
    selected: str | None,
    symbols: Any,
    small: bool,
    on_surface: bool,
) -> list[dict[str, Any]]:
    """Each point's customdata is its row in `places`. Stations without a value are crosses."""
    x, y, hover = extent.unwrap(places["lon"].to_numpy()), places["lat"].to_numpy(), np.array(labels, dtype=object)
    full_size = next(size for most, size in ((120, 12), (600, 8), (np.inf, 6)) if len(places) < most)
    size = 0.7 * full_size if small else full_size
    known = np.ones(len(places), dtype=bool) if values is None else np.isfinite(values.to_numpy(dtype=float))
    same_when_clicked: dict[str, Any] = {"unselected": {"marker": {"opacity": 1}}}

    def layer(rows: Any, name: str, marker: dict[str, Any]) -> dict[str, Any]:
        return points(
            x[rows],
            y[rows],
            name,
            hover[rows],
            customdata=np.flatnonzero(rows)[:, None].tolist(),
            marker=marker,
            **same_when_clicked,
        )

    fill = (
        {"color": BLUE} if values is None else {"color": values.to_numpy(dtype=float)[known], "coloraxis": "coloraxis"}
    )
    shape = symbols if isinstance(symbols, str) else np.asarray(symbols)[known].tolist()
    layers = [layer(known, "", {**fill, "size": size, "symbol": shape, "line": {"color": "#6f7f89", "width": 1}})]
    if len(places) <= _MOST_NAMED and not small:
        layers[0] |= {
            "mode": "markers+text",
            "text": [for_chart(name) for name in places["name"][known]],
            "textposition": _label_sides(x[known], y[known], extent),
            "textfont": {"size": 13, "weight": 600},
        }
    if on_surface and not small:
        # A station has the colour of the surface under it; a white rim tells them apart.
        layers.insert(0, points(x[known], y[known], colour="white", size=size + 4, symbol=shape, **same_when_clicked))
    if not known.all():
        layers.append(layer(~known, "" if small else "No value", {"color": GREY, "size": 0.65 * size, "symbol": "x"}))
    chosen = places.index == selected
    if chosen.any() and len(places) > 1:
        layers.append(
            points(
                x[chosen],
                y[chosen],
                marker={"color": ORANGE, "size": size + 9, "symbol": "circle-open", "line": {"width": 2.2}},
                **same_when_clicked,
            )
        )
    return layers


def surface_layers(grid: pd.DataFrame, edge: Floats, extent: Extent, scale: ColourScale) -> list[dict[str, Any]]:
    """Its contours follow the classes, or else round values."""
    edges = scale.edges if scale.classed else round_edges(scale.edges[0], scale.edges[-1], 9)
    levels = {
        "start": edges[0],
        "end": edges[-1] + 1e-9,
        "size": edges[1] - edges[0],
        "coloring": "heatmap",
        "showlabels": True,
        "labelfont": {"size": 11, "color": "#16222a", "shadow": ", ".join(["0 0 3px white"] * 4)},
    }
    shift = extent.unwrap(np.median(grid.columns)) - np.median(grid.columns)
    contours = {
        "type": "contour",
        "x": grid.columns.to_numpy() + shift,
        "y": grid.index.to_numpy(),
        "z": grid.to_numpy(dtype=np.float32),
        "coloraxis": "coloraxis",
        "autocontour": False,
        "contours": levels,
        "line": {"width": 0.9, "color": "rgba(30,42,50,0.8)"},
        "connectgaps": False,
        "hoverinfo": "skip",
    }
    # The outline hides the steps of the grid's edge.
    return [contours, _outline(np.column_stack([extent.unwrap(edge[:, 0]), edge[:, 1]]), "#b4bec4", 3.5)]


def round_edges(low: float, high: float, about: int = 6) -> list[float]:
    rough = (high - low) / about or abs(high) / 10 or 1.0
    power = 10 ** np.floor(np.log10(rough))
    step = power * next(multiple for multiple in (1, 2, 2.5, 5, 10) if multiple * power >= 0.9 * rough)
    return (
        (step * np.arange(np.floor(low / step), max(np.ceil(high / step), np.floor(low / step) + 2) + 0.5))
        .round(10)
        .tolist()
    )


def variogram_chart(empirical: pd.DataFrame, model: Variogram, unit: str) -> go.Figure:
    km = np.linspace(1e-6, 1.05 * empirical["distance"].max(), 100)
    traces = [
        points(
            empirical["distance"],
            empirical["semivariance"],
            "Pairs of stations",
            [f"{pairs} pairs" for pairs in empirical["pairs"]],
            size=9,
        ),
        line(km, model(km), model.model.capitalize()),
    ]
    return figure(
        traces,
        330,
        xaxis=axis("Distance (km)"),
        yaxis=axis(f"Semivariance ({unit})²" if unit else "Semivariance", rangemode="tozero"),
    )


def station_map(
    places: pd.DataFrame,
    extent: Extent,
    labels: Sequence[str],
    *,
    boundary: Any = None,
    selected: str | None = None,
    values: pd.Series | None = None,
    scale: ColourScale | None = None,
    symbols: Any = "circle",
    under: Sequence[dict[str, Any]] = (),
    height: int = 470,
    small: bool = False,
    legend: Sequence[dict[str, Any]] = (),
) -> go.Figure:
    traces = [
        *legend,
        *under,
        *base_layers(extent, boundary),
        *station_layers(places, extent, labels, values, selected, symbols, small, on_surface=bool(under)),
    ]
    return figure(
        traces, height, **map_axes(extent, small), **({"coloraxis": scale.coloraxis()} if scale else {}), dragmode="pan"
    )
