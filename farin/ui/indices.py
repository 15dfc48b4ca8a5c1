"""The widgets of Indices."""

from typing import Any

import streamlit as st

from farin.study import Study
from farin.ui import controls, pages
from farin.ui.state import session
from farin.views.index_choice import chosen_index, indices_of


def index_choice(study: Study, **more: Any) -> None:
    names = {key: index.name for key, index in indices_of(study).indices.items()}
    controls.choice("index", names, chosen_index(study).key, **more)


def definitions(study: Study) -> None:
    controls.season(study, "index_season_first", "index_season_last")
    if study.variable != "prcp" or study.data.step != "day":
        return
    with st.container(horizontal=True):
        controls.amount("wet_day")
        controls.amount("heavy_day")
    with st.container(horizontal=True):
        controls.amount("base_first", placeholder="Automatic")
        controls.amount("base_last", placeholder="Automatic")
    controls.switch("tails_from_base")
    controls.switch("spells_span_years")


def send_to_fitting(study: Study) -> None:
    if st.button("Fit a distribution to it", icon=":material/show_chart:"):
        sample = "index" if study.data.step != "year" else "blocks"
        index, recommended = chosen_index(study).key, study.settings.recommended
        session().change(sample=sample, index=index, extreme=None, recommended=recommended)
        st.switch_page(pages.script("fitting"))
