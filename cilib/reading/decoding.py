"""Find the encoding of a text file, and count its lines."""

import codecs
import io
import re
from pathlib import Path

from cilib.base.checks import MAX_ROWS, MAX_VALUES
from cilib.reading.table import Report

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_BLOCK = 1 << 20
_MARGIN = 10_000  # lines of titles and comments
FALLBACK = "cp1252"


def survey(path: Path, encoding: str | None, report: Report) -> tuple[str, int]:
    """Return the file's encoding and about how many of its lines are not blank."""
    with path.open("rb") as file:
        start = file.read(4096)
    chosen = _codec(encoding) if encoding is not None else _marked(start)
    head = start.decode(chosen, errors="replace")
    if len(_CONTROL.findall(head)) > max(2, 0.05 * len(head)):
        raise ValueError(
            "it is not text, .npy, .npz, .mat or .xlsx. Save it as one of those; if it is text, "
            "name its encoding, as in encoding='utf-16'."
        )
    try:
        n_lines = _count_lines(path, chosen, "strict")
    except UnicodeError:
        if encoding is not None or chosen != "utf-8-sig":
            raise ValueError(
                f"it is not valid {encoding or chosen} text. Name its encoding, as in "
                "encoding='cp1252'."
            ) from None
        # Digits and separators are the same in every Windows code page: only names can differ.
        chosen = FALLBACK
        n_lines = _count_lines(path, chosen, "replace")
    report.notes.append(f"The file is text, read as {chosen.removesuffix('-sig')}.")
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
    size, n_lines = path.stat().st_size, 0
    with path.open("rb") as raw, io.TextIOWrapper(raw, encoding, errors) as file:
        while lines := file.readlines(_BLOCK):
            n_lines += len(lines) - lines.count("\n")
            scale = size / raw.tell()
            if n_lines > MAX_ROWS + _MARGIN or n_lines * scale > 2 * MAX_ROWS:
                raise ValueError(
                    f"it has about {round(n_lines * scale, -3):,.0f} rows, and the limit is "
                    f"{MAX_ROWS:,}. Take a part, or every k-th row."
                )
            if size > MAX_VALUES:
                n_values = scale * n_lines * len(re.findall(r"[^\s,;|]+", lines[-1]))
                if n_values > 2 * MAX_VALUES:
                    raise ValueError(
                        f"it has about {round(n_values, -6):,.0f} values, and the limit is "
                        f"{MAX_VALUES:,}. Take a part, or every k-th row."
                    )
    return n_lines
