"""Turn the entries of other layouts into a bank's records, so that every command can take them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from nerpp.amr.bank import parse_bank
from nerpp.amr.record import Record, fields_of
from nerpp.errors import GraphError
from nerpp.formats.banks import comment
from nerpp.io.lines import TextInput, lines_of
from nerpp.io.tables.json_values import Value, json_lines, json_values

# The first line is a whole object, or else broken and followed by another.
_OBJECT_ON_A_LINE = re.compile(
    r'\s*\{(?!\s*"results"\s*:)[^\r\n]*(?:\}[ \t]*(?:[\r\n]|\Z)|[^\s\[{]\s*[\r\n]\{)'
)
JSON_FAULTS = (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError)


def record_of(name: str, line: int, position: int, fields: Mapping[str, str], text: str) -> Record:
    """Make one record. `text` is its graph, whose own comments yield to the `fields` given."""
    found = [record for record in parse_bank(lines_of(text), name) if record.position]
    given = {key: value for key, value in fields.items() if value.strip()}
    comments = tuple(comment(key, value) for key, value in given.items())
    if not found:
        problem = "this is text, not a graph" if text.strip() else "the record has no graph"
        return Record(name, line, position, comments, text.strip(), None, problem)
    own = (c for c in found[0].comments if given.keys().isdisjoint(dict(fields_of(c))))
    record = replace(found[0], line=line, position=position, comments=(*comments, *own))
    if len(found) > 1:
        problem = record.problem or "it holds more than one graph; give each its own entry"
        return replace(record, text=text.strip(), graph=None, problem=problem)
    return record


def json_records(
    text: TextInput, notation: str, convert: Callable[[Any], tuple[dict[str, str], str]]
) -> Iterator[Record]:
    """Read JSON objects, one a line or in an array. `convert` gives each one's fields and graph."""
    for position, (line, entry, problem) in enumerate(_objects(text), 1):
        if problem is None:
            try:
                record = record_of(text.name, line, position, *convert(entry))
            except GraphError as error:
                problem = str(error)
            except JSON_FAULTS as error:
                problem = not_written_as(notation, error)
            else:
                yield replace(record, entry=entry)
                continue
        known = isinstance(entry, dict) and isinstance(entry.get("id"), str | int)
        comments = (comment("id", str(entry["id"])),) if known else ()
        yield Record(text.name, line, position, comments, "", None, problem)


def not_written_as(notation: str, error: Exception) -> str:
    """Explain one of `JSON_FAULTS`."""
    cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error)
    return f"the entry is not {notation}: {cause[:100]}"


def _objects(text: TextInput) -> Iterator[Value]:
    """Going line by line, where the file allows, keeps a bad line from the rest."""
    if _OBJECT_ON_A_LINE.match(text.start):
        yield from json_lines(text.lines())
        return
    for value in json_values(text.pieces()):
        answers = value.content.get("results") if isinstance(value.content, dict) else None
        if isinstance(answers, list):  # as the service gives them
            yield from (value._replace(content=answer) for answer in answers)
        else:
            yield value
