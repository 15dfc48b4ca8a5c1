"""Small NetCDF files for tests. All their values are simulated."""

import numpy as np
import xarray

LON, LAT = {"units": "degrees_east"}, {"units": "degrees_north"}


def gridded(values, name="pr", units="mm/day", step=1, since="days since 1991-01-01", calendar="standard", start=0):
    """`values` is time by latitude by longitude. Cells are a degree apart, from 10°E and 50°N."""
    count, rows, columns = values.shape
    coords = {
        "time": ("time", start + step * np.arange(count), {"units": since, "calendar": calendar}),
        "lat": ("lat", 50.0 + np.arange(rows), LAT),
        "lon": ("lon", 10.0 + np.arange(columns), LON),
    }
    return xarray.Dataset({name: (("time", "lat", "lon"), values, {"units": units})}, coords)


def as_file(dataset, name="made.nc", engine="h5netcdf", **how):
    return name, bytes(dataset.to_netcdf(engine=engine, **how))


def rain(days, rows=2, columns=3, seed=0):
    rng = np.random.default_rng(seed)
    return (rng.lognormal(1, 0.9, (days, rows, columns)) * (rng.uniform(size=(days, rows, columns)) < 0.3)).round(1)
