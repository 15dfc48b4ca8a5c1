"""A visitor's session in Streamlit, and its address."""

import json

import streamlit as st

from farin.demos import DEMOS
from farin.settings import Settings, in_order
from farin.study import Study
from farin.visit.session import FIRST_DEMO, OWN, Session

__all__ = ["OWN", "Session", "session", "study"]


def session() -> Session:
    if "session" not in st.session_state:
        st.session_state["session"] = _from_link(st.query_params.to_dict())
    return st.session_state["session"]


def study() -> Study:
    return session().study


def begin(is_first_screen: bool) -> None:
    """A visit to the bare address opens on a record without known defects. A link keeps its own view."""
    if "session" not in st.session_state and is_first_screen and not st.query_params:
        session().open_demo(FIRST_DEMO)


def note_the_data() -> None:
    st.session_state["began-with"] = session().data


def start_again_if_the_data_changed() -> None:
    """By this run, or by the one before: Streamlit starts a new run while the last still goes on."""
    if st.session_state["began-with"] is not session().data:
        st.rerun()


def enter(page: str) -> None:
    """A page opens on its first tab, even if the page before had an open tab of the same name."""
    if st.session_state.get("page", page) != page:
        st.session_state.pop("view", None)
        session().notices = []
    st.session_state["page"] = page


def _from_link(link: dict[str, str]) -> Session:
    opened = Session(link["data"] if link.get("data") in DEMOS else FIRST_DEMO)
    for name in in_order(link.keys() & Settings.model_fields.keys()):
        try:
            opened.settings = opened.settings.changed_by_text(name, link[name])
        except (ValueError, RecursionError):
            st.toast(f"The link's setting “{Settings.model_fields[name].title}” is not valid and was ignored.")
    return opened


def link_of(source: str, settings: Settings) -> dict[str, str]:
    """It reopens a demo view. Of a visitor's own data it says only that there are some."""
    chosen = {} if source == OWN else settings.for_link()
    if source != FIRST_DEMO:
        chosen = {"data": source, **chosen}
    return {
        name: value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))
        for name, value in chosen.items()
    }


def write_link(awaits_own: bool) -> None:
    now = session()
    link = link_of(OWN if awaits_own else now.source, now.settings)
    written = st.query_params.to_dict()
    for name in ("data", *Settings.model_fields):
        if name in link and written.get(name) != link[name]:
            st.query_params[name] = link[name]
        elif name not in link and name in written:
            del st.query_params[name]
