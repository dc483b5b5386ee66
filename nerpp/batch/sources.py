"""The files of a run, each opened as the table, the text or the bank that it is, as one stream."""

from __future__ import annotations

import logging
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from nerpp.amr.bank import parse_bank, unless_all_bad
from nerpp.batch import items
from nerpp.batch.carried import CarriedColumns
from nerpp.batch.drafts import is_draft
from nerpp.batch.items import Item, Layout
from nerpp.errors import NerppError, Report
from nerpp.formats.reading import read_bank
from nerpp.io.lines import Line, TextInput, argument_lines, source_name
from nerpp.io.tables.columns import id_column, text_column
from nerpp.io.tables.opening import open_input
from nerpp.io.tables.table import Table

_log = logging.getLogger("nerpp")
_HIDDEN = (".", "~$")  # the second is the lock file of an open workbook


@dataclass(frozen=True)
class Reading:
    """The options that say how to read the input. `kind` is the value of `--input`."""

    kind: str | None = None
    encoding: str | None = None
    column: str | None = None
    id_column: str | None = None
    sheet: str | None = None
    needs_graphs: bool = False

    @property
    def wanted(self) -> list[str]:
        """The columns that the user named."""
        return [name for name in (self.column, self.id_column) if name is not None]


class _Opened(NamedTuple):
    """A file that is known to be readable. `columns` is None unless it is a table."""

    items: Iterator[Item]
    columns: list[str] | None = None
    notes: Sequence[str] = ()
    close: Callable[[], None] = lambda: None


class Sources:
    """Checks every file of a run before the work starts, and then streams their items.

    Attributes:
        files: The files that will be read.
        carried: The columns that `--format csv` gives back.
    """

    def __init__(
        self,
        paths: Sequence[str],
        reading: Reading,
        output: str | None,
        report: Report,
    ) -> None:
        """A file within a folder that cannot be read is reported; any other ends the run."""
        self._reading = reading
        self._several = len(paths) > 1 or Path(paths[0]).is_dir()
        self._base = _common_folder(paths)
        self._held: dict[str, _Opened] = {}
        layouts: dict[str, list[str] | None] = {}
        for path, named in _files(paths, output).items():
            try:
                opened = _open(path, reading)
            except NerppError as error:
                if named:
                    raise
                report("skipped", error)
                continue
            for note in opened.notes:
                _log.info("%s: %s.", source_name(path), note)
            layouts[path] = opened.columns
            if self._several and path != "-" and Path(path).is_file():
                opened.close()  # a folder may hold more files than can be open at once
            else:
                self._held[path] = opened
        if not layouts:
            raise NerppError(f"{', '.join(paths)} holds no file that can be read. Check the path.")
        self.files = list(layouts)
        self.carried = CarriedColumns(layouts, self._several, reading.kind == "document")

    def items(self, with_cells: bool) -> Iterator[Item]:
        """Stream the items. With several files each id starts with its file's name."""
        for path in self.files:
            opened = self._held.pop(path, None) or _open(path, self._reading)
            name = self._short_name(path)
            try:
                for item in opened.items:
                    if self._several:
                        item = item._replace(id=f"{name}:{item.id}")
                    cells = self.carried.cells(path, name, item) if with_cells else ()
                    yield item._replace(cells=cells)
            finally:
                opened.close()

    def _short_name(self, path: str) -> str:
        if path == "-" or self._base is None:
            return source_name(path)
        return _absolute(path).relative_to(self._base).as_posix()


def text_items(text: str, reading: Reading) -> Iterator[Item]:
    """Give the items of `--text`, which is never a table."""
    lines = argument_lines(text)
    if reading.kind == "amr":
        records = parse_bank(lines, "--text")
        return items.record_items(unless_all_bad(records, "--text", not reading.needs_graphs))
    return _prose_items(lines, "--text", reading)


def _absolute(path: str) -> Path:
    return Path(os.path.normpath(Path(path).absolute()))  # a link keeps the name that it was given


def _common_folder(paths: Sequence[str]) -> Path | None:
    found = (_absolute(path) for path in paths if path != "-")
    try:
        return Path(os.path.commonpath([path if path.is_dir() else path.parent for path in found]))
    except ValueError:  # on different drives
        return None


def _files(paths: Sequence[str], output: str | None) -> dict[str, bool]:
    """List each file once, with whether the user named it or only its folder."""
    written = Path(output).resolve() if output else None
    files = {}
    for path in paths:
        if path == "-" or not Path(path).is_dir():
            files[path] = True
            continue
        for file in sorted(Path(path).rglob("*"), key=lambda file: file.parts):
            hidden = any(part.startswith(_HIDDEN) for part in file.relative_to(path).parts)
            if file.is_file() and not (hidden or is_draft(file) or file.resolve() == written):
                files.setdefault(str(file), False)
    return files


def _open(path: str, reading: Reading) -> _Opened:
    if reading.kind == "amr":
        return _open_bank(path, reading)
    if reading.kind == "lines":
        found: Table | TextInput = TextInput(path, reading.encoding)
    else:
        found = open_input(path, reading.encoding, reading.wanted, reading.sheet)
    try:
        if isinstance(found, Table):
            return _open_table(found, reading)
        return _open_text(found, reading)
    except NerppError:
        found.close()
        raise


def _open_bank(path: str, reading: Reading) -> _Opened:
    records = read_bank(
        path,
        reading.encoding,
        column=reading.column,
        id_column=reading.id_column,
        sentences_only=not reading.needs_graphs,
    )
    return _Opened(items.record_items(chain([next(records)], records)), close=records.close)


def _open_table(table: Table, reading: Reading) -> _Opened:
    notes = list(table.notes)
    text = text_column(table) if reading.column is None else table.find(reading.column)
    ids = id_column(table) if reading.id_column is None else table.find(reading.id_column)
    chosen = []
    if reading.column is None:
        chosen.append(f"the text from the column {table.label(text)} (--column)")
    if reading.id_column is None and ids is not None:
        chosen.append(f"the ids from the column {table.label(ids)} (--id-column)")
    if chosen:
        notes.append(f"taking {' and '.join(chosen)}")
    layout = Layout(text, ids, split=reading.kind == "document")
    return _Opened(items.table_items(table, layout), table.columns, notes, table.close)


def _open_text(text: TextInput, reading: Reading) -> _Opened:
    lines = text.lines()
    if reading.wanted and text.start.strip():
        raise NerppError(
            f"{text.name} is not a table, so it has no column {reading.wanted[0]!r}. "
            "Leave out --column and --id-column, or give the file a header."
        )
    if reading.kind != "lines":
        lines = items.unless_a_bank(lines, text.name)
    return _Opened(_prose_items(lines, text.name, reading), close=text.close)


def _prose_items(lines: Iterator[Line], name: str, reading: Reading) -> Iterator[Item]:
    return (items.document_items if reading.kind == "document" else items.line_items)(lines, name)
