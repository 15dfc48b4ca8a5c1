"""The widgets of Report."""

import streamlit as st

from farin.blocks import bullets
from farin.documents import contents, html_report, sheets
from farin.screen import show, widgets
from farin.screen.state import session
from farin.settings import SECTIONS
from farin.study import Study
from farin.text import file_stem


def options(study: Study) -> None:
    now = session()
    st.text_input(
        "Title",
        max_chars=200,
        placeholder="Automatic",
        **widgets.bound("title", study.settings.report_title, lambda text: now.change(report_title=text)),
    )
    widgets.choice("report_scope", segmented=True)
    link = widgets.bound("sections", list(study.settings.sections), lambda keys: now.change(sections=tuple(keys)))
    st.pills("Sections", list(SECTIONS), selection_mode="multi", format_func=SECTIONS.__getitem__, wrap=True, **link)


def maker(study: Study) -> None:
    """The files are kept only while they match the data and the settings."""
    if st.button("Make the report", type="primary", icon=":material/description:"):
        bar = st.progress(0.0)
        st.session_state["report"] = study.data.metric, study.settings, contents.build(study, bar.progress)
        bar.empty()
    data, settings, report = st.session_state.get("report", (None, None, None))
    if data is not study.data.metric or settings != study.settings:
        st.session_state.pop("report", None)
    else:
        stem = file_stem(report.title)
        show.downloads(
            {
                "Report (HTML)": (f"{stem}.html", lambda: html_report.html(report)),
                "Workbook (Excel)": (f"{stem}.xlsx", lambda: sheets.workbook(report)),
            }
        )
        st.caption("For a PDF, open the report and print it.")
        show.blocks(
            [bullets([f"{section.title}: {section.summary}" for section in report.sections if section.summary])]
        )
