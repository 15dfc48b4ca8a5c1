"""The map of any quantity over the network, with its surface, its checks and its GIS files."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from engine import InputError
from engine.records.dataset import Dataset
from engine.spatial.export import grid_archive, points_file
from engine.spatial.extent import Extent, extent_of
from engine.spatial.interpolation import Kriging
from engine.spatial.surface import Surface, surface
from engine.words import counted, listed
from farin.blocks import Block, Chart, Details, Downloads, Note, Row, Table, Text
from farin.charts.maps import ColourScale, round_edges, station_map, surface_layers, variogram_chart
from farin.charts.style import DIVERGING, SEQUENTIAL
from farin.rounding import decimals_for, number, significant, with_unit
from farin.study import Study
from farin.text import file_stem, sentences

ONE_STATION = "These data hold one station. Load several to compare them here."
NO_COORDINATES = "A map needs coordinates. Add a stations table with longitude and latitude on the Upload page."
_GREYS = ("#f3f1ea", "#a89f8c", "#4d463a")
_FEW_STATIONS = 12
_NEVER_NEGATIVE = ("mm", "mm/day", "days", "%", "a year", "m/s", "m³/s")


@dataclass(frozen=True)
class Frame:
    """The stations that have coordinates, and the box around them."""

    study: Study
    places: pd.DataFrame
    extent: Extent

    def chart(self, title: str, labels: Sequence[str], caption: str = "", **drawing: Any) -> Chart:
        figure = station_map(
            self.places,
            self.extent,
            labels,
            **{"boundary": self.study.data.boundary, "selected": self.study.station, **drawing},
        )
        return Chart(title, figure, caption, () if drawing.get("small") else list(self.places.index))

    def labels(self, values: pd.Series, unit: str) -> list[str]:
        decimals = decimals_for(values)
        return [
            f"{name}: {number(values.get(station, np.nan), decimals, unit)}"
            for station, name in self.places["name"].items()
        ]

    @property
    def footnote(self) -> str:
        unplaced = self.study.data.stations["name"].drop(self.places.index)
        lacking = f"Not shown for want of coordinates: {listed(unplaced, 3)}. " if len(unplaced) else ""
        return f"{lacking}Borders: Natural Earth."


def frame_of(study: Study) -> Frame | None:
    places = study.data.stations.dropna(subset=["lon", "lat"])
    extent = extent_of(places, study.data.boundary)
    return None if extent is None or places.empty else Frame(study, places, extent)


def stations_map(study: Study) -> list[Block]:
    frame = frame_of(study)
    if frame is None:
        return [Note(NO_COORDINATES, "info")]
    return [frame.chart("Stations", list(frame.places["name"]), frame.footnote, height=400)]


def colour_scale(study: Study, title: str, values: pd.Series, diverging: bool = False) -> ColourScale:
    """A stray station or two may lie beyond the ends, or they would take all the colours."""
    finite = values.replace([np.inf, -np.inf], np.nan).dropna()
    stray = 0.02 if len(finite) > _FEW_STATIONS else 0.0
    low, high = finite.quantile([stray, 1 - stray]).fillna(0)
    if diverging:
        high = max(abs(low), abs(high))
        low = -high
    edges = round_edges(low, high) if study.settings.classed or low == high else [low, high]
    return ColourScale(title, edges, DIVERGING if diverging else SEQUENTIAL, study.settings.classed)


def beyond_scale(values: pd.Series, scale: ColourScale, unit: str) -> str:
    """A sentence on values beyond the colour bar, whose end would otherwise be read as the largest value."""
    if values.dropna().between(scale.edges[0], scale.edges[-1]).all():
        return ""
    decimals = decimals_for(values)
    return (
        f"The values run from {number(values.min(), decimals)} to {number(values.max(), decimals, unit)}; those "
        "beyond the colour bar take its end colours."
    )


def network_map(
    study: Study,
    title: str,
    values: pd.Series,
    unit: str = "",
    *,
    scale: ColourScale | None = None,
    symbols: Any = "circle",
    caption: str = "",
    opens: str = "",
) -> list[Block]:
    frame = frame_of(study)
    if frame is None:
        return [Note(NO_COORDINATES, "info")]
    values, scale = values.reindex(frame.places.index), scale or colour_scale(study, with_unit(title, unit), values)
    under, about = [], []
    files = gis_files(study, file_stem(title), by_station(study, {with_unit(title, unit): values}, values.index))
    if study.settings.surface:
        try:
            field = study.memo(_surface, study.data, tuple(values.dropna().items()), study.settings.surface, unit)
            under = surface_layers(field.values, field.plane.outline(), frame.extent, scale)
            about = _about_surface(frame, field, title, unit)
            files["Surface grid"] = (f"{file_stem(title)}-grid.zip", lambda: grid_archive(field))
        except InputError as error:
            about = [Note(str(error), "info")]
    shapes = symbols if isinstance(symbols, str) else symbols.reindex(frame.places.index).fillna("circle")
    caption, labels = sentences(caption, beyond_scale(values, scale, unit), frame.footnote), frame.labels(values, unit)
    chart = frame.chart(title, labels, caption, values=values, scale=scale, symbols=shapes, under=under, height=500)
    return [replace(chart, opens=opens), *about, Downloads(files)]


def _surface(data: Dataset, values: tuple[tuple[str, float], ...], method: str, unit: str) -> Surface:
    lowest = 0.0 if unit in _NEVER_NEGATIVE else -np.inf
    return surface(data.stations, pd.Series(dict(values), dtype=float), method, data.boundary, lowest)


def _about_surface(frame: Frame, field: Surface, title: str, unit: str) -> list[Block]:
    settings = frame.study.settings
    score = (
        f"Predicting each station from the others, the surface errs by {significant(field.rmse, 3, unit)} (root "
        "mean square); "
        f"the plain mean errs by {significant(field.rmse_of_mean, 3, unit)}."
    )
    reach = (
        "It is clipped to your boundary and to the stations' reach."
        if field.plane.is_clipped
        else f"It reaches about {field.plane.reach:.0f} km beyond the stations."
    )
    blocks: list[Block] = [Text(" ".join([score, reach, *field.notes]), small=True)]
    if not field.beats_the_mean:
        blocks.insert(
            0, Note("This surface is no better than the mean of the stations. Do not read local values from it.")
        )
    if settings.probe_lon is not None and settings.probe_lat is not None:
        try:
            value, error = field.at(settings.probe_lon, settings.probe_lat)
            reading = f"{significant(value, 3, unit)}, with a standard error of {significant(error, 2, unit)}"
            blocks.append(Text(f"At {settings.probe_lon:g}°E, {settings.probe_lat:g}°N: {reading}."))
        except InputError as error:
            blocks.append(Note(str(error), "info"))
    if isinstance(field.interpolator, Kriging) and field.empirical is not None:
        model, errors = field.interpolator.variogram, field.errors.to_numpy()
        scale = ColourScale(with_unit("Standard error", unit), [np.nanmin(errors), np.nanmax(errors) + 1e-9], _GREYS)
        fitted = (
            f"Nugget {significant(model.nugget)}, partial sill {significant(model.partial_sill)}, range "
            f"{significant(model.range, 2, 'km')}. The curve says how much two stations differ at each distance."
        )
        variogram = Chart(f"Variogram: {title}", variogram_chart(field.empirical, model, unit), fitted)
        under, names = surface_layers(field.errors, field.plane.outline(), frame.extent, scale), frame.places["name"]
        error_map = frame.chart(
            f"Kriging error: {title}", list(names), scale=scale, under=under, height=330, small=True
        )
        blocks.append(Details("Variogram and error map", [Row([variogram, error_map])]))
    return blocks


def gis_files(study: Study, stem: str, table: pd.DataFrame) -> dict[str, Any]:
    """The downloads of a table from `by_station`, with the stations' coordinates."""
    places = study.data.stations.loc[table["Station"]].set_axis(table.index)
    placed = table.assign(**{"Longitude (°E)": places["lon"], "Latitude (°N)": places["lat"]})
    return {
        "CSV with coordinates": (f"{stem}-points.csv", Table(stem, placed).as_csv),
        "GeoJSON": (f"{stem}.geojson", lambda: points_file(table, places["lon"], places["lat"], "GeoJSON")),
        "GeoPackage": (f"{stem}.gpkg", lambda: points_file(table, places["lon"], places["lat"], "GPKG")),
    }


def by_station(study: Study, columns: dict[str, Any], index: pd.Index) -> pd.DataFrame:
    """A table that starts with each station's id, and its name if that says more."""
    names = study.data.stations["name"].reindex(index)
    front = {"Station": index.to_series()} | ({} if (names == index).all() else {"Name": names})
    return pd.DataFrame(front | columns, index=index).reset_index(drop=True)


def named(study: Study, stations: Any, most: int = 6) -> str:
    return listed(map(study.name_of, stations), most)


def stations_in_words(count: int) -> str:
    return counted(int(count), "station")
