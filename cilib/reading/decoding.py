"""Unpack a text file, find its encoding, and count its lines."""

import bz2
import codecs
import gzip
import io
import lzma
import re
from pathlib import Path
from typing import IO, Any

from cilib.base.checks import MAX_ROWS, MAX_VALUES
from cilib.reading.table import Report

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_PACKED: dict[bytes, Any] = {b"\x1f\x8b": gzip, rb"BZh\d1AY": bz2, b"\xfd7zXZ": lzma}
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_BLOCK = 1 << 20
_MARGIN = 10_000  # lines of titles and comments
FALLBACK = "cp1252"


def unpacked(raw: io.BufferedReader) -> IO[bytes]:
    """Return the content of an open file, whether or not it is compressed."""
    return next(
        (kind.open(raw) for mark, kind in _PACKED.items() if re.match(mark, raw.peek(8))), raw
    )


def survey(path: Path, encoding: str | None, report: Report) -> tuple[str, int]:
    """Return the file's encoding and about how many of its lines are not blank."""
    with path.open("rb") as raw, unpacked(raw) as file:
        start = file.read(4096)
    chosen = _codec(encoding) if encoding is not None else _marked(start)
    head = start.decode(chosen, errors="replace")
    if len(_CONTROL.findall(head)) > max(2, 0.05 * len(head)):
        raise ValueError(
            "it is not text, nor in another format that can be read. Save it as .csv or .npy."
            if file is raw
            else "it is compressed, and not text. Unpack it first."
        )
    try:
        n_lines = _count_lines(path, chosen, "strict")
    except UnicodeError:
        if encoding is not None or chosen != "utf-8-sig":
            raise ValueError(
                f"it is not valid {encoding or chosen} text. Name another encoding, or none."
            ) from None
        # Digits and separators are the same in every Windows code page: only names can differ.
        chosen = FALLBACK
        n_lines = _count_lines(path, chosen, "replace")
    report.notes[-1] = f"The file is text, read as {chosen.removesuffix('-sig')}."
    return chosen, n_lines


def _codec(encoding: str) -> str:
    try:
        name = codecs.lookup(io.TextIOWrapper(io.BytesIO(), encoding).encoding).name
    except (LookupError, TypeError, ValueError):
        raise ValueError(
            f"encoding={encoding!r} is not known. Give one such as encoding='cp1252'."
        ) from None
    return "utf-8-sig" if name == "utf-8" else name


def _marked(start: bytes) -> str:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    # Without a mark, UTF-16 shows in the zero byte that goes with every digit.
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > 0.4 * len(start) and min(even, odd) < 0.02 * len(start):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8-sig"


def _count_lines(path: Path, encoding: str, errors: str) -> int:
    """Count, and stop as soon as the file is seen to be past the limits."""
    size, n_lines, n_filled, n_values, unbroken = path.stat().st_size, 0, 0, 0.0, 0
    with path.open("rb") as raw, io.TextIOWrapper(unpacked(raw), encoding, errors) as file:
        while block := file.read(_BLOCK):
            n_lines += block.count("\n")
            n_filled += len(re.findall("\n(?!\n)", block))
            end = block[-5000:]
            n_values += len(re.findall(r"[^\s,;|]+", end)) * len(block) / len(end)
            unbroken = 0 if "\n" in block else unbroken + len(block)
            scale = size / raw.tell()
            if n_filled > MAX_ROWS + _MARGIN or max(n_filled * scale, n_lines / 2) > 2 * MAX_ROWS:
                count, things, limit = n_lines * scale, "rows", MAX_ROWS
            elif n_values * scale > 2 * MAX_VALUES:
                count, things, limit = n_values * scale, "values", MAX_VALUES
            elif unbroken > 30 * MAX_ROWS:
                count, things, limit = unbroken, "characters in a line", 30 * MAX_ROWS
            else:
                continue
            raise ValueError(
                f"it has about {round(count, -3):,.0f} {things}, and the limit is {limit:,}. Take "
                "a part, or every k-th row."
            )
    return n_filled
