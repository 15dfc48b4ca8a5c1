"""Tables of the manual, for the tests that keep it true."""

import re
from pathlib import Path

import pandas as pd

DOCS = Path(__file__).parents[1] / "docs"


def tables_in(name):
    """Each indexed by its first column."""
    tables = []
    for block in re.findall(r"(?:^\|.*\n)+", (DOCS / name).read_text("utf-8"), re.MULTILINE):
        header, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in block.splitlines())
        tables.append(pd.DataFrame(rows, columns=header).set_index(header[0]))
    return tables
