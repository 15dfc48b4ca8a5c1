import streamlit as st

from farin.blocks import Lead, Text
from farin.screen import pages, show, state
from farin.topics import TOPICS
from farin.views import maps, records

study = pages.start("overview")
show.blocks([Lead("Farin turns station records into design figures that you can defend.")])

where, tour = st.columns([3, 2], gap="large")
with where:
    show.blocks([Text(f"{study.title}. {records.summary(study)}")])
    show.view(lambda study: maps.stations_map(study, widest=470), study)
    if state.session().source != state.OWN:
        show.blocks([Text(study.data.notes[0], small=True)])
with tour, st.container(key="tour", gap="xsmall"):
    st.markdown("Pick a data set and a station in the sidebar; every page follows them.")
    for topic in TOPICS.values():
        if topic.purpose:
            with st.container(gap=None):
                pages.link(topic.key, f"**{topic.title}**")
                st.caption(topic.purpose)

show.view(lambda study: [records.stations_table(study)], study)
