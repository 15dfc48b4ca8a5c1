"""Made-up station files, and what they hold."""

import io

import numpy as np
import pandas as pd

import engine


def read(text, name="gauge.csv", encoding="utf-8", **options):
    return engine.read((name, text.encode(encoding)), **options)


def found(data, station=None, variable="prcp"):
    """The observed values by ISO date."""
    column = data.table(variable)[station or data.stations.index[0]].dropna()
    return {f"{date:%Y-%m-%d}": value for date, value in column.items()}


def said(data, *words):
    return any(all(word in note for word in words) for note in data.notes)


def network(days=800, stations=("007", "Rasht"), start="1999-11-20"):
    rng = np.random.default_rng(3)
    values = (rng.gamma(0.8, 9, (days, len(stations))) * (rng.uniform(size=(days, len(stations))) < 0.4)).round(1)
    values[5, 0] = values[40:43, -1] = np.nan
    return pd.DataFrame(values, index=pd.date_range(start, periods=days, name="date"), columns=list(stations))


def as_long(table):
    return table.melt(ignore_index=False, var_name="station", value_name="prcp").reset_index()[
        ["station", "date", "prcp"]
    ]


def assert_holds(data, table, variable="prcp"):
    got = data.table(variable)
    assert list(got.columns) == list(table.columns)
    assert list(got.index) == list(table.index)
    np.testing.assert_array_equal(got.to_numpy(), table.to_numpy())


def workbook(sheets, kind="xlsx"):
    """Sheets given as lists of rows."""
    out = io.BytesIO()
    if kind == "xls":
        import xlwt

        book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd")
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    if not pd.isna(cell):
                        sheet.write(i, j, cell, *[dated] * isinstance(cell, pd.Timestamp))
        book.save(out)
        return out.getvalue()
    with pd.ExcelWriter(out, engine={"xlsx": "xlsxwriter", "ods": "odf"}[kind]) as writer:
        for name, rows in sheets.items():
            pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object).to_excel(
                writer, sheet_name=name, header=False, index=False
            )
    return out.getvalue()


def rows_of(frame):
    return [list(frame.columns), *frame.astype(object).to_numpy().tolist()]
