"""Give a notebook's parameters their declared types, since papermill may pass them as text."""

import re
from typing import Any, get_args, get_origin

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def convert_parameters(namespace: dict[str, Any]) -> None:
    """Convert, in place, each annotated variable of a notebook's ``globals()``."""
    for name, kind in namespace.get("__annotations__", {}).items():
        namespace[name] = convert(namespace[name], kind, name)


def convert(value: Any, kind: Any, name: str) -> Any:
    """Convert one parameter. A list may be written "[1, 2]", "1,2" or as its only element."""
    try:
        return _convert(value, kind)
    except (KeyError, TypeError, ValueError, OverflowError):
        expected = kind if get_origin(kind) else kind.__name__
        raise ValueError(f"the parameter {name}={value!r} is not of type {expected}.") from None


def _convert(value: Any, kind: Any) -> Any:
    if get_origin(kind) is list:
        if isinstance(value, str):
            inner = value[1:-1] if re.fullmatch(r"\[.*\]|\(.*\)", value) else value
            quoted_or_plain = r"""\s*(?:"([^"]*)"|'([^']*)'|([^,\s][^,]*))"""
            value = ["".join(groups).strip() for groups in re.findall(quoted_or_plain, inner)]
        elif not isinstance(value, list | tuple):
            value = [] if value is None else [value]
        return [_convert(item, get_args(kind)[0]) for item in value]
    if kind is bool:
        return _TRUTH[str(value).lower()]
    if kind is int:
        if not float(value).is_integer():
            raise ValueError
        return int(float(value))
    return "" if kind is str and value is None else kind(value)
