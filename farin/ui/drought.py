"""The widgets of Drought."""

import streamlit as st

from farin.study import Study
from farin.ui import controls, show
from farin.ui.state import session
from farin.views import drought, drought_events


def index_options() -> None:
    controls.choice("spi_fit")
    with st.container(horizontal=True):
        controls.amount("calibration_first", placeholder="The first year")
        controls.amount("calibration_last", placeholder="The last year")
    controls.choice("zeros", segmented=True)
    controls.switch("clip")
    controls.numbers("scales", (1, 3, 6, 9, 12, 18, 24, 36, 48), 1, 48)


def offer_centred_rule(study: Study) -> None:
    if drought.Drought(study).spi.rainless.any(axis=None):
        st.button("Use the centred rule for zeros", on_click=session().change, kwargs={"zeros": "centred"})


def event_options() -> None:
    controls.choice("spell", segmented=True)
    controls.amount("run_level", step=0.5, placeholder="Not used", width=170)


def events_list(study: Study) -> None:
    starts = drought_events.by_severity(study)["start"].dt.strftime("%Y-%m-%d").tolist()
    key = f"events-{hash(tuple(starts))}"

    def mark() -> None:
        session().change(event=next((starts[row] for row in st.session_state[key].selection.rows), None))

    st.caption("Tick an event to mark it and read its return period. Click a column's name to sort.")
    show.table(drought_events.events_table(study), on_select=mark, selection_mode="single-row", key=key)


def month_choice(study: Study) -> None:
    names, month = drought.map_months(study)
    controls.choice("map_month", dict(reversed(names.items())), month, width=220)
