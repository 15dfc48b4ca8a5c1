import streamlit as st

from farin.screen import map_options, pages, show, widgets
from farin.topics.indices import controls
from farin.topics.indices.choice import DETAIL_TAB, require_years
from farin.topics.indices.views import all_indices, network, one_index

with pages.header("indices") as study:
    if study.data.step != "year":
        with st.popover("Season and definitions", icon=":material/tune:"):
            controls.definitions(study)

require_years(study)
everything, one, stations = widgets.tabs("All indices", DETAIL_TAB, "Network")
if everything.open:
    with everything:
        show.view(all_indices.overview, study)
if one.open:
    with one, show.explained():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            controls.index_choice(study, width=250)
            widgets.amount("split_year", placeholder="The middle year", width=190)
            controls.send_to_fitting(study)
        show.view(one_index.detail, study)
if stations.open:
    with stations, show.explained():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            controls.index_choice(study, width=250)
            widgets.choice("index_map", segmented=True)
            map_options.options(study)
        show.view(network.trends, study, "Computing every station…")

pages.footer("indices", study)
