"""One test for each case of idf/cases.json, through the reader and the functions that the page uses."""

import numpy as np
import pandas as pd

import engine
from engine.records.calendars import YearDefinition
from engine.storms.design_storms import alternating_block, chicago
from engine.storms.duration_gev import fit_duration_gev, intensities
from engine.storms.formulas import Formula, Tabled, formula_of
from engine.storms.maxima import fine_rain_at, sliding_maxima

CASES = "idf/cases.json"
MILLIMETRES = {"mm": 1, "in": 25.4}


def window_maxima(given, path):
    told = {"readings_per_day": 1440 // given["step_min"], "gaps_are_dry": given["absent"] == "dry"}
    data = engine.read(path, units=given["unit"], stamps=given["stamp"], **told)
    rain = fine_rain_at(data, data.stations.index[0])
    if given["span"]:
        rain = rain.spanning(*np.array(given["span"], "datetime64[m]").astype(int))
    if given["sum_to_min"]:
        rain = rain.summed(given["sum_to_min"])
    year, rules = YearDefinition(start_month=given["year_start_month"]), ("min_coverage", "gaps", "correction")
    table = sliding_maxima(rain, given["durations_min"], year, **{name: given[name] for name in rules}).table
    # Farin numbers a year by its end, and the cases by its start.
    return {"years": table.index - year.spans_new_year, "depth": table.T / MILLIMETRES[given["unit"]]}


def curves_of(given, path, **how):
    if "distribution" in given:
        how = {"method": given["distribution"], "estimator": given["method"].replace("lmoments", "lmom")}
    unit = given["unit"] + ("/h" if given["values"] == "intensity" else "")
    return engine.idf(engine.read(path, units=unit), **how)


def gumbel_table(given, path):
    curves, unit = curves_of(given, path), MILLIMETRES[given["unit"]]
    rates = curves.intensities(given["return_periods"]) / unit
    return {
        "durations_min": curves.durations,
        "n": curves.maxima.count(),
        "depth": curves.depths(given["return_periods"])["level"].unstack() / unit,
        "intensity": rates["level"].unstack(),
        "intensity_half_width_95": (rates["upper"] - rates["level"]).unstack(),
        "shape": [fit.params.get("shape", 0) for fit in curves.fits.values()],
    }


def dgev(given, path):
    curves, unit = curves_of(given, path, method="joint_mle"), MILLIMETRES[given["unit"]]
    joint = curves.joint if given["theta"] == "free" else fit_duration_gev(curves.maxima, None, simple_scaling=True)
    mu, sigma, shape, theta, eta = joint.params.values()
    count, minutes = curves.maxima.count().sum(), np.array(curves.durations, dtype=float)
    return {
        "n": count,
        "mu_tilde": mu,
        "sigma0": sigma / unit,
        "xi": shape,
        "theta_h": theta,
        "eta": eta,
        "nll": joint.nll - count * np.log(unit),
        "durations_min": minutes,
        "intensity": joint.depths(minutes, np.array(given["return_periods"]), 0.95)[:, :, 0]
        * 60
        / minutes[:, None]
        / unit,
        "se_60min_100yr": intensities(joint.refits, np.array([60.0]), np.array([100.0])).std() / unit,
        "loc_1h": mu * sigma / (1 + theta) ** eta / unit,
        "scale_1h": sigma / (1 + theta) ** eta / unit,
    }


def formula(given, path):
    curves, unit = curves_of(given, path), MILLIMETRES[given["unit"]]
    fitted = [formula_of(curves, period, with_offset=given["form"] == "sherman") for period in given["return_periods"]]
    table = pd.DataFrame(map(vars, fitted))
    return {
        **table.assign(a=table["a"] / unit),
        "A": table["a"] / 60 ** table["c"] / unit,
        "B": -table["c"],
        "durations_min": curves.durations,
        "intensity": np.transpose([each.intensity(np.array(curves.durations)) for each in fitted]) / unit,
    }


def design_storm(given, _):
    about, timing = given["curve"], (given["duration_min"], given["step_min"])
    curve = Formula(**about) if "a" in about else Tabled(pd.Series(about["depth"], about["durations_min"]))
    if given["method"] == "chicago":
        return {"depth": chicago(curve, *timing, given["peak_ratio"])}
    return {"depth": alternating_block(curve, *timing, given["peak_block"], given["second_block"])}


KINDS = {each.__name__: each for each in (window_maxima, gumbel_table, dgev, formula, design_storm)}


def test_case(case, shared):
    got = KINDS[case["kind"]](case["input"], shared / "idf" / case["input"].get("file", ""))
    for name, expected in case["expected"].items():
        tolerance = case["tolerance"].get("by_name", {}).get(name, case["tolerance"])
        np.testing.assert_allclose(
            np.array(got[name], dtype=float),
            np.array(expected, dtype=float),
            rtol=tolerance["rtol"],
            atol=tolerance["atol"],
            err_msg=name,
            strict=True,
        )
