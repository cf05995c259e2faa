"""Turn the rows of a text file or a sheet into a table, a block at a time."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from cilib.reading.cells import is_number, parse_rows
from cilib.reading.layout import Layout
from cilib.reading.table import Report, Table, listing, quoted

_BLOCK = 20_000  # cells


def collect(
    rows: Iterable[tuple[int, list[str]]],
    layout: Layout,
    decimal: str,
    where: str,
    report: Report,
    blank_may_be_missing: bool,
) -> Table:
    """Convert (line, cells) pairs. A blank line has no cells."""
    width = layout.width
    blocks, lines = [], []
    pending: list[list[str]] = []
    text: dict[int, dict[int, str]] = {}
    blank, empty, short = [], [], []
    for line, cells in rows:
        if line < layout.first_line:
            continue
        if len(cells) != width or not cells[0].strip():
            if not cells:
                blank.append(line)
                if not blank_may_be_missing:
                    continue
            elif not "".join(cells).strip():
                empty.append(line)
            elif len(cells) < layout.least_width:
                # Which field was lost is unknown, so no number on the line can be placed.
                short.append(line)
                cells = ["" if is_number(cell) else cell for cell in cells]
            elif "".join(cells[width:]).strip()[:1] not in ("", "#"):
                raise ValueError(
                    f"{where.format(line)} has {len(cells)} fields where the others have {width}: "
                    f"{quoted(' | '.join(cells))}. Correct it, or name the right separator, as in "
                    "delimiter=';'."
                )
            cells = (cells + [""] * width)[:width]
        pending.append(cells)
        lines.append(line)
        if len(pending) * width >= _BLOCK and len(pending) >= 20:
            blocks.append(parse_rows(pending, decimal, text, len(lines) - len(pending)))
            pending = []
    if pending:
        blocks.append(parse_rows(pending, decimal, text, len(lines) - len(pending)))

    values = np.concatenate(blocks)
    names = layout.names and layout.names + [""] * (width - len(layout.names))
    # Trailing separators, and a table that does not start in column A, leave unnamed empty columns.
    used = np.asarray(~np.isnan(values).all(axis=0))
    used[list(text)] = True
    used[[j for j, name in enumerate(names or ()) if name] + layout.numeric] = True
    left, right = int(used.argmax()), width - int(used[::-1].argmax())
    table = Table(
        values[:, left:right],
        np.array(lines),
        where,
        names and names[left:right],
        {column - left: cells for column, cells in text.items()},
        blank=frozenset(blank),
        empty=frozenset(empty),
        short=frozenset(short),
    )
    return _without_padding(table, blank, report)


def _without_padding(table: Table, blank: list[int], report: Report) -> Table:
    """Drop the blank rows that cannot be missing values: at the ends, or between all rows."""
    is_blank = table.among(table.blank)
    filled = np.flatnonzero(~is_blank & ~table.among(table.empty))
    rows = np.arange(len(is_blank))
    padding = (rows > filled[-1]) | (is_blank & (rows < filled[0]))
    if len(filled) > 3 and all(b - a > 1 for a, b in pairwise(filled)):
        padding |= is_blank
    if trailing := [line for line in sorted(table.empty) if line > table.lines[filled[-1]]]:
        report.notes.append(
            f"Skipped empty rows below the data: {table.where.format(listing(trailing))}."
        )
    first, last = table.lines[filled[[0, -1]]]
    kept = set(table.lines[is_blank & ~padding].tolist())
    if skipped := [line for line in blank if first < line < last and line not in kept]:
        report.notes.append(f"Skipped blank rows: {table.where.format(listing(skipped))}.")
    return table.without(padding) if padding.any() else table
