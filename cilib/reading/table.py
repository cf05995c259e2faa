"""The table that every source is read into, its orientation and its size."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from cilib.base.checks import MAX_COLUMNS, MAX_VALUES, Floats, Ints, check_size

Mask = NDArray[np.bool_]
WIDE = 10  # a table with this many times more columns than rows is channels × time


@dataclass(frozen=True)
class Options:
    """What the caller said about the source. None means: find out."""

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: bool | None = None
    key: str | None = None
    transpose: bool | None = None
    axes: tuple[str, ...] = ()
    chooses_columns: bool = False
    in_memory: bool = False


@dataclass
class Report:
    """What was decided, and what is in doubt, as sentences."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Table:
    """Every cell of a source, before any column is chosen, and what the source says of them."""

    values: Floats  # (rows, columns), with NaN for a cell that is missing or is text
    lines: Ints  # where each row is in the source
    where: str = "row {} (counted from 0)"  # how a message names one of the lines
    names: list[str] | None = None
    text: dict[int, dict[int, str]] = field(default_factory=dict)  # by column, then by row
    trials: Ints | None = None  # the trial of each row; None until the rows are known to be time
    blank: frozenset[int] = frozenset()  # lines that may be either layout or a missing value
    empty: frozenset[int] = frozenset()  # lines that hold separators only
    short: frozenset[int] = frozenset()  # lines with too few fields, whose numbers are missing
    left_out: dict[int, str] = field(default_factory=dict)  # why a column is no channel
    clocks: dict[str, Floats] = field(default_factory=dict)  # times that are not among the cells
    units: dict[str, str] = field(default_factory=dict)
    periods: dict[str, float] = field(default_factory=dict)
    rate: float | None = None  # in Hz
    marks_gaps: bool = False  # whether NaN is the source's own mark for a gap

    def place(self, row: int) -> str:
        """Name the place of a row in the source."""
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
        values, lines = self.values[~dropped], self.lines[~dropped]
        trials = None if self.trials is None else self.trials[~dropped]
        return replace(self, values=values, lines=lines, text=text, trials=trials)

    def with_columns(self, kept: list[int]) -> "Table":
        """Return the table with only these columns, in this order."""
        text = {new: self.text[old] for new, old in enumerate(kept) if old in self.text}
        names = self.names and [self.names[j] for j in kept]
        return replace(self, values=self.values[:, kept], names=names, text=text)


def stacked(tables: list[Table]) -> Table:
    """Put tables with the same columns below each other."""
    text: dict[int, dict[int, str]] = {}
    start = 0
    for table in tables:
        for j, cells in table.text.items():
            text.setdefault(j, {}).update({start + row: cell for row, cell in cells.items()})
        start += len(table.lines)
    clocks = [name for name in tables[0].clocks if all(name in t.clocks for t in tables)]
    return replace(
        tables[0],
        values=np.concatenate([table.values for table in tables]),
        lines=np.concatenate([table.lines for table in tables]),
        text=text,
        blank=frozenset(line for table in tables for line in table.blank),
        empty=frozenset(line for table in tables for line in table.empty),
        short=frozenset(line for table in tables for line in table.short),
        left_out={j: why for table in tables for j, why in table.left_out.items()},
        clocks={name: np.concatenate([t.clocks[name] for t in tables]) for name in clocks},
    )


def of_trials(blocks: list[Floats], report: Report) -> Table:
    """Make a table of arrays of trials × time × channels."""
    lengths = [block.shape[1] for block in blocks for _ in block]
    parts = [block.reshape(-1, block.shape[2]) for block in blocks]
    values = np.concatenate(parts) if len(parts) > 1 else parts[0]
    table = Table(values, np.arange(len(values)), trials=np.arange(len(lengths)).repeat(lengths))
    if len(lengths) == 1:
        return table
    steps = " to ".join(f"{n:,}" for n in sorted({min(lengths), max(lengths)}))
    report.notes.append(
        f"The data were taken as {len(lengths):,} trials of {steps} time steps and "
        + ("one channel." if values.shape[1] == 1 else f"{values.shape[1]:,} channels.")
    )
    return replace(table, where="row {} (counted from 0, through all trials)")


def check_extent(n_rows: int, n_columns: int, options: Options) -> None:
    """Refuse a source that will be past the limits once it is oriented and its columns chosen."""
    if options.transpose or (options.transpose is None and n_columns >= WIDE * n_rows):
        n_rows, n_columns = n_columns, n_rows
    if n_columns > MAX_COLUMNS and n_rows * n_columns <= MAX_VALUES:
        # A few columns may yet be left out as time, index or text.
        if not options.chooses_columns and n_columns > MAX_COLUMNS + 10:
            raise too_wide(n_rows, n_columns)
        n_columns = MAX_COLUMNS
    check_size(n_rows, n_columns)


def too_wide(n_rows: int, n_columns: int) -> ValueError:
    """Return the error for too many channels."""
    turn = ", or pass transpose=True if each row is a channel" if n_rows <= MAX_COLUMNS else ""
    return ValueError(
        f"it has {n_columns:,} channels, and the limit is {MAX_COLUMNS:,}. Choose some with "
        f"columns=[...]{turn}."
    )


def orient(table: Table, options: Options, report: Report) -> Table:
    """Return the table with a row for each time step."""
    if table.trials is not None:
        return table
    (n_rows, n_columns), transpose = table.values.shape, options.transpose
    check_extent(n_rows, n_columns, options)
    shape = f"{n_rows:,} rows and {n_columns:,} columns"
    if len(options.axes) > 2:
        raise ValueError(f"axes names three axes, but this is a table of {shape}. Leave it out.")
    if transpose is None and n_columns > n_rows and not options.in_memory:
        if table.names and not all(name.isdigit() for name in table.names[1:]):
            report.warnings.append(
                f"The table has only {shape}. If each row is a channel, pass transpose=True."
            )
        elif n_columns >= WIDE * n_rows:
            transpose = True
        elif n_columns <= MAX_COLUMNS + 10 or not options.chooses_columns:
            raise ValueError(
                f"it has {shape}, so time may run either way. Pass transpose=True if each row is "
                "a channel, or transpose=False if each row is a time step."
            )
    if transpose:
        table = _transposed(table.without(table.among(table.blank | table.empty)))
    if "trials" in options.axes:
        return of_trials([table.values.T[:, :, None]], report)
    if transpose:
        report.notes.append(
            f"Transposed: the data were taken as {table.values.shape[1]:,} channels × "
            f"{len(table.values):,} time steps."
        )
    return replace(table, trials=np.zeros(len(table.lines), np.int64))


def _transposed(table: Table) -> Table:
    labels = table.text.get(0, {})
    first = int(bool(labels) and np.isnan(table.values[:, 0]).all())
    first = first or int(table.names is not None and table.names[0] == "")
    text: dict[int, dict[int, str]] = {}
    for column, cells in table.text.items():
        for row, cell in cells.items() if column >= first else ():
            text.setdefault(row, {})[column - first] = cell
    values = table.values[:, first:].T
    names = [labels.get(row, "") for row in range(values.shape[1])] if first and labels else None
    where = "time step {} (counted from 0)"
    return Table(values, np.arange(len(values)), where, names, text, rate=table.rate)


def listing(items: Iterable[object], most: int = 5) -> str:
    """Join the first few items with commas."""
    shown = [str(item) for item in islice(items, most + 1)]
    return ", ".join(shown[:most]) + (", …" if len(shown) > most else "")


def quoted(text: str) -> str:
    """Quote the start of a text from a file, on one line."""
    return repr(text if len(text) <= 40 else text[:40] + "…")
