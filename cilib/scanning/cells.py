"""What is computed for one cell: the checksum of its trajectory, and its summary."""

import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from typing import Any

import numpy as np

from cilib.analysis.pipeline import analyze
from cilib.analysis.settings import Settings
from cilib.reading.objects import as_recording
from cilib.scanning.store import CHECKSUM, Row

System = Callable[..., Any]


def analyze_cell(system: System, settings: Settings, cell: Row) -> Row:
    """Return a cell's checksum and summary, or as much as there is before an error."""
    row: Row = {}
    try:
        x = system(**cell)
        row[CHECKSUM] = _checksum(x, settings)
        return row | analyze(x, **asdict(settings)).summary()
    except (Exception, SystemExit) as error:
        return row | failure(error)


def regenerate_cell(system: System, settings: Settings, cell: Row) -> Row:
    """Return only a cell's checksum, or the system's error."""
    try:
        return {CHECKSUM: _checksum(system(**cell), settings)}
    except (Exception, SystemExit) as error:
        return failure(error)


def failure(error: BaseException) -> Row:
    """Record an error in a row."""
    return {"error": f"{type(error).__name__}: {error}"}


def error_type(row: Row) -> str:
    """Name the class of a row's error; empty if it has none."""
    return (row.get("error") or "").partition(":")[0]


def outcome(row: Row) -> int | str:
    """Say what the system did: the checksum of its trajectory, or else the class of its error."""
    return error_type(row) if row.get(CHECKSUM) is None else row[CHECKSUM]


def _checksum(x: Any, settings: Settings) -> int:
    """Sum an array of numbers as it is given, and any other object as it is read."""
    parts = x if isinstance(x, list | tuple) else [x]
    with suppress(Exception):  # a table with dates or labels, in any library's words
        if all(isinstance(part, list) or hasattr(part, "__array__") for part in parts):
            checksum = 0
            for part in parts:
                checksum = zlib.crc32(np.ascontiguousarray(part, np.float64).data, checksum)
            return checksum
    values = as_recording(x, gaps="split", axes=settings.axes).values
    return zlib.crc32(np.ascontiguousarray(values).data)
