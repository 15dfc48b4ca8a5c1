"""What a report holds."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from engine import InputError
from farin import __version__
from farin.blocks import Block, Code, Details, Heading, Judgement, Lead, Note, Row, Table, Text, bullets
from farin.saved import checksum
from farin.settings import SECTIONS, Settings, in_words
from farin.study import Study
from farin.views import (
    code,
    comparison,
    data,
    design,
    drought,
    drought_events,
    extensions,
    index_detail,
    indices,
    maps,
    methods,
    pmp,
    pmp_comparison,
    region,
    thresholds,
)
from farin.views.model import Model

View = Callable[[Study], Iterable[Block]]


def _regional_lmoments(study: Study) -> list[Block]:
    """The recommended method pools the stations itself, and a report gives one answer."""
    return [] if Model(study).is_recommended else region.pooled_levels(study)


# For each section, the views of one station and those of the network, each under its heading.
_VIEWS: dict[str, dict[str, list[tuple[str, View]]]] = {
    "indices": {
        "station": [("All indices", indices.overview), ("One index", index_detail.detail)],
        "network": [("Over the network", indices.network)],
    },
    "fitting": {
        "station": [
            ("", design.answer),
            ("", design.design_values),
            ("Rarity and risk", lambda study: [*design.how_rare(study), *design.design_risk(study)]),
            ("Comparison of families", lambda study: [*comparison.verdict(study), *comparison.ranking(study)]),
            ("Durations", extensions.durations),
            ("Change over time", extensions.changing),
        ],
        "network": [("Over the network", extensions.network), ("Regional L-moments", _regional_lmoments)],
    },
    "thresholds": {
        "station": [("", thresholds.at_station), ("The fit over the threshold", thresholds.trial)],
        "network": [
            ("Over the network", thresholds.network_lead),
            ("", thresholds.threshold_map),
            ("", thresholds.network_tables),
        ],
    },
    "pmp": {
        "station": [("Hershfield", pmp.hershfield_sheet), ("", pmp_comparison.shortened)],
        "network": [
            ("Hershfield over the network", pmp.hershfield_for_all),
            ("Multi-station", pmp.multistation_sheet),
            ("Is it one region?", region.one_region),
            ("Both methods", pmp_comparison.compared),
            ("", pmp_comparison.pmp_map),
        ],
    },
    "drought": {
        "station": [
            ("", drought.state),
            ("", drought.timelines),
            ("Classes", drought.classes_by_month),
            ("Events", lambda study: [*drought_events.marked_event(study), drought_events.events_table(study)]),
            ("Distributions", drought_events.distributions),
            ("Duration and severity", drought_events.together),
        ],
        "network": [("Over the network", drought.network), ("", drought.month_map), ("", drought.classes_by_station)],
    },
}
_ABOUT_RAIN = ("thresholds", "pmp", "drought")


@dataclass(frozen=True)
class Section:
    title: str
    blocks: list[Block]

    @property
    def summary(self) -> str:
        """The first answer, with the verdict on it."""
        leads = [position for position, block in enumerate(self.blocks) if isinstance(block, Lead)]
        if not leads:
            return next((block.text for block in self.blocks[:2] if isinstance(block, Note | Text)), "")
        words = []
        for block in self.blocks[leads[0] : leads[1] if len(leads) > 1 else None]:
            if isinstance(block, Lead):
                words.append(block.text)
            elif isinstance(block, Judgement):
                words += [block.headline, *block.points]
        return " ".join(words)

    def tables(self) -> list[Table]:
        return [block for block in flattened(self.blocks) if isinstance(block, Table)]


@dataclass(frozen=True)
class Report:
    title: str
    subject: str
    simulated: bool
    sections: list[Section]

    def failures(self) -> list[tuple[str, str, str]]:
        """Section, station and reason."""
        found = {
            (section.title, station): reason
            for section in self.sections
            for table in section.tables()
            for station, reason in table.failed.items()
        }
        return [(*place, reason) for place, reason in found.items()]


def flattened(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Row | Details):
            yield from flattened(block.cells if isinstance(block, Row) else block.blocks)
        else:
            yield block


def build(study: Study, on_progress: Callable[[float, str], object] = lambda share, step: None) -> Report:
    """A part that the data cannot support says so, and the rest is made."""
    settings = study.settings
    scopes = ["station", "network"] if settings.report_scope == "both" else [settings.report_scope]
    keys = [key for key in SECTIONS if key in settings.sections]
    steps = [(key, heading, view) for key in keys for scope in scopes for heading, view in _VIEWS[key][scope]]
    sections = {key: Section(SECTIONS[key], []) for key in keys}
    if "pmp" in sections:
        sections["pmp"].blocks.append(Note(pmp.caveat(study), "info"))
    for done, (key, heading, view) in enumerate(steps):
        on_progress(done / len(steps), SECTIONS[key])
        blocks = sections[key].blocks
        try:
            made = list(view(study.of_rain() if key in _ABOUT_RAIN else study))
        except InputError as error:
            made = [note] if (note := Note(str(error), "info")) not in blocks else []
        blocks += [Heading(heading, major=True)] * bool(heading and made) + made
    for key, section in sections.items():
        section.blocks.extend([Heading("Method", major=True), *methods.method(key).blocks, *_script(key, study)])
    on_progress(1.0, "Done")
    subject = {"station": study.name_of(study.station), "network": maps.stations_in_words(len(study.stations))}
    about = " and ".join(subject[scope] for scope in scopes)
    parts = [
        Section("Data", _data(study, "network" in scopes)),
        *sections.values(),
        Section("Settings", [_settings(study)]),
    ]
    return Report(
        settings.report_title or f"Climate extremes: {about}",
        f"{study.title}. Made with Farin {__version__}.",
        study.origin.simulated,
        parts,
    )


def _script(key: str, study: Study) -> list[Block]:
    try:
        return [
            Heading("The same in Python"),
            Code(code.script_for(key, study.of_rain() if key in _ABOUT_RAIN else study)),
        ]
    except InputError:
        return []


def _data(study: Study, network: bool) -> list[Block]:
    facts = [("Farin's version", __version__), ("Checksum of the values (SHA-256)", study.memo(checksum, study.data))]
    facts += [(f"File {name} (SHA-256)", digest) for name, digest in study.origin.files]
    notes = [note for note in study.data.notes if note not in study.data.warnings]
    blocks: list[Block] = [
        Text(data.summary(study)),
        Table("Provenance", pd.DataFrame(facts, columns=["What", "Value"])),
        *(Note(warning) for warning in study.data.warnings),
        *([bullets(notes)] if notes else []),
        data.exclusions_table(study)
        if study.data.exclusions
        else Text("You excluded nothing. Years left out as incomplete are listed with each analysis."),
        data.suspects_table(study),
        *([data.conflicts_table(study)] if len(study.data.conflicts) else []),
    ]
    return [
        *blocks,
        *(
            [*maps.stations_map(study), data.stations_table(study), *data.completeness(study)]
            if network
            else data.record_view(study)
        ),
    ]


def _settings(study: Study) -> Table:
    settings, rows = study.settings, []
    in_effect = {
        "station": study.station,
        "variable": study.data.variables[study.variable].label,
        "calendar": study.calendar,
        "year_start": study.year_start,
    }
    for name, field in Settings.model_fields.items():
        value = in_effect.get(name, getattr(settings, name))
        rows.append((field.title, name, in_words(name, value), getattr(settings, name) != field.default))
    return Table(
        "Every setting",
        pd.DataFrame(rows, columns=["Setting", "Name", "Value", "Changed"]),
        caption="The names are those of links and of the command line's --set.",
    )
