import numpy as np

import engine
from engine.thresholds.scan import Z_95, candidates, dispersion_band, scan_tables
from tests.reference.cases import assert_matches, dated_record

TOPIC = "thresholds"


def test_matches_r(case, shared):
    record, thresholds = dated_record(case, shared), np.array(case["input"]["options"]["thresholds"], dtype=float)
    years = record.years(rule=engine.Completeness(per_year=366))[["start", "stop"]].to_numpy()
    scan = scan_tables([candidates(record.values.to_numpy(), thresholds, years, run_length=0)])[0]
    dates = record.values.dropna().index[[0, -1]]
    span = np.ptp((dates.year + (dates.day_of_year - 1) / (365 + dates.is_leap_year)).to_numpy())
    got = {
        **dict(scan.items()),
        "n_exceed": scan["peaks"],
        "nll": -scan["loglik"],
        "span_years": span,
        "n_calendar_years": len(years),
        "variance_over_mean": scan["dispersion"],
        "dispersion_index": scan["dispersion"] * span / len(years),
        "band": dispersion_band(span),
    }
    for name, prefix in (("mean_excess", ""), ("shape", "shape_"), ("modified_scale", "modified_scale_")):
        got |= {
            f"{prefix}{side}": scan[name] + sign * Z_95 * scan[f"{name}_error"]
            for side, sign in (("lower", -1), ("upper", 1))
        }
    assert_matches(case, got)
