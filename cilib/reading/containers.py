"""List the arrays in NumPy, HDF5 and NetCDF files, and read WAV."""

import warnings
import zipfile
from collections import ChainMap
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np

from cilib.base.checks import Floats
from cilib.reading.arrays import Entry, as_table
from cilib.reading.choosing import choose
from cilib.reading.table import Options, Report, Table

_BLOCK = 4_000_000  # values read at once, so that Ctrl-C is heard


def read_npy(path: Path, options: Options, report: Report) -> Table:
    """Read a ``.npy`` file."""
    with path.open("rb") as file:
        return as_table([Entry(*_npy_header(file), partial(np.load, path))], options, report)


def read_npz(path: Path, options: Options, report: Report) -> Table:
    """Read a ``.npz`` file."""
    with zipfile.ZipFile(path) as archive, np.load(path, allow_pickle=False) as arrays:
        found = []
        for member in archive.namelist():
            if member.endswith(".npy"):
                with archive.open(member) as file:
                    found.append(
                        (member[:-4], Entry(*_npy_header(file), partial(arrays.get, member)))
                    )
        return choose(found, options, report)


def _npy_header(file: IO[bytes]) -> tuple[tuple[int, ...], np.dtype[Any]]:
    # Version 3 differs from 2 only in the encoding of field names, which come from the data.
    npy = np.lib.format
    old = npy.read_magic(file) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(file)
    return shape, dtype


def read_wav(path: Path, options: Options, report: Report) -> Table:
    """Read the samples as they are stored."""
    from scipy.io import wavfile

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            rate, samples = wavfile.read(path, mmap=True)
        except ValueError:  # 24 bits, or cut short
            rate, samples = wavfile.read(path)
    if any("EOF" in str(warning.message) for warning in caught):
        report.warnings.append("The file is shorter than its header says.")
    entry = Entry(
        samples.shape,
        samples.dtype,
        partial(np.array, samples),
        ("time", "channels")[: samples.ndim],
    )
    return replace(as_table([entry], options, report), rate=rate)


def read_netcdf(path: Path, options: Options, report: Report) -> Table:
    """Read NetCDF 3. NetCDF 4 is HDF5."""
    import netCDF4

    with netCDF4.Dataset(path) as file:
        file.set_auto_maskandscale(False)
        if sum(v.size * v.dtype.itemsize for v in file.variables.values()) > path.stat().st_size:
            raise EOFError("its variables need more bytes than it has")
        found = []
        for name, item in file.variables.items():
            attrs = {**file.__dict__, **item.__dict__}
            load = partial(_unpacked, item, attrs, netCDF4.default_fillvals[item.dtype.str[1:]])
            entry = Entry(item.shape, item.dtype, load, item.dimensions, attrs)
            if item.dtype.kind == "S":  # the last axis holds the letters
                entry = Entry(item.shape[:-1], item.dtype, partial(_strings, item))
            found.append((name, entry))
        return choose(found, options, report)


def _strings(letters: Any) -> list[bytes]:
    letters.set_auto_chartostring(False)
    return [b"".join(row) for row in np.atleast_2d(letters[:])]


def read_hdf5(path: Path, options: Options, report: Report) -> Table:
    """Read HDF5 or NetCDF 4. Links to other files are not followed."""
    import h5py

    seen = set()

    def walk(
        group: Any, prefix: str, above: list[Any], linked: bool
    ) -> Iterator[tuple[str, Entry]]:
        for name in group:
            link = group.get(name, getlink=True)
            item = None if isinstance(link, h5py.ExternalLink) else group.get(name)
            is_spare = linked or isinstance(link, h5py.SoftLink) or item in seen
            if not is_spare:
                seen.add(item)
            if isinstance(item, h5py.Group) and item not in above:
                yield from walk(item, f"{prefix}{name}/", [*above, item], is_spare)
            elif isinstance(item, h5py.Dataset) and item.shape is not None:
                is_spare |= "not a netCDF variable" in str(item.attrs.get("NAME"))
                yield prefix + name, describe(item, above)._replace(is_spare=is_spare)

    def describe(item: Any, above: list[Any]) -> Entry:
        if h5py.check_string_dtype(item.dtype):
            return Entry(item.shape, np.dtype(str), lambda: item[()])
        scales = [item] if item.is_scale else [axis[0] for axis in item.dims if len(axis)]
        dims = [scale.name.rpartition("/")[2] for scale in scales]
        dims = dims if len(dims) == item.ndim else [axis.label for axis in item.dims]
        unwritten = item.fillvalue if scales and item.dtype.kind in "iuf" else 0
        load = partial(_unpacked, item, item.attrs, unwritten)
        attrs = ChainMap(item.attrs, *(group.attrs for group in above[::-1]))
        return Entry(item.shape, item.dtype, load, tuple(dims), attrs)

    with h5py.File(path, "r") as file:
        return choose(walk(file, "", [file], False), options, report)


def _unpacked(item: Any, attrs: Mapping[str, Any], unwritten: Any) -> Floats:
    """Load a variable, with the CF conventions for missing values, scale and offset."""
    if item.dtype.names or not item.shape:
        return np.asarray(item[()])

    def numbers(name: str, *default: float) -> Any:
        return np.ravel(attrs.get(name, default)).astype(float)

    # The library's own fill value marks what was never written, unless a byte could mean it.
    fill = numbers("_FillValue", *([unwritten] if abs(float(unwritten)) > 255 else []))
    missing = np.append(fill, numbers("missing_value"))
    missing = missing.astype(item.dtype) if item.dtype.kind == "f" else missing
    is_unsigned = "true" in str(attrs.get("_Unsigned")).lower() and item.dtype.kind == "i"
    values, chunk = np.empty(item.shape), (getattr(item, "chunks", None) or (1,))[0]
    step = chunk * max(1, _BLOCK * len(values) // values.size // chunk)
    for start in range(0, len(values), step):
        raw = item[start : start + step]
        block = raw.view(raw.dtype.str.replace("i", "u")) if is_unsigned else raw
        values[start : start + step] = np.where(np.isin(raw, missing), np.nan, block)
    if "scale_factor" in attrs or "add_offset" in attrs:
        values *= numbers("scale_factor", 1)[0]
        values += numbers("add_offset", 0)[0]
    return values
