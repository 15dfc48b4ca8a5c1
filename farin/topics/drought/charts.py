"""Charts of the standardized precipitation index and its events."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from engine.drought.classes import CLASSES, EDGES, EXPECTED_SHARES, class_numbers
from engine.drought.joint import JointModel
from engine.records.calendars import Calendar, month_numbers
from farin.charts.records import class_scale, rows_height, station_axis
from farin.charts.style import BLUE, GREY, ORANGE, axis, faint, figure, line, points, rule

CLASS_COLOURS = ["#8f3c0a", "#d9781f", "#efc27b", "#c9d0d4", "#9fd0dc", "#3f9ac4", "#1d5aa0"]
# Most cells of a heat map are near normal, so they stay in the background.
_CELL_COLOURS = [*CLASS_COLOURS[:3], faint(CLASS_COLOURS[3], 0.3), *CLASS_COLOURS[4:]]
_PERIODS = (2, 5, 10, 25, 50, 100, 500)


def in_years(months: pd.Index, calendar: Calendar) -> np.ndarray:
    """A time axis that counts the years of the index's own calendar."""
    return (month_numbers(months, calendar) + 0.5) / 12


def _year_axis(calendar: Calendar, **more: Any) -> dict[str, Any]:
    return axis(
        "Year (Solar Hijri)" if calendar == "solar_hijri" else "Year", tickformat="d", hoverformat=".1f", **more
    )


def _keys(colours: Sequence[str] = CLASS_COLOURS) -> list[dict[str, Any]]:
    return [points([None], [None], name, colour=colours[i], size=11, symbol="square") for i, name in enumerate(CLASSES)]


def timeline_chart(
    series: Mapping[str, pd.Series],
    clipped: Mapping[str, pd.Series],
    calendar: Calendar,
    labels: list[str],
    marked: tuple[Any, Any] | None = None,
) -> go.Figure:
    """Each month is a step in the colour of its class. Filled lines draw far faster than bars."""
    traces, layout, count = _keys(), {}, len(series)
    for row, (name, values) in enumerate(series.items()):
        on: dict[str, Any] = {"yaxis": f"y{row + 1 if row else ''}"}
        x, y, classes = (
            in_years(values.index, calendar),
            values.to_numpy(dtype=np.float32),
            class_numbers(values.to_numpy()),
        )
        steps = {"type": "scatter", "x0": x[0], "dx": 1 / 12, "mode": "lines", "showlegend": False, **on}
        for number in np.unique(classes[classes >= 0]):
            shading = {
                "line": {"width": 0, "shape": "hvh"},
                "fill": "tozeroy",
                "fillcolor": CLASS_COLOURS[number],
                "hoverinfo": "skip",
            }
            traces.append(steps | shading | {"y": np.where(classes == number, y, np.float32(0))})
        traces.append(
            steps
            | {
                "y": y,
                "line": {"width": 0},
                "customdata": labels,
                "hovertemplate": "%{customdata}: %{y:.2f}<extra></extra>",
            }
        )
        # The zero line breaks off where the index is blank.
        traces.append(steps | {"y": 0 * y, "line": {"width": 1, "color": GREY}, "hoverinfo": "skip"})
        cut = clipped[name].to_numpy()
        if cut.any():
            first = not any(trace.get("name") == "Clipped" for trace in traces)
            traces.append(
                points(
                    x[cut],
                    y[cut],
                    "Clipped",
                    colour=GREY,
                    size=6,
                    symbol="x",
                    showlegend=first,
                    legendgroup="clipped",
                    **on,
                )
            )
        reach = max(3.4, float(np.nanmax(np.abs(y), initial=0)) + 0.3)
        layout[f"yaxis{row + 1 if row else ''}"] = axis(
            name, domain=[max(1 - (row + 0.92) / count, 0), 1 - row / count], range=[-reach, reach], tickvals=[-2, 2]
        )
    shapes = []
    if marked:
        start, end = in_years(pd.DatetimeIndex(marked), calendar) + np.array([-1, 1]) / 24
        shapes.append(
            {
                "type": "rect",
                "x0": start,
                "x1": end,
                "y0": 0,
                "y1": 1,
                "yref": "y domain" if count == 1 else "paper",
                "fillcolor": "rgba(200,111,166,0.18)",
                "line": {"color": "#c86fa6", "width": 1.5},
            }
        )
    return figure(
        traces,
        100 + 95 * max(count, 2),
        xaxis=_year_axis(calendar, anchor=f"y{count if count > 1 else ''}"),
        shapes=shapes,
        hovermode="x",
        **layout,
    )


def parting_chart(series: Mapping[str, pd.Series], calendar: Calendar) -> go.Figure:
    """The two indices, and under them the second less the first."""
    first, second = series.values()
    x, gap = in_years(first.index, calendar), second - first
    traces = [
        line(x, each, name, colour, width=1.2)
        for (name, each), colour in zip(series.items(), (BLUE, ORANGE), strict=True)
    ]
    for side, colour in ((gap.clip(upper=0), CLASS_COLOURS[1]), (gap.clip(lower=0), CLASS_COLOURS[5])):
        traces.append(line(x, side.fillna(0), "", colour, width=0, fill="tozeroy", fillcolor=colour, yaxis="y2"))
    return figure(
        traces,
        420,
        xaxis=_year_axis(calendar, anchor="y2"),
        yaxis=axis("Index", domain=[0.42, 1]),
        yaxis2=axis("SPEI less SPI", domain=[0, 0.36]),
    )


def _heat(table: pd.DataFrame, calendar: Calendar, hover: str) -> dict[str, Any]:
    classes = class_numbers(table.to_numpy().T) + 1
    colours = ["rgba(0,0,0,0)", *_CELL_COLOURS]
    return {
        "type": "heatmap",
        "x0": in_years(table.index[:1], calendar)[0],
        "dx": 1 / 12,
        "z": classes.astype(np.int8),
        "zmin": -0.5,
        "zmax": 7.5,
        "colorscale": class_scale(colours),
        "showscale": False,
        "hovertemplate": hover,
    }


def scales_heat_map(table: pd.DataFrame, calendar: Calendar) -> go.Figure:
    cells = _heat(table, calendar, "%{x}, scale %{y}<extra></extra>") | {"y": table.columns.to_numpy()}
    return figure(
        [cells, *_keys(_CELL_COLOURS)],
        300,
        xaxis=_year_axis(calendar, showgrid=False),
        yaxis=axis("Scale (months)", showgrid=False),
    )


def stations_heat_map(table: pd.DataFrame, calendar: Calendar, names: list[str]) -> go.Figure:
    return figure(
        [_heat(table, calendar, "%{y}, %{x}<extra></extra>"), *_keys(_CELL_COLOURS)],
        rows_height(len(names)),
        xaxis=_year_axis(calendar, showgrid=False),
        yaxis=station_axis(names),
    )


def share_chart(shares: pd.DataFrame, calendar: Calendar) -> go.Figure:
    x = in_years(shares.index, calendar)
    names = ("Extremely dry", "Severely dry or worse", "Moderately dry or worse")
    traces = [
        line(
            x,
            100 * shares[CLASSES[i]].fillna(0),
            names[i],
            CLASS_COLOURS[i],
            width=0.5,
            fill="tozeroy",
            fillcolor=CLASS_COLOURS[i],
        )
        for i in (2, 1, 0)
    ]
    expected = rule(100 * EXPECTED_SHARES.iloc[: len(EDGES) // 2].sum())
    return figure(
        traces, 260, xaxis=_year_axis(calendar), yaxis=axis("Stations (%)", range=[0, 100]), shapes=[expected]
    )


def class_frequencies_chart(shares: pd.Series) -> go.Figure:
    bars = {
        "type": "bar",
        "x": list(CLASSES),
        "y": 100 * shares.to_numpy(),
        "marker": {"color": CLASS_COLOURS},
        "showlegend": False,
        "hovertemplate": "%{y:.1f}%<extra></extra>",
    }
    labels = [f"Expected: {share:.1%}" for share in EXPECTED_SHARES]
    expected = points(CLASSES, 100 * EXPECTED_SHARES, "Expected", labels, GREY, 11, "diamond")
    expected["marker"]["line"] = {"color": "white", "width": 1.5}
    return figure([bars, expected], 300, showlegend=True, xaxis=axis(""), yaxis=axis("Share of the months (%)"))


def classes_chart(counts: pd.DataFrame) -> go.Figure:
    shares = pd.concat([counts.div(counts.sum(axis=1), axis=0), EXPECTED_SHARES.to_frame("Expected").T]) * 100
    traces = [
        {
            "type": "bar",
            "x": list(shares.index),
            "y": shares[name].to_numpy(),
            "name": name,
            "marker": {"color": colour},
            "hovertemplate": "%{y:.1f}%",
        }
        for name, colour in zip(CLASSES, CLASS_COLOURS, strict=True)
    ]
    return figure(traces, 340, barmode="stack", xaxis=axis(""), yaxis=axis("Share of the years (%)", range=[0, 100]))


def joint_chart(model: JointModel, kind: str, events: pd.DataFrame, labels: list[str]) -> go.Figure:
    duration, severity = (
        np.linspace(1.01, 1.3 * events["duration"].max(), 80),
        np.linspace(0.01, 1.3 * events["severity"].max(), 80),
    )
    periods = np.log10(model.return_period(duration[None], severity[:, None], kind))
    traces: list[dict[str, Any]] = []
    for period in _PERIODS:
        level = np.log10(period)
        if np.nanmin(periods) < level < np.nanmax(periods):
            # One trace a level, scaled so that the contour's own label is the period.
            contours = {
                "start": period,
                "end": period,
                "size": 1,
                "coloring": "none",
                "showlabels": True,
                "labelfont": {"size": 12, "color": BLUE},
            }
            style = {
                "autocontour": False,
                "contours": contours,
                "line": {"color": BLUE, "width": 1.4},
                "showscale": False,
                "hoverinfo": "skip",
            }
            traces.append(
                {
                    "type": "contour",
                    "x": duration,
                    "y": severity,
                    "z": (period + periods - level).astype(np.float32),
                    "name": "Return period (years)",
                    "showlegend": not traces,
                    **style,
                }
            )
    for censored, name, symbol in ((False, "Events", "circle"), (True, "Censored", "circle-open")):
        rows = (events["censored"] == censored).to_numpy()
        if rows.any():
            traces.append(
                points(
                    events["duration"][rows], events["severity"][rows], name, np.array(labels)[rows], ORANGE, 8, symbol
                )
            )
    return figure(
        traces,
        420,
        xaxis=axis("Duration (months)", range=[0, duration[-1]]),
        yaxis=axis("Severity", range=[0, severity[-1]]),
    )
