"""A surface between stations, with its error and its score."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.polynomial.chebyshev import chebpts1, chebvander

from engine.arrays import Floats, Mask
from engine.errors import InputError, require_one_of
from engine.spatial.distance import far_stations
from engine.spatial.extent import Extent, extent_of, outlines
from engine.spatial.interpolation import (
    InverseDistance,
    Kriging,
    distances_between,
    empirical_variogram,
    fit_variogram,
)
from engine.words import counted, listed

FEWEST_STATIONS = {"kriging": 10, "idw": 3}
_SAME_SPOT_KM, _WIDEST_KM = 0.05, 6000
_CELLS, _KNOTS = 220, 24
# A surface must beat the plain mean by this much to be worth reading.
_LEAST_GAIN = 0.05


@dataclass(frozen=True, eq=False)
class Plane:
    """Kilometres on an azimuthal equidistant projection, and the `area` on it where a surface may be drawn."""

    projection: Any
    reach: float
    area: Any
    is_clipped: bool

    @classmethod
    def around(cls, projection: Any, stations: Floats, reach: float, boundary: Any) -> "Plane":
        import shapely

        discs = shapely.union_all(shapely.buffer(shapely.points(stations), 3 * reach, quad_segs=6))
        if boundary is None:
            # Shrinking wide discs fills the bays between stations.
            return cls(projection, reach, discs.buffer(-2 * reach), False)
        outline = shapely.transform(boundary.segmentize(0.1), lambda points: np.column_stack(projection(*points.T)))
        return cls(projection, reach, discs.intersection(shapely.make_valid(outline)), True)

    def project(self, lon: Any, lat: Any) -> Floats:
        return np.column_stack(self.projection(lon, lat))

    def project_grid(self, lon: Floats, lat: Floats) -> Floats:
        """Row after row of an even grid. The projection is smooth, so a polynomial through a few points is as good."""
        nodes = chebpts1(_KNOTS)
        knots = self.projection(*np.meshgrid(*(np.interp(nodes, [-1, 1], each[[0, -1]]) for each in (lon, lat))))
        to_series = np.linalg.inv(chebvander(nodes, _KNOTS - 1))
        across, up = (chebvander(np.linspace(-1, 1, len(each)), _KNOTS - 1) @ to_series for each in (lon, lat))
        return np.column_stack([(up @ each @ across.T).ravel() for each in knots])

    def covers(self, points: Floats) -> Mask:
        import shapely

        return shapely.intersects_xy(self.area, points)

    def outline(self) -> Floats:
        """Rows of longitude and latitude, with NaN between the pieces."""
        edge = outlines(self.area.segmentize(self.reach / 4))
        return np.where(np.isnan(edge), np.nan, np.column_stack(self.projection(*edge.T, inverse=True)))


@dataclass(frozen=True, eq=False)
class Surface:
    """`values` and `errors` (standard) are latitude by longitude, on square cells, NaN outside the mask.

    `rmse` is the leave-one-out error, and `rmse_of_mean` that of guessing the mean of the other stations.
    """

    values: pd.DataFrame
    errors: pd.DataFrame
    interpolator: Kriging | InverseDistance
    empirical: pd.DataFrame | None
    plane: Plane
    rmse: float
    rmse_of_mean: float
    notes: tuple[str, ...]
    lowest: float = -np.inf

    @property
    def beats_the_mean(self) -> bool:
        return self.rmse < (1 - _LEAST_GAIN) * self.rmse_of_mean

    def at(self, lon: float, lat: float) -> tuple[float, float]:
        """The value and its standard error; for inverse distance, the leave-one-out error."""
        point = self.plane.project([lon], [lat])
        if not (abs(lat) <= 90 and abs(lon) <= 360 and self.plane.covers(point)[0]):
            raise InputError("That place is outside the surface: too far from any station, or beyond your boundary.")
        value, variance = self.interpolator.predict(point)
        return max(float(value[0]), self.lowest), float(np.sqrt(variance[0]) if np.isfinite(variance[0]) else self.rmse)


def surface(
    stations: pd.DataFrame, values: pd.Series, method: str = "kriging", boundary: Any = None, lowest: float = -np.inf
) -> Surface:
    """Kriging takes the spherical or exponential variogram, whichever cross-validates better.

    It can overshoot, so no estimate is let fall below `lowest`.
    """
    import pyproj

    require_one_of("surface", method, FEWEST_STATIONS)
    known = stations[["lon", "lat"]].assign(value=values).replace([np.inf, -np.inf], np.nan).dropna()
    far = far_stations(known).index
    known = known.drop(far)
    extent = extent_of(known)
    if extent is None:
        raise InputError("A surface needs stations that have both a value and coordinates.")
    projection = pyproj.Proj(
        proj="aeqd", lon_0=(extent.west + extent.east) / 2, lat_0=(extent.south + extent.north) / 2, units="km"
    )
    points, heights = _merged(
        np.column_stack(projection(known["lon"].to_numpy(), known["lat"].to_numpy())), known["value"].to_numpy()
    )
    notes = [f"Left out, as far from the rest: {listed(far)}."] if len(far) else []
    if len(points) < len(known):
        notes.append(f"Stations at one spot were averaged, which leaves {len(points)} of {len(known)}.")
    apart = distances_between(points, points)
    _require_a_field(points, heights, float(apart.max()), method)
    nearest = np.partition(apart, 1, axis=1)[:, 1]
    plane = Plane.around(projection, points, float(max(np.quantile(nearest, 0.9), 1.3 * np.median(nearest))), boundary)
    covered = extent_of(pd.DataFrame(plane.outline(), columns=["lon", "lat"]))
    if covered is None:
        raise InputError("Your boundary lies far from every station, so there is no surface inside it.")

    empirical = None
    interpolator: Kriging | InverseDistance = InverseDistance(points, heights)
    if method == "kriging":
        empirical = empirical_variogram(
            points, heights, np.linspace(0, 0.55 * apart.max(), int(np.clip(len(points) // 4, 5, 14)) + 1)
        )
        if len(empirical) < 3 or not empirical["semivariance"].any():
            raise InputError("The stations give too few different distances for a variogram. Try inverse distance.")
        options = [Kriging(points, heights, fit_variogram(empirical, model)) for model in ("spherical", "exponential")]
        interpolator = min(options, key=lambda each: float(np.sum(each.leave_one_out()[0] ** 2)))

    lon, lat = _grid(covered, _CELLS if len(points) < 500 else _CELLS // 2)
    centres = plane.project_grid(lon, lat)
    shown, cells = plane.covers(centres), np.full((2, len(centres)), np.nan)
    cells[:, shown] = interpolator.predict(centres[shown])
    estimates, errors = (
        pd.DataFrame(each.reshape(len(lat), -1), lat, lon) for each in (np.maximum(cells[0], lowest), np.sqrt(cells[1]))
    )
    rmse, of_mean = (
        np.sqrt(np.mean(interpolator.leave_one_out()[0] ** 2)),
        heights.std() * len(heights) / (len(heights) - 1),
    )
    return Surface(estimates, errors, interpolator, empirical, plane, float(rmse), float(of_mean), tuple(notes), lowest)


def _merged(points: Floats, values: Floats) -> tuple[Floats, Floats]:
    spot = (distances_between(points, points) < _SAME_SPOT_KM).argmax(axis=1)
    means = pd.DataFrame(np.column_stack([points, values])).groupby(spot).mean().to_numpy()
    return means[:, :2], means[:, 2]


def _require_a_field(points: Floats, values: Floats, width: float, method: str) -> None:
    if len(points) < FEWEST_STATIONS[method]:
        other = " Inverse distance works from 3." if len(points) >= FEWEST_STATIONS["idw"] else ""
        raise InputError(
            f"This surface needs values at {FEWEST_STATIONS[method]} separate places, and there are "
            f"{counted(len(points), 'place')}.{other}"
        )
    if width > _WIDEST_KM:
        raise InputError(f"The stations lie up to {width:,.0f} km apart, too far for one surface.")
    along, across = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    if across < 0.03 * along:
        raise InputError(
            "The stations lie on a line, which says nothing about the land on either side. Read the "
            "stations' own values."
        )
    if not np.ptp(values):
        raise InputError("Every station has the same value, so the surface is flat.")


def _grid(extent: Extent, cells: int) -> tuple[Floats, Floats]:
    step = max(extent.east - extent.west, extent.north - extent.south) / cells
    return np.arange(extent.west + step / 2, extent.east + step, step), np.arange(
        extent.south + step / 2, min(extent.north + step, 90), step
    )
