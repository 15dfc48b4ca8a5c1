import numpy as np

import engine
from engine.frequency.goodness import likelihood_ratio
from tests.reference.cases import assert_matches, column_of, table_of

TOPIC = "gev"


def stationary(case, shared):
    options, values = case["input"]["options"], column_of(case, shared)
    fit = engine.fit(values, options["distribution"], "mle", extreme=options["extreme"])
    periods = np.array(options["return_periods"])
    errors = np.sqrt(np.diag(fit.estimate.covariance()))
    test = likelihood_ratio(engine.fit(values, "gumbel", extreme=options["extreme"]), fit)
    return {
        **fit.params,
        **{f"se_{name}": error for name, error in zip(fit.params, errors, strict=True)},
        "n": fit.n,
        "nll": -fit.loglik,
        "aic": fit.aic,
        "return_levels": fit.return_levels(periods)["level"],
        "se_return_levels": fit.estimate.quantile_errors(1 - 1 / periods),
        "delta_ci_100": fit.return_levels([100], interval="delta").loc[100, ["lower", "upper"]],
        "profile_ci_100": fit.return_levels([100]).loc[100, ["lower", "upper"]],
        "lr_vs_gumbel": test.statistic,
        "lr_p": test.p_value,
    }


def nonstationary(case, shared):
    options = case["input"]["options"]
    loc, scale = options["loc_covariates"], options["log_scale_covariates"]
    covariates = table_of(case, shared)[sorted({*loc, *scale})]
    fit = engine.fit_nonstationary(column_of(case, shared), covariates, loc=loc, scale=scale)
    estimate, error = fit.coefficients["estimate"], fit.coefficients["error"]
    return {
        "n": fit.stationary.n,
        "loc_coef": estimate["loc"],
        "log_scale_coef": estimate["log_scale"],
        "shape": estimate.iloc[-1],
        "se_loc_coef": error["loc"],
        "se_log_scale_coef": error["log_scale"],
        "se_shape": error.iloc[-1],
        "nll": -fit.loglik,
        "aic": fit.aic,
        "lr_vs_stationary": fit.test.statistic,
        "lr_df": fit.test.degrees,
        "lr_p": fit.test.p_value,
        "level_100_first_last_row": fit.return_levels(100)["level"].iloc[[0, -1]],
    }


def test_matches_r(case, shared):
    compute = {"mle": stationary, "mle_nonstationary": nonstationary}[case["input"]["options"]["kind"]]
    assert_matches(case, compute(case, shared))
