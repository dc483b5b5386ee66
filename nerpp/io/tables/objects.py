"""JSON as a table: an object a line, an array of objects, or a data frame in one object."""

from __future__ import annotations

import json
import logging
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, zip_longest
from typing import Any

from nerpp.io.lines import TextInput
from nerpp.io.tables.columns import is_text_name
from nerpp.io.tables.json_values import BETWEEN_VALUES, Value, json_lines, json_values
from nerpp.io.tables.table import SAMPLE_ROWS, Row, Table, cell_text

_log = logging.getLogger("nerpp")
_STRING = r'"(?:[^"\\]|\\.)*+"'
_OBJECT = re.compile(rf"\s*\{{\s*{_STRING}\s*:")
_ARRAY = re.compile(rf"\s*\[\s*(?:\{{\s*{_STRING}\s*:|{_STRING}\s*(?:,|\]\s*\Z))")
_LINE_END = re.compile(r"[\r\n]")
_LINES_SUFFIXES = (".jsonl", ".ndjson")
_LONE_COLUMN = "text"  # for values that are no objects
_NESTING = 4  # levels of objects whose fields become columns


def json_table(text: TextInput, suffix: str) -> Table | None:
    """Read a file as JSON if it starts so, and else leave it unread."""
    values = _values(text, suffix)
    if values is None:
        return None
    size = max(1, len(text.start.strip().split("\n"))) if text.live else SAMPLE_ROWS
    first = list(islice(values, size))
    names = (name for value in first if not value.problem for name in _fields(value.content))
    columns = list(dict.fromkeys(names)) or [_LONE_COLUMN]
    sample = list(_rows(first, columns, text.name))
    return Table(text.name, columns, sample, chain(sample, _rows(values, columns, text.name)))


def _values(text: TextInput, suffix: str) -> Iterator[Value] | None:
    start = _from_first_value(text.start)
    opening = start[:1]
    by_name = suffix in (".json", *_LINES_SUFFIXES) and opening in ("{", "[", '"')
    if not (by_name or _OBJECT.match(start) or _ARRAY.match(start)):
        return None
    first_line = _LINE_END.split(start, maxsplit=1)[0]
    following = _from_first_value(start[len(first_line) :])[:1]
    if opening == '"' or (opening == following == "{"):
        return json_lines(text.lines())
    if text.live and opening == "{" and _is_one_row(first_line):
        return json_lines(text.lines())
    values = json_values(text.pieces())
    return values if opening == "[" or suffix in _LINES_SUFFIXES else _unpacked(values)


def _from_first_value(text: str) -> str:
    return BETWEEN_VALUES.sub("", text, count=1)


def _is_one_row(line: str) -> bool:
    try:
        return _rows_within(json.loads(line)) is None
    except (ValueError, RecursionError):
        return False


def _unpacked(values: Iterator[Value]) -> Iterator[Value]:
    """Open up a file's only object, if it holds the rows."""
    first = list(islice(values, 2))
    rows = _rows_within(first[0].content) if len(first) == 1 else None
    if rows is None:
        yield from chain(first, values)
    else:
        yield from (Value(first[0].line, row) for row in rows)


def _rows_within(document: Any) -> Iterable[Any] | None:
    """Find the rows in what pandas' `to_json` writes, or in an answer such as `{"data": [...]}`."""
    if not isinstance(document, dict) or not document:
        return None
    parts = list(document.values())
    columns, data = document.get("columns"), document.get("data")
    if isinstance(columns, list) and isinstance(data, list) and _all(data, list):
        return (dict(zip(map(str, columns), row, strict=False)) for row in data)
    lists = [part for part in parts if isinstance(part, list) and part and _all(part, dict)]
    has_text = any(is_text_name(key) and isinstance(part, str) for key, part in document.items())
    if len(lists) == 1 and not has_text:
        return lists[0]
    if _all(parts, list):
        return (dict(zip(document, row, strict=True)) for row in zip_longest(*parts))
    if not _all(parts, dict):
        return None
    keys = list(dict.fromkeys(chain.from_iterable(parts)))
    if all(any(map(str.isdigit, key)) for key in keys):  # by column, and within it by row
        return ({name: part.get(key) for name, part in document.items()} for key in keys)
    return ({"id": key} | part for key, part in document.items())


def _all(values: list[Any], kind: type) -> bool:
    return all(isinstance(value, kind) for value in values)


def _fields(content: Any, prefix: str = "", depth: int = 1) -> dict[str, Any]:
    """Flatten an object: a field of an inner one is named as in `user.name`."""
    if isinstance(content, list):
        return {str(number): value for number, value in enumerate(content, 1)}
    if not isinstance(content, dict):
        return {} if content is None else {_LONE_COLUMN: content}
    fields: dict[str, Any] = {}
    for key, value in content.items():
        if isinstance(value, dict) and value and depth < _NESTING:
            fields |= _fields(value, f"{prefix}{key}.", depth + 1)
        else:
            fields[prefix + key] = value
    return fields


def _rows(values: Iterable[Value], columns: list[str], name: str) -> Iterator[Row]:
    known, noted = set(columns), False
    for line, content, problem in values:
        fields = _fields(content)
        if not noted and not known.issuperset(fields):
            noted, late = True, min(fields.keys() - known)
            note = "%s:%d: the field %r is in none of the first rows, so it is no column."
            _log.warning(note, name, line, late)
        yield Row(line, [cell_text(fields.get(column)) for column in columns], problem)
