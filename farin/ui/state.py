"""The one owner of what a visitor has loaded and chosen."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import streamlit as st

from engine import InputError
from engine.reading.reader import Reading
from engine.records.dataset import Dataset, Exclusion
from farin.corrections import Corrections
from farin.demos import DEMO_RESULTS, DEMOS, demo_origin, load_demo
from farin.settings import TIED_TO_DATA, Settings, in_order
from farin.study import Memo, Origin, Study

if TYPE_CHECKING:
    from farin.report.contents import Report

OWN = "own"
_FIRST_DEMO = "daily"


@dataclass
class Upload:
    """Files are kept as (name, bytes) in memory, so that a decision can be overruled without uploading again.

    The upload boxes forget their files when the visitor leaves the page; `in_places_box` names those still in theirs.
    """

    records: list[tuple[str, bytes]] = field(default_factory=list)
    places: list[tuple[str, bytes]] = field(default_factory=list)
    corrections: Corrections = field(default_factory=Corrections)
    reading: Reading | None = None
    shown: str | None = None
    is_new: bool = True
    in_places_box: list[str] = field(default_factory=list)

    def change_records(self, records: list[tuple[str, bytes]]) -> None:
        """Corrections stay with the files that stay."""
        if self.reading and self.reading.data:
            self.corrections.unshare(self.reading.logs)
        for name, _ in set(self.records) - set(records):
            self.corrections.forget(name.removesuffix(".gz"))
        self.records, self.reading = records, None


@dataclass
class Session:
    source: str = _FIRST_DEMO
    settings: Settings = field(default_factory=Settings)
    upload: Upload = field(default_factory=Upload)
    own_origin: Origin = field(default_factory=Origin)
    loaded: dict[str, Dataset] = field(default_factory=dict)
    set_aside: dict[str, dict[str, Any]] = field(default_factory=dict)
    memo: Memo = field(default_factory=Memo)
    report: tuple[Dataset, Settings, "Report"] | None = None

    @property
    def data(self) -> Dataset:
        return self.loaded.get(self.source) or load_demo(self.source)

    @property
    def titles(self) -> dict[str, str]:
        return ({OWN: self.own_origin.title} if OWN in self.loaded else {}) | {
            key: demo.title for key, demo in DEMOS.items()
        }

    def change(self, **changes: Any) -> None:
        self.settings = self.settings.changed(**changes)

    def set_entry(self, name: str, key: str, value: Any) -> None:
        """Set one entry of a setting that is a mapping; None removes it."""
        entries = {**getattr(self.settings, name), key: value}
        self.change(**{name: {each: entry for each, entry in entries.items() if entry is not None}})

    def switch_to(self, source: str) -> None:
        self.set_aside[self.source] = {name: getattr(self.settings, name) for name in TIED_TO_DATA}
        self.source, self.memo = source, Memo()
        self.change(**self.set_aside.get(source) or {name: getattr(Settings(), name) for name in TIED_TO_DATA})

    def load_own(self, data: Dataset, origin: Origin, is_new: bool) -> None:
        """Reading the same files again keeps the exclusions and choices that still apply."""
        self.switch_to(OWN)
        if is_new:
            self.change(
                variable=None,
                calendar=None,
                year_start=1,
                **{name: getattr(Settings(), name) for name in TIED_TO_DATA},
            )
        elif OWN in self.loaded:
            for exclusion in self.loaded[OWN].exclusions:
                try:
                    data = data.excluding([*data.exclusions, exclusion])
                except InputError:
                    st.toast("An exclusion no longer fits the data and was undone.")
        self.loaded[OWN], self.own_origin = data, origin

    def restore(self, study: Study) -> None:
        self.load_own(study.data, study.origin, is_new=True)
        self.settings, self.upload = study.settings, Upload()

    def exclude(self, exclusions: Iterable[Exclusion]) -> None:
        self.loaded[self.source], self.memo = self.data.excluding(dict.fromkeys(exclusions)), Memo()


def session() -> Session:
    if "session" not in st.session_state:
        st.session_state["session"] = _from_link(st.query_params.to_dict())
    return st.session_state["session"]


def study() -> Study:
    now = session()
    memo = now.memo if now.source in now.loaded else DEMO_RESULTS
    return Study(now.data, now.settings, now.own_origin if now.source == OWN else demo_origin(now.source), memo)


def enter(page: str) -> None:
    """A page opens on its first tab, even if the page before had an open tab of the same name."""
    if st.session_state.get("page", page) != page:
        st.session_state.pop("view", None)
    st.session_state["page"] = page


def _from_link(link: dict[str, str]) -> Session:
    opened = Session(link["data"] if link.get("data") in DEMOS else _FIRST_DEMO)
    for name in in_order(link.keys() & Settings.model_fields.keys()):
        try:
            opened.settings = opened.settings.changed_by_text(name, link[name])
        except (ValueError, RecursionError):
            st.toast(f"The link's setting “{Settings.model_fields[name].title}” is not valid and was ignored.")
    return opened


def write_link() -> None:
    """The address reopens a demo view. It says nothing about a visitor's own data."""
    now = session()
    chosen = {} if now.source == OWN else now.settings.for_link()
    if now.source not in (OWN, _FIRST_DEMO):
        chosen = {"data": now.source, **chosen}
    link = {
        name: value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))
        for name, value in chosen.items()
    }
    for name in ("data", *Settings.model_fields):
        if name in link and st.query_params.get(name) != link[name]:
            st.query_params[name] = link[name]
        elif name not in link and name in st.query_params:
            del st.query_params[name]
