"""Distances over the globe."""

import numpy as np

from engine.arrays import Floats

_EARTH_KM = 6371.0


def km_between(first: Floats, second: Floats) -> Floats:
    """From rows of longitude and latitude in degrees: the distance of each of the first to each of the second."""
    (lon, lat), (other_lon, other_lat) = np.radians(first).T[:, :, None], np.radians(second).T
    haversine = (
        np.sin((lat - other_lat) / 2) ** 2 + np.cos(lat) * np.cos(other_lat) * np.sin((lon - other_lon) / 2) ** 2
    )
    return 2 * _EARTH_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
