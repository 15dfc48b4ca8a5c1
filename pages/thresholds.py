import streamlit as st

from farin.ui import controls, maps, pages, show, thresholds
from farin.views import thresholds as views

with pages.header("thresholds") as study:
    controls.choice("threshold_method", width=160)
    with st.popover("Options", icon=":material/tune:"):
        controls.amount("wet_day")
        controls.amount("run_length")
        controls.amount("period", step=10.0)
study = study.of_rain()

with st.spinner("Scanning 40 thresholds at every station…"):
    show.blocks(views.network_lead(study))

labels = ["Map", views.STATION_TAB, "Tables"]
if len(study.stations) < 4 or study.data.stations["lon"].isna().all():
    labels[:2] = labels[1], labels[0]
tabs = dict(zip(labels, controls.tabs(*labels), strict=True))
if tabs["Map"].open:
    with tabs["Map"]:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            controls.choice("threshold_map", width=170)
            maps.options(study, with_surface=study.settings.threshold_map not in ("methods", "criteria"))
        show.view(views.threshold_map, study)
if tabs[views.STATION_TAB].open:
    with tabs[views.STATION_TAB]:
        show.view(views.at_station, study)
        thresholds.try_and_overrule(study)
        show.view(views.trial, study)
if tabs["Tables"].open:
    with tabs["Tables"]:
        show.view(views.network_tables, study)

pages.footer("thresholds", study)
