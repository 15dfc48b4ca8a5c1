"""The choices on Report."""

from farin.options import Options, option
from farin.topics import SECTIONS


class TopicSettings(Options):
    report_title: str = option("", "Title", max_length=200)
    report_scope: str = option(
        "station", "Report on", {"station": "This station", "network": "The network", "both": "Both"}, tied_to="nothing"
    )
    sections: tuple[str, ...] = option(tuple(SECTIONS), "Sections", SECTIONS, tied_to="nothing")
