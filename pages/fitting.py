import streamlit as st

from farin.ui import controls, fitting, maps, pages, region, show
from farin.views import comparison, design, extensions
from farin.views.model import Model
from farin.views.region import pooled_levels

with pages.header("fitting") as study:
    model = Model(study)
    fitting.offer_recommended_method(model)
    controls.amount("period", width=170, step=10.0)
    with st.popover("Sample", icon=":material/scatter_plot:"):
        fitting.sample_options(model)
    with st.popover("Model", icon=":material/tune:"):
        fitting.model_options(model)

show.blocks(design.answer(study))
fitting.offer_working_estimator(model)

values, families, durations, change, network = controls.tabs(
    "Design values", "Compare families", "Durations", "Change over time", "Network"
)
if values.open:
    with values:
        show.view(design.design_values, study)
        if model.answer.status != "failed":
            with st.expander("How rare was a value, and what is the risk over a design life?"):
                rare, risk = st.columns(2, gap="medium")
                with rare:
                    fitting.ask_value(model)
                    show.view(design.how_rare, study)
                with risk:
                    controls.amount("design_life")
                    show.view(design.design_risk, study)
if families.open:
    with families, show.explained(), st.spinner("Fitting every family…"):
        show.blocks(comparison.verdict(study))
        fitting.offer_recommended_family(model)
        show.blocks(comparison.ranking(study))
if durations.open:
    with durations:
        show.view(extensions.durations, study)
if change.open:
    with change:
        fitting.covariate_options(model)
        show.view(extensions.changing, study)
if network.open:
    with network:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            maps.options(study)
        show.view(extensions.network, study, "Fitting every station…")
        if len(study.stations) > 1:
            title = "Another way to pool: regional L-moments"
            with st.expander(title, expanded=not model.is_recommended, key="regional", on_change="rerun") as panel:
                if panel.open:
                    show.view(pooled_levels, study, "Simulating the region…")
                    controls.choice("regional_family", width=260)
                    region.picker(study)

pages.footer("fitting", study)
