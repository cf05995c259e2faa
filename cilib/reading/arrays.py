"""Read NumPy and MATLAB arrays. Shapes and types are checked before any data are loaded."""

import math
import warnings
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from cilib.reading.table import Options, Report, Table, check_extent, listing

_MATLAB_NUMBERS = ("double", "single", "logical", "int", "uint")


class Entry(NamedTuple):
    """An array that has not been loaded yet."""

    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    load: Callable[[], Any]


def read_npy(path: Path, options: Options, report: Report) -> Table:
    """Read a ``.npy`` file."""
    with path.open("rb") as file:
        entry = Entry(*_npy_header(file), partial(np.load, path, allow_pickle=False))
    report.notes.append(f"The file is a NumPy array of shape {entry.shape}.")
    return _as_table(entry, options, report)


def read_npz(path: Path, options: Options, report: Report) -> Table:
    """Read a ``.npz`` file."""
    with zipfile.ZipFile(path) as archive, np.load(path, allow_pickle=False) as arrays:
        entries = {}
        for member in archive.namelist():
            if member.endswith(".npy"):
                with archive.open(member) as file:
                    entries[member[:-4]] = Entry(*_npy_header(file), partial(arrays.get, member))
        return _choose(entries, "a NumPy archive", options, report)


def read_mat(path: Path, options: Options, report: Report) -> Table:
    """Read a MATLAB file older than version 7.3."""
    from scipy.io import loadmat, whosmat

    def load(name: str, simplify: bool = False) -> Any:
        file.seek(0)
        return loadmat(file, variable_names=[name], simplify_cells=simplify)[name]

    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        entries = {}
        for name, shape, kind in whosmat(file):
            if kind == "struct" and math.prod(shape) == 1:
                entries.update(_fields(name, load(name, simplify=True)))
            else:
                dtype = np.dtype(float if kind.startswith(_MATLAB_NUMBERS) else object)
                entries[name] = Entry(shape, dtype, partial(load, name))
        return _choose(entries, "a MATLAB file", options, report)


def read_hdf5(path: Path, options: Options, report: Report) -> Table:
    """Read a MATLAB 7.3 file, which is HDF5 with the axes reversed, or plain HDF5."""
    import h5py

    entries: dict[str, Entry] = {}

    def visit(name: str, item: Any) -> None:
        if not isinstance(item, h5py.Dataset) or name.startswith("#") or item.shape is None:
            return
        if not from_matlab:
            entries[name] = Entry(item.shape, item.dtype, lambda: item[()])
            return
        kind = item.attrs.get("MATLAB_class", "double")
        kind = kind.decode() if isinstance(kind, bytes) else str(kind)
        dtype = np.dtype(complex) if item.dtype.names == ("real", "imag") else item.dtype
        is_sparse = "MATLAB_sparse" in item.parent.attrs
        if not kind.startswith(_MATLAB_NUMBERS) or is_sparse or "MATLAB_empty" in item.attrs:
            dtype = np.dtype(object)
        entries[name.replace("/", ".")] = Entry(item.shape[::-1], dtype, lambda: item[()].T)

    with path.open("rb") as raw:
        from_matlab = raw.read(6) == b"MATLAB"
    with h5py.File(path, "r") as file:
        file.visititems(visit)
        what = "a MATLAB 7.3 file" if from_matlab else "an HDF5 file"
        return _choose(entries, what, options, report)


def _npy_header(file: IO[bytes]) -> tuple[tuple[int, ...], np.dtype[Any]]:
    npy = np.lib.format
    old = npy.read_magic(file) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(file)
    return shape, dtype


def _fields(name: str, value: Any) -> dict[str, Entry]:
    """List the arrays in a MATLAB struct, under dotted names."""
    if isinstance(value, dict):
        parts = [_fields(f"{name}.{field}", inner) for field, inner in value.items()]
        return {key: entry for part in parts for key, entry in part.items()}
    if not isinstance(value, np.ndarray):
        return {}
    return {name: Entry(value.shape, value.dtype, lambda: value)}


def _choose(entries: dict[str, Entry], what: str, options: Options, report: Report) -> Table:
    """Take the array named by ``key``, or the only one, or vectors of one length as columns."""
    described = listing((f"{name!r} {entry.shape}" for name, entry in entries.items()), 20)
    if options.key is not None:
        names = [options.key] if options.key in entries else options.key.split(",")
        names = [name if name in entries else name.strip() for name in names]
        if not all(name in entries for name in names):
            raise ValueError(f"key={options.key!r} is none of its arrays: {described}.")
    else:
        names = [
            name
            for name, (shape, dtype, _) in entries.items()
            if math.prod(shape) > 1 and (dtype.kind in "biufc" or dtype.names)
        ]
    if not names:
        raise ValueError(
            f"it holds no array of numbers (it has: {described or 'nothing'}). Objects, cells and "
            "pickles are never loaded: save a plain numeric array."
        )
    chosen = [entries[name] for name in names]
    report.notes.append(f"The file is {what}; {listing(map(repr, names), 20)} was read from it.")
    if len(chosen) == 1:
        return _as_table(chosen[0], options, report)

    sizes = {math.prod(entry.shape) for entry in chosen}
    if len(sizes) > 1 or any(math.prod(e.shape) not in e.shape or e.dtype.names for e in chosen):
        largest = max(names, key=lambda name: math.prod(entries[name].shape))
        raise ValueError(
            f"it holds several arrays: {described}. Choose one, as in key={largest!r}, or vectors "
            "of one length, as in key='x,y'."
        )
    check_extent(sizes.pop(), len(chosen), options)
    report.notes.append("These vectors have one length, so each was taken as a column.")
    values = np.column_stack([_floats(entry).ravel() for entry in chosen])
    return Table(values, np.arange(len(values)), names=names)


def _floats(entry: Entry) -> Any:
    """Load real numbers. MATLAB's list of variables does not tell which ones are complex."""
    array = entry.load() if entry.dtype.kind in "biuf" else np.empty(0, entry.dtype)
    if array.dtype.kind == "c":
        raise ValueError(
            "it holds complex numbers. Save the real and imaginary parts as separate columns."
        )
    if array.dtype.kind not in "biuf":
        raise ValueError(
            f"the array has type {array.dtype}, not numbers. Objects, cells and pickles are never "
            "loaded: save a plain numeric array."
        )
    return array.astype(np.float64, copy=False)


def _as_table(entry: Entry, options: Options, report: Report) -> Table:
    shape = entry.shape
    if entry.dtype.hasobject:
        _floats(entry)
    if not 1 <= len(shape) <= 3 or 0 in shape:
        raise ValueError(
            f"the array has shape {shape}. Save time × channels, or trials × time × channels."
        )
    if entry.dtype.names:
        return _records(entry, options)
    if len(shape) == 3:
        return _trials(entry, options, report)
    check_extent(shape[0], math.prod(shape[1:]), options)
    return Table(_floats(entry).reshape(shape[0], -1), np.arange(shape[0]))


def _records(entry: Entry, options: Options) -> Table:
    """Take each field of a structured array as a column."""
    names = list(entry.dtype.names or ())
    if math.prod(entry.shape) not in entry.shape or any(entry.dtype[n].shape for n in names):
        raise ValueError("its records are nested. Save a plain array of time × channels.")
    check_extent(math.prod(entry.shape), len(names), options)
    records = entry.load().ravel()
    values, text = np.full((len(records), len(names)), np.nan), {}
    for j, name in enumerate(names):
        if records[name].dtype.kind in "SUM":
            text[j] = dict(enumerate(map(str, records[name].tolist())))
        else:
            values[:, j] = _floats(Entry(entry.shape, entry.dtype[name], records[name].copy))
    return Table(values, np.arange(len(values)), names=names, text=text)


def _trials(entry: Entry, options: Options, report: Report) -> Table:
    """Stack the trials of a 3-D array."""
    n_trials, n_steps, n_channels = entry.shape
    if options.transpose is None and n_steps < max(entry.shape):
        raise ValueError(
            f"the array has shape {entry.shape}, and its middle axis is not the longest. Pass "
            "transpose=False for trials × time × channels, or transpose=True for trials × "
            "channels × time. Save any other order as one of those."
        )
    if options.transpose:
        n_steps, n_channels = n_channels, n_steps
    upright = Options(transpose=False, chooses_columns=options.chooses_columns)
    check_extent(n_trials * n_steps, n_channels, upright)
    array = _floats(entry).swapaxes(1, 2) if options.transpose else _floats(entry)
    report.notes.append(
        f"The array was taken as {n_trials:,} trials of {n_steps:,} time steps and "
        f"{n_channels:,} channels."
    )
    rows = np.arange(n_trials * n_steps)
    where = "row {} (counted from 0, through all trials)"
    return Table(array.reshape(-1, n_channels), rows, where, trials=rows // n_steps)
