"""`help()` on a public name is enough to use it."""

import inspect
import re

import pytest

import engine


@pytest.mark.parametrize("name", engine.__all__)
def test_a_public_name_has_a_full_docstring(name):
    thing = getattr(engine, name)
    text = inspect.getdoc(thing)
    assert ">>>" in text
    if inspect.isfunction(thing):
        described = " ".join(re.findall(r"^\S.*", text.split("Parameters\n")[1].split("Returns\n")[0], re.MULTILINE))
        assert [each for each in inspect.signature(thing).parameters if each not in described] == []
        assert "Returns\n" in text
