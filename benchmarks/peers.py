"""The engine beside scipy, pyextremes, xclim and climate-indices: the same work, checked to agree."""

import logging
import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.stats import genextreme, genpareto

import engine
from benchmarks.measuring import Row, cpu_time
from engine.distributions import gev
from engine.drought.spi import monthly_rain, spi_of
from engine.frequency.peaks import peaks_over
from engine.indices.network import network_indices
from engine.simulation import simulate_network
from engine.thresholds.scan import candidates, scan_tables

SCALES = (1, 3, 6, 9, 12, 24)


def row(work: str, peer: str, ours: float, theirs: float, target: float | None, agrees: bool, evidence: str) -> Row:
    return {
        "work": work,
        "beside": peer,
        "Farin (s)": f"{ours:.3g}",
        "theirs (s)": f"{theirs:.3g}",
        "times faster": f"{float(f'{theirs / ours:.3g}'):g}",
        "target": f"{target:.3g}" if target else "",
        "agreement": evidence,
        "met": bool(agrees and theirs / ours >= (target or 0)),
    }


def gev_fits() -> Row:
    samples = genextreme.rvs(-0.1, 40, 12, (1000, 50), random_state=1)
    ours, params = cpu_time(lambda: gev.FAMILY.estimate(samples, "mle"), 5)
    theirs, fits = cpu_time(lambda: [genextreme.fit(sample) for sample in samples])
    lead = gev.FAMILY.loglik(samples, params) - [
        genextreme.logpdf(x, *fit).sum() for x, fit in zip(samples, fits, strict=True)
    ]
    evidence = (
        f"log-likelihood equal in {np.sum(np.abs(lead) < 0.01)}, higher in {np.sum(lead >= 0.01)}, lower in "
        f"{np.sum(lead <= -0.01)}"
    )
    return row("1,000 GEV fits of 50 values", "scipy", ours, theirs, 500, np.nanmin(lead) > -0.01, evidence)


def threshold_scan(data: engine.Dataset) -> Iterator[Row]:
    """scipy only fits, on peaks that are ready. Farin's scan also finds the peaks, the errors and the tests."""
    selecting, found = cpu_time(lambda: engine.select_thresholds(data), 7)
    records = {station: data.record(station) for station in found.scans}
    inputs = [
        (record.values.to_numpy(), found.scans[station].index.to_numpy(), record.years()[["start", "stop"]].to_numpy())
        for station, record in records.items()
    ]
    scanning, scans = cpu_time(lambda: scan_tables([candidates(*each) for each in inputs]), 7)
    excesses = [
        peaks_over(records[station], u).values.to_numpy() - u
        for station, scan in found.scans.items()
        for u in scan.index
    ]
    theirs, fits = cpu_time(lambda: [genpareto.fit(each, floc=0) for each in excesses])
    gap = np.nanmax(np.abs(pd.concat(scans)["shape"].to_numpy() - [fit[0] for fit in fits]))
    agreement = gap < 0.01, f"shapes within {gap:.0e}"
    yield row(f"Scan of {len(excesses):,} thresholds at 69 stations", "scipy", scanning, theirs, 200, *agreement)
    yield row("That scan, with the screens and every rule's choice", "scipy", selecting, theirs, None, *agreement)


def design_values(data: engine.Dataset) -> Row:
    from pyextremes import EVA

    stations = data.stations.index[:5]

    def with_pyextremes(station: str) -> float:
        model = EVA(data.table()[station])
        model.get_extremes("POT", threshold=30, r="24h")
        model.fit_model("MLE", distribution="genpareto")
        return model.get_return_value(100)[0]

    ours, levels = cpu_time(
        lambda: [engine.fit_peaks(data.record(station), 30).levels(100)[0] for station in stations], 3
    )
    theirs, others = cpu_time(lambda: [with_pyextremes(station) for station in stations], 3)
    gap = np.abs(np.divide(levels, others) - 1).max()
    return row(
        "Peaks to 100-year level, 5 stations",
        "pyextremes",
        ours,
        theirs,
        None,
        gap < 1e-3,
        f"levels within {gap:.0e} (relative)",
    )


def rain_indices(data: engine.Dataset) -> Row:
    """Farin computes all its 19 indices; xclim the 11 of the ETCCDI, with its default checks for missing days."""
    import xarray
    from xclim import atmos

    table = data.table()
    rain = xarray.DataArray(
        table.to_numpy(),
        {"time": table.index.to_numpy(), "station": table.columns.to_numpy(dtype=object)},
        ("time", "station"),
    )
    rain.attrs = {"units": "mm/d", "standard_name": "precipitation_flux", "cell_methods": "time: mean"}

    def with_xclim() -> dict[str, xarray.DataArray]:
        base = rain.sel(time=slice("1961", "1990"))
        found = {
            "rx1day": atmos.max_1day_precipitation_amount(rain),
            "rx5day": atmos.max_n_day_precipitation_amount(rain, window=5),
            "sdii": atmos.daily_pr_intensity(rain),
            "cdd": atmos.maximum_consecutive_dry_days(rain),
            "cwd": atmos.maximum_consecutive_wet_days(rain),
            "prcptot": atmos.wet_precip_accumulation(rain),
            **{
                key: atmos.wetdays(rain, thresh=f"{limit} mm/d")
                for key, limit in (("r10mm", 10), ("r20mm", 20), ("rnnmm", 25))
            },
        }
        for key, probability in (("r95p", 0.95), ("r99p", 0.99)):
            limit = base.where(base >= 1).quantile(probability, "time", method="median_unbiased")
            found[key] = rain.where(rain > limit, 0).resample(time="YS").sum()
        return found

    ours, tables = cpu_time(lambda: network_indices(data, "prcp", spells_span_years=False), 5)
    theirs, others = cpu_time(with_xclim, 3)
    gap = max(
        np.nanmax(np.abs(tables[key].to_numpy() - values.transpose("time", "station").to_numpy()))
        for key, values in others.items()
    )
    return row(
        "Rain indices, 69 stations x 50 years", "xclim", ours, theirs, 20, gap < 1e-6, f"11 indices within {gap:.0e}"
    )


def drought_index(data: engine.Dataset) -> Row:
    """The faster of climate-indices' two modes counts: station by station, or the whole network as one array."""
    from climate_indices import compute, indices

    rain = monthly_rain(data)
    settings = indices.Distribution.gamma, 1961, 1961, 2010, compute.Periodicity.monthly
    by_station = cpu_time(
        lambda: [
            np.column_stack([indices.spi(column, scale, *settings) for column in rain.to_numpy().T]) for scale in SCALES
        ],
        2,
    )
    as_one = cpu_time(
        lambda: [indices.spi(rain.to_numpy()[:, :, None], scale, *settings)[:, :, 0] for scale in SCALES], 5
    )
    theirs, others = min(by_station, as_one, key=lambda timed: timed[0])
    ours, found = cpu_time(lambda: [spi_of(rain, "gregorian", scale).table for scale in SCALES], 5)
    gap = np.nanmax(np.abs(np.array(found) - others))
    return row(
        "SPI at six scales, 69 stations x 50 years", "climate-indices", ours, theirs, 1, gap < 1e-6, f"within {gap:.0e}"
    )


def run() -> Iterator[Row]:
    logging.disable(logging.WARNING)
    complete = simulate_network(gaps=False).data
    with warnings.catch_warnings(action="ignore"):
        yield rain_indices(complete)
        yield drought_index(complete)
        yield design_values(complete)
        yield gev_fits()
        yield from threshold_scan(complete)
