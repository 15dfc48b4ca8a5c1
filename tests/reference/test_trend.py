import numpy as np

import engine
from engine.change.jumps import jump
from tests.reference.cases import assert_matches, column_of

TOPIC = "trend"


def test_matches_r(case, shared):
    values, kind = column_of(case, shared).dropna().to_numpy(), case["input"]["options"]["kind"]
    n, trend, jumps = len(values), engine.trend(values), jump(values)
    test = trend.corrected if kind == "hamed_rao" else trend.test
    shift = {"pettitt": jumps.pettitt, "snht": jumps.snht, "buishand_range": jumps.buishand}.get(kind)
    got = {
        "n": trend.n,
        "S": test.s,
        "var_S": test.variance,
        "z": test.z,
        "p": test.p_value,
        "tau_b": trend.tau,
        "tau_a": test.s / (n * (n - 1) / 2),
        "variance_ratio": trend.corrected.variance / trend.test.variance,
        "slope": trend.slope,
        "ci": [trend.lower, trend.upper],
    }
    if shift:
        got = {
            **dict.fromkeys(("K", "T", "R_over_sqrt_n"), shift.statistic),
            "R_over_sqrt_n_population_sd": shift.statistic * np.sqrt(n / (n - 1)),
            "change_index": shift.position,
            "p": jumps.pettitt_approximation if kind == "pettitt" else shift.p_value,
        }
    assert_matches(case, got)
