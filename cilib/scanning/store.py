"""The scan store: a JSON Lines file, with a header and then a line for each finished cell."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, BinaryIO

import pandas as pd
import portalocker

from cilib import __version__
from cilib.analysis.result import SUMMARY_TYPES
from cilib.analysis.settings import Settings

FORMAT = "cilib-scan"
FORMAT_VERSION = 1

Row = dict[str, Any]

_RESULTS = SUMMARY_TYPES | {"error": str}
_PROVENANCE = ["trajectory_checksum", "system_fingerprint"]
RESERVED = (*_RESULTS, *_PROVENANCE)
_REMEDY = "Nothing was changed. Give another path as store, or delete this one to start again."


class StoreError(ValueError):
    """A store cannot be used, and has been left as it was."""

    def __init__(self, path: object, problem: str, remedy: str = _REMEDY) -> None:
        super().__init__(f"the store {str(path)!r} {problem}. {remedy}")

    def __reduce__(self) -> tuple[type, tuple]:
        return ValueError, self.args


@dataclass
class Store:
    """An open, locked store, with the ``rows`` that it held when opened."""

    file: BinaryIO
    columns: list[str]
    rows: list[Row]
    whole: int  # the length in bytes without a torn last line

    def append(self, row: Row) -> None:
        """Save one cell, first cutting off any torn line."""
        self.write_line([row.get(column) for column in self.columns])

    def write_line(self, content: object) -> None:
        """Write one line of JSON through to the operating system."""
        line = encode(content).encode() + b"\n"
        self.file.truncate(self.whole)
        self.file.write(line)
        self.file.flush()
        self.whole += len(line)


def encode(content: object) -> str:
    """Write strict, compact JSON, in which floats keep every bit."""
    return json.dumps(content, separators=(",", ":"), allow_nan=False, ensure_ascii=False)


@contextmanager
def open_store(
    path: str | os.PathLike, system: str, parameters: list[str], settings: Settings
) -> Iterator[Store]:
    """Lock a store, and create it or check that it was made by the same scan."""
    path = Path(path).expanduser()
    header = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "cilib_version": __version__,
        "system": system,
        "parameters": parameters,
        "settings": asdict(settings),
        "columns": [*parameters, *RESERVED],
    }
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("a+b")
    except OSError as error:
        raise StoreError(path, f"cannot be opened ({error.strerror})", "Check the path.") from None
    with file:
        try:
            portalocker.lock(file, portalocker.LOCK_EX | portalocker.LOCK_NB)
        except portalocker.LockException:
            raise StoreError(path, "is in use by another scan", "Wait for that to end.") from None
        file.seek(0)
        content = file.read()
        opening = encode({"format": FORMAT})[:-1].encode()
        if b"\n" not in content and opening.startswith(content[: len(opening)]):
            store = Store(file, [*parameters, *RESERVED], [], 0)  # new, or torn in its header
            store.write_line(header)
        else:
            found, rows, whole = _parse(content, path)
            _check_same_scan(found, header, path)
            store = Store(file, found["columns"], rows, whole)
        yield store


def load_scan(path: str | os.PathLike) -> pd.DataFrame:
    """Read the cells that a store holds so far, without computing or changing anything.

    Parameters
    ----------
    path
        A file written by :func:`~cilib.scan`.

    Returns
    -------
    pandas.DataFrame
        As from :func:`~cilib.scan`, sorted by its parameters. ``attrs`` holds the header.

    Examples
    --------
    >>> import cilib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = cilib.scan(cilib.gcm, {"epsilon": [0.27]}, n_jobs=1, store=f"{folder}/s.jsonl")
    ...     load_scan(f"{folder}/s.jsonl")["n_ruins"].tolist()
    [1]
    """
    try:
        header, rows, _ = _parse(Path(path).expanduser().read_bytes(), path)
    except OSError as error:
        raise StoreError(path, f"cannot be read ({error.strerror})", "Check the path.") from None
    parameters = header["parameters"]
    rows.sort(key=lambda row: [_sort_key(row[name]) for name in parameters])
    table = as_table(rows, parameters)
    table.attrs = header
    return table


def as_table(rows: list[Row], parameters: list[str]) -> pd.DataFrame:
    """Put cells in a table. An undefined number is NaN, and a failed cell passes nothing."""
    table = pd.DataFrame(rows, columns=[*parameters, *_RESULTS])
    for name, kind in _RESULTS.items():
        if kind is bool:
            table[name] = table[name].eq(True)
        elif kind is str:
            table[name] = pd.Series([row.get(name) for row in rows], dtype=object)
        else:
            table[name] = table[name].astype(float if table[name].isna().any() else kind)
    return table


def _sort_key(value: Any) -> tuple[bool, Any]:
    return (False, value) if isinstance(value, int | float) else (True, str(value))


def _parse(content: bytes, path: object) -> tuple[dict[str, Any], list[Row], int]:
    first, *lines = content.split(b"\n")
    header = _decode(first)
    if not (isinstance(header, dict) and header.get("format") == FORMAT and lines):
        raise StoreError(path, "is not a cilib scan store")
    if header.get("format_version") != FORMAT_VERSION:
        problem = f"has format version {header.get('format_version')!r}, unknown to this release"
        raise StoreError(path, problem, "Upgrade cilib.")
    if not header.keys() >= {"system", "parameters", "settings", "columns"}:
        raise StoreError(path, "has a damaged header")
    rows, whole = [], len(first) + 1
    for number, line in enumerate(lines[:-1], start=2):  # what follows the last newline is torn
        values = _decode(line)
        if isinstance(values, list) and len(values) == len(header["columns"]):
            rows.append(dict(zip(header["columns"], values, strict=True)))
        elif number == len(lines) and not lines[-1]:
            break
        elif line.strip():
            raise StoreError(path, f"is damaged in line {number}", "Delete that line to resume.")
        whole += len(line) + 1
    return header, rows, whole


def _decode(line: bytes) -> Any:
    try:
        return json.loads(line)
    except ValueError:
        return None


def _check_same_scan(found: dict[str, Any], wanted: dict[str, Any], path: Path) -> None:
    def identity(header: dict[str, Any]) -> dict[str, Any]:
        settings = json.loads(encode(asdict(Settings()) | header["settings"]))
        return {"system": header["system"], "parameters": sorted(header["parameters"]), **settings}

    old, new = identity(found), identity(wanted)
    for key in old:
        if old[key] != new.get(key):
            raise StoreError(path, f"was made with {key}={old[key]!r}, not {new.get(key)!r}")
