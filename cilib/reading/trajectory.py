"""The entry point: from a file or an object to a frame of channels."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cilib.base.checks import MAX_COLUMNS, Floats, Gaps, Ints, check_choice, check_size
from cilib.base.progress import progress
from cilib.reading.clocks import check_clocks, find_jumps, sampling, why_time
from cilib.reading.columns import (
    check_cells,
    choose_channels,
    classify,
    column_names,
    locate,
    or_choose,
    requested,
    trial_numbers,
)
from cilib.reading.formats import read_table
from cilib.reading.memory import as_memory_table
from cilib.reading.table import Options, Report, Table, listing, orient, too_wide
from cilib.reading.trials import check_axes

MARK = "cilib"  # the key of attrs by which a frame that was read is known
_OWN_OPTION = re.compile(r"\b(columns|trials|key|transpose)=")
_WHOSE_OPTION = "Give such options to cilib.read_trajectory(x, ...), and analyse what it returns."
_DELIMITER_WORDS = {"\\t": "\t", "tab": "\t", "space": " ", "whitespace": " ", "\\s+": " "}


class MissingFileError(ValueError, FileNotFoundError):
    """There is no file at the path."""


class OutOfMemoryError(ValueError, MemoryError):
    """The data do not fit into the memory that is free."""


def read_trajectory(
    path: Any,
    columns: str | Sequence[str | int] | None = None,
    *,
    gaps: Gaps = "error",
    trials: str | int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    key: str | None = None,
    transpose: bool | None = None,
    axes: str | None = None,
) -> pd.DataFrame:
    r"""Read a trajectory from a file, or from an object in memory.

    The format is told from the content. An option left at None is found from the file; where
    the file is ambiguous, the error names the option to set. Nothing is ever unpickled.

    Parameters
    ----------
    path
        Text, Excel, NumPy, MATLAB, HDF5, NetCDF, WAV, EDF, BDF, BrainVision, FIF or EEGLAB. Or an
        array, a list of trials, or an object of pandas, polars, pyarrow, xarray or MNE.
    columns
        The columns to keep, in this order: names, positions from 0, or one string of names
        separated by commas. Columns without names are x1, x2, …. By default, all but time,
        index, text and empty columns, and a file's constant ones.
    gaps
        Whether a missing value is an error, or stays as NaN and splits the record. ``"split"``
        also splits the record where a regular time column jumps.
    trials
        The column that identifies trials.
    delimiter
        The character between fields. ``" "`` stands for any run of spaces and tabs.
    decimal
        The decimal mark.
    encoding
        The encoding of a text file.
    header
        Whether a row of column names precedes the data.
    key
        The sheet or array. Several arrays, as in ``"x,y"`` or ``"run*"``, are columns or trials.
    transpose
        Whether the file is channels × time.
    axes
        The order of an array's axes, such as ``"channels,time,trials"`` or ``"trials,time"``.

    Returns
    -------
    pandas.DataFrame
        Shape (rows, channels), float64. The index counts the rows of data from 0. Between
        trials, and at a split jump in time, there is an added row of NaN with index -1.
        ``attrs`` holds ``"notes"`` and ``"warnings"`` (lists of sentences), ``"left_out"``
        (name to reason), ``"gaps"`` (``"split"`` if the frame holds NaN, else ``"error"``),
        ``"sampling_interval"`` (or None), ``"time_unit"`` and ``"periods"`` (name to period).

    Raises
    ------
    ValueError
        If the file cannot be read without a guess. The message is one line.

    See Also
    --------
    cilib.analyze : Takes the frame, and follows its ``attrs``.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from cilib.reading import read_trajectory
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "run.csv")
    ...     _ = path.write_text("time;x;y\n0;0,5;2\n1;0,25;-1\n2;0,75;4\n")
    ...     frame = read_trajectory(path)
    >>> frame
          x    y
    0  0.50  2.0
    1  0.25 -1.0
    2  0.75  4.0
    >>> list(frame.attrs["left_out"])
    ['time']
    """
    if decimal is not None:
        check_choice("decimal", decimal, (".", ","))
    if delimiter is not None:
        delimiter = _DELIMITER_WORDS.get(str(delimiter), str(delimiter))
        if len(delimiter) != 1 or delimiter in '\r\n".+-' or delimiter.isalnum():
            raise ValueError(
                f"delimiter={delimiter!r} is not allowed: give one character that is no part of a "
                "number, or 'tab' or 'space'."
            )
    for name, value in (("header", header), ("transpose", transpose)):
        if value is not None and not isinstance(value, bool | np.bool_):
            raise ValueError(f"{name}={value!r} is not allowed: choose True, False or None.")
    header, key = None if header is None else bool(header), None if key is None else str(key)
    options = Options(delimiter, decimal, encoding, header, key, transpose, check_axes(axes))
    frame = read(path, gaps, options, columns, trials)
    return frame if isinstance(path, str | os.PathLike) else frame.copy()


def read(
    source: Any, gaps: Gaps, options: Options, columns: object = None, trials: object = None
) -> pd.DataFrame:
    """Do the work of ``read_trajectory``. The frame may share its values with ``source``."""
    check_choice("gaps", gaps, ("error", "split"))
    file = _existing_file(source) if isinstance(source, str | os.PathLike) else None
    transpose = options.axes[0] != "time" if len(options.axes) == 2 else options.transpose
    may_narrow = columns is not None or "trials" in options.axes
    options = replace(options, transpose=transpose, chooses_columns=may_narrow, in_memory=not file)
    report, cannot = Report(), f"Cannot read {file.name!r}:" if file else "Cannot read x:"
    try:
        with progress("reading"):
            table = (read_table if file else as_memory_table)(file or source, options, report)
            return _as_frame(orient(table, options, report), columns, trials, gaps, options, report)
    except MemoryError:
        raise OutOfMemoryError(
            f"{cannot} there is not enough memory. Close other programs, or take a part of it."
        ) from None
    except ValueError as error:
        whose = [_WHOSE_OPTION] if not file and _OWN_OPTION.search(str(error)) else []
        raise ValueError(" ".join([cannot, *str(error).splitlines(), *whose])) from error.__cause__


def beginnings(frame: pd.DataFrame) -> dict[str, float]:
    """Sum up the first rows of each column, to tell later whether the frame still begins so."""
    sums = np.nansum(frame.iloc[:20].to_numpy(np.float64) / 20, axis=0)
    return dict(zip(frame.columns, sums.tolist(), strict=True))


def _existing_file(path: str | os.PathLike[str]) -> Path:
    name = os.path.expanduser(path)
    if not os.path.exists(name):
        raise MissingFileError(f"Cannot read {name!r}: there is no such file.")
    if not os.path.isfile(name):
        what = "a folder" if os.path.isdir(name) else "a pipe or a device"
        raise ValueError(f"Cannot read {name!r}: it is {what}. Give the name of a file.")
    return Path(name)


def _as_frame(
    table: Table, columns: object, trials: object, gaps: Gaps, options: Options, report: Report
) -> pd.DataFrame:
    split, names = gaps == "split", column_names(table, report)
    if options.in_memory and table.names and len(set(table.names) - {""}) == len(names):
        names = table.names
    elif not (table.names or options.in_memory):
        report.notes.append("The file gives no column names, so they are x1, x2, ….")
    table = _settle_blank_rows(table, names, split, report)
    trial = np.asarray(table.trials)
    trial_column = None if trials is None else locate("trials", trials, names)
    if trial_column is not None:
        trial = trial + trial_numbers(table, trial_column, names[trial_column], report)

    reasons, clocks = classify(table, names, trial, options)
    interval, unit = sampling(table, clocks, trial)
    if trial_column is not None:
        reasons[trial_column] = "it identifies the trials"
    if columns is None:
        chosen = choose_channels(table, names, reasons, trial, report)
        report.notes += [f"Column {names[j]!r} was left out: {why}." for j, why in reasons.items()]
    else:
        chosen = requested(columns, names)
        reasons = {
            j: reasons.get(j, "it was not asked for") for j in range(len(names)) if j not in chosen
        }
        if reasons:
            others = listing((repr(names[j]) for j in reasons), 20)
            report.notes.append(f"Left out, as they are not among the columns asked for: {others}.")
        clocks = {name: v for name, v in clocks.items() if name not in [names[j] for j in chosen]}
    if len(chosen) > MAX_COLUMNS:
        raise too_wide(len(table.values), len(chosen))
    check_size(len(table.values), len(chosen))
    kept = [names[j] for j in chosen]
    values = table.values if kept == names else table.values[:, chosen]
    complete = np.asarray(np.isfinite(values).all(axis=1))
    if not complete.all():
        for j in chosen:
            check_cells(table, j, names[j])
        _check_missing(table, values, kept, split or table.marks_gaps, options, report)

    jumps = check_clocks(table, clocks, trial, complete, split, report)
    breaks: Ints = np.union1d(np.flatnonzero(np.diff(trial)) + 1, jumps)
    if not options.in_memory:
        report.notes.append(f"Read {len(values):,} rows of {listing(kept, 20)}.")
    elif any(map(_OWN_OPTION.search, report.warnings)):
        report.notes.append(f"A warning names an option for reading. {_WHOSE_OPTION}")
    frame = pd.DataFrame(
        np.insert(values, breaks, np.nan, axis=0) if len(breaks) else values,
        index=np.insert(np.arange(len(values)), breaks, -1) if len(breaks) else None,
        columns=kept,
        copy=False,
    )
    frame.attrs = {
        "gaps": "split" if len(breaks) or not complete.all() else "error",
        "notes": report.notes,
        "warnings": report.warnings,
        "left_out": {names[j]: reasons[j] for j in sorted(reasons)},
        "sampling_interval": interval,
        "time_unit": unit,
        "periods": {name: table.periods[name] for name in kept if name in table.periods},
        MARK: {"rows": len(frame), "beginnings": beginnings(frame)},
    }
    return frame


def _settle_blank_rows(table: Table, names: list[str], split: bool, report: Report) -> Table:
    """Drop the rows with nothing in them that are layout, and keep those that are gaps."""
    blank = table.among(table.blank)
    void = blank | table.among(table.empty)
    if not void.any():
        return table
    rest, one_trial = table.without(void), np.zeros(int((~void).sum()), np.int64)
    following = np.cumsum(~void)[void]
    for name, values in zip(names, rest.values.T, strict=True):
        jumps = find_jumps(values, one_trial) if why_time(name, values, one_trial) else None
        if jumps is not None and not np.isin(following, jumps).any():
            places = table.where.format(listing(table.lines[void]))
            report.notes.append(f"Skipped empty rows, across which {name!r} runs on: {places}.")
            return rest
    if split or not blank.any():
        return table
    report.warnings.append(
        f"Skipped blank rows: {table.where.format(listing(table.lines[blank]))}. If they are "
        "missing values, pass gaps='split' to split the record there."
    )
    return table.without(blank)


def _check_missing(
    table: Table, values: Floats, names: list[str], split: bool, options: Options, report: Report
) -> None:
    missing = np.isnan(values)
    rows = np.flatnonzero(missing.any(axis=1))
    first = f"{table.place(rows[0])}, column {names[missing[rows[0]].argmax()]!r}"
    if table.lines[rows[0]] in table.short:
        first += " (the line has too few fields)"
    if len(rows) == len(values):
        raise ValueError(
            f"every row has a missing value, first in {first}. Choose others with columns=[...]."
        )
    count = f"{len(rows):,} of {len(values):,} rows"
    if not split:
        what = "it has NaN" if options.in_memory else "a value is missing"
        others = or_choose(table) if not missing.any(axis=0).all() else "."
        raise ValueError(
            f"{what} in {first}; that affects {count}. Pass gaps='split' to split the record at "
            f"missing values{others}"
        )
    if not table.marks_gaps:
        report.notes.append(f"Missing values split the record in {count}, first in {first}.")
