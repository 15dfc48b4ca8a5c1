"""What a program, a link or a command may rely on, as plain data.

released.json is this description of the last release: `python -m tests.surface`, run in a checkout of it.
"""

import dataclasses
import inspect
import json
from importlib import import_module

import engine
from farin.cli import parser
from farin.demos import load_demo
from farin.paths import ROOT
from farin.settings import Settings, choices_of

SHOWN_IN_THE_DOCS = {
    "engine": engine.__all__,
    "engine.indices.catalogue": ["Index"],
    "farin.demos": ["demo_origin", "load_demo"],
    "farin.saved": ["checksum", "open_study", "save_study"],
    "farin.study": ["Study"],
}


def parameters(function):
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [[each.name, each.kind.name, None if each.default is each.empty else repr(each.default)] for each in found]


def members(thing):
    fields = [each.name for each in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
    return sorted(name for name in {*dir(thing), *fields} if not name.startswith("_"))


def results():
    data, network = load_demo("daily"), load_demo("simulated")
    record = data.record("Champion")
    maxima = engine.block_maxima(record)
    return {
        "read": data,
        "record": record,
        "block_maxima": maxima,
        "fit": engine.fit(maxima),
        "compare": engine.compare(maxima, families=["gev", "gumbel"]),
        "fit_nonstationary": engine.fit_nonstationary(maxima),
        "annual_indices": engine.annual_indices(record),
        "trend": engine.trend(maxima.values),
        "select_thresholds": engine.select_thresholds(data),
        "hershfield": engine.hershfield(maxima),
        "multistation_pmp": engine.multistation_pmp(network),
        "spi": engine.spi(data),
    }


def flags(command):
    for action in command._actions:
        yield from action.option_strings
        if isinstance(action.choices, dict):
            yield from (f"{name} {flag}" for name, inner in action.choices.items() for flag in flags(inner))


def surface():
    defaults = Settings().model_dump(mode="json")
    return {
        "calls": {
            f"{module}.{name}": parameters(getattr(import_module(module), name))
            for module, names in SHOWN_IN_THE_DOCS.items()
            for name in names
        },
        "results": {name: members(result) for name, result in results().items()},
        "settings": {name: [default, list(choices_of(name))] for name, default in defaults.items()},
        "addresses": {
            "pages": sorted(path.stem for path in (ROOT / "pages").glob("*.py")),
            "flags": sorted(flags(parser())),
        },
    }


if __name__ == "__main__":
    parts = [
        f' "{part}": {{\n' + ",\n".join(f'  "{name}": {json.dumps(each)}' for name, each in entries.items()) + "\n }"
        for part, entries in surface().items()
    ]
    print("{\n" + ",\n".join(parts) + "\n}")
