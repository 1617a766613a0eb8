"""The public API has NumPy-style docstrings that name every parameter, with examples that run."""

import doctest
import inspect
import re
from functools import cache, cached_property

import pytest

import brw
from brw.server.local import LocalServer

PUBLIC = {name: getattr(brw, name) for name in brw.__all__ if callable(getattr(brw, name))}


def members(name, owner):
    """The public methods and properties that brw defines for a class."""
    for base in reversed(owner.__mro__):
        for key, value in vars(base).items() if base.__module__.startswith("brw") else ():
            is_property = isinstance(value, property | cached_property)
            if not key.startswith("_") and (is_property or inspect.isroutine(value)):
                yield f"{name}.{key}", getattr(owner, key)


EVERYTHING = PUBLIC | {
    key: member
    for name, owner in PUBLIC.items()
    if inspect.isclass(owner)
    for key, member in members(name, owner)
}
FUNCTIONS = [name for name, thing in EVERYTHING.items() if inspect.isfunction(thing)]
FUNCTIONS += [name for name, thing in EVERYTHING.items() if inspect.ismethod(thing)]
READ_ONCE = staticmethod(cache(brw.Dataset.example))  # most examples begin with it


def docstring(name):
    return inspect.cleandoc(EVERYTHING[name].__doc__ or "")


def sections(name):
    """The text under each underlined heading."""
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", docstring(name), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


@pytest.mark.parametrize("name", EVERYTHING)
def test_a_docstring_starts_with_a_summary(name):
    assert docstring(name).partition("\n\n")[0].endswith(".")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_each_parameter_and_its_result(name):
    signature, found = inspect.signature(EVERYTHING[name]), sections(name)
    text = found.get("Parameters", "") + found.get("Other Parameters", "")
    entries = re.findall(r"^(\S[^:\n]*).*\n +\S", text, re.MULTILINE)
    described = [each.strip("\\* ") for entry in entries for each in entry.split(",")]
    assert sorted(described) == sorted(signature.parameters.keys() - {"self"})
    if signature.return_annotation not in (None, "None"):
        assert found.keys() & {"Returns", "Yields"}


@pytest.mark.parametrize("name", PUBLIC)
def test_a_class_or_function_has_an_example(name):
    assert ">>> " in sections(name).get("Examples", "")


@pytest.mark.parametrize("name", [name for name in EVERYTHING if ">>> " in docstring(name)])
def test_an_example_prints_what_it_shows(name, monkeypatch):
    def refuse(*_):
        raise AssertionError("An example that needs Neo4j must be marked with doctest: +SKIP.")

    monkeypatch.setattr(LocalServer, "start", refuse)
    monkeypatch.setattr(brw.Dataset, "example", READ_ONCE)
    test = doctest.DocTestParser().get_doctest(docstring(name), {"brw": brw}, name, name, 0)
    runner = doctest.DocTestRunner(
        verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
    )
    report = []
    assert not runner.run(test, out=report.append).failed, "".join(report)
