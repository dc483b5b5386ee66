"""A table of any kind, as column names and a stream of rows whose cells are text."""

from __future__ import annotations

import datetime
import json
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from nerpp.errors import NerppError

SAMPLE_ROWS = 1_000  # that are held, to tell the header and what each column holds
_LISTED_COLUMNS = 40
_NAME_GAPS = re.compile(r"[\s\u200b\ufeff]+")


class Row(NamedTuple):
    """One row. In a `Table` it has a cell for each column, even if it has a `problem`.

    `line` is where the user finds it: a line of a text file, or a row of a sheet.
    """

    line: int
    cells: list[str]
    problem: str | None = None


@dataclass
class Table:
    """An open table. `rows` streams all its rows, once; `sample` shows the first of them.

    `notes` say what was guessed or passed over, for the caller to tell the user.
    """

    name: str
    columns: list[str]
    sample: list[Row]
    rows: Iterator[Row]
    notes: list[str] = field(default_factory=list)
    has_header: bool = True
    close: Callable[[], None] = lambda: None

    def find(self, column: str) -> int:
        """Give the index of a column, by its name in any letter case or its number from 1."""
        if self.columns.count(column) == 1:
            return self.columns.index(column)
        found = [i for i, name in enumerate(self.columns) if folded(name) == folded(column)]
        if len(found) > 1:
            numbers = " or ".join(str(i + 1) for i in found)
            raise NerppError(
                f"{self.name} has several columns named {column!r}. Give its number: {numbers}."
            )
        if found:
            return found[0]
        if column in map(str, range(1, len(self.columns) + 1)):
            return int(column) - 1
        lack = f"no column {column!r}"
        if not self.has_header:
            lack = f"no header, and so {lack}; a number will do"
        raise NerppError(f"{self.name} has {lack}. Its columns: {self.listing()}.")

    def listing(self) -> str:
        """Name the columns, for a message."""
        names = [self.label(i) for i in range(min(len(self.columns), _LISTED_COLUMNS))]
        if len(self.columns) > len(names):
            names.append(f"and {len(self.columns) - len(names)} more")
        return ", ".join(names)

    def label(self, column: int) -> str:
        """Name one column for a message: by its header, or else by its number and first cell."""
        if self.has_header and self.columns[column].strip():
            return repr(self.columns[column][:80])
        first = next((row.cells[column] for row in self.sample if row.cells[column]), "")
        return f"{column + 1} ({first[:30]!r})"


def folded(name: str) -> str:
    """Spell a column's name without regard to letter case, accents' encoding or spacing."""
    return _NAME_GAPS.sub(" ", unicodedata.normalize("NFKC", name)).strip().casefold()


def sampled(rows: Iterable[Row], size: int = SAMPLE_ROWS) -> tuple[list[Row], Iterator[Row]]:
    """Take the first rows off a stream."""
    rest = iter(rows)
    return list(islice(rest, size)), rest


def fitted(row: Row, width: int, separator: str = " ") -> Row:
    """Give a row a cell for each column. Text beyond the last is a problem, and is kept there."""
    cells = row.cells
    if len(cells) == width:
        return row
    if not any(cell.strip() for cell in cells[width:]):
        return row._replace(cells=cells[:width] + [""] * (width - len(cells)))
    problem = f"the row has {len(cells)} cells and the header {width}"
    if separator != " ":
        problem += f"; put quotes around a cell that holds {separator!r}"
    return Row(row.line, [*cells[: width - 1], separator.join(cells[width - 1 :])], problem)


def cell_text(value: object) -> str:
    """Write a typed value as the text of a cell. A missing one is empty.

    >>> [cell_text(value) for value in (7, 7.0, float("nan"), None, True, ["a", 1])]
    ['7', '7', '', '', 'true', '["a", 1]']
    """
    if isinstance(value, str):
        return value.replace("\r\n", "\n").replace("\r", "\n")
    if value is None or value != value:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))  # pandas makes floats of whole numbers when one is missing
    if isinstance(value, bytes):
        return cell_text(value.decode("utf-8", "replace"))
    if isinstance(value, datetime.datetime) and value.timetz() == datetime.time():
        return str(value.date())
    if isinstance(value, bool | Sequence | dict):
        return json.dumps(value, ensure_ascii=False, default=str)
    return str(value)
