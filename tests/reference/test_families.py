import engine
from engine.frequency.goodness import goodness_of_fit
from tests.reference.cases import assert_matches, column_of

TOPIC = "families"


def test_matches_r(case, shared):
    options = case["input"]["options"]
    fit = engine.fit(column_of(case, shared), options["distribution"], options["kind"])
    got = {
        **fit.params,
        **goodness_of_fit(fit, resamples=100).statistics,
        "n": fit.n,
        "nll": -fit.loglik,
        "n_params": len(fit.params),
        "aic": fit.aic,
        "bic": fit.bic,
        "quantiles": fit.levels(options["return_periods"]),
    }
    assert_matches(case, got)
