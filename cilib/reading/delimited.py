"""Read delimited text."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from cilib.reading.cells import find_decimal
from cilib.reading.decoding import FALLBACK, survey
from cilib.reading.layout import Row, find_layout
from cilib.reading.rows import collect
from cilib.reading.separators import NAMES, find_delimiter, reader
from cilib.reading.table import Options, Report, Table, check_extent, listing

# Spreadsheet errors such as #N/A and #DIV/0! are cells, and so is a too narrow ####.
_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?]|#*[,;\t]\s*[-\d])|[%@!\x1a]|//|```)")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 2_000, 1_000_000
_WHERE = "line {}"


def read_delimited(path: Path, options: Options, report: Report) -> Table:
    """Read a text file, whatever its extension."""
    encoding, n_lines = survey(path, options.encoding, report)
    comments: dict[int, str] = {}
    with path.open(encoding=encoding, errors="replace") as file:
        lines = _without_comments(file, comments)
        head = _head(lines)
        delimiter = _choose_delimiter(head, options)
        sample = [Row(n, cells, comments.get(n)) for n, cells in _records(head, delimiter, {})]
        layout = find_layout(sample, options.header, _WHERE, report, spaced=delimiter == " ")
        data = [row.cells for row in sample if row.line >= layout.first_line]
        decimal = options.decimal or find_decimal(
            cell for cells in data[:: len(data) // 300 + 1] for cell in cells[:200]
        )
        n_above = sum(row.line < layout.first_line and bool(row.cells) for row in sample)
        check_extent(max(1, n_lines - n_above - len(comments)), layout.least_width, options)
        records = _records(chain(head, lines), delimiter, comments)
        table = collect(records, layout, decimal, _WHERE, report, layout.width == 1)

    mark = "comma" if decimal == "," else "point"
    fields = f"Fields are separated by {NAMES.get(delimiter, repr(delimiter))}"
    report.notes.insert(
        1, f"{fields if layout.width > 1 else 'It has one column'}, with a decimal {mark}."
    )
    top = layout.first_line if layout.first_line > 1 else table.lines[0]
    if inside := [n for n in comments if top <= n < table.lines[-1]]:
        sentence = f"Skipped comments among the data: line {listing(inside)}."
        if any(re.search(r"\d", comments[n]) for n in inside):
            report.warnings.append(f"{sentence} The rows around them count as consecutive.")
        else:
            report.notes.append(sentence)
    if encoding == FALLBACK and not options.encoding and not "".join(table.names or ()).isascii():
        report.warnings.append(
            f"The file is not UTF-8 and was read as {FALLBACK}. If the column names look wrong, "
            "name the encoding, as in encoding='cp1251'. The numbers do not depend on it."
        )
    return table


def _without_comments(lines: Iterable[str], comments: dict[int, str]) -> Iterator[str]:
    """Yield every line, but a blank one for a comment, which goes into ``comments``."""
    for number, line in enumerate(lines, 1):
        if line[0] not in "-0123456789":
            line = line.lstrip("\ufeff")
            if _COMMENT.match(line):
                comments[number] = line.strip()
                line = "\n"
            elif not line.strip(" \n\0\xa0"):
                line = "\n"
        yield line


def _head(lines: Iterator[str]) -> list[str]:
    head, n_lines, n_characters = [], 0, 0
    for line in lines:
        head.append(line)
        n_lines += line != "\n"
        n_characters += len(line)
        if n_lines >= _SAMPLE_LINES or (n_lines >= 20 and n_characters > _SAMPLE_CHARACTERS):
            break
    return head


def _choose_delimiter(head: list[str], options: Options) -> str:
    """Take the caller's separator, or the one in Excel's ``sep=;`` line, or find it."""
    hint = _EXCEL_HINT.fullmatch(head[0]) if head else None
    if hint:
        head[0] = "\n"
    filled = [line for line in head if line.strip()]
    if not filled:
        raise ValueError("it has no data: every line is blank or a comment.")
    return options.delimiter or (hint[1] if hint else find_delimiter(filled, options.decimal))


def _records(
    lines: Iterable[str], delimiter: str, comments: dict[int, str]
) -> Iterator[tuple[int, list[str]]]:
    """Yield the first line and the cells of each row that is not one of ``comments``."""
    records, line = reader(lines, delimiter), 1
    try:
        for cells in records:
            if records.line_num > line and _swallowed_rows(cells, delimiter):
                raise csv.Error
            if cells or line not in comments:
                yield line, cells
            line = records.line_num + 1
    except csv.Error:
        raise ValueError(
            f"line {line} has a quotation mark that is not closed, or a field that does not end. "
            "Correct it, or name the right separator, as in delimiter=';'."
        ) from None


def _swallowed_rows(cells: list[str], delimiter: str) -> bool:
    """Tell a line break inside a quoted text from rows of data after a stray quotation mark."""
    mark = re.escape(delimiter)
    number = re.compile(rf"(\n|{mark}) *[-+]?\d[-+\d.,eE]*(\n|{mark})")
    return any(number.search(cell) for cell in cells if "\n" in cell)
