"""Turn an object in memory into a table. No library is imported to recognise its objects."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from cilib.base.checks import MAX_COLUMNS
from cilib.reading.arrays import Entry, as_table, from_frame
from cilib.reading.choosing import choose
from cilib.reading.clocks import has_time_name, in_seconds
from cilib.reading.eeg import from_mne
from cilib.reading.table import Options, Report, Table, of_trials, orient, stacked
from cilib.reading.trials import check_names, check_widths

SHORTEST_TRIAL = 20  # a shorter list of numbers is a row


def as_memory_table(x: Any, options: Options, report: Report) -> Table:
    """Read an array, a table, a list of trials, or an object of MNE or xarray."""
    if isinstance(x, pd.DataFrame | pd.Series):
        table = from_frame(x if isinstance(x, pd.DataFrame) else x.to_frame("x1"))
        for index in map(x.index.get_level_values, range(x.index.nlevels)):
            index = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index
            name, kind = str(index.name or "index"), index.dtype.kind
            if kind in "mM":
                table.clocks[name], table.units[name] = in_seconds(index), "s"
            elif kind == "f" or (kind in "iu" and index.name and has_time_name(name)):
                table.clocks[name] = index.to_numpy(np.float64)
        return table
    if hasattr(x, "ch_names") and hasattr(x, "get_data"):
        return from_mne(x, options, report)
    if hasattr(x, "dims") and hasattr(x, "coords"):
        data = x.data_vars if hasattr(x, "data_vars") else {"array": x}
        found = [(str(name), _labelled(array)) for name, array in data.items()]
        found += [(str(name), _labelled(c)._replace(is_spare=True)) for name, c in x.coords.items()]
        return choose(found, options, report)
    if isinstance(x, Mapping):
        return choose([(str(name), _entry(array)) for name, array in x.items()], options, report)
    if hasattr(x, "collect"):  # a lazy frame of polars
        x = x.collect()
    if names := list(getattr(x, "column_names", None) or getattr(x, "columns", ())):
        return from_frame(pd.DataFrame({name: np.asarray(x[name]) for name in names}))
    if isinstance(x, np.ndarray) and x.dtype == object and x.ndim == 1:
        x = list(x)
    elif not hasattr(x, "__array__") and not isinstance(x, Sequence):
        raise ValueError(
            f"it is a {type(x).__name__}. Give an array or a table of real numbers, a list of "
            "trials, or the name of a file."
        )
    if isinstance(x, list | tuple) and holds_trials(x, options.axes):
        return _trials(x, options, report)
    return as_table([_entry(x)], options, report)


def holds_trials(x: list[Any] | tuple[Any, ...], axes: tuple[str, ...] = ()) -> bool:
    """Tell whether the items of a list are trials. If they can be rows, they are."""
    if not x or not hasattr(x[0], "__len__") or isinstance(x[0], str):
        return False
    if axes:
        return axes[0] == "trials" or (len(axes) == 2 and _n_axes(x[0]) == 2)
    lengths = {len(item) if hasattr(item, "__len__") else 0 for item in x}
    can_be_rows = len(lengths) == 1 and max(lengths) <= min(len(x), MAX_COLUMNS)
    return _n_axes(x[0]) > 1 or (max(lengths) >= SHORTEST_TRIAL and not can_be_rows)


def _n_axes(item: Any) -> int:
    return 2 if hasattr(item, "ch_names") or hasattr(item, "data_vars") else np.ndim(item)


def _trials(items: Any, options: Options, report: Report) -> Table:
    if not options.axes and _n_axes(items[0]) == 1 and len(set(map(len, items))) == 1 < len(items):
        report.warnings.append(
            f"The {len(items):,} items of the list were taken as trials of one channel. Pass "
            "axes='channels,time' if they are channels, or axes='trials,time' to confirm it."
        )
    if all(isinstance(item, np.ndarray | list | tuple) for item in items) and len(items) > 1:
        return as_table([_entry(item) for item in items], options, report)
    each, own = replace(options, axes=tuple(a for a in options.axes if a != "trials")), Report()
    tables = [orient(as_memory_table(item, each, own), each, own) for item in items]
    check_widths(table.values.shape[1] for table in tables)
    check_names([table.names for table in tables if table.names])
    report.warnings += dict.fromkeys(own.warnings)
    starts = np.concatenate([np.diff(np.asarray(table.trials), prepend=-1) for table in tables])
    whole = stacked(tables)
    parts = np.split(whole.values[None], np.flatnonzero(starts)[1:], axis=1)
    joined = of_trials(parts, report)
    return replace(whole, lines=joined.lines, where=joined.where, trials=joined.trials)


def _entry(x: Any) -> Entry:
    array = x if np.ma.isMaskedArray(x) else np.asarray(x)
    if array.dtype == object and array.ndim:
        with suppress(TypeError, ValueError):
            array = array.astype(np.float64)
    return Entry(array.shape, array.dtype, lambda: array)


def _labelled(array: Any) -> Entry:
    """Describe a variable of xarray. Of its ``attrs``, only the unit is looked at."""
    dtype = np.dtype(str) if array.dtype.kind not in "biufcmM" else array.dtype
    unit = {"units": array.attrs.get("units", "")}
    return Entry(array.shape, dtype, partial(np.asarray, array), tuple(map(str, array.dims)), unit)
