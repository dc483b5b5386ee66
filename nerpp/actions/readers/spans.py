"""What all readers share: a reading, and ways to look at the words around it."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from typing import NamedTuple

from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence

LONGEST = 12  # tokens
DASHES = frozenset({"-", "--", "\u2013", "\u2014"})

_LONGEST_WORD = 64  # characters; no reader understands a longer one
_JOINERS = DASHES | frozenset("/:.")


class Reading(NamedTuple):
    """A subgraph that an action gives for tokens `start` to `end`. `kind` names the rule."""

    start: int
    end: int
    action: Action
    kind: str
    subgraph: Subgraph


def has_digit(word: str) -> bool:
    """Tell whether a word has a digit of any script, or a fraction such as "¾"."""
    return not word.isalpha() and any(map(str.isnumeric, word))


def word_at(sentence: Sentence, token: int) -> str:
    """Give a word in lower case; the empty string beyond either end."""
    return sentence.lower[token] if 0 <= token < len(sentence.words) else ""


def tag_at(sentence: Sentence, token: int) -> str:
    """Give a word's Penn tag; the empty string beyond either end."""
    return sentence.tags[token] if 0 <= token < len(sentence.words) else ""


def phrases(
    sentence: Sentence, start: int, may_be_in: Callable[[str], object] = bool, most: int = LONGEST
) -> Iterator[tuple[int, str]]:
    """Give the end and the spelling of each phrase from a token on, while its words qualify."""
    for end, word in enumerate(sentence.lower[start : start + most], start + 1):
        if len(word) > _LONGEST_WORD or not may_be_in(word):
            return
        yield end, sentence.spelling(start, end)


def is_near(sentence: Sentence, token: int, cues: Container[str], before: int, after: int) -> bool:
    """Tell whether one of some words or lemmas stands within so many tokens."""
    near = range(max(token - before, 0), min(token + after + 1, len(sentence)))
    return any(sentence.lower[t] in cues or sentence.lemmas[t].lower() in cues for t in near)


def continues_a_code(sentence: Sentence, start: int) -> bool:
    """Spot the tail of a word such as "MDA-MB-231" or "1-2-3"."""
    if start < 2 or sentence.lower[start - 1] not in _JOINERS:
        return False
    before = sentence.lower[start - 2]
    if sentence.lower[start - 1] in DASHES and before.isdecimal() and len(before) < 3:
        return True
    return not any(sentence.spaces[start - 2 : start]) and before[-1:].isalnum()


def runs_on(sentence: Sentence, end: int) -> bool:
    """Tell whether more digits are tied to a span, as "-3" is to "1-2" in "1-2-3"."""
    return word_at(sentence, end + 1)[:1].isdigit() and continues_a_code(sentence, end + 1)
