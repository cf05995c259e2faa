"""The entry point: from a file to a frame of channels."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from cilib.base.checks import MAX_COLUMNS, Floats, Gaps, Ints, check_choice, check_size
from cilib.reading.clocks import check_clocks, find_jumps, why_time
from cilib.reading.columns import (
    check_cells,
    choose_channels,
    classify,
    column_names,
    locate,
    requested,
    trial_numbers,
)
from cilib.reading.formats import read_table
from cilib.reading.table import Options, Report, Table, check_extent, listing, orient, too_wide

_DELIMITER_WORDS = {"\\t": "\t", "tab": "\t", "space": " ", "whitespace": " ", "\\s+": " "}


class MissingFileError(ValueError, FileNotFoundError):
    """There is no file at the path."""


def read_trajectory(
    path: str | os.PathLike[str],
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
) -> pd.DataFrame:
    r"""Read a trajectory from delimited text, ``.npy``, ``.npz``, ``.mat`` or ``.xlsx``.

    The format is told from the content. An option left at None is found from the file; where
    the file is ambiguous, the error names the option to set. Nothing is ever unpickled.

    Parameters
    ----------
    path
        The file.
    columns
        The columns to keep, in this order: names, positions from 0, or one string of names
        separated by commas. Columns without names are x1, x2, …. By default, all but time,
        index, text, empty and constant columns.
    gaps
        Whether a missing value is an error, or stays as NaN and splits the record. ``"split"``
        also splits the record where a regular time column jumps.
    trials
        The column that identifies trials. A 3-D array is trials × time × channels.
    delimiter
        The character between fields. ``" "`` stands for any run of spaces and tabs.
    decimal
        The decimal mark.
    encoding
        The encoding of a text file.
    header
        Whether a row of column names precedes the data.
    key
        The array in a ``.npz`` or ``.mat`` file, or the sheet in a workbook.
    transpose
        Whether the file is channels × time.

    Returns
    -------
    pandas.DataFrame
        Shape (rows, channels), float64. The index counts the rows of data from 0. Between
        trials, and at a split jump in time, there is an added row of NaN with index -1.
        ``attrs`` holds ``"notes"`` and ``"warnings"`` (lists of sentences), ``"left_out"``
        (name to reason) and ``"gaps"`` (``"split"`` if the frame holds NaN, else ``"error"``).

    Raises
    ------
    ValueError
        If the file cannot be read without a guess. The message is one line.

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
    check_choice("gaps", gaps, ("error", "split"))
    options = _options(delimiter, decimal, encoding, header, key, transpose, columns is not None)
    file = _existing_file(path)
    report = Report()
    try:
        table = read_table(file, options, report)
        if table.trials is None:
            check_extent(len(table.values), table.values.shape[1], options)
            table = orient(table, transpose, report)
        return _as_frame(table, columns, trials, gaps == "split", report)
    except ValueError as error:
        message = " ".join(f"Cannot read {file.name!r}: {error}".splitlines())
        raise ValueError(message) from error.__cause__


def _options(
    delimiter: str | None,
    decimal: str | None,
    encoding: str | None,
    header: bool | None,
    key: str | None,
    transpose: bool | None,
    chooses_columns: bool,
) -> Options:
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
    header = None if header is None else bool(header)
    key = None if key is None else str(key)
    return Options(delimiter, decimal, encoding, header, key, transpose, chooses_columns)


def _existing_file(path: str | os.PathLike[str]) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path has type {type(path).__name__}: give the name of a file.")
    name = os.path.expanduser(path)
    if not os.path.exists(name):
        raise MissingFileError(f"Cannot read {name!r}: there is no such file.")
    if not os.path.isfile(name):
        what = "a folder" if os.path.isdir(name) else "a pipe or a device"
        raise ValueError(f"Cannot read {name!r}: it is {what}. Give the name of a file.")
    return Path(name)


def _as_frame(
    table: Table, columns: object, trials: object, split: bool, report: Report
) -> pd.DataFrame:
    names = column_names(table, report)
    table = _settle_blank_rows(table, names, split, report)
    trial = np.zeros(len(table.values), np.int64) if table.trials is None else table.trials
    trial_column = None if trials is None else locate("trials", trials, names)
    if trial_column is not None:
        trial = trial + trial_numbers(table, trial_column, names[trial_column], report)

    reasons, clocks = classify(table, names, trial)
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
        clocks = {name: v for name, v in clocks.items() if names.index(name) not in chosen}
    if len(chosen) > MAX_COLUMNS:
        raise too_wide(len(chosen))
    check_size(len(table.values), len(chosen))
    for j in chosen:
        check_cells(table, j, names[j])
    values = table.values[:, chosen]
    _check_missing(table, values, [names[j] for j in chosen], split, report)

    complete = np.asarray(~np.isnan(values).any(axis=1))
    jumps = check_clocks(table, clocks, trial, complete, split, report)
    breaks: Ints = np.union1d(np.flatnonzero(np.diff(trial)) + 1, jumps)
    report.notes.append(f"Read {len(values):,} rows of {listing((names[j] for j in chosen), 20)}.")
    frame = pd.DataFrame(
        np.insert(values, breaks, np.nan, axis=0) if len(breaks) else values,
        index=np.insert(np.arange(len(values)), breaks, -1) if len(breaks) else None,
        columns=[names[j] for j in chosen],
        copy=False,
    )
    frame.attrs = {
        "gaps": "split" if len(breaks) or not complete.all() else "error",
        "notes": report.notes,
        "warnings": report.warnings,
        "left_out": {names[j]: reasons[j] for j in sorted(reasons)},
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
    table: Table, values: Floats, names: list[str], split: bool, report: Report
) -> None:
    missing = np.isnan(values)
    rows = np.flatnonzero(missing.any(axis=1))
    if not len(rows):
        return
    first = f"{table.place(rows[0])}, column {names[missing[rows[0]].argmax()]!r}"
    if table.lines[rows[0]] in table.short:
        first += " (the line has too few fields)"
    if len(rows) == len(values):
        raise ValueError(
            f"every row has a missing value, first in {first}. Choose others with columns=[...]."
        )
    count = f"{len(rows):,} of {len(values):,} rows"
    if not split:
        raise ValueError(
            f"a value is missing in {first}; that affects {count}. Pass gaps='split' to split the "
            "record at missing values, or choose others with columns=[...]."
        )
    report.notes.append(f"Missing values split the record in {count}, first in {first}.")
