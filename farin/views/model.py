"""The sample and the fit that the settings of Distribution fitting ask for."""

import json
from dataclasses import dataclass, replace
from functools import cached_property

import engine
from engine.design.sampling import Sampling
from engine.design.tabriz import TabrizResult, tabriz_procedure
from engine.distributions.family import Family
from engine.distributions.registry import FAMILIES, FOR_BLOCKS, FOR_EXCESSES, ON_REQUEST
from engine.frequency.fits import Fit
from engine.frequency.intervals import IntervalSettings, intervals_for
from engine.frequency.sample import Extreme, Sample
from farin.rounding import decimals_for, number
from farin.study import Study


def threshold_key(station: str, variable: str = "prcp", extreme: str = "max", duration: int = 1) -> str:
    """A threshold means something only for the quantity it was chosen for."""
    return json.dumps([station, variable, extreme, duration], ensure_ascii=False)


@dataclass(frozen=True)
class Model:
    study: Study

    @property
    def kind(self) -> str:
        return self.study.settings.sample if self.study.data.step == "day" else "blocks"

    @property
    def extreme(self) -> Extreme:
        chosen = self.study.settings.extreme or ("min" if self.study.variable == "tmin" else "max")
        return "min" if chosen == "min" else "max"

    @property
    def duration(self) -> int:
        return self.study.settings.duration if self.study.data.step == "day" else 1

    def key_of(self, station: str) -> str:
        return threshold_key(station, self.study.variable, self.extreme, self.duration)

    @property
    def is_overruled(self) -> bool:
        return self.kind == "peaks" and self.key_of(self.study.station) in self.study.settings.thresholds

    def sampling_at(self, station: str | None) -> Sampling:
        """With the years and the threshold that the user chose for this station, if any."""
        study, settings = self.study, self.study.settings
        seasonal = settings.season_first and study.data.step != "year"
        return Sampling(
            "peaks" if self.kind == "peaks" else "blocks",
            self.extreme,
            self.duration,
            (settings.season_first, settings.season_last) if settings.season_first and seasonal else None,
            study.calendar,
            study.year_start,
            study.completeness,
            settings.kept_years.get(self.years_key(station or ""), ()),
            settings.thresholds.get(self.key_of(station or "")) if self.kind == "peaks" else None,
            settings.peaks_per_year,
            settings.run_length,
        )

    def years_key(self, station: str) -> str:
        return json.dumps([station, self.study.variable], ensure_ascii=False)

    @property
    def tabriz(self) -> TabrizResult:
        return self.study.memo(tabriz_procedure, self.study.record, self.sampling_at(self.study.station))

    @property
    def sampling(self) -> Sampling:
        return self.tabriz.sampling if self.kind == "tabriz" else self.sampling_at(self.study.station)

    @cached_property
    def sample(self) -> Sample:
        return self.study.memo(Sampling.draw, self.sampling, self.study.record)

    @property
    def annual_sample(self) -> Sample:
        return self.study.memo(Sampling.draw, replace(self.sampling, kind="blocks", threshold=None), self.study.record)

    @property
    def family_setting(self) -> str:
        return "family" if self.kind == "blocks" else "peaks_family"

    @property
    def families(self) -> tuple[Family, ...]:
        return (*FOR_BLOCKS, *ON_REQUEST) if self.kind == "blocks" else FOR_EXCESSES

    @property
    def family(self) -> Family:
        if self.kind == "tabriz":
            return self.tabriz.chosen.family
        chosen = FAMILIES[getattr(self.study.settings, self.family_setting)]
        return chosen if chosen in self.families else self.families[0]

    @property
    def method(self) -> str:
        chosen = self.study.settings.method
        return chosen if chosen in self.family.estimators else next(iter(self.family.estimators))

    @cached_property
    def fit(self) -> Fit:
        return self.study.memo(engine.fit, self.sample, self.family.key, self.method)

    @property
    def intervals(self) -> IntervalSettings:
        chosen = self.study.settings.interval
        return IntervalSettings(
            chosen if chosen in intervals_for(self.family, self.method) else None, self.study.settings.confidence
        )

    @property
    def period(self) -> float:
        return self.study.settings.period

    @property
    def periods(self) -> tuple[float, ...]:
        return tuple(sorted({*(period for period in self.study.settings.periods if 1 < period <= 1e6), self.period}))

    @property
    def decimals(self) -> int:
        return decimals_for(self.sample.values)

    def level(self, value: float, unit: bool = True) -> str:
        return number(value, self.decimals, self.sample.unit * unit)

    @property
    def subject(self) -> str:
        """Such as "100-year daily rainfall"."""
        return f"{self.period:,.10g}-year {'low of ' * (self.extreme == 'min')}{self.sample.quantity}"
