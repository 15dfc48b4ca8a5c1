"""The widgets of Report."""

import streamlit as st

from farin.blocks import bullets
from farin.report import contents, document, sheets
from farin.settings import SECTIONS
from farin.study import Study
from farin.text import file_stem
from farin.ui import controls, show
from farin.ui.state import session


def options(study: Study) -> None:
    now = session()
    st.text_input(
        "Title",
        max_chars=200,
        placeholder="Automatic",
        **controls.bound("title", study.settings.report_title, lambda text: now.change(report_title=text)),
    )
    controls.choice("report_scope", segmented=True)
    link = controls.bound("sections", list(study.settings.sections), lambda keys: now.change(sections=tuple(keys)))
    st.pills("Sections", list(SECTIONS), selection_mode="multi", format_func=SECTIONS.__getitem__, wrap=True, **link)


def maker(study: Study) -> None:
    """The files are kept only while they match the data and the settings."""
    now = session()
    if st.button("Make the report", type="primary", icon=":material/description:"):
        bar = st.progress(0.0)
        now.report = (study.data, study.settings, contents.build(study, bar.progress))
        bar.empty()
    if now.report and (now.report[0] is not study.data or now.report[1] != study.settings):
        now.report = None
    if now.report:
        report = now.report[2]
        stem = file_stem(report.title)
        show.downloads(
            {
                "Report (HTML)": (f"{stem}.html", lambda: document.html(report)),
                "Workbook (Excel)": (f"{stem}.xlsx", lambda: sheets.workbook(report)),
            }
        )
        st.caption("For a PDF, open the report and print it.")
        show.blocks(
            [bullets([f"{section.title}: {section.summary}" for section in report.sections if section.summary])]
        )
