"""`farin report`."""

import argparse
import json
import re
import shlex
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from tqdm import tqdm

import engine
from engine.errors import AmbiguousInputError
from engine.reading.files.archives import load, require_size
from farin.documents import contents, html_report, sheets
from farin.documents.writing import replace_together
from farin.saved import is_study, open_study
from farin.settings import HISTORY_KEYWORDS, Settings, in_order
from farin.study import Origin, Study

_MANIFEST = ".farin-files"


class UsageError(Exception):
    """The command's own words are wrong."""


def run(options: argparse.Namespace) -> int:
    try:
        options.output.mkdir(parents=True, exist_ok=True)
        study = _with_settings(_study(options), options)
        with tqdm(total=1.0, disable=options.quiet, bar_format="{desc:<22}{percentage:3.0f}% {bar} {elapsed}") as bar:

            def advance(share: float, step: str) -> None:
                bar.set_description_str(step, refresh=False)
                bar.update(share - bar.n)

            report = contents.build(study, advance)
        _write(report, options.output)
    except AmbiguousInputError as error:
        answers = " or ".join(f"{_as_flags(keywords)} ({meaning})" for meaning, keywords in error.answers.items())
        return _fail(f"{error.question} Add {answers}.")
    except (engine.InputError, OSError) as error:
        return _fail(str(error))
    for warning in study.data.warnings:
        _say(f"warning: {warning}")
    for section, station, reason in report.failures():
        _say(f"no result for {station} in {section}: {reason}")
    print(options.output / "report.html")
    return 3 if options.strict and report.failures() else 0


def _as_flags(keywords: dict[str, Any]) -> str:
    texts = {
        name: value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
        for name, value in keywords.items()
    }
    return " ".join(f"--read {shlex.quote(f'{name}={text}')}" for name, text in texts.items())


def _say(text: str) -> None:
    # A station's name must not be able to steer the terminal.
    print("farin: " + re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text), file=sys.stderr)


def _fail(text: str) -> int:
    _say(f"error: {text}")
    return 1


def _pairs(words: list[str]) -> dict[str, str]:
    for word in words:
        if "=" not in word:
            raise UsageError(f"expected NAME=VALUE, not {word!r}")
    return dict(word.split("=", 1) for word in words)


def _value(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return text


def _study(options: argparse.Namespace) -> Study:
    require_size([options.files, options.stations])
    records, places = ([(each.name, each.data) for each in load(paths)] for paths in (options.files, options.stations))
    if any(is_study(*file) for file in records):
        if len(records) > 1 or places or options.read:
            raise UsageError("a saved study holds its own data, so give it alone")
        return open_study(records[0][1], records[0][0])
    keywords: dict[str, Any] = {
        name: text if name in ("station", "crs", "variable", "separator", "encoding") else _value(text)
        for name, text in _pairs(options.read).items()
    }
    origin = Origin.of_files(", ".join(name for name, _ in records[:3]), records, places, keywords)
    data = engine.read(records, places or None, **keywords)
    return Study(data, Settings(report_scope="both" if len(data.stations) > 1 else "station"), origin)


def _with_settings(study: Study, options: argparse.Namespace) -> Study:
    sections = options.sections and json.dumps(options.sections.split(","))
    wanted = {"station": options.station, "report_scope": options.scope, "sections": sections} | _pairs(options.set)
    settings = study.settings
    for name in in_order(wanted):
        text = wanted[name]
        try:
            settings = settings if text is None else settings.changed_by_text(name, text)
        except ValueError as error:
            why = error.errors()[0]["msg"] if isinstance(error, ValidationError) else "it is not valid JSON"
            raise UsageError(
                f"{name}={text}: {why if name in Settings.model_fields else 'there is no such setting'}"
            ) from None
    changed = replace(study, settings=settings)
    for name in HISTORY_KEYWORDS:
        for station in getattr(settings, name):
            study.data.record(station, "flow")
    if wanted["station"] or wanted.get("variable"):
        # The pages fall back on another station or variable; a script must hear that its own is not there.
        study.data.record(wanted["station"] or changed.station, wanted.get("variable") or changed.variable)
    return changed


def _write(report: contents.Report, folder: Path) -> None:
    """Tables of an earlier run in this folder are removed, so that none can pass for this run's."""
    tables, listing = sheets.csv_files(report), folder / "csv" / _MANIFEST
    files = {folder / "report.html": html_report.html(report), folder / "tables.xlsx": sheets.workbook(report)}
    files |= {listing.parent / name: content for name, content in tables.items()}
    files[listing] = "\n".join(tables).encode()
    earlier = listing.read_text("utf-8").splitlines() if listing.exists() else []
    replace_together(files, [listing.parent / Path(name).name for name in earlier], folder)
