"""Turn arrays into a table. Shapes and types are checked before any data are loaded."""

import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from cilib.base.checks import Floats
from cilib.reading.cells import parse_rows
from cilib.reading.clocks import has_time_name, in_seconds
from cilib.reading.table import WIDE, Options, Report, Table, check_extent, of_trials, orient
from cilib.reading.trials import AXES, check_widths

NEVER_LOADED = (
    "Objects such as tables, sparse arrays and pickles are never loaded: save a plain numeric "
    "array."
)


class Entry(NamedTuple):
    """An array that has not been loaded yet."""

    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    load: Callable[[], Any]
    dims: tuple[str, ...] = ()  # the names of its axes
    attrs: Mapping[str, Any] = {}
    is_spare: bool = False  # a link or a coordinate: read only if it is asked for

    @property
    def size(self) -> int:
        """The number of values."""
        return math.prod(self.shape)

    @property
    def axes(self) -> tuple[str, ...]:
        """What the names of the axes suggest that they are."""
        return tuple(map(_axis, self.dims))


def floats(entry: Entry) -> Floats:
    """Load real numbers."""
    array = entry.load() if entry.dtype.kind in "biuf" else np.empty(0, entry.dtype)
    if array.dtype.kind == "c":
        raise ValueError(
            "it holds complex numbers. Save the real and imaginary parts as separate columns."
        )
    if array.dtype.kind not in "biuf":
        raise ValueError(f"the array has type {array.dtype}, not real numbers. {NEVER_LOADED}")
    return np.ma.filled(array.astype(np.float64, copy=False), np.nan)


def as_table(parts: list[Entry], options: Options, report: Report, n_labels: int = 0) -> Table:
    """Read one array, or an array for each trial. ``n_labels`` counts the channels' names."""
    shape, fields = parts[0].shape, parts[0].dtype.names
    if parts[0].dtype.hasobject:
        floats(parts[0])
    if not 0 < len(shape) <= (3 if len(parts) == 1 else 2) or 0 in shape:
        raise ValueError(
            f"the array has shape {shape}. Give time × channels, or trials × time × channels."
        )
    if fields:
        if parts[1:] or parts[0].size not in shape or any(parts[0].dtype[n].shape for n in fields):
            raise ValueError("its records are nested. Give a plain array of time × channels.")
        check_extent(parts[0].size, len(fields), options)
        return from_frame(pd.DataFrame(parts[0].load().ravel()))
    order = _stated_order(parts, options) or _guessed_order(parts, options, report, n_labels)
    if not order:
        check_extent(shape[0], math.prod(shape[1:]), options)
        table = Table(floats(parts[0]).reshape(shape[0], -1), np.arange(shape[0]))
        return orient(table, options, report)

    order += tuple(axis for axis in AXES if axis not in order)
    turn = [order.index(axis) for axis in AXES]
    shapes = [(*part.shape, 1, 1)[:3] for part in parts]
    n_trials, n_steps, n_channels = np.array(shapes, object)[:, turn].T
    check_widths(n_channels)
    check_extent(n_trials @ n_steps, n_channels[0], replace(options, transpose=False))
    blocks = [floats(part).reshape(full) for part, full in zip(parts, shapes, strict=True)]
    return of_trials([block.transpose(turn) for block in blocks], report)


def _stated_order(parts: list[Entry], options: Options) -> tuple[str, ...]:
    """Return the order of the axes, if the caller gives it or their names do."""
    shape = parts[0].shape
    order = tuple(axis for axis in options.axes if len(parts) == 1 or axis != "trials")
    if order == ("time",) and len(shape) == 2 and 1 in shape:  # MATLAB's vectors have two axes
        return ("channels", "time") if shape[0] == 1 else ("time", "channels")
    if order and len(order) != len(shape):
        raise ValueError(f"the array has shape {shape}, but axes names {len(order)} axes for it.")
    if order or options.transpose is None:
        named = parts[0].axes
        return order or (named if "time" in named and len(set(named)) == len(shape) else ())
    order = ("trials", "channels", "time") if options.transpose else AXES
    return order[-len(shape) :] if len(shape) == 3 or (len(shape) == 2 and parts[1:]) else ()


def _axis(name: str) -> str:
    if has_time_name(name) or "time" in name.lower():
        return "time"
    return "trials" if re.match("(?i)trial|epoch|run|rep|sweep|member", name) else "channels"


def _guessed_order(
    parts: list[Entry], options: Options, report: Report, n_labels: int
) -> tuple[str, ...]:
    """Guess the order of the axes of trials. Return none for a single table."""
    shape = parts[0].shape
    if len(shape) == 3:
        named = parts[0].axes
        time = named.index("time") if "time" in named else 1
        if "time" not in named and shape[1] < max(shape) and shape[1] <= shape[2]:
            remedy = "axes='time,channels,trials'"
            if shape[2] == max(shape):
                remedy = (
                    "axes='trials,channels,time' or transpose=True for trials × channels × time"
                )
            raise ValueError(
                f"the array has shape {shape}, and its middle axis is too short to be taken for "
                f"time. Give the order of its axes, such as {remedy}."
            )
        order, other = ["trials", "channels"], ["channels", "trials"]
        order.insert(time, "time")
        other.insert(time, "time")
    elif len(parts) == 1:
        return ()
    else:
        order, other = ["time", "channels"], ["channels", "time"]
        if len(shape) == 1 or (options.in_memory and shape[0] >= shape[1]):
            return tuple(order)
        # Channels are the axis that is the same in all trials, has the labels, or is shorter.
        same = [all(part.shape[i:][:1] == shape[i:][:1] for part in parts) for i in (0, 1)]
        signs = [(same[i], shape[i] == n_labels, WIDE * shape[i] <= shape[1 - i]) for i in (0, 1)]
        if (signs[0], shape[1]) > (signs[1], shape[0]):
            order, other = other, order
        if signs[0] != signs[1]:
            return tuple(order)
    report.warnings.append(
        f"The order of the axes is a guess: the shape {shape} was taken as {' × '.join(order)}. "
        f"Give another as in axes={','.join(other)!r}, or confirm it with axes={','.join(order)!r}."
    )
    return tuple(order)


def from_frame(frame: pd.DataFrame) -> Table:
    """Read columns of numbers, dates and text."""
    names, rows = list(map(str, frame.columns)), np.arange(len(frame))
    if frame.empty:
        raise ValueError(f"the table has shape {frame.shape}. Give a row for each time step.")
    if all(dtype.kind in "biuf" for dtype in frame.dtypes):
        return Table(frame.to_numpy(np.float64, na_value=np.nan), rows, names=names)
    table = Table(np.empty(frame.shape, order="F"), rows, names=names)
    for j, (_, column) in enumerate(frame.items()):
        if column.dtype.kind in "mM":
            table.values[:, j] = table.clocks[names[j]] = in_seconds(column)
            table.left_out[j], table.units[names[j]] = "it holds dates", "s"
            continue
        if column.dtype.kind == "c":
            floats(Entry(column.shape, column.dtype, column.to_numpy))
        if not isinstance(column.iloc[0], str):
            with suppress(TypeError, ValueError):
                table.values[:, j] = column.to_numpy(np.float64, na_value=np.nan)
                continue
        text: dict[int, dict[int, str]] = {}
        cells = [[str(cell)] for cell in column.to_numpy(object, na_value="")]
        table.values[:, j] = parse_rows(cells, ".", text, 0)[:, 0]
        if text:
            table.text[j] = text[0]
    return table
