"""Short storms in the report."""

from farin.documents.plan import Plan
from farin.topics.storms.views import curves, storm

PLAN = Plan(
    station=[
        ("", curves.answer),
        ("", curves.chart_and_table),
        ("Formula", curves.formulas),
        ("Design storm", storm.design_storm),
        ("Annual maxima", curves.annual_maxima),
    ],
    network=[],
)
