"""The input of a run as a stream of items, each of which gives exactly one block of output."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from nerpp.amr.bank import parse_bank
from nerpp.amr.record import Record
from nerpp.errors import NerppError
from nerpp.frontend.documents import sentences_in, split_sentences
from nerpp.io.lines import Line
from nerpp.io.tables.table import Table

_log = logging.getLogger("nerpp")
_BANK_OPENING = re.compile(r"\s*(?:#|\(\s*[^\s/()]+\s*/)")
_LOOKAHEAD_LINES, _LOOKAHEAD_CHARACTERS = 300, 200_000


class Item(NamedTuple):
    """A sentence or a bank entry. `place` is for messages; `start` is its offset in a document.

    `cells` are those of its row, if it comes from a table.
    """

    id: str
    place: str
    text: str
    problem: str | None = None
    start: int = 0
    record: Record | None = None
    cells: tuple[str, ...] = ()


class Layout(NamedTuple):
    """Which columns of a table hold its texts and ids, and whether to `split` each text."""

    text: int
    ids: int | None
    split: bool = False


def line_items(lines: Iterable[Line], name: str) -> Iterator[Item]:
    """Give an item for each line that is not blank; its id is its number."""
    for number, _, text, problem in lines:
        if text.strip(" \t\x1a").strip():
            yield Item(str(number), f"{name}:{number}", text, problem)


def document_items(lines: Iterable[Line], name: str) -> Iterator[Item]:
    """Give an item for each sentence of running text; ids count the sentences."""
    for count, (number, offset, text, problem) in enumerate(split_sentences(lines), 1):
        yield Item(str(count), f"{name}:{number} ({count})", text, problem, offset)


def table_items(table: Table, layout: Layout) -> Iterator[Item]:
    """Give an item for each row, or for each of its sentences. A row without an id is numbered."""
    for count, (line, cells, problem) in enumerate(table.rows, 1):
        own_id = "" if layout.ids is None else cells[layout.ids].strip()
        name, text = own_id or str(count), cells[layout.text]
        item = Item(name, f"{table.name}:{line} ({name[:80]})", text, problem, cells=tuple(cells))
        if not layout.split or problem:
            yield item
            continue
        for number, sentence in enumerate(list(sentences_in(text)) or [Line(1, 0, "")], 1):
            yield item._replace(id=f"{name}.{number}", text=sentence.text, start=sentence.offset)


def with_distinct_ids(items: Iterable[Item]) -> Iterator[Item]:
    """Number an id that repeats, for a format in which it would hide the earlier graph."""
    seen = set()
    for position, item in enumerate(items, 1):
        if item.id in seen:
            item = item._replace(id=f"{item.id}#{position}")
            _log.warning("%s: the id repeats, and is written as %s.", item.place, item.id)
        seen.add(item.id)
        yield item


def record_items(records: Iterable[Record]) -> Iterator[Item]:
    """Give an item for each entry of a bank."""
    for record in records:
        yield Item(record.id, record.place, record.sentence, record.problem, record=record)


def unless_a_bank(lines: Iterator[Line], name: str) -> Iterator[Line]:
    """Pass lines on, but refuse a file that opens with graphs: parsing those is surely a slip."""
    seen: list[Line] = []
    for line in lines:
        seen.append(line)
        if line.text.strip():
            break
    if seen and _BANK_OPENING.match(seen[-1].text):
        size = 0
        for line in islice(lines, _LOOKAHEAD_LINES):
            seen.append(line)
            if (size := size + len(line.text)) > _LOOKAHEAD_CHARACTERS:
                break
        records = list(parse_bank(seen, name))
        graphs = sum(record.graph is not None or bool(record.sentence) for record in records)
        prose = sum(r.text.count("\n") + 1 for r in records if r.text.lstrip()[:1] not in "(")
        if graphs > prose:
            raise NerppError(
                f"{name} is an AMR bank, not text. Pass --input amr to parse its sentences, "
                "or --input lines to parse it as it stands."
            )
    return chain(seen, lines)
