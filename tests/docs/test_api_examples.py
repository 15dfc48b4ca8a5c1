"""The manual's Python runs, prints what its comments say, and leaves no public name or keyword out."""

import inspect
import re
from dataclasses import fields

import pytest

import engine
from engine.indices import catalogue
from engine.reading.options import ReadOptions
from tests.builders import rainy_record
from tests.documents import DOCS, tables_in


def code_in(name):
    return "\n".join(re.findall(r"^```python\n(.*?)^```", (DOCS / name).read_text("utf-8"), re.MULTILINE | re.DOTALL))


def names_after(name):
    names = {}
    exec(compile(code_in(name), name, "exec"), names)
    return names


@pytest.mark.parametrize("name", ["api.md", "input.md", "saved-study.md"])
def test_examples_print_what_their_comments_say(name, capsys):
    promised = re.findall(r"print\(.*\)  # (.*)", code_in(name))
    names_after(name)
    assert promised
    assert capsys.readouterr().out.splitlines() == promised


def test_the_api_page_lists_exactly_the_public_names():
    listed = re.findall(r"`(\w+)`", " ".join(tables_in("api.md")[0].index))
    assert sorted(listed) == sorted(engine.__all__)


def test_the_manual_lists_exactly_the_keywords_of_read():
    table = next(each for each in tables_in("reference/keywords.md") if each.index.name == "Keyword")
    keywords = {*inspect.signature(engine.read).parameters, *(each.name for each in fields(ReadOptions))}
    assert {name.strip("`") for name in table.index} == keywords - {"source", "options"}


def test_the_example_of_a_new_index_works(monkeypatch):
    monkeypatch.setattr(catalogue, "_ALL", [*catalogue._ALL, names_after("architecture.md")["R50"]])
    table = engine.annual_indices(rainy_record(40), heavy_day=50).table
    assert table["r50mm"].sum() > 0
    assert table["r50mm"].equals(table["rnnmm"])
