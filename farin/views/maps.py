"""The map of any quantity over the network."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from engine.spatial.extent import extent_of
from engine.words import counted, listed
from farin.blocks import Block, Chart, Note
from farin.charts.maps import ColourScale, station_map
from farin.charts.style import SEQUENTIAL
from farin.rounding import decimals_for, number, with_unit
from farin.study import Study

NO_COORDINATES = "A map needs coordinates. Add a stations table with longitude and latitude on the Upload page."


def network_map(
    study: Study,
    title: str,
    values: pd.Series | None = None,
    unit: str = "",
    *,
    colours: Sequence[str] = tuple(SEQUENTIAL),
    symbols: Any = "circle",
    caption: str = "",
    height: int = 470,
) -> list[Block]:
    places = study.data.stations.dropna(subset=["lon", "lat"])
    extent = extent_of(places, study.data.boundary)
    if extent is None or places.empty:
        return [Note(NO_COORDINATES, "info")]
    labels, scale = list(places["name"]), None
    if values is not None:
        values, decimals = values.reindex(places.index), decimals_for(values)
        labels = [f"{name}: {number(value, decimals, unit)}" for name, value in zip(labels, values, strict=True)]
        scale = ColourScale(with_unit(title, unit), values.quantile([0.02, 0.98]).fillna(0).tolist(), colours)
    unplaced = study.data.stations["name"].drop(places.index)
    if len(unplaced):
        caption += f" Not shown for want of coordinates: {counted(len(unplaced), 'station')} ({listed(unplaced, 3)})."
    figure = station_map(
        places,
        extent,
        labels,
        boundary=study.data.boundary,
        selected=study.station,
        values=values,
        scale=scale,
        symbols=symbols if isinstance(symbols, str) else symbols[places.index],
        height=height,
    )
    return [Chart(title, figure, f"{caption} Borders: Natural Earth.".strip(), list(places.index))]


def by_station(study: Study, columns: dict[str, Any], index: pd.Index) -> pd.DataFrame:
    """A table that starts with each station's id, and its name if that says more."""
    names = study.data.stations["name"].reindex(index)
    front = {"Station": index.to_series()} | ({} if (names == index).all() else {"Name": names})
    return pd.DataFrame(front | columns, index=index).reset_index(drop=True)
