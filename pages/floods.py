import streamlit as st

from farin.screen import pages, show, widgets
from farin.topics.floods import controls
from farin.topics.floods.choice import Floods
from farin.topics.floods.views import frequency, history, low_flows

with pages.header("floods") as study:
    found = Floods(study)
    if has_flow := "flow" in study.data.variables:
        widgets.amount("period", width=160, step=10.0)
        with st.popover("Method", icon=":material/tune:"), show.explained():
            controls.method_options(found)

show.view(frequency.answer, study, "Fitting…")
if not has_flow:
    pages.offer_demo("floods")
else:
    curve, past, peaks, low = widgets.tabs("Frequency", "Historical floods", "Peaks and codes", "Low flows")
    if curve.open:
        with curve:
            show.view(frequency.curve_and_table, study)
    if past.open:
        with past, show.explained():
            show.blocks(history.timeline(study))
            controls.history_editor(found)
            show.view(history.effect, study)
    if peaks.open:
        with peaks, show.explained():
            controls.code_options(found)
            show.view(history.peaks, study)
    if low.open:
        with low, show.explained():
            if study.data.step == "day":
                controls.low_flow_options(found)
                show.view(low_flows.frequency, study)
            show.view(low_flows.duration, study)

pages.footer("floods", study)
