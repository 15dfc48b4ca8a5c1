"""One test for each case of floods/cases.json, through the reader and the functions that the page uses."""

import numpy as np
import pandas as pd

import engine
from engine.floods.censored_gev import censored_gev
from engine.floods.peaks import annual_peaks
from engine.frequency.flood_years import flood_years

CASES = "floods/cases.json"


def record_of(given, path):
    """In the file's own numbers. Years that the case's thresholds do not cover are left out."""
    data = engine.read(path, units="m³/s")
    station = data.stations.index[0]
    if "thresholds" in given:
        covered = {year for first, last, *_ in given["thresholds"] for year in range(first, last + 1)}
        outside = [day for day in data.periods if day.year not in covered]
        data = data.excluding(engine.Exclusion(station, None, day, day) for day in outside).with_flood_history(
            station, given["thresholds"], given["intervals"], keep_regulated=given.get("keep_regulated")
        )
    return data.record(station, "flow")


def b17c(given, path):
    options = ("low_outliers", "skew", "regional_skew", "regional_skew_mse", "weighting")
    fit = engine.bulletin17c(
        record_of(given, path), **{name: given[name] for name in options if given[name] is not None}
    )
    table = fit.return_levels(1 / np.array(given["aep"] or [0.01]), given["conf"] or 0.9)
    return {
        **fit.params,
        **table,
        "quantiles": table["level"],
        "n_years": fit.n,
        "n_low": fit.low_outliers.count,
        "low_threshold": fit.low_outliers.threshold,
        "station_skew": fit.skew.station,
        "station_skew_mse": fit.skew.station_mse,
        "weight_factor": fit.skew.weight_factor,
        "top_plotting_positions": fit.plotting_positions["chance"],
    }


def mgbt(_, path):
    found = engine.bulletin17c(pd.read_csv(path)["flow"].to_numpy()).low_outliers
    return {"n_low": found.count, "low_threshold": found.threshold, **vars(found)}


def gev_with_history(given, path):
    sample, history = annual_peaks(record_of(given, path))
    fit = censored_gev(flood_years(sample.values, history))
    levels = [fit.level(period) for period in given["return_periods"]]
    return {**vars(fit), "return_levels": levels, "profile_ci_100": fit.limits(100, given["conf"] or 0.95)}


def low_flow(given, path):
    found = engine.low_flow(record_of(given, path), given["days"], year_start=given["year_start_month"])
    return {
        **found.params,
        "n_years": found.n,
        "n_zero": found.n_zero,
        "first_year": found.minima.index[0],
        "last_year": found.minima.index[-1],
        "minima": found.minima,
        "quantiles": found.return_levels(given["return_periods"])["level"],
    }


KINDS = {"b17c": b17c, "mgbt": mgbt, "censored_gev": gev_with_history, "low_flow": low_flow}
# Of these, a case may give only the first few.
OPENINGS = ("statistics", "p_values", "top_plotting_positions")


def test_case(case, shared):
    got = KINDS[case["kind"]](case["input"], shared / "floods" / case["input"]["file"])
    for name, value in case["expected"].items():
        expected, found = (np.atleast_1d(np.array(each, dtype=float)) for each in (value, got[name]))
        found, is_given = found[: len(expected)] if name in OPENINGS else found, ~np.isnan(expected)
        assert found.shape == expected.shape, name
        np.testing.assert_allclose(found[is_given], expected[is_given], **case["tolerance"][name], err_msg=name)
