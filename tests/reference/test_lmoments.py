import engine
from engine.distributions.lmoments import sample_lmoments
from tests.reference.cases import assert_matches, column_of

TOPIC = "lmoments"


def moments(values, options):
    found = sample_lmoments(values.to_numpy(dtype=float)[None], 5)[:, 0]
    return {"n": len(values), **dict(zip(["l1", "l2", "t3", "t4", "t5"], found, strict=True))}


def fitted(values, options):
    if "threshold" in options:
        # With as many years as peaks, the periods count exceedances, as they do in these cases.
        years = (values > options["threshold"]).sum()
        fit = engine.fit_peaks(values, options["threshold"], 0, method="lmom", years=years)
    else:
        fit = engine.fit(values, options["distribution"], "lmom")
    if fit.status == "failed":
        return {"no_solution": True}
    return {**fit.params, "no_solution": False, "n_exceed": fit.n, "quantiles": fit.levels(options["return_periods"])}


def test_matches_r(case, shared):
    options = case["input"]["options"]
    compute = {"sample_lmoments": moments, "lmoment_fit": fitted}[options["kind"]]
    assert_matches(case, compute(column_of(case, shared).dropna(), options))
