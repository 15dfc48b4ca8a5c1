"""Indices in the report."""

from farin.documents.plan import Plan
from farin.topics.indices.views import all_indices, network, one_index

PLAN = Plan(
    station=[("All indices", all_indices.overview), ("One index", one_index.detail)],
    network=[("Over the network", network.trends)],
)
