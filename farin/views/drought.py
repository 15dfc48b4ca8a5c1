"""The index in time, by class and over the network."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from engine import InputError
from engine.drought.classes import (
    CLASSES,
    EXPECTED_SHARES,
    class_name,
    counts_by_month,
    counts_by_station,
    share_in_drought,
)
from engine.drought.events import Events, events
from engine.drought.spi import CLIP, LONGEST_SCALE, Spi, monthly_rain, spi_of
from engine.records.calendars import MONTH_NAMES, month_numbers
from engine.words import counted
from farin.blocks import Block, Chart, Details, Lead, Note, Table, Text
from farin.charts.drought import (
    CLASS_COLOURS,
    classes_chart,
    scales_heat_map,
    share_chart,
    stations_heat_map,
    timeline_chart,
)
from farin.charts.maps import ColourScale
from farin.settings import choices_of
from farin.study import Study
from farin.views.maps import ONE_STATION, by_station, network_map, stations_in_words


@dataclass(frozen=True)
class Drought:
    study: Study

    @property
    def rain(self) -> pd.DataFrame:
        return self.study.memo(monthly_rain, self.study.data, self.study.calendar, self.study.completeness)

    @property
    def options(self) -> dict[str, Any]:
        settings = self.study.settings
        first, last = settings.calibration_first, settings.calibration_last
        years = month_numbers(self.rain.index[[0, -1]], self.study.calendar) // 12
        period = (first or int(years[0]), last or int(years[1])) if first or last else None
        return {
            "fit": settings.spi_fit,
            "calibration": period,
            "clip": CLIP if settings.clip else None,
            "zeros": settings.zeros,
        }

    @property
    def network(self) -> Spi:
        return self.study.memo(spi_of, self.rain, self.study.calendar, self.study.settings.scale, **self.options)

    @property
    def by_scale(self) -> dict[int, Spi]:
        return self.study.memo(_every_scale, self.rain, self.study.station, self.study.calendar, **self.options)

    @property
    def spi(self) -> Spi:
        return self.by_scale[self.study.settings.scale]

    @property
    def series(self) -> pd.Series:
        series = self.spi.shown.iloc[:, 0]
        if not series.count():
            raise InputError(
                f"{self.study.name_of(self.study.station)} has no {self.spi.name}. "
                f"{' '.join(self.spi.notes_at(self.study.station)[:1])}"
            )
        return series

    def events(self, wet: bool | None = None) -> Events:
        wet = self.study.settings.spell == "wet" if wet is None else wet
        return self.study.memo(_events, self.spi, self.series.name, wet, self.study.settings.run_level)

    def months(self, dates: Any) -> list[str]:
        names = MONTH_NAMES[self.study.calendar]
        return [
            f"{names[number % 12]} {number // 12}"
            for number in month_numbers(pd.DatetimeIndex(dates), self.study.calendar).tolist()
        ]

    def sortable(self, dates: Any) -> list[str]:
        return [
            f"{number // 12}-{number % 12 + 1:02d}"
            for number in month_numbers(pd.DatetimeIndex(dates), self.study.calendar).tolist()
        ]

    def timeline(self, scales: list[int], title: str, marked: tuple[Any, Any] | None = None) -> Chart:
        chosen = [self.by_scale[scale] for scale in scales]
        series = {each.name: each.shown.iloc[:, 0] for each in chosen}
        clipped = {each.name: each.clipped.iloc[:, 0] for each in chosen}
        return Chart(
            title, timeline_chart(series, clipped, self.study.calendar, self.months(self.series.index), marked)
        )


def _every_scale(rain: pd.DataFrame, station: str, calendar: Any, **options: Any) -> dict[int, Spi]:
    present = rain[station].dropna().index
    own = rain.loc[present.min() : present.max(), [station]] if len(present) else rain[[station]]
    return {scale: spi_of(own, calendar, scale, **options) for scale in range(1, LONGEST_SCALE + 1)}


def _events(spi: Spi, station: str, wet: bool, level: float | None) -> Events:
    return events(spi.shown[station], wet=wet, level=level)


def state(study: Study) -> list[Block]:
    found = Drought(study)
    spi, latest, droughts = found.spi, found.series.dropna().iloc[-1:], found.events(wet=False).table
    lead = (
        f"In {found.months(latest.index)[0]}, {study.name_of(study.station)} was "
        f"{class_name(latest.iloc[0]).lower()} ({spi.name} of {latest.iloc[0]:.2f})."
    )
    if len(droughts):
        worst = droughts.loc[droughts["severity"].idxmax()]
        start, end = found.months([worst["start"], worst["end"]])
        lead += (
            f" Its worst drought ran {'at least ' * bool(worst['censored'])}{counted(worst['duration'], 'month')}, "
            f"from {start} to {end}."
        )
    rain = found.rain[study.station][found.series.index]
    gaps = f" Gaps: {counted(int(rain.isna().sum()), 'month')}; a total that includes one is blank." * bool(
        rain.isna().any()
    )
    clipped = f" Clipped to ±{CLIP} and marked: {counted(int(spi.clipped.sum(axis=None)), 'month')}." * bool(
        spi.clipped.any(axis=None)
    )
    basis = (
        f"{spi.name} rates {counted(study.settings.scale, 'month')} of rain in standard deviations from the usual. "
        f"{choices_of('spi_fit')[spi.fit]}, for each calendar month, calibrated on {spi.calibration[0]} to "
        f"{spi.calibration[1]}.{gaps}{clipped}"
    )
    is_calibrated = study.settings.calibration_first or study.settings.calibration_last
    against = f"calibrated on {spi.calibration[0]} to {spi.calibration[1]}" if is_calibrated else ""
    return [
        Lead(study.narrowed(lead, against)),
        Text(basis, small=True),
        *(Note(note) for note in spi.notes_at(study.station)),
    ]


def timelines(study: Study) -> list[Block]:
    found = Drought(study)
    scales = sorted(
        {study.settings.scale, *(int(scale) for scale in study.settings.scales if 1 <= scale <= LONGEST_SCALE)}
    )
    every = pd.DataFrame({scale: spi.shown.iloc[:, 0] for scale, spi in found.by_scale.items()})
    values = {found.by_scale[scale].name: found.by_scale[scale].table.iloc[:, 0] for scale in scales}
    rain = found.by_scale[1].totals.iloc[:, 0]
    table = pd.DataFrame({"Month": found.sortable(every.index), "Rain (mm)": rain, **values})
    return [
        found.timeline(scales, "Timelines"),
        Chart(
            "Every scale from 1 to 48 months",
            scales_heat_map(every, study.calendar),
            "Short scales show soil and crops; long ones rivers, reservoirs and groundwater.",
        ),
        Details(
            "The index by month",
            [Table("Index by month", table, {"Rain (mm)": 1, **dict.fromkeys(values, 2)})],
            printed=False,
        ),
    ]


def _with_expected(counts: pd.DataFrame, front: pd.DataFrame) -> pd.DataFrame:
    shares = pd.DataFrame([100 * counts.sum() / max(counts.sum(axis=None), 1), 100 * EXPECTED_SHARES]).round(1)
    labels = pd.DataFrame({front.columns[0]: ["Observed (%)", "Expected (%)"]})
    return pd.concat([labels.join(shares), front.join(counts.reset_index(drop=True))], ignore_index=True)[
        [*front.columns, *CLASSES]
    ]


def classes_by_month(study: Study) -> list[Block]:
    found = Drought(study)
    counts = counts_by_month(found.series, study.calendar).set_axis(MONTH_NAMES[study.calendar])
    table = _with_expected(counts, pd.DataFrame({"Month": counts.index}))
    return [
        Chart(
            f"Classes of {found.spi.name} by calendar month",
            classes_chart(counts),
            "Classes are cut at ±1, ±1.5 and ±2.",
        ),
        Table("Months in each class, by calendar month", table, dict.fromkeys(CLASSES, "plain")),
    ]


def classes_by_station(study: Study) -> list[Block]:
    counts = counts_by_station(Drought(study).network.shown)
    failed = dict.fromkeys(counts.index[counts.sum(axis=1) == 0], "Too few months of rain for an index.")
    table = _with_expected(counts, by_station(study, {}, counts.index))
    return [Table("Months in each class, by station", table, dict.fromkeys(CLASSES, "plain"), failed=failed)]


def map_months(study: Study) -> tuple[dict[str, str], str]:
    """The months that have a value, and the one on the map: by default the last that most stations have."""
    found = Drought(study)
    stations = found.network.table.count(axis=1)
    months = stations.index[stations > 0]
    if not len(months):
        raise InputError("No station has enough months of rain for an index.")
    names = dict(zip(months.strftime("%Y-%m-%d"), found.months(months), strict=True))
    usual = stations.index[stations >= 0.8 * stations.max()][-1].strftime("%Y-%m-%d")
    return names, str(study.settings.map_month if study.settings.map_month in names else usual)


def month_map(study: Study) -> list[Block]:
    spi, (names, month) = Drought(study).network, map_months(study)
    colours = [CLASS_COLOURS[i] for i in (0, 1, 2, 3, 3, 3, 3, 4, 5, 6)]
    scale = ColourScale(spi.name, np.arange(-2.5, 2.6, 0.5).tolist(), colours, classed=True)
    return network_map(study, f"{spi.name} in {names[month]}", spi.shown.loc[month], scale=scale)


def network(study: Study) -> list[Block]:
    found = Drought(study)
    table = found.network.shown.dropna(axis=1, how="all")
    if table.empty:
        raise InputError("No station has enough months of rain for an index.")
    shares, places = share_in_drought(table), study.data.stations.loc[table.columns]
    covered = shares[shares["stations"] >= shares["stations"].max() / 2]
    widespread = covered.sort_values(list(CLASSES[2::-1])).iloc[-1]
    ties = int((covered[CLASSES[2]] == widespread[CLASSES[2]]).sum()) - 1
    order = places.sort_values("lat", ascending=False, kind="stable").index
    text = (
        f"Drought was most widespread in {found.months([widespread.name])[0]}: {widespread[CLASSES[2]]:.0%} of "
        f"{stations_in_words(widespread['stations'])} had {found.network.name} at or under -1."
    ) + f" It was as widespread in {counted(ties, 'other month')}." * bool(ties)
    return [
        Text(study.narrowed(text, network=True) if len(study.stations) > 1 else ONE_STATION),
        Chart(
            "Share of the stations in drought",
            share_chart(shares, study.calendar),
            "Of those with a value that month. The dotted line is the long-run share of 16%.",
        ),
        Chart(
            f"{found.network.name} by station",
            stations_heat_map(table[order], study.calendar, list(places["name"][order])),
            "From north to south." * bool(places["lat"].notna().any()),
        ),
    ]
