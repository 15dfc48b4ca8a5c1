import streamlit as st

from farin.screen import pages, show, widgets
from farin.topics.storms import controls
from farin.topics.storms.choice import Storms
from farin.topics.storms.views import curves, storm

with pages.header("storms") as study:
    found = Storms(study)
    widgets.amount("period", width=160, step=10.0)
    widgets.amount("storm_minutes", width=160, step=5)
    with st.popover("Model", icon=":material/tune:"):
        controls.model_options(found)
    with st.popover("Climate", icon=":material/thermostat:"):
        controls.allowance_options()

if not found.is_measured:
    controls.without_short_storms(found)
if found.is_measured or (study.settings.daily_ratios and found.has_a_daily_depth):
    show.view(curves.answer, study, "Fitting all durations…")
    table, formula, design, *maxima = widgets.tabs(
        "Curves", "Formula", "Design storm", *(["Annual maxima"] if found.is_measured else [])
    )
    if table.open:
        with table, show.explained():
            chart, *rest = curves.chart_and_table(study)
            show.blocks([chart])
            widgets.choice("idf_shown", segmented=True)
            show.blocks(rest)
    if formula.open:
        with formula:
            widgets.choice("idf_formula", segmented=True)
            show.view(curves.formulas, study)
    if design.open:
        with design, show.explained():
            controls.storm_options(found)
            show.view(storm.design_storm, study)
    if maxima and maxima[0].open:
        with maxima[0]:
            show.view(curves.annual_maxima, study)

pages.footer("storms", study)
