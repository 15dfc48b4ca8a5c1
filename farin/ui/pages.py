"""The pages, in order. Their addresses are a promise."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from farin.blocks import Code
from farin.paths import ROOT
from farin.study import Study
from farin.ui import show, state
from farin.views import code, methods

PAGES = {
    "overview": ("Overview", "home"),
    "upload": ("Upload", "upload_file"),
    "indices": ("Indices", "timeline"),
    "fitting": ("Distribution fitting", "show_chart"),
    "thresholds": ("Threshold maps", "map"),
    "pmp": ("PMP", "thunderstorm"),
    "drought": ("Drought", "sunny"),
    "report": ("Report", "description"),
}


def script(name: str) -> Path:
    return ROOT / "pages" / f"{name}.py"


@contextmanager
def header(name: str) -> Iterator[Study]:
    """The page's title, with room beside it for its main controls."""
    study = state.study()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(PAGES[name][0], anchor=False, width="content")
        if study.origin.simulated:
            st.badge("Simulated data", color="orange", icon=":material/science:")
        st.space("stretch")
        yield study


def start(name: str) -> Study:
    with header(name) as study:
        return study


def footer(name: str, study: Study) -> None:
    show.blocks([methods.method(name)])
    with st.expander("The same in Python", key="python", on_change="rerun") as panel:
        if panel.open:
            show.view(lambda study: [Code(code.script_for(name, study))], study)


def link(name: str, label: str | None = None) -> None:
    st.page_link(script(name), label=label or PAGES[name][0], icon=f":material/{PAGES[name][1]}:")
