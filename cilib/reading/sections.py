"""Find the table among the rows of a text file or a sheet, and join its parts after restarts."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, groupby
from typing import NamedTuple

import numpy as np

from cilib.base.checks import MAX_ROWS
from cilib.reading.cells import find_decimal, is_number, is_word
from cilib.reading.clocks import has_time_name
from cilib.reading.headings import stated_periods, stated_rate, trimmed
from cilib.reading.layout import Row, find_layout
from cilib.reading.rows import collect
from cilib.reading.table import Options, Report, Table, check_extent, listing, stacked

_STARTS_NUMBER = re.compile(r"\s*[-+−.(]*\d")
_FIRST_OF_NUMBER = frozenset("-0123456789")
_SAMPLE = 30_000  # cells
_SOME = 20  # rows


class _Section(NamedTuple):
    table: Table
    numeric: list[int]
    report: Report


class _Headers:
    """Count the rows that begin a new section: lines of words, after lines with numbers."""

    def __init__(self) -> None:
        self.count, self.n_data, self.width = 0, 0, 0
        self.previous: list[str] = []
        self.known: set[str] = set()

    def __call__(self, row: Row) -> int:
        cells = row.cells or re.findall(r'[^\s,;"#%!]+', row.comment)
        if self.n_data > 3 and len(row.cells) == self.width and cells[0][:1] in _FIRST_OF_NUMBER:
            self.previous = cells
            return self.count
        if any(map(_STARTS_NUMBER.match, cells)):
            if row.cells and (self.n_data or any(map(is_number, cells))):
                self.n_data, self.width = self.n_data + 1, len(cells)
        elif words := set(filter(is_word, cells)):
            if self.n_data and self._is_header(row, cells, words):
                self.count, self.n_data = self.count + 1, 0
            if not self.n_data:
                self.known |= words
        self.previous = row.cells if len(trimmed(row.cells)) > 1 or self.width == 1 else []
        return self.count

    def _is_header(self, row: Row, cells: list[str], words: set[str]) -> bool:
        if len(words & self.known) >= max(min(2, len(cells)), len(words) / 2):
            return True
        if row.comment:
            return cells[0] == "FIELDS" or (len(words) > 1 and has_time_name(cells[0]))
        # A line of the same form amid the data is a damaged row, as is any text in one column.
        is_damaged = len(cells) == len(self.previous) or self.width == 1
        follows_settings = self.n_data < 3 and all(map(is_number, self.previous))
        return len(words) > 1 and (follows_settings or not is_damaged)


def find_table(
    rows: Iterator[Row], n_rows: int, where: str, options: Options, report: Report
) -> Table:
    """Read the table with the most numbers. ``n_rows`` is about how many rows there are."""
    top, rows = _sample(rows)
    sections, failures = [], []
    for _, group in groupby(chain(top, rows), _Headers()):
        sample, rest = _sample(group)
        try:
            sections.append(_read(sample, rest, n_rows, where, options))
        except ValueError as error:
            n_data = sum(2 * sum(map(is_number, r.cells[:9])) > len(r.cells[:9]) for r in sample)
            if n_data >= _SOME:
                raise
            failures.append((n_data, len(sample), error))
    table = _joined(sections, where, report) if sections else None
    n_data, n_lines, failure = max(failures, key=lambda f: f[:2], default=(0, 0, ValueError()))
    if table is None or len(table.lines) < min(max(n_data, n_lines / 10), _SOME):
        raise failure
    if n_data >= 3:
        report.warnings.append(f"Skipped some numbers outside the table, as {failure}")
    heading = [row for row in top if row.line < table.lines[0] + 50]
    text = "\n".join(row.comment or "  ".join(row.cells[:20]) for row in heading)
    return replace(table, periods=stated_periods(text), rate=stated_rate(text))


def _sample(rows: Iterator[Row]) -> tuple[list[Row], Iterator[Row]]:
    sample, n_cells = [], 0
    for row in rows:
        sample.append(row)
        if (n_cells := n_cells + len(row.cells)) > _SAMPLE and len(sample) >= _SOME:
            break
    return sample, rows


def _read(
    sample: list[Row], rest: Iterator[Row], n_rows: int, where: str, options: Options
) -> _Section:
    report = Report()
    layout = find_layout(sample, where, options, report)
    data = [row.cells for row in sample if row.cells and row.line >= layout.first_line]
    decimal = options.decimal or find_decimal(
        cell for cells in data[:: len(data) // 300 + 1] for cell in cells[:200]
    )
    if decimal == ",":
        report.notes.append("The decimal mark is a comma.")
    if len(data) * layout.width > _SAMPLE / 2:
        check_extent(min(max(n_rows, len(data)), MAX_ROWS), layout.least_width, options)
    keeps_blanks = layout.width == 1 or options.delimiter is None  # a sheet has no delimiter
    table = collect(chain(sample, rest), layout, decimal, where, report, keeps_blanks)
    return _Section(table, layout.numeric, report)


def _size(table: Table) -> float:
    """Count the numbers, with text counting against them."""
    return np.isfinite(table.values).sum() / (3 if 0 in table.text else 1)


def _joined(sections: list[_Section], where: str, report: Report) -> Table:
    """Join the sections that share most of their names with the largest, matching the columns."""
    kinds: list[tuple[object, ...]] = []
    last: dict[tuple[object, ...], tuple[object, ...]] = {}
    sizes: Counter[tuple[object, ...]] = Counter()
    for table, numeric, _ in sections:
        form = (table.values.shape[1], *numeric)  # without names, it goes on with one of its form
        last[form] = tuple(table.names) if table.names else last.get(form, (form,))
        kinds.append(last[form])
        sizes[last[form]] += round(_size(table))
    main = sizes.most_common(1)[0][0]
    kept: list[tuple[tuple[object, ...], Table]] = []
    for kind, (table, _, own) in zip(kinds, sections, strict=True):
        is_alike = 2 * len(set(kind) & set(main)) > len(main) == len(set(main))
        if kind == main or is_alike:
            report.notes += [] if kept else own.notes
            report.warnings += own.warnings if len(report.warnings) < 10 else []
            kept.append((kind, table))
            continue
        places = where.format(" to ".join(map(str, np.unique(table.lines[[0, -1]]))))
        is_large = _size(table) > max(5, sizes[main] / 20, table.values.size / 2)
        said = report.warnings if is_large else report.notes
        said.append(f"Skipped {places}: those numbers are not part of the largest table.")
    if len(kept) == 1:
        return kept[0][1]
    starts = where.format(listing(table.lines[0] for _, table in kept[1:]))
    report.notes.append(f"The table goes on at {starts}. Its columns were matched by their names.")
    if all(kind == main for kind, _ in kept):
        return stacked([table for _, table in kept])
    shared = [name for name in kept[0][0] if all(name in kind for kind, _ in kept)]
    if lost := dict.fromkeys(name for kind, _ in kept for name in kind if name not in shared):
        report.warnings.append(
            f"Left out, as some parts of the table lack them: {listing(map(repr, lost), 20)}."
        )
    return stacked([table.with_columns(list(map(kind.index, shared))) for kind, table in kept])
