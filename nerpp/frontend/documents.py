"""Split running text into sentences, keeping each one's place in the text."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import pairwise

from nerpp import limits
from nerpp.amr.sentence import Tokens
from nerpp.frontend.boundaries import sentence_offsets
from nerpp.io.lines import Line, lines_of

_LONGEST_CHARACTER = 4  # in bytes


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
            gap = line.offset - held.offset - len(held.text)
            ending = "\r\n"[-gap:]  # as long as the file's own, so that offsets still hold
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


def sentences_in(text: str) -> Iterator[Line]:
    """Split a text that is in memory, and so needs no limit on the length of its lines."""
    skipped = int(text.startswith("\ufeff"))
    for line in split_sentences(lines_of(text, longest=len(text) * _LONGEST_CHARACTER)):
        yield line._replace(offset=line.offset + skipped)


def sentence_starts(tokens: Tokens) -> list[int]:
    """Give the index of each sentence's first token: `[0]` for one sentence, `[]` for no tokens.

    >>> from nerpp.frontend.tokenizer import tokenize
    >>> sentence_starts(tokenize("Dr. Li left. It froze."))
    [0, 4]
    """
    if not tokens.words:
        return []
    starts = [0]
    for offset in sentence_offsets(tokens.text)[1:]:
        token = bisect_left(tokens.offsets, (offset, 0))
        inside_a_token = token > 0 and tokens.offsets[token - 1][1] > offset
        before, after = tokens.words[starts[-1] : token], tokens.words[token:]
        if not inside_a_token and has_content(before) and has_content(after):
            starts.append(token)
    return starts


def has_content(words: Iterable[str]) -> bool:
    """Tell whether any word has a letter or a digit."""
    return any(character.isalnum() for word in words for character in word)


def _sentences(paragraph: Line) -> Iterator[Line]:
    text, number, counted = paragraph.text, paragraph.number, 0
    for start, following in pairwise([*(sentence_offsets(text) or [0]), len(text)]):
        number += text.count("\n", counted, start)
        counted = start
        yield Line(number, paragraph.offset + start, text[start:following].rstrip())
