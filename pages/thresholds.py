import streamlit as st

from farin.screen import map_options, pages, show, widgets
from farin.topics.thresholds import controls
from farin.topics.thresholds.views import network, station

with pages.header("thresholds") as study:
    widgets.choice("threshold_method", width=270)
    with st.popover("Options", icon=":material/tune:"):
        widgets.depth("wet_day", study)
        widgets.amount("run_length")
        widgets.amount("period", step=10.0)
study = study.of_rain()

with st.spinner("Scanning 40 thresholds at every station…"):
    show.blocks(study.viewed(network.lead))

labels = ["Map", station.STATION_TAB, "Tables"]
if len(study.stations) < 4 or study.data.stations["lon"].isna().all():
    labels[:2] = labels[1], labels[0]
tabs = dict(zip(labels, widgets.tabs(*labels), strict=True))
if tabs["Map"].open:
    with tabs["Map"]:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            widgets.choice("threshold_map", width=170)
            map_options.options(study, with_surface=study.settings.threshold_map not in ("methods", "criteria"))
        show.view(network.threshold_map, study)
if tabs[station.STATION_TAB].open:
    with tabs[station.STATION_TAB]:
        show.view(station.choice, study)
        controls.try_and_overrule(study)
        show.view(station.trial, study)
if tabs["Tables"].open:
    with tabs["Tables"]:
        show.view(network.tables, study)

pages.footer("thresholds", study)
