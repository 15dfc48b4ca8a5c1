import streamlit as st

from farin.blocks import Lead, Text
from farin.ui import pages, show, state
from farin.views import data, maps

TOUR = {
    "upload": "Bring the file you already have, and check how it was read.",
    "indices": "See how extremes have changed: trends, jumps and cycles.",
    "fitting": "Read the 100-year level with its interval, and compare families.",
    "thresholds": "Choose and map the threshold of extreme rain over a network.",
    "pmp": "Work out the probable maximum precipitation, step by step.",
    "drought": "Follow the drought index (SPI), and rate each drought.",
    "report": "Take away a report, a workbook, or the whole study.",
}

study = pages.start("overview")
show.blocks([Lead("Farin turns station records into design figures that you can defend.")])

where, tour = st.columns([3, 2], gap="large")
with where:
    show.blocks([Text(f"{study.title}. {data.summary(study)}")])
    show.view(lambda study: maps.stations_map(study), study)
    if state.session().source != state.OWN:
        show.blocks([Text(study.data.notes[0], small=True)])
with tour, st.container(key="tour", gap="xsmall"):
    st.markdown("Pick a data set and a station in the sidebar; every page follows them.")
    for name, text in TOUR.items():
        with st.container(gap=None):
            pages.link(name, f"**{pages.PAGES[name][0]}**")
            st.caption(text)

show.view(lambda study: [data.stations_table(study)], study)
