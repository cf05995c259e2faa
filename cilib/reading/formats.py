"""Tell a file's format from its content, and call its reader."""

import traceback
import zipfile
from collections.abc import Callable
from pathlib import Path

from cilib.reading.arrays import read_hdf5, read_mat, read_npy, read_npz
from cilib.reading.delimited import read_delimited
from cilib.reading.table import Options, Report, Table
from cilib.reading.workbook import read_workbook

Reader = Callable[[Path, Options, Report], Table]
_HDF5 = b"\x89HDF\r\n\x1a\n"
_REFUSED = {
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): (
        "a pickle, which is never loaded, since it can run code. Save it as .npy or .csv"
    ),
    (b"\xd0\xcf\x11\xe0",): "an old or encrypted Office file. Save it as plain .xlsx or .csv",
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ"): "compressed. Unpack it first",
    (b"PAR1",): "a Parquet file. Save it as .csv or .npy",
}
_APPLIES_TO: dict[str, tuple[Reader, ...]] = {
    "delimiter": (read_delimited,),
    "encoding": (read_delimited,),
    "decimal": (read_delimited, read_workbook),
    "header": (read_delimited, read_workbook),
    "key": (read_npz, read_mat, read_hdf5, read_workbook),
}


def read_table(path: Path, options: Options, report: Report) -> Table:
    """Read any supported file. Whatever goes wrong becomes a ``ValueError``."""
    try:
        read = _reader(path)
        table = read(path, options, report)
    except PermissionError:
        raise ValueError("permission to read it was denied.") from None
    except Exception as error:  # the libraries raise a dozen kinds of error for a damaged file
        *_, (frame, _) = traceback.walk_tb(error.__traceback__)
        if type(error) is ValueError and frame.f_globals["__name__"].startswith("cilib."):
            raise
        raise ValueError(
            f"it is damaged or cut short ({type(error).__name__}: {str(error)[:150]}). Save or "
            "copy it again."
        ) from error
    for name, readers in _APPLIES_TO.items():
        if (value := getattr(options, name)) is not None and read not in readers:
            report.warnings.append(f"{name}={value!r} has no effect on this kind of file.")
    return table


def _reader(path: Path) -> Reader:
    with path.open("rb") as file:
        start = file.read(520)
    if not start:
        raise ValueError("it is empty.")
    if start.startswith(b"\x93NUMPY"):
        return read_npy
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with zipfile.ZipFile(path) as archive:
            members = archive.namelist()
        if "[Content_Types].xml" in members:
            return read_workbook
        if any(member.endswith(".npy") for member in members):
            return read_npz
        raise ValueError("it is a zip archive, but neither .npz nor .xlsx. Unpack it first.")
    if _HDF5 in (start[:8], start[512:]):
        return read_hdf5
    is_version_4 = path.suffix.lower() == ".mat" and b"\0\0" in start[:4]
    if start[124:128] in (b"\0\x01IM", b"\x01\0MI") or is_version_4:
        return read_mat
    for marks, what in _REFUSED.items():
        if start.startswith(marks):
            raise ValueError(f"it is {what}.")
    return read_delimited
