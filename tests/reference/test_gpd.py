import numpy as np
from scipy.stats import norm

import engine
from engine.frequency.goodness import likelihood_ratio
from tests.reference.cases import assert_matches, column_of, dated_record, table_of

TOPIC = "gpd"


def test_matches_r(case, shared):
    options, values = case["input"]["options"], column_of(case, shared).dropna()
    source = dated_record(case, shared) if "date" in table_of(case, shared) else values
    years = options.get("years") or len(values) / options.get("obs_per_year", 365.25)
    method, periods = options.get("method", "mle"), options.get("return_periods", [100])
    fit = engine.fit_peaks(source, options["threshold"], options.get("run_length", 0), method=method, years=years)
    peaks = fit.sample
    got = {
        **fit.params,
        "n": len(values),
        "n_exceed": peaks.exceedances,
        "n_equal_threshold": (values == fit.threshold).sum(),
        "n_clusters": fit.n,
        "sum_cluster_maxima": peaks.values.sum(),
        "extremal_index": peaks.runs_index if options["kind"] == "decluster_runs" else peaks.extremal_index,
        "rate_per_year": fit.rate,
        "nll": -fit.loglik,
        "aic": fit.aic,
        "return_levels": fit.levels(periods),
    }
    if method == "mle":
        covariance, exponential = fit.estimate.covariance(), engine.fit(peaks, "exponential")
        margin = norm.ppf(0.975) * fit.estimate.quantile_errors(np.array([1 - 1 / (100 * fit.rate)]))
        test = likelihood_ratio(exponential, fit)
        got |= {
            "se_scale": np.sqrt(covariance[0, 0]),
            "se_shape": np.sqrt(covariance[1, 1]),
            "cov_scale_shape": covariance[0, 1],
            "delta_ci_100_fixed_rate": fit.levels(100) + margin * [-1, 1],
            "delta_ci_100": fit.return_levels([100], interval="delta").loc[100, ["lower", "upper"]],
            "profile_ci_100": fit.return_levels([100]).loc[100, ["lower", "upper"]],
            "exponential_scale": exponential.params["scale"],
            "exponential_nll": -exponential.loglik,
            "lr_vs_exponential": test.statistic,
            "lr_p": test.p_value,
        }
    assert_matches(case, got)
