"""The choices on Threshold maps."""

from engine.thresholds.selection import METHODS
from farin.options import Options, option


class TopicSettings(Options):
    threshold_method: str = option("cpot", "Method", METHODS, tied_to="nothing")
    thresholds_tried: dict[str, float] = option({}, "Thresholds tried")
    threshold_map: str = option(
        "threshold",
        "Map",
        {
            "threshold": "Threshold",
            "methods": "All methods",
            "criteria": "Pass or fail",
            "rate": "Rate",
            "shape": "Shape",
            "level": "Return level",
            "peaks_level": "Level by the peaks",
        },
        tied_to="nothing",
    )
