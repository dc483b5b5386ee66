"""Read a bank in any of the formats, whatever its file is called."""

from __future__ import annotations

import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from nerpp.amr.bank import parse_bank, unless_all_bad
from nerpp.amr.dialects import unread_notation
from nerpp.amr.record import Record, fields_of
from nerpp.errors import NerppError
from nerpp.formats import FORMATS, cells, listed
from nerpp.formats.banks import comment
from nerpp.io.lines import Source, TextInput
from nerpp.io.tables.opening import binary_table, suffix_of, table_in
from nerpp.io.tables.table import folded

_OPENS_AS_A_BANK = re.compile(r"\s*(?:[#(]|```|<s>|<AMR>|None\b)")
_CELL_BOUNDARY = re.compile(r'[,;|\t"\r\n]')
_SENTENCE_FIELD = re.compile(r"^#+\s*::(?:snt|tok)\b", re.MULTILINE)


def read_bank(
    source: Source,
    encoding: str | None = None,
    *,
    column: str | None = None,
    id_column: str | None = None,
    sentences: Source | None = None,
    sentences_only: bool = False,
) -> Generator[Record, None, None]:
    """Stream the records of a bank, bad ones included: those have a `problem` and no `graph`.

    The file may be PENMAN, NER++'s JSON, MRP, a table, or any other that docs/formats.md lists.

    Args:
        source: The file, or `-` for standard input.
        encoding: Of the file, if it cannot be told.
        column: In a table, the column of graphs; needed only if several hold some.
        id_column: In a table, the column of ids, if it is not called `id`.
        sentences: A second file with a sentence a line, or a bank, in the graphs' order.
        sentences_only: Find no fault with a record that has a sentence but no good graph.

    Raises:
        NerppError: If the file holds no readable graph at all.

    Example::

        graphs = {record.id: record.graph for record in read_bank("parsed.jsonl")}
    """
    wanted = [name for name in (column, id_column) if name]
    table = None if source == "-" else binary_table(Path(source), wanted, None)
    opened = table or TextInput(source, encoding)
    with closing(opened):
        if isinstance(opened, TextInput):
            records = records_in(opened, column, id_column)
        else:
            records = cells.records(opened, column, id_column)
        if sentences is not None:
            records = _with_sentences(records, opened.name, TextInput(sentences, encoding))
        yield from unless_all_bad(records, opened.name, sentences_only)


def format_of(text: TextInput) -> str | None:
    """Name the format whose sign the start of a file has. Banks and tables have none."""
    signed = ((name, row.sign) for name, row in FORMATS.items() if row.sign)
    start = _start_of(text)
    return next((name for name, sign in signed if re.match(sign, start, re.MULTILINE)), None)


def _start_of(text: TextInput) -> str:
    return text.start.replace("\r\n", "\n").replace("\r", "\n")


def records_in(
    text: TextInput, column: str | None = None, id_column: str | None = None
) -> Iterator[Record]:
    """Read an open text file in whichever format it is."""
    if (name := format_of(text)) and (reader := FORMATS[name].reader):
        records: Iterator[Record] = listed(reader)(text)
        return records
    if notation := unread_notation(_start_of(text)):
        raise NerppError(
            f"{text.name} is {notation}. NER++ does not read that; give AMR in PENMAN notation."
        )
    if suffix_of(text.name) in (".csv", ".tsv") or not _OPENS_AS_A_BANK.match(text.start):
        # One --column serves two files, of which only one need be a table.
        cells_at_start = set(map(folded, _CELL_BOUNDARY.split(text.start)))
        wanted = [name for name in (column, id_column) if name and folded(name) in cells_at_start]
        if table := table_in(text, wanted):
            return cells.records(table, column, id_column)
    return parse_bank(text.lines(), text.name)


def _with_sentences(records: Iterable[Record], name: str, text: TextInput) -> Iterator[Record]:
    """Give each record the next sentence, in place of any that it has."""
    with closing(text):
        sentences, count = _sentences_in(text), 0
        for record in records:
            if record.position:
                count += 1
                if (lines := next(sentences, None)) is None:
                    raise NerppError(_unequal(name, "more", text.name, count - 1))
                keys = {"snt", *(key for line in lines for key, _ in fields_of(line))}
                kept = (_without(keys, line) for line in record.comments)
                record = replace(record, comments=(*filter(None, kept), *lines))
            yield record
        if extra := sum(1 for _ in sentences):
            raise NerppError(_unequal(name, f"{count:,}", text.name, count + extra))


def _sentences_in(text: TextInput) -> Iterator[list[str]]:
    """Give the comments that state each sentence."""
    if format_of(text) or _SENTENCE_FIELD.search(_start_of(text)):
        for record in records_in(text):
            if record.position:
                fields = {"snt": record.sentence, "tok": record.tokenised}
                yield [comment(key, value) for key, value in fields.items() if value]
        return
    for number, _, line, problem in text.lines():
        if problem:
            raise NerppError(f"{text.name}:{number}: {problem}.")
        if line.strip(" \t\x1a"):
            yield [comment("snt", line)]


def _without(keys: set[str], line: str) -> str:
    fields = fields_of(line)
    if keys.isdisjoint(dict(fields)):
        return line
    kept = " ".join(f"::{key} {value}".rstrip() for key, value in fields if key not in keys)
    return kept and f"# {kept}"


def _unequal(bank: str, graphs: str, other: str, sentences: int) -> str:
    return (
        f"{bank} has {graphs} graphs, but {other} has {sentences:,} sentences. "
        "Give one sentence a line for each graph, in the same order."
    )
