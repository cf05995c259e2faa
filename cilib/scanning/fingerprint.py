"""Recognise a system function again, so that a store is resumed only by the one that began it."""

import sys
from collections.abc import Callable
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import joblib


def system_name(system: Any) -> str:
    """Name a system, looking through ``functools.partial``."""
    while isinstance(system, partial):
        system = system.func
    return getattr(system, "__qualname__", type(system).__qualname__)


def fingerprint(system: Callable[..., Any]) -> str:
    """Hash a system's code, with the functions, defaults and variables that it refers to.

    Installed libraries other than the system's own count by name, and files that it reads not
    at all.
    """
    inner: Any = system
    while isinstance(inner, partial):
        inner = inner.func
    package = _package(getattr(inner, "__module__", None))
    seen: dict[int, Any] = {}

    def is_own(module_name: str | None) -> bool:
        file = getattr(sys.modules.get(module_name or ""), "__file__", None) or ""
        return _package(module_name) == package or not (
            _package(module_name) in sys.stdlib_module_names or "-packages" in file
        )

    def describe(thing: Any, names: tuple[str, ...] = ()) -> Any:
        """Reduce ``thing`` to plain data. ``names`` are the attributes that may be read from it."""
        if thing is None or isinstance(thing, str | bytes | int | float | complex):
            return repr(thing)
        if isinstance(thing, ModuleType):
            used = names if is_own(thing.__name__) else ()
            members = {n: vars(thing)[n] for n in used if n in vars(thing)}
            return [describe(m, tuple(set(names) - {n})) for n, m in sorted(members.items())]
        if id(thing) in seen:
            return None
        seen[id(thing)] = thing  # held, so that its id is not reused
        thing = getattr(thing, "py_func", thing)  # the Python inside a numba function
        if isinstance(thing, partial):
            return describe((thing.func, thing.args, thing.keywords))
        if isinstance(thing, MethodType):
            return describe((thing.__func__, thing.__self__))
        if isinstance(thing, CodeType):
            return [thing.co_code, thing.co_names, describe(thing.co_consts)]
        if isinstance(thing, FunctionType | type) and not is_own(thing.__module__):
            return thing.__qualname__
        if isinstance(thing, FunctionType):
            names = _names(thing.__code__)
            values = [thing.__globals__[name] for name in names if name in thing.__globals__]
            values += [cell.cell_contents for cell in thing.__closure__ or ()]
            own = (thing.__code__, thing.__defaults__, thing.__kwdefaults__)
            return [describe(own), [describe(value, names) for value in values]]
        if isinstance(thing, dict):
            return describe(list(thing.items()))
        if isinstance(thing, list | tuple):
            return [describe(item) for item in thing]
        if isinstance(thing, type):
            members = {n: m for n, m in vars(thing).items() if callable(m) or n[:2] != "__"}
            return describe((thing.__bases__, members))
        if is_own(type(thing).__module__) and hasattr(thing, "__dict__"):
            return describe((type(thing), vars(thing)))
        try:
            return joblib.hash(thing)
        except Exception:  # an open file, a lock: nothing that shapes a trajectory
            return type(thing).__qualname__

    return joblib.hash(repr(describe(system)))[:10]


def _package(module_name: str | None) -> str:
    return (module_name or "").partition(".")[0]


def _names(code: CodeType) -> tuple[str, ...]:
    nested = (_names(const) for const in code.co_consts if isinstance(const, CodeType))
    return sum(nested, code.co_names)
