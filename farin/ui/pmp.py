"""The widgets of PMP."""

from functools import partial

import streamlit as st

from farin.settings import entry_key
from farin.study import Study
from farin.ui import controls
from farin.ui.state import session
from farin.views.pmp import CHART_FACTORS


def factor_options(study: Study) -> None:
    with st.container(horizontal=True):
        controls.choice("km_source")
        controls.amount("km", disabled=study.settings.km_source != "typed")
    with st.container(horizontal=True):
        controls.amount("area", step=25.0)
        controls.amount("area_factor", step=0.01, placeholder="From the curve")
    controls.amount("interval_factor", step=0.01)
    st.caption("Overrule a chart factor for this station:")
    with st.container(horizontal=True):
        for name in CHART_FACTORS:
            key = entry_key(study.station, name)
            link = controls.bound(
                name,
                study.settings.own_factors.get(key),
                partial(session().set_entry, "own_factors", key),
            )
            st.number_input(name, 0.05, 3.0, None, 0.01, "%g", placeholder="Chart", width=90, **link)


def pooling_options() -> None:
    controls.choice("gumbel_estimator")
    controls.choice("largest_ci", segmented=True)
    controls.amount("y_lim", step=0.1, placeholder="From the mean P5")
