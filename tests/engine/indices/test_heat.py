"""Indices of heat against plain loops, and on records whose answers are planted."""

import numpy as np
import pandas as pd
import pytest

import engine
from engine.indices.network import network_indices, station_indices

DAYS = pd.date_range("2001-01-01", "2012-12-31")
NOISE = np.random.default_rng(8).normal(0, 3, len(DAYS)).round(1)


def read(tmax, lat=45.0):
    table = pd.DataFrame({"tmax": tmax, "tmin": tmax - 8}, DAYS.rename("date"))
    places = None if lat is None else pd.DataFrame({"station": ["A"], "lon": [0.0], "lat": [lat]})
    return engine.read(table.to_csv().encode(), places, station="A")


def indices(tmax, lat=45.0, **settings):
    return station_indices(read(tmax, lat), "A", "tmax", **{"base_period": (2001, 2008), **settings})


def planted(*spans, usual=20.0, hot=30.0):
    values = pd.Series(usual, DAYS)
    for first, last in spans:
        values[first:last] = hot
    return values.to_numpy()


@pytest.mark.parametrize(("key", "sign"), [("tx90p", 1), ("tx10p", -1)])
def test_percentiles_with_the_bootstrap_by_plain_loops(key, sign):
    values = np.where(np.arange(len(DAYS)) % 97 == 0, np.nan, 15 + NOISE)
    table = sign * values[~((DAYS.month == 2) & (DAYS.day == 29))].reshape(12, 365)

    def passed(year, base):
        pools = np.concatenate([np.roll(table[base], shift, axis=1) for shift in range(-2, 3)])
        return table[year] > np.nanquantile(pools, 0.9, axis=0, method="median_unbiased").round(8)

    others = [year for year in range(8) if year != 2]
    inside = np.mean([passed(2, [*others, twice]) for twice in others])
    outside = passed(10, list(range(8))).sum() / np.isfinite(table[10]).sum()
    assert indices(values).table.loc[[2003, 2011], key].tolist() == pytest.approx([100 * inside, 100 * outside])


def test_a_warm_spell_needs_six_days_and_is_cut_at_new_year_unless_asked():
    values = planted(("2009-03-01", "2009-03-05"), ("2009-06-01", "2009-06-06"), ("2009-12-28", "2010-01-07"))
    assert indices(values).table.loc[2009:2010, "wsdi"].tolist() == [6, 7]
    assert indices(values, warm_spells_span_years=True).table.loc[2009:2010, "wsdi"].tolist() == [10, 7]


def test_heat_waves_count_in_each_hemispheres_summer():
    values = planted(("2009-07-01", "2009-07-04"), ("2009-09-29", "2009-10-30"), ("2010-01-10", "2010-01-14"))
    north, south = (indices(values, lat).table for lat in (45, -35))
    keys = ["hwn_tx90", "hwf_tx90", "hwd_tx90"]
    assert north.loc[2009, keys].tolist() == [2, 4 + 16, 16]
    assert south.loc[2009, keys].tolist() == [1, 5, 5]
    assert north.loc[2011, keys].fillna(-1).tolist() == [0, 0, -1]
    assert south.loc[2012, keys].isna().all()
    # A three-day mean stays high for two days more.
    assert north.loc[2010, ["hwn_ehf", "hwf_ehf"]].tolist() == [1, 7]


def test_the_growing_season_runs_through_each_hemispheres_summer():
    north = indices(planted(("2003-04-01", "2003-10-31"), usual=0, hot=20)).table["gsl"]
    assert north.loc[2002:2003].tolist() == [0, 214]
    south = indices(planted(("2003-10-01", "2004-04-30"), usual=0, hot=20), lat=None)
    assert south.table.loc[2003, "gsl"] == 213
    assert "southern hemisphere" in south.notes[-1]


def test_a_network_gives_what_one_station_does():
    data = read(15 + NOISE - 8 * np.cos(2 * np.pi * DAYS.day_of_year / 365), -30)
    alone, together = station_indices(data, "A", "tmax").table, network_indices(data, "tmax")
    pd.testing.assert_frame_equal(pd.DataFrame({key: each["A"] for key, each in together.items()}), alone)
