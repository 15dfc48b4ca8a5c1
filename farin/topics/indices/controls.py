"""The widgets of Indices."""

from typing import Any

import streamlit as st

from farin.screen import pages, widgets
from farin.screen.state import session
from farin.study import Study
from farin.topics.indices.choice import chosen_index, indices_of


def index_choice(study: Study, **more: Any) -> None:
    names = {key: index.name for key, index in indices_of(study).indices.items()}
    widgets.choice("index", names, chosen_index(study).key, **more)


def definitions(study: Study) -> None:
    widgets.season(study, "index_season_first", "index_season_last")
    if study.variable != "prcp" or study.data.step != "day":
        return
    with st.container(horizontal=True):
        widgets.amount("wet_day")
        widgets.amount("heavy_day")
    with st.container(horizontal=True):
        widgets.amount("base_first", placeholder="Automatic")
        widgets.amount("base_last", placeholder="Automatic")
    widgets.switch("tails_from_base")
    widgets.switch("spells_span_years")


def send_to_fitting(study: Study) -> None:
    if st.button("Fit a distribution to it", icon=":material/show_chart:"):
        sample = "index" if study.data.step != "year" else "blocks"
        index, recommended = chosen_index(study).key, study.settings.recommended
        session().change(sample=sample, index=index, extreme=None, recommended=recommended)
        st.switch_page(pages.script("fitting"))
