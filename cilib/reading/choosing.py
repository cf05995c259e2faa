"""Choose the data among named arrays, with the times, names and rate that lie beside them."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from cilib.reading.arrays import NEVER_LOADED, Entry, as_table, floats
from cilib.reading.clocks import RATE, has_time_name, in_seconds
from cilib.reading.table import Options, Report, Table, check_extent, listing

Arrays = dict[str, list[Entry]]  # the elements of a MATLAB cell or struct array share a name


def choose(found: Iterable[tuple[str, Entry]], options: Options, report: Report) -> Table:
    """Take the array named by ``key`` or the only one, vectors as columns, or trials."""
    arrays: Arrays = {}
    for name, entry in found:
        if entry.size:
            arrays.setdefault(name, []).append(entry)
    shapes = (f"{n!r} {p[0].shape}" + (f" × {len(p)}" if p[1:] else "") for n, p in arrays.items())
    described = listing(shapes, 20) or "nothing"
    names = _candidates(arrays) if options.key is None else _named(arrays, options.key)
    if not names and options.key is not None:
        raise ValueError(f"key={options.key!r} is none of its arrays: {described}.")
    if not names:
        raise ValueError(f"it holds no array of numbers (it has: {described}). {NEVER_LOADED}")
    others = listing((repr(name) for name in arrays if name not in names), 10)
    report.notes.append(
        f"The data are {listing(map(repr, names), 20)}"
        + (f"; beside them lie {others}." if others else ".")
    )
    parts = [part for name in names for part in arrays[name]]
    near = [n for n in arrays if n.startswith(_parent(names[0])) or names[0].startswith(_parent(n))]
    beside = {name: arrays[name] for name in sorted(near, key=len) if name not in names}

    if len(names) > 1 and _are_columns(arrays, names) and "trials" not in options.axes:
        check_extent(parts[0].size, len(parts), replace(options, transpose=False))
        values = np.column_stack([_numbers(part) for part in parts])
        report.notes.append("These vectors have one length, so each was taken as a column.")
        table = Table(values, np.arange(len(values)), names=names)
    elif len({(p.shape, p.dims) for p in parts}) == 1 and set(parts[0].axes) == {"trials", "time"}:
        shape, dims = (len(parts), *parts[0].shape), ("channels", *parts[0].dims)
        whole = Entry(shape, np.dtype(float), lambda: np.stack(list(map(floats, parts))), dims)
        table = replace(as_table([whole], replace(options, axes=()), report), names=names)
    else:
        if len(names) > 1 and options.key is None:
            _check_trials(arrays, names, described, options, report)
            parts = [arrays[name][0] for name in sorted(names, key=_natural)]
        labels = next((p for n, p in beside.items() if _are_labels(n, p, parts[0])), [])
        table = as_table(parts, options, report, _size(labels))
        if not table.names and _size(labels) == table.values.shape[1]:
            texts = [text for part in labels for text in np.ravel(part.load())]
            table = replace(table, names=[_text(text).strip() for text in texts])

    return _with_times(table, names, arrays, beside)


def _with_times(table: Table, names: list[str], arrays: Arrays, beside: Arrays) -> Table:
    """Add the times of the rows or of each trial's rows, their unit, and the sampling rate."""
    for name, times in beside.items():
        if _is_time(name, times) and times[0].dtype.kind in "iufmM" and not table.clocks:
            n_trials = 1 if table.trials is None or times[1:] else table.trials[-1] + 1
            if n_trials * _size(times) == len(table.values):
                table.clocks[name] = np.concatenate([_numbers(part) for part in times] * n_trials)
    for name in [*names, *table.clocks.keys() & arrays.keys()]:
        first = arrays[name][0]
        table.units[name] = "s" if first.dtype.kind in "mM" else _text(first.attrs.get("units", ""))
    stated = [np.asarray(v) for n, v in arrays[names[0]][0].attrs.items() if RATE.fullmatch(n)]
    for name, parts in beside.items():
        if RATE.fullmatch(_last(name)) and _size(parts) == 1 and parts[0].dtype.kind in "iuf":
            stated.append(floats(parts[0]))
    rates = [float(v.item()) for v in stated if v.size == 1 and v.dtype.kind in "iuf"]
    return replace(table, rate=next((rate for rate in rates if 0 < rate < np.inf), None))


def _named(arrays: Arrays, key: str) -> list[str]:
    """Return the names that ``key`` lists or matches, or none if one of them is not there."""
    names: list[str] = []
    for wanted in [key] if key in arrays else [part.strip(" /") for part in key.split(",")]:
        matches = [wanted] if wanted in arrays else [n for n in arrays if fnmatchcase(n, wanted)]
        if not matches:
            return []
        names += sorted(matches, key=_natural)
    return names


def _candidates(arrays: Arrays) -> list[str]:
    names = [
        name
        for name, parts in arrays.items()
        if all(p.size > 1 and (p.dtype.kind in "biufc" or p.dtype.names) for p in parts)
        and not (parts[0].is_spare or name.endswith(("_bnds", "_bounds")))
    ]
    if not names or _are_columns(arrays, names):
        return names
    largest = max(names, key=lambda n: (_size(arrays[n]), not _is_time(n, arrays[n])))
    if len(arrays[largest]) > 1:
        return [largest]  # what lies beside a cell of trials describes them
    axes = [n for n in names if _is_time(n, arrays[n]) or arrays[n][0].dims == (_last(n),)]
    return [n for n in names if n == largest or (n not in axes and len(arrays[n]) == 1)]


def _check_trials(
    arrays: Arrays, names: list[str], described: str, options: Options, report: Report
) -> None:
    """Take numbered arrays as trials. For any others, refuse with the keys that would work."""
    readable = [n for n in names if len(arrays[n][0].shape) < 4 and arrays[n][0].dtype.kind != "c"]
    largest = max(readable or names, key=lambda name: _size(arrays[name]))
    shape = arrays[largest][0].shape
    alike = [
        name
        for name in names
        if len(other := arrays[name][0].shape) == len(shape) < 3
        and (len(shape) == 1 or other[np.argmin(shape)] == min(shape))
    ]
    remedy = f"Choose one, as in key={largest!r}"
    if alike == names and "trials" in options.axes:
        return
    if alike == names and len({re.sub(r"\d+", "", name) for name in names}) == 1:
        report.warnings.append(
            f"The numbered arrays were taken as trials. {remedy}, if they are not."
        )
        return
    if columns := [n for n in alike if n != largest and _are_columns(arrays, [largest, n])]:
        remedy += f", or vectors as columns, as in key={','.join([largest, *columns[:9]])!r}"
    elif len(alike) > 1:
        remedy += f", or several as trials, as in key={','.join(alike[:9])!r}"
    raise ValueError(f"it holds several arrays: {described}. {remedy}.")


def _are_columns(arrays: Arrays, names: list[str]) -> bool:
    parts = [part for name in names for part in arrays[name]]
    size = parts[0].size
    return len(parts) == len(names) and all(
        part.size == size and size in part.shape and not part.dtype.names for part in parts
    )


def _are_labels(name: str, parts: list[Entry], data: Entry) -> bool:
    fits = re.search(r"(?i)labels?$|names$|channels?$|columns$", name) or _last(name) in data.dims
    return bool(fits) and all(p.dtype.kind in "SU" for p in parts) and _size(parts) in data.shape


def _is_time(name: str, parts: list[Entry]) -> bool:
    is_named = has_time_name(_last(name)) or _last(name).lower().endswith("time")
    return is_named and all(part.size in part.shape for part in parts)


def _numbers(entry: Entry) -> Any:
    return in_seconds(entry.load().ravel()) if entry.dtype.kind in "mM" else floats(entry).ravel()


def _size(parts: list[Entry]) -> int:
    return sum(part.size for part in parts)


def _last(name: str) -> str:
    return re.split("[./]", name)[-1]


def _parent(name: str) -> str:
    return name.removesuffix(_last(name))


def _natural(name: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name)


def _text(value: Any) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)
