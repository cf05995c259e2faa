"""The scan store: a JSON Lines file, with a header and then a line for each finished cell."""

import itertools
import json
import os
import shutil
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, BinaryIO

import pandas as pd
import portalocker

from cilib import __version__
from cilib.analysis.result import SUMMARY_TYPES
from cilib.analysis.settings import Settings
from cilib.scanning.version import ANALYSIS_VERSION

FORMAT = "cilib-scan"
FORMAT_VERSION = 2

Row = dict[str, Any]

CHECKSUM, FINGERPRINT = "trajectory_checksum", "system_fingerprint"
_RESULTS = SUMMARY_TYPES | {"error": str}
# Grids had these names before the summary did, so the result gives way to such a parameter.
_GIVING_WAY = ("n_states", "window", "n_state_switches", "kind", "determinism")
RESERVED = (*(name for name in _RESULTS if name not in _GIVING_WAY), CHECKSUM, FINGERPRINT)
_MAKER = ("format_version", "cilib_version", "analysis_version")
_REMEDY = "Nothing was changed. Give another path as store, or delete this one to start again."


class StoreError(ValueError):
    """A store cannot be used, and has been left as it was."""

    def __init__(self, path: object, problem: str, remedy: str = _REMEDY) -> None:
        super().__init__(f"the store {str(path)!r} {problem}. {remedy}")

    def __reduce__(self) -> tuple[type, tuple]:
        return ValueError, self.args


@dataclass
class Store:
    """An open, locked store, with the ``rows`` that it held when opened, the latest last.

    If another version of the analysis made it, those rows are ``outdated`` instead, and ``file``
    and ``rows`` belong to its successor.
    """

    file: BinaryIO
    columns: list[str]
    rows: list[Row]
    whole: int  # the length in bytes without a torn last line
    outdated: list[Row] = field(default_factory=list)
    may_be_torn: bool = True

    def append(self, row: Row) -> None:
        """Save one cell, first cutting off any torn line."""
        self.write_line([row.get(column) for column in self.columns])

    def write_line(self, content: object) -> None:
        """Write one line of JSON through to the operating system."""
        line = encode(content).encode(errors="backslashreplace") + b"\n"
        if self.may_be_torn:
            self.file.truncate(self.whole)
            self.may_be_torn = False
        self.file.write(line)
        self.file.flush()
        self.whole += len(line)


def encode(content: object) -> str:
    """Write strict, compact JSON, in which floats keep every bit."""
    return json.dumps(content, separators=(",", ":"), allow_nan=False, ensure_ascii=False)


def cell_key(cell: Row, parameters: list[str]) -> str:
    """Identify a cell as it reads back from a store, where 2 and 2.0 are one value."""
    try:
        return repr(json.loads(encode([cell[name] for name in parameters]), parse_float=_number))
    except (TypeError, ValueError):
        raise ValueError(
            f"the cell {cell!r} cannot be stored: give finite numbers, strings or lists of them."
        ) from None


def result_column(name: str, parameters: list[str]) -> str:
    """Name the column of a result, such that it hides no parameter."""
    return result_column(f"result_{name}", parameters) if name in parameters else name


@contextmanager
def open_store(
    path: str | os.PathLike, system: str, parameters: list[str], settings: Settings
) -> Iterator[Store]:
    """Lock a store, and create it or check that it was made by the same scan.

    An outdated store is not written to. New rows go to ``<path>.new``, which takes its place once
    it has every cell. The old file is then kept as ``<path>.old``.
    """
    path = Path(path).expanduser()
    results = [result_column(name, parameters) for name in _RESULTS]
    header = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "cilib_version": __version__,
        "analysis_version": ANALYSIS_VERSION,
        "system": system,
        "parameters": parameters,
        "settings": asdict(settings),
        "columns": [*parameters, *results, CHECKSUM, FINGERPRINT],
    }
    with ExitStack() as files:
        old, is_current = _begin(files.enter_context(_locked(path)), header, path)
        if is_current:
            yield old
            return
        path = path.resolve()
        successor = path.with_name(f"{path.name}.new")
        new, is_current = _begin(files.enter_context(_locked(successor)), header, successor)
        if not is_current:  # begun by yet another version
            _keep_copy(successor, path)
            new.file.truncate(0)
            new, _ = _begin(new.file, header, successor)
        new.outdated = old.rows
        try:
            yield new
        finally:
            new.file.seek(0)
            _, rows, _ = _parse(new.file.read(), successor)
            done = {cell_key(row, parameters) for row in rows}
            os.fsync(new.file.fileno())
            if os.name == "nt":  # where an open file cannot be moved
                files.close()
            if not rows:
                successor.unlink()
            elif all(cell_key(row, parameters) in done for row in old.rows):
                _keep_copy(path, path)
                shutil.copymode(path, successor)
                successor.replace(path)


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
        A store of an earlier release has that release's results and columns.

    See Also
    --------
    scan : Writes a store, resumes it, and brings an outdated one up to date.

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
    table = table[[name for name in table if name in header["columns"]]]
    table.attrs = header
    return table


def as_table(rows: list[Row], parameters: list[str]) -> pd.DataFrame:
    """Put cells in a table. An undefined number is NaN, and a failed cell passes nothing."""
    results = {result_column(name, parameters): kind for name, kind in _RESULTS.items()}
    table = pd.DataFrame(rows, columns=[*parameters, *results])
    for name, kind in results.items():
        if kind is bool:
            table[name] = table[name].eq(True)
        elif kind is str:
            table[name] = pd.Series([row.get(name) for row in rows], dtype=object)
        else:
            table[name] = table[name].astype(float if table[name].isna().any() else kind)
    return table


@contextmanager
def _locked(path: Path) -> Iterator[BinaryIO]:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("a+b")
    except OSError as error:
        raise StoreError(path, f"cannot be opened ({error.strerror})", "Check the path.") from None
    in_use = StoreError(path, "is in use by another scan", "Wait for that to end.")
    with file:
        try:
            portalocker.lock(file, portalocker.LOCK_EX | portalocker.LOCK_NB)
        except portalocker.AlreadyLocked:
            raise in_use from None
        except (portalocker.LockException, OSError) as error:
            warnings.warn(
                f"the store {str(path)!r} cannot be locked on this file system "
                f"({error.__cause__ or error}). The scan goes on: run no other on it meanwhile.",
                stacklevel=2,
            )
        if not os.path.samestat(os.fstat(file.fileno()), path.stat()):  # just replaced
            raise in_use
        yield file


def _begin(file: BinaryIO, header: dict[str, Any], path: Path) -> tuple[Store, bool]:
    """Read a store or start it, and say whether this version of the analysis made it."""
    file.seek(0)
    content = file.read()
    opening = encode({"format": FORMAT})[:-1].encode()
    if b"\n" not in content and opening.startswith(content[: len(opening)]):
        store = Store(file, header["columns"], [], 0)  # new, or torn in its header
        store.write_line(header)
        return store, True
    found, rows, whole = _parse(content, path)
    _check_same_scan(found, header, path)
    is_current = all(found.get(key) == header[key] for key in _MAKER)
    return Store(file, found["columns"], rows, whole), is_current


def _keep_copy(source: Path, store: Path) -> None:
    """Copy a file to the first free name of ``<store>.old``, ``<store>.old2``, …"""
    endings = itertools.chain(["old"], (f"old{n}" for n in itertools.count(2)))
    names = (store.with_name(f"{store.name}.{ending}") for ending in endings)
    with next(name for name in names if not name.exists()).open("xb") as copy:
        copy.write(source.read_bytes())
        copy.flush()
        os.fsync(copy.fileno())


def _number(text: str) -> float:
    value = float(text)
    return int(value) if value.is_integer() else value


def _sort_key(value: Any) -> tuple[bool, Any]:
    return (False, value) if isinstance(value, int | float) else (True, str(value))


def _parse(content: bytes, path: object) -> tuple[dict[str, Any], list[Row], int]:
    first, *lines = content.split(b"\n")
    header = _decode(first)
    if not (isinstance(header, dict) and header.get("format") == FORMAT and lines):
        raise StoreError(path, "is not a cilib scan store")
    if header.get("format_version") not in range(1, FORMAT_VERSION + 1):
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
    if header["format_version"] > 1:  # a cell's last line replaces its earlier ones
        latest: dict[str, Row] = {}
        for row in reversed(rows):
            latest.setdefault(cell_key(row, header["parameters"]), row)
        rows = list(latest.values())[::-1]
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
