import streamlit as st

from engine.drought.spi import require_monthly_rain
from farin.ui import controls, drought, maps, pages, show
from farin.views import drought as views
from farin.views import drought_events

with pages.header("drought") as study:
    controls.amount("scale", width=150)
    with st.popover("Index", icon=":material/tune:"):
        drought.index_options()
study = study.of_rain()

require_monthly_rain(study.data)

with show.explained(), st.spinner("Computing the index…"):
    show.blocks(views.state(study))
    drought.offer_centred_rule(study)

timelines, classes, events, families, joint, network = controls.tabs(
    "Timelines", "Classes", "Events", "Distributions", "Duration and severity", "Network"
)
if timelines.open:
    with timelines:
        show.view(views.timelines, study)
if classes.open:
    with classes:
        show.view(views.classes_by_month, study)
        if len(study.stations) > 1:
            show.view(views.classes_by_station, study)
if events.open:
    with events, show.explained():
        with st.container(horizontal=True):
            drought.event_options()
        show.blocks(drought_events.marked_event(study))
        drought.events_list(study)
if families.open:
    with families:
        with st.container(horizontal=True):
            controls.choice("measure", segmented=True)
            drought.event_options()
        show.view(drought_events.distributions, study)
if joint.open:
    with joint:
        with st.container(horizontal=True):
            controls.choice("joint_model", width=200)
            controls.choice("joint_kind", segmented=True)
        show.view(drought_events.together, study)
if network.open:
    with network, show.explained():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            drought.month_choice(study)
            maps.options(study)
        show.view(views.month_map, study)
        show.view(views.network, study)

pages.footer("drought", study)
