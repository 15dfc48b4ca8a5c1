import streamlit as st

from engine.pmp.inputs import require_rain_data
from farin.ui import controls, maps, pages, pmp, region, show
from farin.views import pmp as views
from farin.views import pmp_comparison
from farin.views.region import one_region

with pages.header("pmp") as study:
    study = study.of_rain()
    require_rain_data(study.data)
    with st.popover("Km and factors", icon=":material/tune:"):
        pmp.factor_options(study)
    with st.popover("Pooling", icon=":material/hub:"):
        pmp.pooling_options()

st.caption(views.caveat(study))
hershfield, pooled, homogeneous, both = controls.tabs("Hershfield", "Multi-station", "Is it one region?", "Compare")
if hershfield.open:
    with hershfield:
        show.view(views.hershfield_sheet, study)
        if len(study.stations) > 1:
            show.view(views.hershfield_for_all, study)
if pooled.open:
    with pooled:
        region.picker(study)
        show.view(views.multistation_sheet, study)
if homogeneous.open:
    with homogeneous:
        region.picker(study)
        show.view(one_region, study, "Simulating 500 regions…")
if both.open:
    with both:
        show.view(pmp_comparison.compared, study, "Resampling the years…")
        show.view(pmp_comparison.shortened, study)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            controls.choice("pmp_map", segmented=True)
            maps.options(study)
        show.view(pmp_comparison.pmp_map, study)

pages.footer("pmp", study)
