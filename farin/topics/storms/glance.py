"""Short storms, on the first screen."""

from engine.records.fine_rain import duration_label
from farin.blocks import Glance
from farin.charts.sketches import levels_sketch
from farin.rounding import depth, depths_between, year_period
from farin.study import Study
from farin.topics.storms.choice import Storms
from farin.topics.storms.views.curves import cautions


def glance(study: Study) -> Glance | None:
    found, unit = Storms(study), study.data.rain.unit
    if not found.is_measured:
        return None
    table = study.memo(found.tabled.depths, found.periods).xs(found.period, level="period")
    level, lower, upper = table.loc[found.duration]
    words = (
        f"The {year_period(found.period)} rainfall in {duration_label(found.duration)}; "
        f"{study.settings.confidence:.0%} interval {depths_between(lower, upper, unit)}."
    )
    picture = levels_sketch(table, found.duration)
    return Glance(
        "Short storm", depth(level, unit), study.narrowed(words), picture, "care" if cautions(found) else None
    )
