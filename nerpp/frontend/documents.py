"""Split running text into sentences, keeping each one's place in the text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from nerpp import limits
from nerpp.frontend.tokenizer import tokenize_document
from nerpp.io.lines import Line

_CLOSERS = frozenset("\"')]")


def split_sentences(lines: Iterable[Line]) -> Iterator[Line]:
    """Give each sentence with the number of its first line. A blank line always ends one.

    A line with a problem is passed on as it is.
    """
    held: Line | None = None
    for line in lines:
        if held and (line.problem or not line.text.strip()):
            yield from _sentences(held)
            held = None
        if line.problem:
            yield line
        elif held:
            ending = "\r\n"[held.offset + len(held.text) - line.offset :]
            held = held._replace(text=held.text + ending + line.text)
        elif line.text.strip():
            held = line
        if held and len(held.text) > limits.SENTENCE_CHARACTERS:
            *complete, last = _sentences(held)
            yield from complete
            rest = held.text[last.offset - held.offset :]
            held = last._replace(text=rest)
            if len(rest) > limits.SENTENCE_CHARACTERS:  # no end in sight; it will be refused
                yield held
                held = None
    if held:
        yield from _sentences(held)


def _sentences(paragraph: Line) -> Iterator[Line]:
    text, words, offsets = tokenize_document(paragraph.text)
    if not words:
        yield paragraph
        return
    cased = not text.islower()
    number, counted, first, ended = paragraph.number, 0, 0, False
    for i, word in enumerate(words):
        ended = not word.strip(".?!") or (ended and word in _CLOSERS)
        if i + 1 < len(words):
            following = words[i + 1]
            apart = offsets[i + 1][0] > offsets[i][1]
            opens = not (cased and following[0].islower()) and following[0] not in ".?!,;:)"
            if not (ended and apart and opens):
                continue
        start, end = offsets[first][0], offsets[i][1]
        number += text.count("\n", counted, start)
        counted, first, ended = start, i + 1, False
        yield Line(number, paragraph.offset + start, text[start:end])
