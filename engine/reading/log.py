"""What the reader decided, repaired and wants checked, for one table."""

from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True)
class Decision:
    """`assumed` marks what the file did not state, and the user should confirm."""

    topic: str
    text: str
    assumed: bool = False


@dataclass
class Log:
    """`columns` maps each column's name to its role, and `units` each variable to the unit found in the file."""

    source: str
    decisions: list[Decision] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    preview: pd.DataFrame = field(default_factory=pd.DataFrame)
    columns: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)

    def decide(self, topic: str, text: str, assumed: bool = False) -> None:
        decision = Decision(topic, text, assumed)
        if decision not in self.decisions:
            self.decisions.append(decision)
