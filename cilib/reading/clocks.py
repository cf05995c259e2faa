"""Recognise columns of time, and find their step, their unit and where they jump."""

import re
import warnings
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from cilib.base.checks import Floats, Ints
from cilib.reading.table import Mask, Report, Table, listing

RATE = re.compile(r"(?i:fs|fsample|sfreq|srate|sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?))")
_UNIT = r"(?i:[fpnuµμm]?s|m?secs?|(?:milli)?seconds?|min(?:utes?)?|h|hours?|days?|years?)"
_SHORT_UNITS = {
    "sec": "s",
    "msec": "ms",
    "millisec": "ms",
    "min": "min",
    "hour": "h",
    "day": "days",
}
_SUFFIX = rf"([ _/]?[(\[].*|[ _/.](?:{_UNIT}|(?i:no|number|index|id)))?"
_TIME = re.compile(
    r"(t|(?i:(elapsed[ _])?times?|time ?stamps?|datetime|date|elapsed|zeit|temps|tiempo|czas|"
    rf"seconds|secs?)){_SUFFIX}"
)
_INDEX = re.compile(
    rf"(?i:(time[ _]?)?steps?|iter|iteration|frame|samples?|index|idx|row|unnamed: \d+){_SUFFIX}"
)
_DATE = re.compile(r"\d{1,4}([-./ ])(\d\d?|[A-Za-z]{3,9})\1\d{1,4}\b|[A-Z][a-z]+ \d\d?,? \d{4}")


def has_time_name(name: str) -> bool:
    """Tell whether a name is one that time and index columns usually have."""
    return bool(_TIME.fullmatch(name) or _INDEX.fullmatch(name))


def steps(values: Floats, trial: Ints) -> tuple[Floats, Ints]:
    """Return the changes from row to row within trials, and the row that each arrives at."""
    rows = np.flatnonzero(np.isfinite(values))
    same_trial = np.diff(trial[rows]) == 0
    with np.errstate(over="ignore"):
        return (np.diff(values[rows]) / np.diff(rows))[same_trial], rows[1:][same_trial]


def directions(values: Floats) -> tuple[Any, Any]:
    """Count how often each column rises and falls, at 200 places with no common period."""
    rows = (np.arange(200) * 0.6180339887 % 1 * (len(values) - 1)).astype(int)
    before, after = values[rows], values[np.minimum(rows + 1, len(values) - 1)]
    return (after > before).sum(axis=0), (after < before).sum(axis=0)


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


def unwrapped(name: str, values: Floats) -> Floats | None:
    """Return a counter that wraps round as one that runs on, or None for any other column."""
    if len(values) < 20 or not (np.abs(values) < 2**53).all() or (values % 1).any():
        return None
    change = np.diff(values)
    step, wraps = np.median(change), change < 0
    if step <= 0 or not wraps.any() or np.mean(change == step) < 0.8:
        return None
    sizes = step - change[wraps]
    size = int(sizes.max())
    # A count that starts again with each trial looks the same, so two signs are needed.
    signs = [
        size & (size - 1) == 0,
        size in (2**8, 2**16, 2**32),
        values[0] > values.min() or (len(sizes) > 1 and values[-1] < values.max()),
        not has_time_name(name),
        bool(re.search("(?i)count|packet|seq", name)),
    ]
    if sum(signs) < 2 + bool(_TIME.fullmatch(name)) or np.mean(sizes == size) < 0.5:
        return None
    return values + size * np.concatenate([[0], np.cumsum(wraps)])


def in_seconds(times: Any) -> Floats:
    """Convert dates or durations to seconds from the earliest."""
    series = pd.Series(times)
    return (series - series.min()).dt.total_seconds().to_numpy(np.float64, copy=True)


def as_seconds(cells: dict[int, str], n_rows: int) -> Floats | None:
    """Convert a column of dates or times of day, or return None if it is anything else."""
    texts, readings = list(cells.values()), []
    if re.fullmatch(r"\d+:\d\d:\d\d(\.\d+)?", texts[0]):
        readings.append(in_seconds(pd.to_timedelta(texts, errors="coerce")))
        known = np.isfinite(readings[0])
        readings[0][known] = np.unwrap(readings[0][known], period=86_400)
    elif re.match(r"\d{4}-\d\d-\d\d", texts[0]):
        readings.append(
            in_seconds(pd.to_datetime(texts, format="ISO8601", errors="coerce", utc=True))
        )
    elif _DATE.match(texts[0]):
        for form, errors in ((None, "raise"), ("mixed", "coerce")):  # the second is slow
            for dayfirst in (False, True) if not readings else ():
                with suppress(ValueError), warnings.catch_warnings(action="ignore"):
                    dates = pd.to_datetime(texts, errors, dayfirst, utc=True, format=form)
                    readings.append(in_seconds(dates))
    if not readings:
        return None
    seconds = np.full(n_rows, np.nan)
    # The wrong order of day and month takes a longer way through the calendar.
    seconds[list(cells)] = min(readings, key=lambda times: np.nansum(np.abs(np.diff(times))))
    return seconds


def find_jumps(values: Floats, trial: Ints) -> Ints | None:
    """Return the rows that do not follow at the usual step, or None if there is no usual step."""
    change, rows = steps(values, trial)
    if not len(change):
        return rows
    step = np.median(change)
    jumps = rows[np.abs(change - step) > 0.55 * abs(step)]
    return jumps if step and len(jumps) <= max(1, 0.1 * len(change)) else None


def sampling(table: Table, clocks: dict[str, Floats], trial: Ints) -> tuple[float | None, str]:
    """Return the time between rows and its unit. A count of rows or steps is no time."""
    found = [(1 / table.rate, "s")] if table.rate else []
    for name, values in clocks.items():
        unit, (change, rows) = _unit(name, table.units.get(name, "")), steps(values, trial)
        is_time = unit or _TIME.fullmatch(re.split("[./]", name)[-1]) or (change % 1).any()
        if is_time and len(change) and (jumps := find_jumps(values, trial)) is not None:
            step = abs(change[~np.isin(rows, jumps)].mean())
            found.append((float(f"{step:.9g}"), unit))
    return max(found, key=lambda pair: bool(pair[1]), default=(None, ""))


def _unit(name: str, stated: str) -> str:
    """Find the unit of time in what the source states, or else in the column's name."""
    if match := re.match(rf"[(\[]?({_UNIT})\b", stated) or re.search(
        rf"(?:^(?=[sS]ec)|[ _/.(\[])({_UNIT})[)\]]?$", name
    ):
        unit = match[1].lower()
        return next((short for long, short in _SHORT_UNITS.items() if unit.startswith(long)), unit)
    return ""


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
    all_jumps = {name: find_jumps(values, trial) for name, values in clocks.items()}
    has_even_clock = any(jumps is not None for jumps in all_jumps.values())
    for name, jumps in all_jumps.items():
        change, _ = steps(clocks[name], trial)
        if (
            jumps is None
            and has_even_clock
            and ("elapsed" in name.lower() or not np.median(change))
        ):
            continue  # the wall clock of a simulation, or a date beside the time of day
        if len(absent := np.flatnonzero(np.isnan(clocks[name]) & complete)):
            report.warnings.append(
                f"Column {name!r}, which is not analysed, has no value in {table.place(absent[0])}."
            )
        if (change < 0).sum() > (change > 0).sum():
            report.warnings.append(f"Column {name!r} runs backwards. The rows were not reordered.")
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
                    "there. If a column tells trials apart, so does trials=NAME."
                )
    return found
