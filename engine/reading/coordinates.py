"""Longitude and latitude as people write them."""

import re

import numpy as np
import pandas as pd

from engine.errors import InputError
from engine.reading.log import Log
from engine.reading.vocabulary import PLAIN_DIGITS
from engine.words import listed

_NEGATIVE = re.compile(r"(?i)^\s*-|^\s*[SWO]\b|^\s*[SW]\s*\d|(?<![A-Za-z])[SWO]\.?\s*$|south|west|جنوب|غرب")


def degrees(text: str) -> float:
    """Decimal degrees, or degrees, minutes and seconds with a hemisphere; NaN if it is neither.

    >>> degrees("37°19'N"), degrees("3 30 W"), degrees("-0:30:36"), degrees("49,5")
    (37.31666666666667, -3.5, -0.51, 49.5)
    """
    plain = text.translate(PLAIN_DIGITS).strip()
    # In 37d19m30s the last letter is seconds, not south.
    plain = re.sub(r"(?<=\d)s$", "", plain) if re.search(r"\dm ?\d", plain) else plain
    parts = [float(part.replace(",", ".")) for part in re.findall(r"[0-9]+(?:[.,][0-9]+)?|\.[0-9]+", plain)]
    if not 1 <= len(parts) <= 3 or any(part >= 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        return np.nan
    size = sum(part / 60**place for place, part in enumerate(parts))
    return -size if _NEGATIVE.search(plain) else size


def in_degrees(places: pd.DataFrame, crs: str | None, log: Log) -> pd.DataFrame:
    """Columns lon and lat in degrees from -180 to 180; pairs that cannot be are blanked and named."""
    lon, lat = places["lon"].to_numpy(dtype=float), places["lat"].to_numpy(dtype=float)
    if crs and np.isfinite(lon + lat).any():
        import pyproj

        try:
            lon, lat = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True).transform(lon, lat)
        except pyproj.exceptions.ProjError:
            raise InputError(f"Unknown coordinate system {crs!r}. Give an EPSG code, such as 'EPSG:32639'.") from None
    valid = (np.abs(lat) <= 90) & (lon >= -180) & (lon <= 360)
    wrong = ~valid & ~(np.isnan(lon) & np.isnan(lat))
    if wrong.any():
        log.warnings.append(
            f"No usable coordinates for {listed(places.index[wrong])}. They must be degrees; "
            "for projected ones such as UTM, name the coordinate system."
        )
    return places.assign(
        lon=np.where(valid, np.where(lon > 180, lon - 360, lon), np.nan), lat=np.where(valid, lat, np.nan)
    )
