"""Read a sheet of an Excel workbook."""

import warnings
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import Any

from cilib.reading.cells import find_decimal, is_number
from cilib.reading.layout import Row
from cilib.reading.sections import find_table
from cilib.reading.table import Options, Report, Table, listing

_SAMPLE = 300  # rows


def read_workbook(path: Path, options: Options, report: Report) -> Table:
    """Read the stored values of one sheet. Formulas are not evaluated."""
    import openpyxl

    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        with closing(openpyxl.load_workbook(file, read_only=True, data_only=True)) as book:
            n_rows = {sheet.title: sheet.max_row or 0 for sheet in book.worksheets}
            sheet = _choose_sheet({sheet.title: sheet for sheet in book.worksheets}, options.key)
            report.notes.append(f"Sheet {sheet.title!r} was read.")
            return _read_sheet(sheet, n_rows[sheet.title], options, report)


def _choose_sheet(sheets: dict[str, Any], key: str | None) -> Any:
    if key is not None:
        if key not in sheets:
            raise ValueError(
                f"key={key!r} is none of its sheets: {listing(map(repr, sheets), 20)}."
            )
        return sheets[key]
    filled = [
        title
        for title, sheet in sheets.items()
        if any(is_number(str(value)) for row in islice(_rows(sheet), _SAMPLE) for value in row)
    ]
    if not filled:
        raise ValueError(
            "no sheet has rows of numbers. If they are formulas, open and save the workbook in a "
            "spreadsheet program, which stores their values."
        )
    if len(filled) > 1:
        raise ValueError(
            f"several sheets hold numbers: {listing(map(repr, filled), 20)}. Choose one, as in "
            f"key={filled[0]!r}."
        )
    return sheets[filled[0]]


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs record a wrong size, which would cut the data short
    return sheet.iter_rows(values_only=True)


def _read_sheet(sheet: Any, n_rows: int, options: Options, report: Report) -> Table:
    rows = _rows(sheet)
    head = list(islice(rows, _SAMPLE))
    width = max(map(len, head), default=0)
    decimal = options.decimal or find_decimal(
        value for row in head for value in row[:200] if isinstance(value, str)
    )

    def cells(row: tuple[Any, ...]) -> list[str]:
        texts = [_text(value, decimal) for value in row]
        return texts + [""] * (width - len(texts)) if "".join(texts).strip() else []

    numbered = (Row(number, cells(row)) for number, row in enumerate(chain(head, rows), 1))
    return find_table(
        numbered, n_rows, "row {}", replace(options, decimal=decimal, delimiter=None), report
    )


def _text(value: Any, decimal: str) -> str:
    """Write a cell as text, from which a float comes back unchanged."""
    if isinstance(value, float):
        return repr(value).replace(".", decimal)
    return "" if value is None else str(value)
