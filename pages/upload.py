import streamlit as st

from farin.blocks import Lead, bullets
from farin.ui import controls, pages, quality, saving, show, state, upload
from farin.views import data

study = pages.start("upload")
upload.pickers()
upload.read_if_changed()
saving.problem()

reading = state.session().upload.reading
failed = state.session().upload.has_failed
if reading and failed:
    upload.problem(reading)
else:
    show.blocks([Lead(f"Loaded: {study.title}. {data.summary(study)}")])
    upload.warnings(study.data.warnings)
    pages.link("fitting", "Go on to Distribution fitting")

how, checks = controls.tabs("How it was read", "Quality")
if how.open:
    with how:
        if reading and (failed or upload.has_own_data()):
            upload.account(reading)
        else:
            show.blocks([bullets(study.data.notes)])
            st.caption("Drop a file above to see its first lines, and each decision that Farin makes about it.")
if checks.open:
    with checks:
        show.view(data.record_view, study)
        with show.explained():
            quality.exclude_by_hand(study)
        quality.suspects(study)
        quality.undo(study)
        if len(study.data.conflicts):
            show.blocks([data.conflicts_table(study)])
        show.view(data.completeness, study)
