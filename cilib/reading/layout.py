"""Find the names and the first row of data below titles, comments and units."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from cilib.reading.cells import MISSING, is_number, resembles_number
from cilib.reading.separators import split
from cilib.reading.table import Report, listing, quoted

_EXAMINED = 200  # columns, which is enough to tell names from numbers
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-–=]*|[1%]|°.?|.+/.+|a\.?u\.?|sec(onds?)?|min|h|deg|rad|volts?|counts?|bar|dB|"
    r"[pnuµμmckM]?(s|m|g|V|A|K|N|T|W|J|Hz|Pa|mol)"
)
_DAMAGED_NUMBER = re.compile(r"([^=:]* )?[^\w\s]*\d+[.,]\d+[^=:]*")
_NAN = ("nan", "-nan", "+nan", "#n/a")
_ERROR_CELL = re.compile(r"#[A-Z/0]+[!?]")


class Row(NamedTuple):
    """A line of a file or a row of a sheet. A comment has no cells."""

    line: int
    cells: list[str]
    comment: str | None = None


@dataclass(frozen=True)
class Layout:
    """Where the data are."""

    first_line: int
    names: list[str] | None
    width: int
    least_width: int
    """A row with fewer fields has lost a number."""
    numeric: list[int]


def find_layout(
    sample: list[Row], header: bool | None, where: str, report: Report, spaced: bool = False
) -> Layout:
    """Lay out a table from its first rows. ``spaced`` says that spaces separate the fields."""
    rows = [row for row in sample if _trimmed(row.cells)]
    body = _typical_rows(rows)
    width = len(_trimmed(body[0].cells))
    fields = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    numeric = [j for j in range(min(width, _EXAMINED)) if any(_counts(r.cells[j]) for r in body)]
    numeric = [j for j in numeric if 2 * sum(_is_word(r.cells[j]) for r in body) <= len(body)]
    least = width if width > _EXAMINED or not numeric else numeric[-1] + 1

    start = _first_data_row(rows, numeric, least, header, where)
    titles = [row.cells for row in rows[:start]]
    has_names = any(_fills(cells, numeric[1:] or numeric) for cells in titles[-2:])
    if (
        header is not False
        and not has_names
        and not _comment_names(sample, rows[start].line, width)
    ):
        start += header or _numbers_the_columns(rows[start:], where, report)
    if start == len(rows):
        raise ValueError("it has names but no rows of data. If those are data, pass header=False.")
    above, first_line = rows[:start], rows[start].line

    names, used = None, None
    if above and header is not False:
        used = _names_row(above, numeric)
        names = _fit(used, body, fields, spaced, where, report)
    if names:
        first_line = above[-1].line + 1
        named = [name for j, name in enumerate(names) if j in numeric]
        if header is None and named and all(map(_DAMAGED_NUMBER.fullmatch, named)):
            raise ValueError(
                f"{quoted(named[0])} in {where.format(above[-1].line)} may be a name or a damaged "
                "number. Pass header=True if it is a name; otherwise correct it."
            )
    elif header is not False:
        names = _comment_names(sample, first_line, width)
        if names:
            report.notes.append("The column names come from a comment above the data.")
    _report_skipped(above, used if names else None, where, report)
    if not any(row.cells for row in sample if row.line < first_line and _trimmed(row.cells)):
        first_line = 1  # rows of separators at the very top are missing values
    return Layout(first_line, names, max(fields, len(names or ())), least, numeric)


def _report_skipped(above: list[Row], header: Row | None, where: str, report: Report) -> None:
    skipped = [row for row in above if row is not header]
    if not skipped:
        return
    places = where.format(listing(row.line for row in skipped))
    report.notes.append(f"Skipped as titles or units: {places}.")
    for row in skipped:
        cells = [cell.strip() for cell in _trimmed(row.cells)]
        no_units = header and row.line > header.line and not any(map(_UNIT.fullmatch, cells))
        if no_units or (len(cells) > 1 and all(map(is_number, cells))):
            report.warnings.append(
                f"Skipped {where.format(row.line)} ({quoted(' '.join(cells))}) as part of the "
                "heading, but it may be data."
            )
            break


def _trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


def _counts(cell: str) -> bool:
    """Tell whether a cell belongs in a column of numbers, even if it cannot be read."""
    cell = cell.strip()
    if is_number(cell) or _ERROR_CELL.fullmatch(cell) or cell.lower() in _NAN:
        return True
    return resembles_number(cell)


def _is_word(cell: str) -> bool:
    return cell.strip().lower() not in MISSING and not _counts(cell)


def _fills(cells: list[str], columns: list[int]) -> bool:
    return all(j < len(cells) and cells[j].strip() for j in columns)


def _typical_rows(rows: list[Row]) -> list[Row]:
    """Return some late rows of the width that holds the most numbers."""
    votes: Counter[int] = Counter()
    by_width: dict[int, list[Row]] = {}
    for row in rows[-200:]:
        if count := sum(map(_counts, row.cells[:_EXAMINED])):
            width = len(_trimmed(row.cells))
            votes[width] += min(count, 3)
            by_width.setdefault(width, []).append(row)
    if not votes:
        seen = f" (the last line examined is {quoted(' '.join(rows[-1].cells))})" if rows else ""
        raise ValueError(
            f"it has no rows of numbers{seen}. If the fields have an unusual separator, name it, "
            "as in delimiter=':'."
        )
    typical = by_width[votes.most_common(1)[0][0]]
    return typical[len(typical) // 3 :]


def _first_data_row(
    rows: list[Row], numeric: list[int], least: int, header: bool | None, where: str
) -> int:
    """Skip rows up to the last one without numbers. A damaged row of data is never skipped."""
    start = 0
    for i, row in enumerate(rows):
        cells = [row.cells[j] for j in numeric if j < len(row.cells)]
        words, numbers = sum(map(_is_word, cells)), sum(map(_counts, cells))
        if len(row.cells) >= least and not words and (numbers or _fills(row.cells, numeric)):
            break
        if header is False and words == len(numeric):
            break
        if not numbers and any(map(_is_word, row.cells[:_EXAMINED])):
            start = i + 1
        elif words and not _fills(row.cells, numeric) and words >= numbers:
            start = i + 1  # a setting, such as "Rate, 256"
    else:
        return min(start, len(rows) - 1)
    # Many mixed rows are data, with a column that is partly text.
    if 0 < i - start < 3 and header is not False and not _is_counted(rows[start].cells):
        mixed = rows[i - 1]
        words_in = [mixed.cells[j] for j in numeric if j < len(mixed.cells)]
        if word := next(filter(_is_word, words_in), None):
            if header:
                return i
            raise ValueError(
                f"{where.format(mixed.line)} has both numbers and the text {quoted(word)}. Pass "
                "header=True if it holds the column names; otherwise correct that cell."
            )
    return start


def _is_counted(cells: list[str]) -> bool:
    """Tell whether a row is 0, 1, 2, … or 1, 2, 3, …, perhaps after the name of an index."""
    cells = [cell.strip() for cell in _trimmed(cells)]
    labelled = not _counts(cells[0])
    counted = cells[labelled:]
    firsts = (0, 1) if len(counted) > 2 else (0,)
    return bool(counted) and any(
        all(cell == str(k) for k, cell in enumerate(counted, first)) for first in firsts
    )


def _numbers_the_columns(rows: list[Row], where: str, report: Report) -> bool:
    """Recognise the header that pandas writes for columns without names."""
    if len(rows) < 2 or not _is_counted(rows[0].cells):
        return False
    top, below = rows[0], [row.cells for row in rows[1:20]]
    if not top.cells[0].strip():
        return True
    if not _counts(top.cells[0]) and not _counts(below[0][0]):
        return False  # a column of text, and then data
    n_names = len(_trimmed(top.cells))
    whole = any(re.fullmatch(r"\s*-?\d+\s*", x) for cells in below for x in cells[:_EXAMINED])
    is_header = not _counts(top.cells[0]) or n_names > 3 or not (whole or _starts_time(rows))
    if is_header or n_names > 2:
        taken, remedy = ("column names", False) if is_header else ("data", True)
        report.warnings.append(
            f"The first row, {where.format(top.line)}, is {listing(_trimmed(top.cells))} and was "
            f"taken as {taken}. If that is wrong, pass header={remedy}."
        )
    return is_header


def _starts_time(rows: list[Row]) -> bool:
    try:
        a, b, c = (float(row.cells[0].replace(",", ".")) for row in rows[:3])
    except ValueError:
        return False
    return abs((c - b) - (b - a)) < 1e-3 * abs(b - a)


def _names_row(above: list[Row], numeric: list[int]) -> Row:
    """Return the last row above the data, or the one before it if the last holds units."""
    last = above[-1]
    cells = [cell.strip() for cell in _trimmed(last.cells)]
    if len(above) > 1 and len(_trimmed(above[-2].cells)) >= len(cells):
        units = sum(bool(_UNIT.fullmatch(cell)) for cell in cells)
        if _fills(above[-2].cells, numeric[1:]) and (
            2 * units > len(cells) or len(set(cells)) < len(cells)
        ):
            return above[-2]
    return last


def _fit(
    row: Row, body: list[Row], fields: int, spaced: bool, where: str, report: Report
) -> list[str] | None:
    """Match a row of names to the columns. Return None if it is a title."""
    names = [cell.strip() for cell in _trimmed(row.cells)]
    last = _trimmed(body[0].cells)
    width = len(last)
    if spaced and width == 1:
        return [" ".join(names)]
    if spaced and len(names) != width:
        names = _respaced(" ".join(names), width) or names
    if len(names) == width - 1 and _has_row_names(body):
        report.notes.append("The header is one field short, so the first column holds row names.")
        return ["", *names]
    lacks_only_text = len(names) < width and not any(map(_counts, last[len(names) :]))
    if width <= len(names) <= fields or lacks_only_text:
        return names
    if len(names) == 1:
        return None
    mismatch = f"{where.format(row.line)} has {len(names)} names for {width} columns"
    if spaced:
        report.warnings.append(f"The text in {mismatch}, so it was taken as a title.")
        return None
    if len(names) > width and not all(is_number(cell) for cell in last[1:]):
        return names  # text at the end of a row is often left off
    raise ValueError(
        f"{mismatch}. Pass header=False if it is a title. If commas mark both decimals and "
        "fields, save the file with another separator."
    )


def _has_row_names(body: list[Row]) -> bool:
    firsts = [row.cells[0].strip() for row in body]
    if all(first.isdecimal() for first in firsts):
        return all(int(a) < int(b) for a, b in pairwise(firsts))
    return all(map(_is_word, firsts))


def _respaced(text: str, width: int) -> list[str] | None:
    """Split names by whichever separator gives one for each column."""
    with_units = re.findall(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?", text)
    for names in (*(split(text, mark) for mark in "\t;,"), with_units, split(text, " ")):
        if len(_trimmed(names)) == width:
            return [name.strip() for name in names[:width]]
    return None


def _comment_names(sample: list[Row], first_line: int, width: int) -> list[str] | None:
    """Read PLUMED's ``#! FIELDS`` line, or names in the last comment, as NumPy writes them."""
    comments = [row.comment for row in sample if row.comment and row.line < first_line]
    for comment in comments:
        if comment.startswith("#! FIELDS") and len(comment.split()) == width + 2:
            return comment.split()[2:]
    texts = [c.lstrip("#%/! ") for c in comments if c[0] in "#%/!" and re.search(r"\w", c)]
    if not texts or (width == 1 and len(texts[-1].split()) > 2):
        return None
    names = _respaced(re.sub(r"(?i)^(columns|fields)\s*:\s*", "", texts[-1]), width)
    if names and not any(is_number(name) or re.search(r"=|:( |$)", name) for name in names):
        return names
    return None
