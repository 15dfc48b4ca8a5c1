"""The pages, in order. Their addresses are a promise."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from farin.paths import ROOT
from farin.study import Study
from farin.ui import state

PAGES = {
    "overview": ("Overview", "home"),
    "upload": ("Upload", "upload_file"),
    "fitting": ("Distribution fitting", "show_chart"),
}


def script(name: str) -> Path:
    return ROOT / "pages" / f"{name}.py"


@contextmanager
def header(name: str) -> Iterator[Study]:
    """The page's title, with room beside it for its main controls."""
    study = state.study()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(PAGES[name][0], anchor=False, width="content")
        if study.demo == "simulated":
            st.badge("Simulated data", color="orange", icon=":material/science:")
        st.space("stretch")
        yield study


def start(name: str) -> Study:
    with header(name) as study:
        return study


def link(name: str, label: str | None = None) -> None:
    st.page_link(script(name), label=label or PAGES[name][0], icon=f":material/{PAGES[name][1]}:")
