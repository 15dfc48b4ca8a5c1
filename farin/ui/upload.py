"""Taking files in, and showing how they were read."""

from functools import partial
from typing import Any

import streamlit as st

from engine.errors import AmbiguousInputError
from engine.reading import limits
from engine.reading.log import Log
from engine.reading.reader import Reading, examine
from engine.words import counted, listed
from farin.blocks import Details, Findings, Note, bullets
from farin.saved import is_study
from farin.study import Origin
from farin.templates import TEMPLATES
from farin.text import capital, for_markdown
from farin.ui import controls, overrule, saving, show
from farin.ui.state import OWN, Upload, session

_MOST_WARNINGS = 4


def pickers() -> None:
    now = session()

    def files(key: str) -> list[tuple[str, bytes]]:
        return [(file.name, file.getvalue()) for file in st.session_state[key] or ()]

    def take_records(records: list[tuple[str, bytes]]) -> None:
        if records and is_study(*records[-1]):
            saving.restore(*records[-1])
            return
        records = [file for file in records if not is_study(*file)]
        if any(file in now.upload.records for file in records):
            now.upload.change_records(records)
        else:
            now.upload = Upload(records, files("place-files"), in_places_box=now.upload.in_places_box)

    def take_places() -> None:
        upload, given = now.upload, files("place-files")
        replaced = {*upload.in_places_box, *(name for name, _ in given)}
        upload.places, upload.reading = [file for file in upload.places if file[0] not in replaced] + given, None

    records, places = st.columns([3, 2], gap="medium")
    records.file_uploader(
        "Records: CSV, text, Excel, ODS, Parquet, zip, or a saved study",
        accept_multiple_files=True,
        key="record-files",
        on_change=lambda: take_records(files("record-files")),
        help=f"Any layout, one file or many: up to {limits.MOST_STATIONS:,} stations and {limits.MOST_YEARS} years. "
        "Files are held in memory only.",
    )
    places.file_uploader(
        "Coordinates or basin boundary (optional)",
        accept_multiple_files=True,
        key="place-files",
        on_change=take_places,
        help="A table of station, name, lon, lat and elev; or GeoJSON, GeoPackage or a zipped shapefile.",
    )
    _files_out_of_sight(records, places)
    with st.container(horizontal=True):
        with st.popover("Paste from a spreadsheet", icon=":material/content_paste:"), st.form("paste", border=False):
            st.text_area("Copy the cells with their header, and paste them here", key="pasted", height=200, width=420)
            st.form_submit_button(
                "Read these values",
                type="primary",
                on_click=lambda: take_records([("Pasted values", st.session_state["pasted"].encode())]),
            )
        with st.popover("Templates", icon=":material/download:"):
            st.caption("The values in them are made up. Your own layout most likely works as it is.")
            for name, (label, text) in TEMPLATES.items():
                st.download_button(
                    label,
                    text.encode("utf-8-sig"),
                    name,
                    "text/csv",
                    on_click="ignore",
                    type="tertiary",
                    icon=":material/table:",
                )


def _files_out_of_sight(records: Any, places: Any) -> None:
    upload = session().upload

    def remove(name: str) -> None:
        upload.places, upload.reading = [file for file in upload.places if file[0] != name], None

    upload.in_places_box = [file.name for file in st.session_state["place-files"] or ()]
    if {name for name, _ in upload.records} - {file.name for file in st.session_state["record-files"] or ()}:
        names = listed(name for name, _ in upload.records)
        records.caption(for_markdown(f"In use: {names}. A file dropped here starts afresh."))
    for name in dict(upload.places):
        if name not in upload.in_places_box:
            places.button(
                for_markdown(f"Remove {name}"), on_click=remove, args=(name,), type="tertiary", icon=":material/close:"
            )


def read_if_changed() -> None:
    now, upload = session(), session().upload
    if upload.reading is not None or not upload.records:
        return
    corrections = upload.corrections
    with st.spinner("Reading…", show_time=True):
        reading = examine(upload.records, upload.places or None, per_file=corrections.per_file, **corrections.shared)
    upload.reading, upload.shown = reading, reading.failed_source or upload.shown
    if reading.data is not None:
        corrections.keep_only(reading.names)
        names = [name for name, _ in upload.records]
        holding = [
            name for name in names if any(log.holds_records and name.startswith(log.file) for log in reading.logs)
        ] or names
        more = f" and {counted(len(holding) - 1, 'more file')}" * (len(holding) > 1)
        keywords = {**corrections.shared, "per_file": corrections.per_file}
        origin = Origin.of_files(holding[0] + more, upload.records, upload.places, keywords)
        now.load_own(reading.data, origin, upload.is_new)
        upload.is_new = False
        # The sidebar was drawn with the earlier data.
        st.rerun()


def has_own_data() -> bool:
    return session().source == OWN


def problem(reading: Reading) -> None:
    error = reading.error
    if isinstance(error, AmbiguousInputError):
        with st.container(border=True):
            st.markdown(f":material/help: **{for_markdown(error.question)}**")
            # One file's answer could misread another, so it is shared only on request.
            for_all = reading.has_several and st.checkbox("The same goes for every file and sheet")
            log = next(log for log in reading.logs if log.source == reading.failed_source)
            for value, meaning in error.choices.items():
                st.button(
                    for_markdown(capital(meaning)),
                    on_click=overrule.answer,
                    args=(log, error.keyword, value, for_all),
                    type="primary",
                )
    elif error:
        show.blocks([Note(str(error), "error")])
    st.caption(for_markdown(f"Nothing has changed: {session().titles[session().source]} is still loaded."))


def warnings(texts: tuple[str, ...]) -> None:
    show.blocks(Note(text) for text in texts[:_MOST_WARNINGS])
    if len(texts) > _MOST_WARNINGS:
        show.blocks(
            [
                Details(
                    f"{counted(len(texts) - _MOST_WARNINGS, 'more warning')}", [bullets(texts[_MOST_WARNINGS:][:500])]
                )
            ]
        )


def account(reading: Reading) -> None:
    """One table's decisions beside its first lines, and the means to overrule them."""
    if not reading.logs:
        return
    logs = {log.source: log for log in reading.logs}
    upload = session().upload
    first = next((log.source for log in reading.logs if log.holds_records), reading.logs[0].source)
    log = logs[upload.shown if upload.shown in logs else first]
    if len(logs) > 1:
        controls.pick(
            "File or sheet",
            "table",
            {name: name for name in logs},
            log.source,
            partial(setattr, upload, "shown"),
            width=420,
        )
    words, preview = st.columns(2, gap="medium")
    if log.decisions:
        with words:
            _decisions(log, reading.error is None)
    if not log.preview.empty:
        with preview, st.container(gap="xxsmall"):
            st.markdown("**The first lines, as they are in the file**")
            columns: dict[str, Any] = {"_index": st.column_config.NumberColumn("Line", format="%d")}
            st.dataframe(log.preview.rename(columns=str), height=310, row_height=28, column_config=columns)
    has_failed = reading.error is not None and not isinstance(reading.error, AmbiguousInputError)
    with st.expander("Correct how it was read", expanded=has_failed or bool(upload.corrections)):
        overrule.form(reading, log)


def _decisions(log: Log, is_read: bool) -> None:
    assumed = [(False, f"Please confirm: {each.text}") for each in log.decisions if each.assumed]
    stated = [each.text for each in log.decisions if not each.assumed]
    if not any(each.topic == "Missing values" for each in log.decisions) and log.units:
        stated.append("No missing-value codes were found. Blank cells and absent dates are missing.")
    st.markdown("**What Farin decided**")
    st.caption(
        "If all is right, just go on. If not, open “Correct how it was read” below."
        if is_read
        else "This is how far it got."
    )
    show.blocks([*([Findings(assumed)] if assumed else []), bullets(list(dict.fromkeys(stated + log.repairs)))])
