import streamlit as st

from farin.blocks import Lead, Text
from farin.screen import pages, saving, show
from farin.topics.report import controls

study = pages.start("report")
document, saved = st.columns([3, 2], gap="large")

with document:
    show.blocks(
        [
            Lead("A report that a reviewer can check"),
            Text(
                "It shows each page as you set it, with the data's checksum, your exclusions, every setting and "
                "the methods. The workbook holds all its tables."
            ),
        ]
    )
    controls.options(study)
    controls.maker(study)

with saved:
    show.blocks(
        [
            Lead("A study that a colleague can reopen"),
            Text(
                "Your work is kept in this browser only. Save the study to archive it, or to go on with it on another "
                "machine."
            ),
        ]
    )
    saving.save_button(study, key="save-on-page")
    saving.opener()
