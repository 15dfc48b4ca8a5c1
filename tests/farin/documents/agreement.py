"""The same study through the page, the report, the workbook, the command line and a saved file."""

import io
from html.parser import HTMLParser

import numpy as np
import pandas as pd
from python_calamine import CalamineWorkbook

from farin.documents import contents, html_report, sheets
from farin.saved import open_study, save_study
from farin.screen import show
from tests.farin.driving import on_tab, opened

PAGES = ("indices", "fitting", "thresholds", "pmp", "drought")


class Printed(HTMLParser):
    """The tags of a report, and the text of its tables' rows and of everything else."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.rows, self.texts, self.tag = set(), [], [], None
        self.feed(html.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.tag = tag
        self.rows += [[]] * (tag == "tr")

    def handle_data(self, text):
        text = text.replace("\u2068", "").replace("\u2069", "")
        if self.tag not in ("script", "style") and text.strip():
            (self.rows[-1] if self.tag == "td" else self.texts).append(text)


def sheet_rows(workbook, name):
    return (
        CalamineWorkbook.from_filelike(io.BytesIO(workbook))
        .get_sheet_by_name(name)
        .to_python(skip_empty_area=False)[sheets.HEADER_ROW :]
    )


def tables_on_pages(study, monkeypatch):
    seen, draw = {}, show.table

    def watched(block, **selection):
        seen[block.title] = block
        return draw(block, **selection)

    monkeypatch.setattr(show, "table", watched)
    for page in PAGES:
        app = opened(page, study.data, **dict(study.settings))
        for label in [tab.label for tab in app.tabs][1:]:
            on_tab(app, label)
    return seen


def assert_one_set_of_numbers(study, command_output, monkeypatch):
    report = contents.build(study)
    on_pages, book, printed = (
        tables_on_pages(study, monkeypatch),
        sheets.workbook(report),
        Printed(html_report.html(report)),
    )
    assert sheets.csv_files(contents.build(open_study(save_study(study)))) == sheets.csv_files(report)
    from_command = {path.name: path.read_bytes() for path in (command_output / "csv").glob("*.csv")}
    compared = 0
    for (number, section, table), (name, content) in zip(
        sheets.numbered_tables(report), sheets.csv_files(report).items(), strict=True
    ):
        if section in ("Data", "Settings"):
            continue
        pd.testing.assert_frame_equal(on_pages[table.title].frame, table.frame)
        assert from_command[name] == content
        header, *rows = sheet_rows(book, sheets.sheet_name(number, table))
        assert header == list(table.frame.columns)
        for title, cells in table.frame.select_dtypes("number").items():
            stored = [row[header.index(title)] for row in rows]
            np.testing.assert_allclose(
                [{"": np.nan, "unbounded": np.inf}.get(cell, cell) for cell in stored],
                cells.replace(-np.inf, np.inf),
                rtol=1e-14,
            )
        if table.title in printed.texts and table.frame.shape[1] <= 10:
            assert [cell for cell in table.as_text().iloc[0] if cell] in printed.rows
        compared += 1
    assert compared > 35
