"""Find the header among the first rows of a grid: below a title, or not there at all."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from nerpp.io.tables.columns import is_known_name, is_prose
from nerpp.io.tables.table import Row, Table, fitted, folded

_TITLE_ROWS = 20  # that may stand above a header
_NEAR_ROWS = 2  # a title and a blank row
_TELLING_ROWS = 50  # below a header, that show what its columns hold
_NUMBER = re.compile(r"(?<!\S)[-+]?\d[\d.,:/-]*(?!\S)")
_DIGITS, _LETTERS = re.compile(r"\d+(?:[.,]\d+)*"), re.compile(r"[^\W\d]+")


def filled(row: Row) -> int:
    """Count the cells that are not blank."""
    return sum(bool(cell.strip()) for cell in row.cells)


def usual_length(rows: Sequence[Row]) -> int:
    """Give the commonest number of cells in a row; of two as common, the larger."""
    lengths = Counter(len(row.cells) for row in rows if filled(row))
    return max(lengths, key=lambda length: (lengths[length], length), default=1)


def names_columns(row: Row, wanted: Sequence[str]) -> bool:
    """Tell whether a row is a header by its words: it has a `wanted` name, or a usual one."""
    if {folded(name) for name in wanted if not name.isdigit()} & set(map(folded, row.cells)):
        return True
    usual = sum(map(is_known_name, row.cells))
    return usual > 1 or (usual == 1 and _only_labels(row))


def _only_labels(row: Row) -> bool:
    return not any(_NUMBER.search(cell) or _is_statement(cell) for cell in row.cells)


def _is_statement(cell: str) -> bool:
    return is_prose(cell) and not cell.rstrip().endswith(("?", ":"))  # a survey's headers ask


def find_header(rows: Sequence[Row], wanted: Sequence[str] = ()) -> int | None:
    """Give the index of the header, or None if the first row of full width is already data."""
    counts = [filled(row) for row in rows[: _TITLE_ROWS + _TELLING_ROWS]]
    if not any(counts):
        return None
    width = min(max(counts), max(usual_length(rows), 2))
    first_full = next(i for i, count in enumerate(counts) if count >= width)
    last = _TITLE_ROWS if width > 1 else first_full + _NEAR_ROWS
    for i, row in enumerate(rows[: last + 1]):
        if counts[i] < min(width, 2) or not names_columns(row, wanted):
            continue
        if i <= first_full or width == 1:
            return i
        # Below a full row, a cell that reads "comment" may be a value and no name.
        above = rows[first_full]
        if i <= first_full + _NEAR_ROWS and not _is_header(above, rows[i + 1 :]):
            return i
        if _only_labels(row) and (counts[i - 1] == 0 or not _only_labels(above)):
            return i
    gaps = [i for i in range(first_full) if not counts[i]]  # a blank row ends a block of titles
    start = gaps[-1] + 1 if gaps else 0
    header = next(i for i in range(start, first_full + 1) if counts[i] > width / 2)
    if header and counts[header - 1] and not rows[header - 1].cells[0].strip():
        header -= 1  # an index column, which has no name
    return header if _is_header(rows[header], rows[header + 1 :]) else None


def _is_header(row: Row, below: Sequence[Row]) -> bool:
    """Compare a row with the columns of numbers, dates and codes under it."""
    fits = []
    for i, cell in enumerate(row.cells):
        cells = (other.cells[i] for other in below[:_TELLING_ROWS] if i < len(other.cells))
        shapes = [_shape(other) for other in cells if other.strip()]
        coded = shapes and all("9" in shape and shape.count(" ") <= 2 for shape in shapes)
        if coded and cell.strip():
            fits.append(_shape(cell) in shapes or _shape(cell) == "9")
    if fits:
        return not all(fits)
    return not any(map(_is_statement, row.cells))


def _shape(cell: str) -> str:
    return _DIGITS.sub("9", _LETTERS.sub("a", cell.strip().lstrip("+-")))


def grid_table(
    name: str, sample: list[Row], rest: Iterator[Row], wanted: Sequence[str], separator: str = " "
) -> Table:
    """Make a table of a grid's rows. A row without cells is a blank line."""
    header, notes = find_header(sample, wanted), []
    if header is None:
        columns = [str(number + 1) for number in range(usual_length(sample))]
        notes.append("it seems to have no header, so its columns are numbered")
    else:
        columns = list(sample[header].cells)
        body = sample[header + 1 :]
        while not columns[-1].strip() and not any(_has(row, len(columns) - 1) for row in body):
            columns.pop()
        if any(map(filled, sample[:header])):
            notes.append(f"its header is in row {sample[header].line}; the rows above are skipped")
        sample = body
    width = len(columns)
    rows = (fitted(row, width, separator) for row in _without_blank_lines(sample, rest, width))
    held = [fitted(row, width, separator) for row in sample if row.cells]
    return Table(name, columns, held, rows, notes, has_header=header is not None)


def _has(row: Row, column: int) -> bool:
    return column < len(row.cells) and bool(row.cells[column].strip())


def _without_blank_lines(sample: list[Row], rest: Iterator[Row], width: int) -> Iterator[Row]:
    """In a table of one column, a blank line before the last row is an empty cell."""
    blank = range(0)
    for row in chain(sample, rest):
        if row.cells:
            yield from (Row(line, []) for line in blank)
            yield row
            blank = range(0)
        elif width == 1:
            blank = range(blank.start if blank else row.line, row.line + 1)
