"""The input of a run as a stream of items, each of which gives exactly one block of output."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from nerpp.amr.bank import parse_bank
from nerpp.amr.record import Record
from nerpp.errors import NerppError
from nerpp.frontend.documents import split_sentences
from nerpp.io.lines import Line

_BANK_OPENING = re.compile(r"\s*(?:#|\(\s*[^\s/()]+\s*/)")
_LOOKAHEAD_LINES, _LOOKAHEAD_CHARACTERS = 300, 200_000


class Item(NamedTuple):
    """A sentence or a bank entry. `place` is for messages; `start` is its offset in a document."""

    id: str
    place: str
    text: str
    problem: str | None = None
    start: int = 0
    record: Record | None = None


def line_items(lines: Iterable[Line], name: str) -> Iterator[Item]:
    """Give an item for each line that is not blank; its id is its number."""
    for number, _, text, problem in lines:
        if text.strip(" \t\x1a").strip():
            yield Item(str(number), f"{name}:{number}", text, problem)


def document_items(lines: Iterable[Line], name: str) -> Iterator[Item]:
    """Give an item for each sentence of running text; ids count the sentences."""
    for count, (number, offset, text, problem) in enumerate(split_sentences(lines), 1):
        yield Item(str(count), f"{name}:{number} ({count})", text, problem, offset)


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
        graphs = sum(record.graph is not None for record in records)
        prose = sum(r.text.count("\n") + 1 for r in records if r.text.lstrip()[:1] not in "(")
        if graphs > prose:
            raise NerppError(
                f"{name} is an AMR bank, not text. Pass --input amr to parse its sentences, "
                "or --input lines to parse it as it stands."
            )
    return chain(seen, lines)
