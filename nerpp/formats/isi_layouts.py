"""The two other layouts in which ISI releases its banks: XML, and numbered plain text."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from nerpp import limits
from nerpp.amr.bank import parse_bank
from nerpp.amr.blocks import TOO_LONG
from nerpp.amr.record import Record
from nerpp.formats.banks import comment
from nerpp.formats.entries import record_of
from nerpp.io.lines import Line, TextInput

_NUMBERED = re.compile(r"[0-9]+\. +(.*)")
_ID_AT_THE_END = re.compile(r"\(([^\s()]*[0-9][^\s()]*)\)$")
_ENTRY = re.compile(r"(?=<sntamr\b)")
_ELEMENT = r"<{0}\b([^<>]*)>(.*?)</{0}>"
_ATTRIBUTE = re.compile(r"""([\w-]+)\s*=\s*(["'])(.*?)\2""")
_ESCAPED = re.compile(r"<!\[CDATA\[(.*?)\]\]>|&#?\w+;", re.DOTALL)


def plain_records(text: TextInput) -> Iterator[Record]:
    """Read `1. The sentence . (id)` and then its graph. What stands before the first is a title."""
    return parse_bank(_with_comments(text.lines()), text.name)


def _with_comments(lines: Iterable[Line]) -> Iterator[Line]:
    begun = False
    for line in lines:
        if numbered := _NUMBERED.fullmatch(line.text.rstrip()):
            begun, sentence = True, numbered[1]
            yield line._replace(text="")
            if named := _ID_AT_THE_END.search(sentence):
                sentence = sentence[: named.start()]
                yield line._replace(text=comment("id", named[1]))
            yield line._replace(text=comment("snt", sentence))
        elif begun or line.text.startswith("("):
            begun = True
            yield line


def xml_records(text: TextInput) -> Iterator[Record]:
    """Read each `<sntamr>`. An XML parser would lose all later graphs to one bare `&`."""
    for position, (line, _, entry, problem) in enumerate(_entries(text.pieces()), 1):
        fields: dict[str, str] = {}
        sentence, graph = (
            re.search(_ELEMENT.format(n), entry, re.DOTALL) for n in ("sentence", "amr")
        )
        for element in filter(None, (sentence, graph)):
            fields |= {key: _unescaped(value) for key, _, value in _ATTRIBUTE.findall(element[1])}
        if sentence:
            fields["snt"] = " ".join(_unescaped(sentence[2]).split())
        written = _unescaped(graph[2]).strip() if graph else ""
        record = record_of(text.name, line, position, fields, written)
        yield replace(record, graph=None, problem=problem) if problem else record


def _entries(pieces: Iterable[Line]) -> Iterator[Line]:
    """Cut the text before each `<sntamr>`, and leave out what precedes the first."""
    held: list[str] = []
    first, size, problem = 0, 0, None
    for piece in pieces:
        for part in _ENTRY.split(piece.text):
            if _ENTRY.match(part):
                if first:
                    yield Line(first, 0, "".join(held), problem)
                held, first, size, problem = [], piece.number, 0, None
            size, problem = size + len(part), problem or piece.problem
            if size <= limits.RECORD_CHARACTERS:
                held.append(part)
            else:
                problem = TOO_LONG
    if first:
        yield Line(first, 0, "".join(held), problem)


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda m: html.unescape(m[0]) if m[1] is None else m[1], text)
