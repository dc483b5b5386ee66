"""Stream JSON values: those of JSON Lines, or of an array of any size."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from nerpp import limits
from nerpp.io.lines import Line

_DECODER = json.JSONDecoder(strict=False)  # a tab or a line break in a string does no harm
_ASIDE = r"(?://|#|```)[^\r\n]*+"  # a comment, or the fence around what was pasted from a chat
_ASIDE_LINE = re.compile(_ASIDE)
BETWEEN_VALUES = re.compile(rf"(?:[\s,\x1a\ufeff]|{_ASIDE})*+")
_LONGEST_LITERAL = 12  # a fault this near the end of what was read may just be a value cut short


class Value(NamedTuple):
    """A value and the line where it starts. One that cannot be read is None, with a `problem`."""

    line: int
    content: Any
    problem: str | None = None


def json_lines(lines: Iterable[Line]) -> Iterator[Value]:
    """Read a value from each line that is not blank."""
    for number, _, text, problem in lines:
        text = text.strip("\ufeff\x1a \t,")
        if problem:
            yield Value(number, None, problem)
        elif text and not _ASIDE_LINE.match(text):
            try:
                yield Value(number, _DECODER.decode(text))
            except (ValueError, RecursionError) as error:
                yield Value(number, None, f"the line is not JSON: {_cause(error)}; mend it")


def json_values(pieces: Iterable[Line]) -> Iterator[Value]:
    """Read the members of arrays, or values that follow each other, however they are laid out.

    Nothing after a fault can be trusted, so the value that has it is the last.
    """
    buffer, in_array = _Buffer(pieces), False
    while opening := buffer.next_character():
        if opening == "[]"[in_array]:
            in_array = not in_array
            buffer.advance(buffer.position + 1)
            continue
        line = buffer.line
        try:
            content = buffer.decode()
        except (ValueError, RecursionError) as error:
            yield Value(line, None, f"the JSON cannot be read from here on: {_cause(error)}")
            return
        yield Value(line, content, buffer.problem if "\ufffd" in buffer.last else None)
    if in_array:
        yield Value(buffer.line, None, "the file ends within its array; copy it again")


def _cause(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return f"{error.msg.removesuffix(' at')} at {error.doc[error.pos :][:20]!r}"
    return "it is nested too deeply" if isinstance(error, RecursionError) else str(error)[:100]


class _Buffer:
    """The unread text, topped up when a value runs past its end."""

    def __init__(self, pieces: Iterable[Line]) -> None:
        self._pieces, self._text = iter(pieces), ""
        self.position, self.line, self.last = 0, 1, ""
        self.problem: str | None = None

    def next_character(self) -> str:
        while True:
            gap = BETWEEN_VALUES.match(self._text, self.position)
            self.advance(gap.end() if gap else self.position)
            if self.position < len(self._text) or not self._read_more():
                return self._text[self.position : self.position + 1]

    def advance(self, position: int) -> None:
        self.line += self._text.count("\n", self.position, position)
        self.position = position

    def decode(self) -> Any:
        while True:
            try:
                content, end = _DECODER.raw_decode(self._text, self.position)
            except json.JSONDecodeError as error:
                at_end = error.pos >= len(self._text) - _LONGEST_LITERAL
                if not ((at_end or error.msg.startswith("Unterminated")) and self._read_more()):
                    raise
                continue
            if end < len(self._text) or isinstance(content, dict) or not self._read_more():
                self.last = self._text[self.position : end]
                self.advance(end)
                return content

    def _read_more(self) -> bool:
        """Double what is held, so that a long value is decoded only a few times."""
        parts = [self._text[self.position :]]
        if len(parts[0]) > limits.JSON_VALUE_CHARACTERS:
            size = f"{limits.JSON_VALUE_CHARACTERS:,} characters"
            raise ValueError(f"one value has over {size}; save the table as JSON Lines")
        needed = len(parts[0])
        for piece in self._pieces:
            parts.append(piece.text)
            self.problem = piece.problem or self.problem
            needed -= len(piece.text)
            if needed < 0:
                break
        if len(parts) > 1:
            self._text, self.position = "".join(parts), 0
        return len(parts) > 1
