"""The ETCCDI indices and the comparisons of parts and stations, worked again with pandas and SciPy."""

from dataclasses import replace
from itertools import groupby

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from scipy.special import gamma as gamma_of

import engine
from engine.frequency.sample import as_sample
from engine.indices.assessment import assess, jump_is_local, verdict
from engine.indices.network import departure_from_neighbours, network_indices, network_trends
from engine.indices.parts import compare_parts
from tests.builders import daily_record, gev_sample, rainy_record
from tests.engine.indices.test_indices import NOISE, YEARS
from tests.engine.reading.files import read


def longest(flags):
    return max(len(list(run)) for flag, run in groupby(flags) if flag)


def test_rain_indices():
    record = rainy_record(35, start="1958-01-01")
    rain = record.values
    base = rain.loc["1961":"1990"][lambda days: days >= 1]
    p5, p95, p99 = np.quantile(base, [0.05, 0.95, 0.99], method="median_unbiased")
    found = engine.annual_indices(record, spells_span_years=False, tails_from_base=True)
    middle = engine.annual_indices(record, window_year="middle").table["rx5day"]
    assert found.base_period == (1961, 1990)
    for year in range(1959, 1992):
        days = rain.loc[str(year)]
        wet = days[days >= 1]
        expected = {
            "rx5day": rain.rolling(5).sum().loc[str(year)].max(),
            "sdii": wet.mean(), "prcptot": wet.sum(), "total": days.sum(),
            "r10mm": (days >= 10).sum(), "r20mm": (days >= 20).sum(), "rnnmm": (days >= 25).sum(),
            "r95p": wet[wet > p95].sum(), "r99p": wet[wet > p99].sum(),
            "light": wet[wet <= p5].sum(), "heavy": wet[wet >= p95].sum(),
            "cdd": longest(days < 1), "cwd": longest(days >= 1),
        }  # fmt: skip
        assert found.table.loc[year, list(expected)].to_dict() == pytest.approx(expected)
        assert middle[year] == pytest.approx(rain.rolling(5, center=True).sum().loc[str(year)].max())


@pytest.mark.parametrize(
    ("start", "how", "base"),
    [
        ("1971-01-01", {}, (1961, 1990)),
        ("1972-01-01", {}, (1972, 2001)),
        ("1961-03-21", {"calendar": "solar_hijri"}, (1340, 1369)),
    ],
)
def test_the_standard_base_period_needs_twenty_of_its_years(start, how, base):
    record = rainy_record(30, start=start)
    assert engine.annual_indices(replace(record, values=record.values.loc[:"2001"]), **how).base_period == base


def test_a_base_period_needs_three_tenths_of_its_days():
    tables = (engine.annual_indices(rainy_record(12), base_period=(first, first + 19)).table for first in (1948, 1946))
    assert [table["r95p"].notna().any() for table in tables] == [True, False]


def test_temperature_and_general_indices():
    rng = np.random.default_rng(2)
    high = daily_record(rng.normal(15, 12, 366).round(), variable="tmax")
    low = daily_record(high.values - rng.integers(2, 12, 366), variable="tmin")
    x, n = high.values, low.values
    expected = {"txx": x.max(), "tnn": n.min(), "su": (x > 25).sum(), "fd": (n < 0).sum(), "id": (x < 0).sum()}
    assert engine.annual_indices(high, low).table.loc[2000, list(expected)].to_dict() == expected
    network = network_indices(read(pd.DataFrame({"tmax": x, "tmin": n}).to_csv()), "tmax")
    assert network["dtr"].iloc[0, 0] == pytest.approx((x - n).mean())
    wind = engine.annual_indices(daily_record(x.abs(), variable="wind"))
    assert wind.table.loc[2000].tolist() == pytest.approx([x.abs().max(), x.abs().min(), x.abs().mean()])
    assert engine.annual_indices(rainy_record(8)).sample("cdd").variable.lowest == 0


def gev_quantiles(values, chances):
    l1, l2, t3 = stats.lmoment(values, [1, 2, 3])
    k = optimize.brentq(lambda k: 2 * (1 - 3**-k) / (1 - 2**-k) - 3 - t3, -0.99, 5.01)
    scale = l2 * k / ((1 - 2**-k) * gamma_of(1 + k))
    return stats.genextreme.ppf(chances, k, l1 - scale * (1 - gamma_of(1 + k)) / k, scale)


def test_the_change_between_parts_against_a_plain_permutation_test():
    series, chances = NOISE + 5 * (YEARS >= 1981), [0.1, 0.25, 0.5, 0.75, 0.9, 0.95]
    found, rng = compare_parts(as_sample(series), 1981, [20], resamples=4000), np.random.default_rng(1)
    orders = [series.to_numpy(), *(rng.permutation(series) for _ in range(400))]
    changes = np.array([gev_quantiles(each[20:], chances) - gev_quantiles(each[:20], chances) for each in orders])
    overall = np.sum(changes[:, :5] ** 2 / np.mean(changes[:, :5] ** 2, axis=0), axis=1)
    assert found.levels.at[20, "change"] == pytest.approx(changes[0, -1])
    assert found.levels.at[20, "p_value"] == pytest.approx(
        np.mean(np.abs(changes[:, -1]) >= abs(changes[0, -1])), abs=0.06
    )
    assert found.p_value == pytest.approx(np.mean(overall >= overall[0]), abs=0.05)
    assert compare_parts(as_sample(NOISE[:20])).first.n == 10
    with pytest.raises(engine.InputError, match="9 and 10 years"):
        compare_parts(as_sample(NOISE[:19]))


def test_a_record_is_halved_and_a_jump_gets_a_trend_on_each_side():
    found = assess(as_sample(NOISE + 60 * (YEARS >= 1975)))
    assert (found.split, [each.n for each in found.part_trends]) == (1984, [23, 23])
    assert [each.n for each in found.trends_beside_jump] == [len(found.jump.before), len(found.jump.after)]
    assert assess(as_sample(NOISE)).trends_beside_jump == []
    assert [verdict(0.01, 7), verdict(0.01, 8), verdict(0.06, 19), verdict(0.06, 20)] == [
        "too little data", "change", "too little data", "no change",
    ]  # fmt: skip


def test_a_networks_trends_are_by_the_decade():
    table = pd.DataFrame({"A": NOISE + 0.3 * YEARS, "B": NOISE[:19], "C": NOISE[:20]})
    found, theirs = network_trends(table, {}), stats.theilslopes(table["A"], YEARS)
    assert found.loc["A", ["first", "last", "mean", "slope", "lower", "upper"]].tolist() == pytest.approx(
        [1961, 2006, table["A"].mean(), 10 * theirs.slope, 10 * theirs.low_slope, 10 * theirs.high_slope]
    )
    assert found["slope"].notna().tolist() == [True, False, True]


def test_a_station_departs_from_its_five_likest_neighbours():
    noise = np.random.default_rng(3).normal(size=(46, 8)) * [2, 1, 2, 3, 4, 5, 14, 90]
    table = pd.DataFrame(NOISE.to_numpy()[:, None] + noise, YEARS, list("ABCDEFGH")).assign(I=NOISE[:30])
    standard = (table - table.mean()) / table.diff().std()
    expected = standard["A"] - standard[list("BCDEF")].mean(axis=1)
    pd.testing.assert_series_equal(departure_from_neighbours(table, "A"), expected)
    assert departure_from_neighbours(table[list("ABCD")], "A") is not None
    assert departure_from_neighbours(table[list("ABCH")], "A") is None
    moved = table.assign(A=table["A"] + 30 * (YEARS >= 1985))
    assert [jump_is_local(moved, "A", year) for year in (1981, 1980, 1989, 1990)] == [True, False, True, False]


def test_a_part_is_fitted_by_lmoments():
    values = gev_sample(30, 0.1, 1)
    assert compare_parts(as_sample(values)).levels.at[100, "whole"] == pytest.approx(gev_quantiles(values, 0.99))
