"""Blocks on screen."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from engine import InputError
from farin.blocks import Block, Chart, Details, Findings, Heading, Lead, Note, Row, Table, Text
from farin.rounding import NOT_AVAILABLE
from farin.study import Study
from farin.text import file_stem, for_markdown
from farin.ui.state import session

_MARKS = {True: ":green[:material/check_circle:] ", False: ":orange[:material/warning:] ", None: "- "}
_ROW_HEIGHT, _MOST_ROWS = 30, 15


@contextmanager
def explained() -> Iterator[None]:
    """What the data cannot support is said in words, and the rest of the page goes on."""
    try:
        yield
    except InputError as error:
        st.info(for_markdown(str(error)), icon=":material/info:")


def view(build: Callable[[Study], Iterable[Block]], study: Study, waiting: str = "Computing…") -> None:
    with explained():
        with st.spinner(waiting):
            built = list(build(study))
        blocks(built)


def blocks(items: Iterable[Block]) -> None:
    for block in items:
        match block:
            case Lead(text):
                st.markdown(f"### {for_markdown(text)}", anchors=False)
            case Heading(text):
                st.markdown(f"**{for_markdown(text)}**")
            case Text(text, small):
                (st.caption if small else st.markdown)(for_markdown(text))
            case Note(text, level):
                getattr(st, level)(for_markdown(text), icon=f":material/{level}:")
            case Findings(lines):
                st.markdown("  \n".join(_MARKS[passed] + for_markdown(text) for passed, text in lines))
            case Chart():
                chart(block)
            case Table():
                table(block)
            case Row(cells, widths):
                for column, cell in zip(st.columns(widths or len(cells), gap="medium"), cells, strict=True):
                    with column:
                        blocks([cell])
            case Details(title, inner):
                with st.expander(for_markdown(title)):
                    blocks(inner)


def chart(block: Chart) -> None:
    name = file_stem(block.title)
    config = {
        "displaylogo": False,
        "modeBarButtons": [["toImage", "zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]],
        "toImageButtonOptions": {"filename": name, "scale": 3},
    }

    def select() -> None:
        rows = [
            point["customdata"] for point in st.session_state[f"chart-{name}"].selection.points if "customdata" in point
        ]
        if rows:
            session().change(
                station=block.stations[
                    int(np.ravel(list(rows[0].values()) if isinstance(rows[0], dict) else rows[0])[0])
                ]
            )

    clicks: dict[str, Any] = {"on_select": select, "selection_mode": "points"} if block.stations else {}
    with st.container(gap="xxsmall"):
        st.markdown(f"**{for_markdown(block.title)}**")
        st.plotly_chart(block.figure, key=f"chart-{name}", config=config, alt=block.title, **clicks)
        if block.caption or block.stations:
            st.caption(for_markdown(f"{'Click a station to select it. ' * (len(block.stations) > 1)}{block.caption}"))


def table(block: Table, **selection: Any) -> Any:
    """Returns the selection, if `selection` asks for one."""
    name, frame, columns = file_stem(block.title), {}, {}
    for title, cells in block.frame.items():
        frame[title], columns[title] = _column(block, title, cells)
    with st.container(gap="xxsmall"):
        st.markdown(f"**{for_markdown(block.title)}**")
        chosen = st.dataframe(
            pd.DataFrame(frame),
            hide_index=True,
            column_config=columns,
            placeholder=NOT_AVAILABLE,
            row_height=_ROW_HEIGHT,
            height="content" if len(block.frame) <= _MOST_ROWS else _ROW_HEIGHT * (_MOST_ROWS - 2),
            alt=block.title,
            **selection,
        )
        with st.container(horizontal=True, vertical_alignment="top", horizontal_alignment="right", wrap=False):
            if block.caption:
                st.caption(for_markdown(block.caption))
            st.download_button(
                "CSV",
                block.as_csv,
                f"{name}.csv",
                "text/csv",
                key=f"csv-{name}",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
    return chosen


def _column(block: Table, title: str, cells: pd.Series) -> tuple[Any, Any]:
    """Numbers stay numbers, so that they sort, unless one of them has to be a word."""
    is_number = pd.api.types.is_numeric_dtype(cells) and not pd.api.types.is_bool_dtype(cells)
    style = block.format_of(title)
    if not is_number or np.isinf(cells.astype(float)).any() or (style == "sig" and len(cells) <= _MOST_ROWS):
        text = Table("", block.frame[[title]], block.formats).as_text()[title].to_numpy()
        longest = max(map(len, text), default=0)
        width = min(round(6.3 * longest) + 20, 900) if longest > 24 else None
        return text, st.column_config.TextColumn(alignment="right" if is_number else "left", width=width)
    values = cells.to_numpy(dtype=float, na_value=np.nan)
    if style == "plain":
        return values, st.column_config.NumberColumn(format="%s" if np.nansum(values % 1) else "%d")
    if style == "sig":
        style = int(np.clip(2 - np.floor(np.log10(np.nan_to_num(cells.abs().median()) or 1)), 0, 8))
    decimals = 3 if style == "p" else style
    return values.round(decimals) + 0.0, st.column_config.NumberColumn(format=f"%,.{max(decimals, 0)}f")
