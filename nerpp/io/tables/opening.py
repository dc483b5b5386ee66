"""Open a file as the table or the text that it is, whatever it is called."""

from __future__ import annotations

import zipfile
from collections.abc import Sequence
from pathlib import Path

from nerpp.io.lines import Source, TextInput, source_name
from nerpp.io.tables.binary import parquet_table, workbook_table
from nerpp.io.tables.delimited import delimited_table
from nerpp.io.tables.objects import json_table
from nerpp.io.tables.table import Table

_DELIMITED_SUFFIXES = (".csv", ".tsv", ".tab", ".psv")


def open_input(
    source: Source,
    encoding: str | None = None,
    wanted: Sequence[str] = (),
    sheet: str | None = None,
) -> Table | TextInput:
    """Open a file, or standard input for `-`. Close what it gives, unless you read it all.

    Args:
        source: The file.
        encoding: Of a text file, if it cannot be told.
        wanted: Columns that the user named. They say that it is a table, and where its header is.
        sheet: Of a workbook; by default the first that fits.
    """
    if source != "-" and (table := binary_table(Path(source), wanted, sheet)):
        return table
    text = TextInput(source, encoding)
    return table_in(text, wanted) or text


def table_in(text: TextInput, wanted: Sequence[str] = ()) -> Table | None:
    """Read a text file as a table, or give None and leave it unread."""
    suffix = suffix_of(text.name)
    expected = bool(wanted) or suffix in _DELIMITED_SUFFIXES
    table = json_table(text, suffix) or delimited_table(text, wanted, expected)
    if table:
        table.close = text.close
    return table


def suffix_of(name: str) -> str:
    """Give the suffix that tells a file's kind: `.csv` for `Rows.CSV.gz`."""
    return Path(name.lower().removesuffix(".gz")).suffix


def binary_table(path: Path, wanted: Sequence[str], sheet: str | None) -> Table | None:
    """Open a Parquet file or a workbook; give None for any other file."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            signature = file.read(5)
    except OSError:
        return None  # opening it as text will say why
    if signature == b"PAR1\x15":
        return parquet_table(path, source_name(path))
    if signature.startswith(b"PK\x03\x04") and _is_workbook(path):
        return workbook_table(path, source_name(path), wanted, sheet)
    return None


def _is_workbook(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (zipfile.BadZipFile, OSError):
        return path.suffix.lower() in (".xlsx", ".xlsm")
