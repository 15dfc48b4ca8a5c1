import engine
from engine.indices.years import IndexSettings, Years
from tests.reference.cases import assert_matches, dated_record

TOPIC = "etccdi"


def test_matches_climdex(case, shared):
    options = case["input"]["options"]
    records = [
        dated_record(case, shared, *pair)
        for pair in zip(case["input"]["column"], ("prcp", "tmax", "tmin"), strict=True)
    ]
    rule = engine.Completeness(options["max_missing_per_year"], options["max_missing_per_month"], every_month=True)
    settings = {"completeness": rule, "base_period": tuple(options["base_period"])}
    usual = engine.annual_indices(*records, **settings).table
    other = engine.annual_indices(*records, **settings, spells_span_years=False, window_year="middle").table
    years = Years.of(records[0], IndexSettings(**settings))
    got = {
        **dict(usual.items()),
        "year": usual.index,
        "wet_day_p95": years.wet_percentile(0.95, by_year=False).item(),
        "wet_day_p99": years.wet_percentile(0.99, by_year=False).item(),
        "rx5day": other["rx5day"],
        "rx5day_window_end": usual["rx5day"],
        "cdd_within_year": other["cdd"],
        "cwd_within_year": other["cwd"],
    }
    assert_matches(case, got)
