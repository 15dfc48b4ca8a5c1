"""The widgets of Indices."""

from typing import Any

import streamlit as st

from farin.screen import pages, widgets
from farin.screen.state import session
from farin.study import Study
from farin.topics.indices.choice import by_group, chosen_index, indices_of


def index_choice(study: Study, **more: Any) -> None:
    groups, chosen = by_group(indices_of(study)), chosen_index(study)
    if len(groups) > 1:
        firsts = {members[0].key: group for group, members in groups.items()}
        widgets.pick(
            "Kind", "index-group", firsts, groups[chosen.group][0].key, lambda key: session().change(index=key), **more
        )
    widgets.choice("index", {index.key: index.name for index in groups[chosen.group]}, chosen.key, **more)


def definitions(study: Study) -> None:
    widgets.season(study, "index_season_first", "index_season_last")
    if study.variable not in ("prcp", "tmax", "tmin") or study.data.step != "day":
        return
    with st.container(horizontal=True):
        widgets.amount("base_first", placeholder="Automatic")
        widgets.amount("base_last", placeholder="Automatic")
    if study.variable != "prcp":
        widgets.switch("warm_spells_span_years")
        return
    with st.container(horizontal=True):
        widgets.depth("wet_day", study)
        widgets.depth("heavy_day", study)
    widgets.switch("tails_from_base")
    widgets.switch("spells_span_years")


def send_to_fitting(study: Study) -> None:
    if st.button("Fit a distribution to it", icon=":material/show_chart:"):
        sample = "index" if study.data.step != "year" else "blocks"
        index, recommended = chosen_index(study).key, study.settings.recommended
        session().change(sample=sample, index=index, extreme=None, recommended=recommended)
        st.switch_page(pages.script("fitting"))
