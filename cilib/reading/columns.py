"""Name the columns, and choose those that are channels."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import islice
from numbers import Integral

import numpy as np

from cilib.base.checks import Floats, Ints
from cilib.reading.cells import is_number, resembles_number
from cilib.reading.clocks import as_seconds, directions, has_time_name, steps, unwrapped, why_time
from cilib.reading.table import Options, Report, Table, listing, quoted

_ALL_EVEN = "it rises in equal steps"
_ABOUT_THE_RUN = re.compile(r"(?i)\b[fpnuµ]s/day|time[ _]remaining")


def column_names(table: Table, report: Report) -> list[str]:
    """Return a distinct name for each column: x1, x2, … where the file gives none."""
    names: dict[str, None] = {}
    for j, given in enumerate(table.names or [""] * table.values.shape[1]):
        name = stem = _tidy(given) or ("index" if _is_index(table, j) else f"x{j + 1}")
        copy = 1
        while name in names:
            copy += 1
            name = f"{stem}.{copy}"
        if copy > 1:
            report.notes.append(f"The name {stem!r} is repeated, so column {j} is {name!r}.")
        names[name] = None
    return list(names)


def _tidy(name: str) -> str:
    return unicodedata.normalize("NFC", " ".join(name.split()))


def locate(option: str, wanted: object, names: list[str]) -> int:
    """Return the position of a column given by name or by position."""
    if isinstance(wanted, Integral) and not isinstance(wanted, bool):
        if 0 <= int(wanted) < len(names):
            return int(wanted)
    elif isinstance(wanted, str):
        name = _tidy(wanted)
        if name in names:
            return names.index(name)
        alike = [j for j, other in enumerate(names) if other.casefold() == name.casefold()]
        if len(alike) == 1:
            return alike[0]
    raise ValueError(
        f"{option}={wanted!r} is none of its {len(names):,} columns: "
        f"{listing(map(repr, names), 40)}."
    )


def requested(columns: object, names: list[str]) -> list[int]:
    """Return the positions of the columns that the caller asked for, in that order."""
    if isinstance(columns, str):
        columns = [columns] if columns in names else columns.split(",")
    items = list(columns) if isinstance(columns, Iterable) else [columns]
    chosen = [locate("columns", item, names) for item in items]
    if not chosen or len(set(chosen)) < len(chosen):
        raise ValueError(f"columns={items!r} is not allowed: give one or more columns, each once.")
    return chosen


def trial_numbers(table: Table, j: int, name: str, report: Report) -> Ints:
    """Number the runs of rows that share a value in column ``j``."""
    labels = table.values[:, j].astype(object)
    unlabelled = np.isnan(table.values[:, j])
    for row, cell in table.text.get(j, {}).items():
        labels[row], unlabelled[row] = unicodedata.normalize("NFC", cell), False
    # A row with nothing in it is a gap, whichever trial it is in.
    if len(lost := np.flatnonzero(unlabelled & ~np.isnan(table.values).all(axis=1))):
        raise ValueError(f"trials={name!r} has no value in {table.place(lost[0])}. Fill it in.")
    rows = np.flatnonzero(~unlabelled)
    starts = np.zeros(len(labels), np.int64)
    starts[rows[1:]] = labels[rows[1:]] != labels[rows[:-1]]
    n_runs = int(starts.sum()) + 1
    if n_runs > len(rows) / 2:
        raise ValueError(
            f"trials={name!r} changes in most rows. Name the column that identifies the trials, "
            "and sort the rows by trial, then by time."
        )
    if len(set(labels[rows])) < n_runs:
        report.warnings.append(
            f"Some values of {name!r} come back later in the file. Each run of rows was taken as "
            "a trial of its own."
        )
    report.notes.append(f"Column {name!r} divides the rows into {n_runs:,} trials.")
    return np.cumsum(starts)


def classify(
    table: Table, names: list[str], trial: Ints, options: Options
) -> tuple[dict[int, str], dict[str, Floats]]:
    """Return why each column that is no channel is not, and the columns that tell the time."""
    reasons = dict(table.left_out)
    clocks = {name: v for name, v in table.clocks.items() if why_time("time", v, trial)}
    wanders = (np.minimum(*directions(table.values)) > 50) & (len(trial) > 1000)
    for j, name in enumerate(names):
        if j not in reasons and _ABOUT_THE_RUN.search(name):
            reasons[j] = "it tells how fast a program ran, by its name"
        if j in reasons or (wanders[j] and j not in table.text and not _is_index(table, j)):
            continue  # most signals need no closer look
        values, cells = np.ascontiguousarray(table.values[:, j]), table.text.get(j, {})
        present = values[~np.isnan(values)]
        if kind := _kind_of_text(cells, present):
            seconds = as_seconds(cells, len(values))
            reasons[j] = f"it holds {kind if seconds is None else 'dates'}"
            if seconds is not None and why_time("time", seconds, trial):
                clocks[name], table.units[name] = seconds, "s"
        elif cells and not len(present):
            continue  # numbers in a form that is not read: check_cells refuses them
        elif not len(present):
            reasons[j] = "it is empty"
        elif _is_index(table, j):
            reasons[j] = "it is an index: the first column, without a name"
            if why_time("index", values, trial):
                clocks[name] = values
        elif len(present) > max(1, len(values) / 2) and present.min() == present.max():
            if not options.in_memory:  # there it may be a fixed point, and is the caller's choice
                reasons[j] = f"it is constant ({present[0]:g})"
        elif not trial.any() and (count := unwrapped(name, values)) is not None:
            reasons[j], clocks[name] = f"{_ALL_EVEN} and wraps round, like a counter", count
        elif reason := why_time(name, values, trial):
            reasons[j], clocks[name] = reason, values
    if len(reasons) == len(names):  # a ramp with no signal beside it is the signal
        for j in [j for j, reason in reasons.items() if reason.startswith(_ALL_EVEN)]:
            del reasons[j], clocks[names[j]]
    return dict(sorted(reasons.items())), clocks


def check_cells(table: Table, j: int, name: str) -> None:
    """Refuse text and infinite values in a column of numbers."""
    mend = "Correct it, or empty it and pass gaps='split'" + or_choose(table)
    if cells := table.text.get(j):
        row, cell = min(cells.items())
        remedy = mend
        if is_number(cell):
            remedy = (
                "Its decimal mark is not the one in use. Save all numbers with one mark and no "
                "thousands separators; the option decimal= names that mark."
            )
        elif resembles_number(cell) and cell.rstrip(")").endswith(("i", "j")):
            remedy = "Save the real and imaginary parts of complex numbers as separate columns."
        elif row == 0 and not table.names:
            remedy += " If it is a column name, pass header=True."
        raise ValueError(
            f"{table.place(row)}, column {name!r} holds the text {quoted(cell)} where a number "
            f"should be. {remedy}"
        )
    if len(rows := np.flatnonzero(np.isinf(table.values[:, j]))):
        raise ValueError(f"{table.place(rows[0])}, column {name!r} holds an infinite value. {mend}")


def or_choose(table: Table) -> str:
    """End a remedy with the choice of other columns, if there are any."""
    return ", or choose others with columns=[...]." if table.values.shape[1] > 1 else "."


def choose_channels(
    table: Table, names: list[str], reasons: dict[int, str], trial: Ints, report: Report
) -> list[int]:
    """Return the columns without a reason to be left out, and warn about doubtful ones."""
    chosen = [j for j in range(len(names)) if j not in reasons]
    for j, name in enumerate(names):
        values = table.values[:, j]
        if j in table.left_out or _ABOUT_THE_RUN.search(name):
            continue
        if reasons.get(j, "").startswith("it holds"):
            if "labels" not in reasons[j] and len(rows := np.flatnonzero(np.isfinite(values))):
                report.warnings.append(
                    f"Column {name!r} was left out as text, but it also holds numbers, first in "
                    f"{table.place(rows[0])}."
                )
        elif j in reasons and not (_is_index(table, j) or "trials" in reasons[j]):
            check_cells(table, j, name)
            if reasons[j] == "it is empty":
                report.warnings.append(f"Column {name!r} has no values and was left out.")
        elif j not in reasons and len(chosen) > 1 and _may_be_time(name, values, trial):
            report.warnings.append(
                f"Column {name!r} may be time, but its steps are uneven, so it was kept as a "
                "channel. To leave it out, name the channels with columns=[...]."
            )
    if not chosen:
        why = listing(f"{names[j]!r} ({reason})" for j, reason in reasons.items())
        raise ValueError(f"no column is left to analyse: {why}. Keep some with columns=[...].")
    return chosen


def _may_be_time(name: str, values: Floats, trial: Ints) -> bool:
    if has_time_name(name):
        return True
    if (np.diff(values[:10]) < 0).any():
        return False
    change, _ = steps(values, trial)
    return len(change) >= 10 and bool((change >= 0).all() and np.mean(change > 0) > 0.5)


def _is_index(table: Table, j: int) -> bool:
    return j == 0 and table.names is not None and len(table.names) > 1 and not table.names[0]


def _kind_of_text(cells: dict[int, str], numbers: Floats) -> str | None:
    """Say what a column with text holds, or return None for numbers with some bad cells."""
    some = list(islice(cells.values(), 200))
    if len(cells) > len(numbers):
        if 2 * sum(cell.endswith("%") for cell in some) > len(some):
            return "percentages"
        if 2 * sum(is_number(cell) or resembles_number(cell) for cell in some) < len(some):
            return "text"
    # Labels such as "10 mg", or the stages W, 1, 2, 3, are few and come back often.
    if len(cells) >= max(20, len(numbers) / 20) and not (numbers % 1).any():
        n_labels = len(set(cells.values())) + len(np.unique(numbers))
        if n_labels <= min(20, len(cells) / 5) and not any(map(is_number, some)):
            return "labels"
    return None
