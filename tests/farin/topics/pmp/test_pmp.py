"""PMP beside the design value."""

import engine
from farin.topics.pmp.views import hershfield, multistation
from tests.engine.design.test_recommended import annual
from tests.engine.review.test_verdicts import STEADY, verdict_on
from tests.farin.kinds import data_of


def test_a_pmp_under_the_100_year_rain_or_inside_its_interval_is_refused():
    for km, place in ((1.5, "below the 100-year rainfall"), (4, "inside the 95% interval")):
        assert place in " ".join(engine.hershfield(STEADY, km=km).notes)
        grade, points = verdict_on(annual(STEADY), hershfield.hershfield_sheet, km_source="typed", km=km)
        assert grade == "unsafe"
        assert place in points
    assert not engine.hershfield(STEADY).notes
    assert verdict_on(annual(STEADY), hershfield.hershfield_sheet) == ("sound", "")
    grade, points = verdict_on(data_of("annual maxima"), multistation.multistation_sheet, y_lim=3)
    assert grade == "unsafe"
    assert "below the 100-year rainfall at 6 stations" in points
