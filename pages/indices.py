import streamlit as st

from farin.ui import controls, indices, maps, pages, show
from farin.views import index_detail
from farin.views import indices as views

with pages.header("indices") as study:
    if study.data.step != "year":
        with st.popover("Season and definitions", icon=":material/tune:"):
            indices.definitions(study)

everything, one, network = controls.tabs("All indices", views.DETAIL_TAB, "Network")
if everything.open:
    with everything:
        show.view(views.overview, study)
if one.open:
    with one, show.explained():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            indices.index_choice(study, width=300)
            controls.amount("split_year", placeholder="The middle year", width=190)
            indices.send_to_fitting(study)
        show.view(index_detail.detail, study)
if network.open:
    with network, show.explained():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            indices.index_choice(study, width=300)
            controls.choice("index_map", segmented=True)
            maps.options(study)
        show.view(views.network, study, "Computing every station…")

pages.footer("indices", study)
