import streamlit as st

from farin.blocks import Lead, Text
from farin.ui import pages, show
from farin.views import data, maps

TOUR = {
    "upload": "Bring the file you already have. See how it was read, and check its gaps and suspect values.",
    "fitting": "Read the 100-year level with its interval, compare families, and map it over a network.",
}

study = pages.start("overview")
show.blocks([Lead("Farin turns station records into design figures that you can defend.")])

where, tour = st.columns([3, 2], gap="large")
with where:
    show.blocks([Text(f"{study.title}. {data.summary(study)}")])
    show.view(lambda study: maps.network_map(study, "Stations", height=400), study)
    if study.demo:
        show.blocks([Text(study.data.notes[0], small=True)])
with tour, st.container(gap="xsmall"):
    st.markdown("Pick a data set and a station in the sidebar; every page follows them.")
    for name, text in TOUR.items():
        with st.container(gap=None):
            pages.link(name, f"**{pages.PAGES[name][0]}**")
            st.caption(text)

show.view(lambda study: [data.stations_table(study)], study)
