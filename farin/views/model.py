"""The sample and the fit that the settings of Distribution fitting ask for."""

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
from engine.indices.annual import AnnualIndices
from farin.rounding import decimals_for, number
from farin.settings import entry_key
from farin.study import Study
from farin.views.index_choice import chosen_index, indices_of


def threshold_key(station: str, variable: str = "prcp", extreme: str = "max", duration: int = 1) -> str:
    """A threshold means something only for the quantity it was chosen for."""
    return entry_key(station, variable, extreme, duration)


@dataclass(frozen=True)
class Model:
    study: Study

    @property
    def kind(self) -> str:
        return self.study.settings.sample if self.study.settings.sample in self.kinds else "blocks"

    @property
    def kinds(self) -> tuple[str, ...]:
        return {"day": ("blocks", "peaks", "tabriz", "index"), "month": ("blocks", "index"), "year": ("blocks",)}[
            self.study.data.step
        ]

    @property
    def is_annual(self) -> bool:
        return self.kind in ("blocks", "index")

    @property
    def extreme(self) -> Extreme:
        low = chosen_index(self.study).low_is_extreme if self.kind == "index" else self.study.variable == "tmin"
        chosen = self.study.settings.extreme or ("min" if low else "max")
        return "min" if chosen == "min" else "max"

    @property
    def duration(self) -> int:
        return self.study.settings.duration if self.study.data.step == "day" else 1

    def key_of(self, station: str) -> str:
        return threshold_key(
            station,
            chosen_index(self.study).key if self.kind == "index" else self.study.variable,
            self.extreme,
            self.duration,
        )

    @property
    def is_overruled(self) -> bool:
        return self.kind == "peaks" and self.key_of(self.study.station) in self.study.settings.thresholds

    def sampling_at(self, station: str | None) -> Sampling:
        """With the years and the threshold that the user chose for this station, if any."""
        study, settings = self.study, self.study.settings
        return Sampling(
            "peaks" if self.kind == "peaks" else "blocks",
            self.extreme,
            self.duration,
            (settings.season_first, settings.season_last)
            if settings.season_first and study.data.step != "year"
            else None,
            study.calendar,
            study.year_start,
            study.completeness,
            settings.kept_years.get(self.years_key(station or ""), ()),
            settings.thresholds.get(self.key_of(station or "")) if self.kind == "peaks" else None,
            settings.peaks_per_year,
            settings.run_length,
        )

    def years_key(self, station: str) -> str:
        return entry_key(station, self.study.variable)

    @property
    def tabriz(self) -> TabrizResult:
        return self.study.memo(tabriz_procedure, self.study.record, self.sampling_at(self.study.station))

    @property
    def sampling(self) -> Sampling:
        return self.tabriz.sampling if self.kind == "tabriz" else self.sampling_at(self.study.station)

    @cached_property
    def sample(self) -> Sample:
        if self.kind == "index":
            return self.study.memo(
                AnnualIndices.sample, indices_of(self.study), chosen_index(self.study).key, self.extreme
            )
        return self.study.memo(Sampling.draw, self.sampling, self.study.record)

    @property
    def annual_sample(self) -> Sample:
        if self.is_annual:
            return self.sample
        return self.study.memo(Sampling.draw, replace(self.sampling, kind="blocks", threshold=None), self.study.record)

    @property
    def family_setting(self) -> str:
        return "family" if self.is_annual else "peaks_family"

    @property
    def families(self) -> tuple[Family, ...]:
        return (*FOR_BLOCKS, *ON_REQUEST) if self.is_annual else FOR_EXCESSES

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
