"""Parquet files and Excel workbooks, through the libraries of the extra `tables`."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import Any

from nerpp.errors import NerppError
from nerpp.io.tables.headers import grid_table
from nerpp.io.tables.table import SAMPLE_ROWS, Row, Table, cell_text, folded, sampled

_READ_BYTES = 1 << 20
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f])_")  # how a workbook holds a control character


def parquet_table(path: Path, name: str) -> Table:
    """Open a Parquet file, to read it a batch at a time."""
    parquet = _library("pyarrow.parquet", name)
    with _damage_explained(name, "Parquet file"):
        file = parquet.ParquetFile(path, buffer_size=_READ_BYTES, pre_buffer=False)
    sample, rest = sampled(_parquet_rows(file, name))
    return Table(name, file.schema_arrow.names, sample, chain(sample, rest), close=file.close)


def _parquet_rows(file: Any, name: str) -> Iterator[Row]:
    number = 0
    with _damage_explained(name, "Parquet file"):
        for batch in file.iter_batches(SAMPLE_ROWS, use_threads=False):
            for values in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                number += 1
                yield Row(number, list(map(cell_text, values)))


def workbook_table(path: Path, name: str, wanted: Sequence[str], sheet: str | None) -> Table:
    """Open a sheet: the named one, else the first with the `wanted` columns or with any rows."""
    openpyxl = _library("openpyxl", name)
    warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions that it drops
    with _damage_explained(name, "workbook"):
        file = path.open("rb")  # given a path, openpyxl would judge by its suffix
        load = partial(openpyxl.load_workbook, file, read_only=True, keep_links=False)
        book = load(data_only=True)
    titles = ", ".join(repr(page.title) for page in book.worksheets)
    if sheet is None:
        pages = sorted(book.worksheets, key=lambda page: page.sheet_state != "visible")
    else:
        pages = [page for page in book.worksheets if folded(page.title) == folded(sheet)]
    if not pages:
        file.close()
        raise NerppError(f"{name} has no sheet {sheet!r}. Its sheets: {titles}.")
    formulas = cache(load)
    tables = {}
    for page in pages:
        rows = _sheet_rows(page, _Formulas(formulas, page.title), name)
        tables[page.title] = grid_table(name, *sampled(rows), wanted)
    title = max(tables, key=lambda title: _fitness(tables[title], wanted))
    table = tables[title]
    if sum(bool(other.sample) for other in tables.values()) > 1:
        table.notes.append(f"only its sheet {title!r} is read; --sheet chooses among {titles}")
    table.close = file.close
    return table


def _fitness(table: Table, wanted: Sequence[str]) -> tuple[int, bool]:
    return len({*map(folded, wanted)} & {*map(folded, table.columns)}), bool(table.sample)


class _Formulas:
    """Reads a sheet a second time, if it has cells without a stored value.

    A script that saves the text "=)" makes a formula of it, and nothing ever computes that.
    """

    def __init__(self, book: Callable[[], Any], title: str) -> None:
        self._book, self._title = book, title
        self._rows: Iterator[tuple[Any, ...]] | None = None
        self._number = 0
        self._row: tuple[Any, ...] = ()

    def text_of(self, cell: Any) -> str:
        if not hasattr(cell, "row") or cell.data_type != "n":  # absent, or computed to be empty
            return ""
        if self._rows is None:
            page = self._book()[self._title]
            page.reset_dimensions()
            self._rows = page.iter_rows(values_only=True)
        while self._number < cell.row:
            self._number, self._row = self._number + 1, next(self._rows)
        formula = self._row[cell.column - 1]
        return cell_text(formula) if isinstance(formula, str) else ""


def _sheet_rows(page: Any, formulas: _Formulas, name: str) -> Iterator[Row]:
    """Give rows of equal length. Empty ones after the last are left-overs of formatting."""
    page.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    width = given = 0
    with _damage_explained(name, "workbook"):
        for number, row in enumerate(page.iter_rows(), 1):
            cells = [formulas.text_of(c) if c.value is None else _shown(c) for c in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                width = max(width, len(cells))
                yield from (Row(empty, [""] * width) for empty in range(given + 1, number))
                yield Row(number, cells + [""] * (width - len(cells)))
                given = number


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return cell_text(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), value))
    if type(value) is int and not cell.number_format.strip("0"):
        return str(value).zfill(len(cell.number_format))  # an id that is shown as 007
    return cell_text(value)


def _library(module: str, name: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        needed = module.partition(".")[0]
        raise NerppError(
            f'Reading {name} needs {needed}: pip install ".[tables]", or save it as CSV.'
        ) from None


@contextmanager
def _damage_explained(name: str, kind: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # the libraries pass on whatever their own parsers raise
        cause = " ".join(str(error).split())[:150] or type(error).__name__
        raise NerppError(f"{name}: the {kind} is damaged ({cause}). Save it again.") from None
