"""Spreadsheets and Parquet as grids of cells."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet
from python_calamine import CalamineWorkbook, SheetTypeEnum

from engine.errors import InputError
from engine.reading import limits
from engine.reading.grid import Grid

_STRAY_CELLS = "Delete any stray cells far from the table, or save it as CSV."


@contextmanager
def library_faults(what: str) -> Iterator[None]:
    """Parsers of binary formats fail on damaged files in many ways; Rust's panics are not even Exceptions."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise InputError(f"This {what} is damaged or locked ({str(error)[:150]}). Save it again.") from None


def sheet_grids(data: bytes) -> dict[str, Grid]:
    with library_faults("workbook"):
        if data.startswith(b"PK"):
            _require_room(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }
    grids = {name: Grid.from_rows([list(map(_text, row)) for row in rows]) for name, rows in sheets.items()}
    return {name: grid for name, grid in grids.items() if grid.codes.any()}


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.timedelta):
        return f"{cell // datetime.timedelta(hours=1)}:{cell.seconds // 60 % 60:02d}"
    return str(cell)


def _require_room(data: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one far cell in a tiny file would take gigabytes."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        cells = 0
        for name in archive.namelist():
            if name == "content.xml":
                cells += _ods_cells(archive.read(name))
            elif name.endswith(".xml"):
                places = re.findall(
                    rb"""<(?:\w+:)?c\s(?:[^>]*\s)?r=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""", archive.read(name)
                )
                columns = [_column_number(letters) for letters in {letters for letters, _ in places}]
                cells += max(columns, default=0) * max((int(row) for _, row in places), default=0)
            elif name.endswith("workbook.bin"):
                raise InputError("This is a binary Excel workbook (xlsb). Save it as xlsx.")
    limits.require_at_most(cells, limits.MOST_WORKBOOK_CELLS, "The workbook is too large", "cells", _STRAY_CELLS)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _ods_cells(content: bytes) -> int:
    total = row = column = last_row = last_column = 0
    for tag, attributes in re.findall(rb"<table:(table|table-row|(?:covered-)?table-cell)([\s/][^>]*)?>", content):
        repeated = re.search(rb"""-repeated=["'](\d+)""", attributes)
        count = int(repeated[1]) if repeated else 1
        if tag == b"table":
            total, row, last_row, last_column = total + last_row * last_column, 0, 0, 0
        elif tag == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in attributes:
                last_row, last_column = row, max(last_column, column)
    return total + last_row * last_column


def parquet_grid(data: bytes) -> Grid:
    with library_faults("Parquet file"):
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(data))
        about = file.metadata
        unpacked = sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups))
        limits.require_at_most(unpacked, limits.MOST_UNPACKED_BYTES, "The table is too large", "unpacked bytes")
        limits.require_at_most(
            about.num_rows * about.num_columns, limits.MOST_VALUES, "The table is too large", "cells"
        )
        table = pyarrow.parquet.read_table(pa.BufferReader(data), read_dictionary=file.schema_arrow.names)
        table.validate(full=True)
        columns = [
            pa.chunked_array(
                [_as_words(pa.array([name.replace("__index_level_0__", "")])), *map(_as_words, column.chunks)]
            )
            for name, column in zip(table.column_names, table.columns, strict=True)
            if not pa.types.is_nested(column.type)
        ]
        return Grid.from_columns(columns, np.arange(1, table.num_rows + 2))


def _as_words(values: pa.Array) -> pa.Array:
    encoded = values if pa.types.is_dictionary(values.type) else pc.dictionary_encode(values)
    words = pa.concat_arrays([encoded.dictionary.cast(pa.string()).fill_null(""), pa.array([""])])
    return pa.DictionaryArray.from_arrays(encoded.indices.cast(pa.int32()).fill_null(len(words) - 1), words)
