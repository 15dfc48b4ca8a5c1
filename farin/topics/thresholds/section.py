"""Threshold maps in the report."""

from farin.documents.plan import Plan
from farin.topics.thresholds.views import network, station

PLAN = Plan(
    station=[("", station.choice), ("The fit over the threshold", station.trial)],
    network=[("Over the network", network.lead), ("", network.threshold_map), ("", network.tables)],
    about_rain=True,
)
