"""The one list of pages. The navigation, the settings, the report and the command line all follow it.

A topic is a page script in pages/ and the folder of the same name here. docs/architecture.md says how to add one.
"""

from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from typing import Any


@dataclass(frozen=True)
class Topic:
    """`key` names the folder and is the page's address, which never changes. Overview lists each page's `purpose`."""

    key: str
    title: str
    icon: str
    purpose: str = ""

    def has(self, module: str) -> bool:
        return find_spec(f"farin.topics.{self.key}.{module}") is not None

    def load(self, module: str) -> Any:
        """A module of the topic's folder. It is imported only when needed, since the views import the settings."""
        return import_module(f"farin.topics.{self.key}.{module}")


_IN_ORDER = (
    Topic("overview", "Overview", "home"),
    Topic("upload", "Upload", "upload_file", "Bring the file you already have, and check how it was read."),
    Topic("indices", "Indices", "timeline", "See how extremes have changed: trends, jumps and cycles."),
    Topic(
        "fitting",
        "Distribution fitting",
        "show_chart",
        "Read the 100-year level with its interval, and compare families.",
    ),
    Topic("storms", "Short storms", "rainy", "Get IDF curves and design storms, from minutes to a day."),
    Topic("floods", "Floods", "flood", "Get the design flood by Bulletin 17C, with historical floods; and low flows."),
    Topic("thresholds", "Threshold maps", "map", "Choose and map the threshold of extreme rain over a network."),
    Topic("pmp", "PMP", "thunderstorm", "Work out the probable maximum precipitation, step by step."),
    Topic("drought", "Drought", "sunny", "Follow the drought indices SPI and SPEI, and rate each drought."),
    Topic("report", "Report", "description", "Take away a report, a workbook, or the whole study."),
)

TOPICS = {topic.key: topic for topic in _IN_ORDER}
SECTIONS = {key: topic.title for key, topic in TOPICS.items() if topic.has("section")}
