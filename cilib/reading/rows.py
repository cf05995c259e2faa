"""Turn the rows of a text file or a sheet into a table, a block at a time."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from cilib.base.checks import Floats
from cilib.reading.cells import counts, is_number, is_word, parse_rows
from cilib.reading.headings import trimmed
from cilib.reading.layout import Layout, Row
from cilib.reading.table import Report, Table, listing, quoted

_BLOCK = 20_000  # cells
_TOP = 50  # rows that may have settings beside them


def collect(
    rows: Iterable[Row],
    layout: Layout,
    decimal: str,
    where: str,
    report: Report,
    keeps_blanks: bool,
) -> Table:
    """Convert the rows of one table. ``keeps_blanks`` says that a blank line may be a gap."""
    width = layout.width
    blocks: list[Floats] = []
    lines: list[int] = []
    pending: list[list[str]] = []
    text: dict[int, dict[int, str]] = {}
    blank, empty, short, beside = [], [], [], []
    for line, cells, _ in _without_prose(rows, layout, where, report):
        if len(cells) != width or not cells[0].strip():
            if not cells:
                blank.append(line)
                if not keeps_blanks:
                    continue
            elif not "".join(cells).strip():
                empty.append(line)
            elif len(cells) < layout.least_width:
                # Which field was lost is unknown, so no number on the line can be placed.
                short.append(line)
                cells = ["" if is_number(cell) else cell for cell in cells]
            elif len(lines) < _TOP and any(map(is_word, cells[width:])):
                beside.append(line)
            elif "".join(cells[width:]).strip()[:1] not in ("", "#"):
                raise ValueError(
                    f"{where.format(line)} has {len(cells)} fields where the others have {width}: "
                    f"{quoted(' | '.join(cells))}. Correct it."
                )
            cells = (cells + [""] * width)[:width]
        pending.append(cells)
        lines.append(line)
        if len(pending) * width >= _BLOCK and len(pending) >= 20:
            blocks.append(parse_rows(pending, decimal, text, len(lines) - len(pending)))
            pending = []
    if pending:
        blocks.append(parse_rows(pending, decimal, text, len(lines) - len(pending)))
    if len(lines) <= len(empty) + (len(blank) if keeps_blanks else 0):
        raise ValueError("it has no rows of numbers.")
    if beside:
        report.notes.append(f"Skipped text beside the table: {where.format(listing(beside))}.")

    names = layout.names and layout.names + [""] * (width - len(layout.names))
    table = Table(np.concatenate(blocks), np.array(lines), where, names, text)
    table = replace(table, blank=frozenset(blank), empty=frozenset(empty), short=frozenset(short))
    table = _without_margins(table, layout)
    table.units.update(zip(names or (), layout.units, strict=False))
    return _without_padding(table, blank, report)


def _without_prose(
    rows: Iterable[Row], layout: Layout, where: str, report: Report
) -> Iterator[Row]:
    """Yield the rows of data, without the comments and sentences among and after them."""
    held: list[Row] = []  # from a row of text on, until it is known whether the data go on
    comments: list[Row] = []
    first, last = (layout.numeric or [0])[0], (layout.numeric or [0])[-1]
    inside, started = [], bool(layout.first_line)
    for row in rows:
        line, cells, comment = row
        if line < layout.first_line or (comment and not started):
            continue
        is_plain = len(cells) > last and cells[first][-1:].isdigit() and cells[last][-1:].isdigit()
        is_total = layout.is_dated and is_plain and cells[0][:1].isalpha()
        if comment or is_total or ((held or not is_plain) and _is_prose(cells, layout, held)):
            (comments if comment else held).append(row)
            continue
        for earlier in held:  # text in the form of a row is a damaged row
            if layout.width > 1 and first < len(earlier.cells) != layout.width:
                inside.append(earlier)
            else:
                yield earlier
        if cells and (held or comments or not started):
            inside += comments
            held, comments, started = [], [], True
        yield row

    if inside:
        places = where.format(listing(sorted(row.line for row in inside)))
        sentence = f"Skipped comments or text among the data: {places}."
        if any(row.cells or re.search(r"\d", row.comment) for row in inside):
            report.warnings.append(f"{sentence} The rows around them count as consecutive.")
        else:
            report.notes.append(sentence)
    if after := [row for row in held if re.search(r"\w", "".join(row.cells))]:
        cells = trimmed(after[0].cells)
        is_sentence = 2 * sum(map(is_number, cells)) < len(cells) == len(set(cells))
        may_be_data = layout.least_width <= len(cells) <= layout.width and not is_sentence
        (report.warnings if may_be_data else report.notes).append(
            f"Skipped the text after the table, from {where.format(after[0].line)} on "
            f"({quoted(' '.join(cells))})."
        )


def _is_prose(cells: list[str], layout: Layout, held: list[Row]) -> bool:
    """Tell text from a row of data. After text, only a sound row resumes the data."""
    own = [cells[j] for j in layout.numeric[:8] if j < len(cells)]
    words, n_numbers = set(filter(is_word, own)), sum(map(counts, own))
    if not n_numbers:
        is_lone_word = len(trimmed(cells)) == 1 and is_word(cells[0]) and not cells[0][0].isdigit()
        return bool(held or words) or is_lone_word
    if not held:
        has_label = any(word.endswith((":", "=")) for word in words)
        is_long = bool(words) and len(cells) > layout.width
        return len(words) > n_numbers or own[0] in words or has_label or is_long
    # A label comes back in the next row, where a line such as "Mean, 0.5" does not.
    is_label = words == {own[0]} and own[0] in held[-1].cells
    is_whole = layout.least_width <= len(cells) and len(trimmed(cells)) <= layout.width
    return not is_whole or (bool(words) and not is_label)


def _without_margins(table: Table, layout: Layout) -> Table:
    """Drop unnamed empty columns at the sides, and mark the settings beside the first rows."""
    used = np.asarray(~np.isnan(table.values).all(axis=0))
    used[list(table.text)] = True
    used[[j for j, name in enumerate(table.names or ()) if name] + layout.numeric] = True
    left, right = int(used.argmax()), len(used) - int(used[::-1].argmax())
    if right - left < len(used):
        table = table.with_columns(list(range(left, right)))
    if len(table.values) > 2 * _TOP:
        ends = np.flatnonzero(np.isnan(table.values[_TOP:]).all(axis=0)).tolist()
        ends = [j for j in ends if max(table.text.get(j, [0])) < _TOP]
        if any(j in table.text or is_number((table.names or [""] * len(used))[j]) for j in ends):
            table.left_out.update(dict.fromkeys(ends, "it holds settings beside the table"))
    return table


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
