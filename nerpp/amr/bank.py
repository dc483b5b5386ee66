"""Read AMR banks in PENMAN notation, record by record. penman parses each graph."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace

from nerpp import limits
from nerpp.amr.blocks import TOO_MANY_NODES, blocks
from nerpp.amr.dialects import STRING, unread_notation
from nerpp.amr.graph import Amr
from nerpp.amr.record import Record, fields_of
from nerpp.errors import GraphError, NerppError
from nerpp.io.lines import Line, lines_of

_BARE_VALUE = re.compile(
    rf'{STRING}|(?<!\S)(:[^\s()"]++\s++)((?:[-+]?[0-9][^\s()"/:~]*+[/:]|https?://)[^\s()"~]++)'
)
_CURLY_STRING = re.compile(rf'{STRING}|(?<=\s)“([^“”"\\]*+)”(?=[\s)~]|$)')
_ODD_SPACE = re.compile(rf"{STRING}|([^\S \t\n]|[\u200b\ufeff])")
_LINE_BREAK_IN_STRING = re.compile("[\t\x0b\x0c\x1c-\x1e\x85\u2028\u2029]")
_TELLING_LENGTH = 2_000  # characters, that show a notation
_BAD_RECORDS_BEFORE_GIVING_UP = 1000


def unless_all_bad(
    records: Iterator[Record], name: str, sentences_only: bool = False
) -> Iterator[Record]:
    """Pass records on, but raise `NerppError` for a file with no good one at its start.

    With `sentences_only`, a record is good if it has a whole sentence, whatever its graph.
    """
    if sentences_only:
        records = map(_as_sentence, records)
    bad: list[Record] = []
    for record in records:
        if record.problem is None:
            yield from (*bad, record)
            yield from records
            return
        bad.append(record)
        if len(bad) == _BAD_RECORDS_BEFORE_GIVING_UP:
            break
    raise NerppError(_why_not_a_bank(name, bad))


def _as_sentence(record: Record) -> Record:
    sentence = record.sentence
    damaged = "\ufffd" in sentence or str(record.problem).startswith("the line is longer")
    return replace(record, problem=None) if sentence and not damaged else record


def parse_record(text: str) -> Record:
    """Read one graph, which may have comments, with the care and the limits of a bank."""
    record = next(parse_bank(lines_of(text), "<text>"), None)
    if record is None or record.graph is None:
        raise GraphError(record.problem if record else "the text holds no graph")
    return record


def parse_bank(lines: Iterable[Line], name: str) -> Iterator[Record]:
    """Turn numbered lines into records."""
    position = 0
    last_had_fields = True
    for block in blocks(lines):
        has_fields = any(map(fields_of, block.comments))
        # Loose text counts as an entry only where it stands in the place of a graph.
        in_place = block.is_placeholder or not (last_had_fields or block.is_aside)
        counted = block.opened or has_fields or in_place
        position += counted
        if block.opened or has_fields:
            last_had_fields = has_fields
        text, graph, problem = "\n".join(block.lines), None, block.verdict()
        if problem is None:
            text = _BARE_VALUE.sub(lambda m: f'{m[1]}"{m[2]}"' if m[1] else m[0], text)
            try:
                graph = Amr.parse(_plain(text))
            except GraphError as error:
                problem = str(error)[:200]
        if graph is not None and len(graph.nodes) > limits.GRAPH_NODES:
            graph, problem = None, TOO_MANY_NODES
        if problem and block.opened and (notation := unread_notation(text[:_TELLING_LENGTH])):
            problem = f"this is {notation}; NER++ reads only PENMAN notation"
        comments = tuple(block.comments)
        yield Record(name, block.line, position if counted else 0, comments, text, graph, problem)


def _plain(text: str) -> str:
    """Undo what word processors do to a graph's spaces, accents and quotation marks."""
    text = _CURLY_STRING.sub(lambda m: m[0] if m[1] is None else f'"{m[1]}"', text)
    text = _ODD_SPACE.sub(lambda m: " " if m[1] else m[0], text)
    return unicodedata.normalize("NFC", _LINE_BREAK_IN_STRING.sub(" ", text)).replace("’", "'")


def _why_not_a_bank(name: str, bad: list[Record]) -> str:
    if not bad:
        return f"{name} holds no graph. Give an AMR bank in PENMAN notation."
    start = bad[0].text.lstrip()[:1]
    if start in ("{", "["):
        return f"{name} looks like JSON, but cannot be read so. Remove any text around it."
    graphs = [r for r in bad if r.metadata or not r.text or r.text.lstrip().startswith("(")]
    if graphs:
        return f"{graphs[0].place}: {graphs[0].problem}. The file holds no readable graph."
    return f"{name} looks like plain text, not an AMR bank. `nerpp parse` turns text into graphs."
