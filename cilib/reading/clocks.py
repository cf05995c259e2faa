"""Recognise columns of time, and find where time jumps."""

import re

import numpy as np
import pandas as pd

from cilib.base.checks import Floats, Ints
from cilib.reading.table import Mask, Report, Table, listing

_TIME_NAME = re.compile(
    r"(t|(?i:time|times|time ?stamps?|time[ _]?steps?|datetime|date|elapsed|zeit|temps|tiempo|czas|"
    r"seconds|secs?|steps?|iter|iteration|frame|samples?|index|idx|row|unnamed: \d+))"
    r"([ _/]?[(\[].*|[ _/.](?i:[mnuµ]?s|sec|seconds|min|h|no|number|index|id))?"
)


def has_time_name(name: str) -> bool:
    """Tell whether a name is one that time and index columns usually have."""
    return bool(_TIME_NAME.fullmatch(name))


def steps(values: Floats, trial: Ints) -> tuple[Floats, Ints]:
    """Return the changes from row to row within trials, and the row that each arrives at."""
    rows = np.flatnonzero(np.isfinite(values))
    same_trial = np.diff(trial[rows]) == 0
    with np.errstate(over="ignore"):
        return (np.diff(values[rows]) / np.diff(rows))[same_trial], rows[1:][same_trial]


def why_time(name: str, values: Floats, trial: Ints) -> str | None:
    """Say why a column is time or an index, or return None if it may be a signal."""
    change, rows = steps(values, trial)
    rising, falling = int((change > 0).sum()), int((change < 0).sum())
    if not rising + falling or min(rising, falling) > max(1, 0.1 * (rising + falling)):
        return None
    if has_time_name(name) and (len(change) > 3 or not min(rising, falling)):
        return "it is time or an index, by its name and its order"
    if len(change) < 2 or falling >= rising or not np.isfinite(change).all():
        return None
    # An angle that turns steadily also falls back, but not to exactly its first value.
    if (values[rows[change < 0]] != values[np.isfinite(values)][0]).any():
        return None
    with np.errstate(all="ignore"):
        step = np.median(change)
        rounding = 4 * np.spacing(np.abs(values[rows]).max())
        exact = np.mean(np.abs(change - step) <= 1e-6 * step + rounding) >= 0.8
        # Rounded times have uneven steps, but never stray from a straight line.
        rounded = len(change) >= 50 and change.min() > 0
        rounded = rounded and np.ptp(np.cumsum(change - change.mean())) < 0.9 * step
    if step > rounding and (exact or rounded):
        return "it rises in equal steps, like time or an index"
    return None


def as_seconds(cells: dict[int, str], n_rows: int) -> Floats | None:
    """Convert a column of ISO dates and times, or return None if it is anything else."""
    if not re.match(r"\d{4}-\d\d-\d\d", next(iter(cells.values()))):
        return None
    times = pd.to_datetime(list(cells.values()), format="ISO8601", errors="coerce", utc=True)
    seconds = np.full(n_rows, np.nan)
    seconds[list(cells)] = (times - times[0]).total_seconds()
    return seconds


def find_jumps(values: Floats, trial: Ints) -> Ints | None:
    """Return the rows that do not follow at the usual step, or None if there is no usual step."""
    change, rows = steps(values, trial)
    if not len(change):
        return rows
    step = np.median(change)
    jumps = rows[np.abs(change - step) > 0.55 * abs(step)]
    return jumps if step and len(jumps) <= max(1, 0.1 * len(change)) else None


def check_clocks(
    table: Table,
    clocks: dict[str, Floats],
    trial: Ints,
    complete: Mask,
    split: bool,
    report: Report,
) -> Ints:
    """Warn about uneven time, and return the rows before which the record is to be split."""
    found = np.empty(0, np.int64)
    for name, values in clocks.items():
        if len(absent := np.flatnonzero(np.isnan(values) & complete)):
            report.warnings.append(
                f"Column {name!r}, which is not analysed, has no value in {table.place(absent[0])}."
            )
        change, _ = steps(values, trial)
        if (change < 0).sum() > (change > 0).sum():
            report.warnings.append(f"Column {name!r} runs backwards. The rows were not reordered.")
        jumps = find_jumps(values, trial)
        if jumps is None:
            report.warnings.append(
                f"Column {name!r} has uneven steps, and the analysis treats the rows as evenly "
                "spaced in time. Resample the record if that matters."
            )
        elif len(jumps):
            places = table.where.format(listing(table.lines[jumps]))
            sentence = f"Column {name!r} jumps or starts again at {places}."
            if split:
                report.notes.append(f"{sentence} The record was split there.")
                found = np.union1d(found, jumps)
            else:
                report.warnings.append(
                    f"{sentence} The rows were joined as they are: gaps='split' splits the record "
                    "there, and trials=NAME splits it by a column."
                )
    return found
