"""What a release offered is still offered: names, signatures, flags and notebook parameters."""

import importlib
import inspect
import json
import math
import runpy
from pathlib import Path
from pkgutil import resolve_name

import pytest

import cilib

HERE = Path(__file__).parent
RECORD = runpy.run_path(str(HERE / "record.py"))
RELEASES = [json.loads(path.read_text()) for path in sorted(HERE.glob("surface_*.json"))]


def released(part):
    return [pytest.param(*item, id=item[0]) for one in RELEASES for item in one[part].items()]


def check_call(function, old):
    now = inspect.signature(getattr(function, "py_func", function)).parameters
    kinds = {parameter.kind for parameter in now.values()}
    assert "*" not in old or inspect.Parameter.VAR_POSITIONAL in kinds
    assert "**" not in old or inspect.Parameter.VAR_KEYWORD in kinds
    known = set()
    for position, entry in enumerate(e for e in old if not e.startswith("*")):
        kind, _, rest = entry.partition(" ")
        name, _, default = rest.partition("=")
        known.add(name)
        assert name in now, (function, name)
        if kind == "positional":
            assert list(now)[position] == name, (function, name)
            assert now[name].kind == inspect.Parameter.POSITIONAL_OR_KEYWORD, (function, name)
        if default:
            assert now[name].default == eval(default, {"math": math}), (function, name)
    for name in now.keys() - known:
        variadic = now[name].kind.name.startswith("VAR_")
        assert variadic or now[name].default is not inspect.Parameter.empty, (function, name)


def fields_of(cls):
    return [name for base in cls.__mro__[::-1] for name in inspect.get_annotations(base)]


def check_names(owner, old):
    for name, details in old.items():
        if inspect.isclass(owner) and name in fields_of(owner):
            continue
        value = getattr(owner, name)
        if isinstance(details, list):
            check_call(value, details)
        elif isinstance(details, dict):
            check_names(value, details)
            fields = fields_of(value)
            kept = [field for field in details if field in fields]
            assert fields[: len(kept)] == kept, "new fields go last"


def test_top_level_names():
    assert RELEASES
    for release in RELEASES:
        assert set(release["all"]) <= set(cilib.__all__)
    assert all(hasattr(cilib, name) for name in cilib.__all__)


@pytest.mark.parametrize(("module", "names"), released("modules"))
def test_import_paths_and_signatures(module, names):
    check_names(importlib.import_module(module), names)


@pytest.mark.parametrize(("command", "flags"), released("flags"))
def test_flags(command, flags):
    assert set(flags) <= set(RECORD["flags"]()[command])


@pytest.mark.parametrize(("notebook", "parameters"), released("notebooks"))
def test_notebook_parameters(root, notebook, parameters):
    now = RECORD["notebook_parameters"](root / "notebooks" / f"{notebook}.py")
    assert parameters.items() <= now.items()


@pytest.mark.parametrize(("name", "parameters"), released("used"))
def test_what_the_api_page_and_the_notebooks_named(name, parameters):
    value = resolve_name(name)
    if parameters is not None:
        check_call(value, parameters)


def test_the_api_page_drops_nothing(root):
    now = RECORD["documented"](root / "book" / "api.md")
    assert [name for one in RELEASES for name in one["documented"] if name not in now] == []


@pytest.mark.parametrize(("table", "families"), released("controls"))
def test_control_families(table, families):
    assert set(families) <= set(resolve_name(f"cilib.controls.{table}"))
    for family in families:
        assert len(cilib.control(family, seed=0)) > 1000, family
