"""The table that every format is read into, its orientation and its size."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from cilib.base.checks import MAX_COLUMNS, MAX_VALUES, Floats, Ints, check_size

Mask = NDArray[np.bool_]
WIDE = 10
"""A table with this many times more columns than rows is channels × time."""


@dataclass(frozen=True)
class Options:
    """What the caller said about the file. None means: find out."""

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: bool | None = None
    key: str | None = None
    transpose: bool | None = None
    chooses_columns: bool = False


@dataclass
class Report:
    """What was decided, and what is in doubt, as sentences."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Table:
    """Every cell of a file, before any column is chosen."""

    values: Floats
    """Shape (rows, columns), with NaN for a cell that is missing or is text."""
    lines: Ints
    """Where each row is in the file."""
    where: str = "row {} (counted from 0)"
    """How a message names one of ``lines``."""
    names: list[str] | None = None
    text: dict[int, dict[int, str]] = field(default_factory=dict)
    """The cells that are text, by column and then by row."""
    trials: Ints | None = None
    """The trial of each row, where the file's shape gives it."""
    blank: frozenset[int] = frozenset()
    """The ``lines`` that are blank, where that may be either layout or a missing value."""
    empty: frozenset[int] = frozenset()
    """The ``lines`` that hold separators only."""
    short: frozenset[int] = frozenset()
    """The ``lines`` with too few fields. All their numbers count as missing."""

    def place(self, row: int) -> str:
        """Name the place of a row in the file."""
        return self.where.format(self.lines[row])

    def among(self, lines: frozenset[int]) -> Mask:
        """Mark the rows that are on one of ``lines``."""
        return np.isin(self.lines, list(lines))

    def without(self, dropped: Mask) -> "Table":
        """Return the table without the marked rows."""
        moved = np.cumsum(~dropped) - 1
        text = {
            column: {int(moved[row]): cell for row, cell in cells.items()}
            for column, cells in self.text.items()
        }
        return replace(self, values=self.values[~dropped], lines=self.lines[~dropped], text=text)


def check_extent(n_rows: int, n_columns: int, options: Options) -> None:
    """Refuse a file that will be past the limits once it is oriented and its columns chosen."""
    if options.transpose or (options.transpose is None and n_columns >= WIDE * n_rows):
        n_rows, n_columns = n_columns, n_rows
    if n_columns > MAX_COLUMNS and n_rows * n_columns <= MAX_VALUES:
        # A few columns may yet be left out as time, index or text.
        if not options.chooses_columns and n_columns > MAX_COLUMNS + 10:
            raise too_wide(n_columns)
        n_columns = MAX_COLUMNS
    check_size(n_rows, n_columns)


def too_wide(n_columns: int) -> ValueError:
    """Return the error for too many channels."""
    return ValueError(
        f"it has {n_columns:,} channels, and the limit is {MAX_COLUMNS:,}. Choose some with "
        "columns=[...], or pass transpose=True if each row is a channel."
    )


def orient(table: Table, transpose: bool | None, report: Report) -> Table:
    """Return the table with a row for each time step."""
    n_rows, n_columns = table.values.shape
    if transpose is None and n_columns > n_rows:
        shape = f"{n_rows:,} rows and {n_columns:,} columns"
        if table.names and not all(name.isdigit() for name in table.names[1:]):
            report.warnings.append(
                f"The table has only {shape}. If each row is a channel, pass transpose=True."
            )
        elif n_columns >= WIDE * n_rows:
            transpose = True
        else:
            raise ValueError(
                f"it has {shape}, so time may run either way. Pass transpose=True if each row is "
                "a channel, or transpose=False if each row is a time step."
            )
    if not transpose:
        return table

    table = table.without(table.among(table.blank | table.empty))
    labels = table.text.get(0, {})
    first = int(bool(labels) and np.isnan(table.values[:, 0]).all())
    first = first or int(table.names is not None and table.names[0] == "")
    text: dict[int, dict[int, str]] = {}
    for column, cells in table.text.items():
        for row, cell in cells.items() if column >= first else ():
            text.setdefault(row, {})[column - first] = cell
    values = table.values[:, first:].T
    report.notes.append(
        f"Transposed: the file was taken as {values.shape[1]:,} channels × {len(values):,} time "
        "steps. transpose=False keeps it as it is."
    )
    names = [labels.get(row, "") for row in range(values.shape[1])] if first and labels else None
    return Table(values, np.arange(len(values)), "time step {} (counted from 0)", names, text)


def listing(items: Iterable[object], most: int = 5) -> str:
    """Join the first few items with commas."""
    shown = [str(item) for item in islice(items, most + 1)]
    return ", ".join(shown[:most]) + (", …" if len(shown) > most else "")


def quoted(text: str) -> str:
    """Quote the start of a text from a file, on one line."""
    return repr(text if len(text) <= 40 else text[:40] + "…")
