"""What the reader decided, repaired and wants checked, for one table."""

from dataclasses import dataclass, field
from typing import ClassVar, Literal

import pandas as pd

# A keyword of `engine.read` overrules each kind of decision; the tests hold a case for every one.
Topic = Literal[
    "Encoding", "Separator", "Header", "Format", "Layout", "Columns", "Stations", "Variable", "Units", "Numbers",
    "Missing values", "Trace", "Blank cells", "Calendar", "Dates", "Century", "Years", "Time step", "Days",
    "Stations table", "Coordinates", "Boundary", "Heights",
]  # fmt: skip


@dataclass(frozen=True)
class Decision:
    """`assumed` marks what the file did not state, and the user should confirm."""

    topic: Topic
    text: str
    assumed: bool = False


@dataclass
class Log:
    """`columns` maps each column's name to its role, and `units` each variable to the unit found in the file.

    `rows` holds the lines of the header and of the first values.

    `holds_places` marks a stations table or a map file, which may have been given `among_records`. `parts` names the
    sheets or layers of the table's file.
    """

    # What a reading of the table adds.
    FINDINGS: ClassVar = ("decisions", "repairs", "warnings", "columns", "units", "rows")

    source: str
    decisions: list[Decision] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    preview: pd.DataFrame = field(default_factory=pd.DataFrame)
    columns: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    rows: tuple[int, int] = (0, 0)
    holds_places: bool = False
    among_records: bool = True
    is_map: bool = False
    is_netcdf: bool = False
    sheet: str | None = None
    parts: list[str] = field(default_factory=list)

    @property
    def holds_records(self) -> bool:
        return bool(self.columns) and not self.holds_places

    @property
    def file(self) -> str:
        return self.source.removesuffix(f", sheet {self.sheet}")

    def repair(self, topic: Topic, text: str) -> None:
        """A decision that changes values, and so stays in the data's notes."""
        self.decide(topic, text)
        self.repairs.append(text)

    def decide(self, topic: Topic, text: str, assumed: bool = False) -> None:
        decision = Decision(topic, text, assumed)
        if decision not in self.decisions:
            self.decisions.append(decision)
