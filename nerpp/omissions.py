"""Find the numbers, names and negations of a sentence that did not reach its graph."""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import NamedTuple

from nerpp.actions.known_names import origin_of
from nerpp.actions.literals import literals
from nerpp.amr.fragment import Fragment
from nerpp.amr.sentence import Sentence
from nerpp.lexicon.vital import Vital, holds, vital_words


class Omission(NamedTuple):
    """A token that matters and that the graph does not account for.

    Attributes:
        text: The token as it was written.
        kind: `number`, `name` or `negation`.
        token: Its index.
        start: Where it begins in the sentence's text, in characters.
        end: Where it ends there.
    """

    text: str
    kind: str
    token: int
    start: int
    end: int


def find_omissions(sentence: Sentence, fragments: Sequence[Fragment]) -> tuple[Omission, ...]:
    """List what the fragments leave out. A name that is mentioned twice needs only one node."""
    vital = vital_words(sentence)
    held = {
        token
        for fragment in fragments
        for token in range(fragment.start, fragment.end)
        if token in vital
        and holds(fragment.action, fragment.subgraph, vital[token], sentence.lower[token])
    }
    omissions = []
    for token, kind in vital.items():
        if token in held or (kind is Vital.NAME and _is_named(sentence, token, held, fragments)):
            continue
        start, end = sentence.offsets[token]
        omissions.append(Omission(sentence.text[start:end], kind.value, token, start, end))
    return tuple(omissions)


def _is_named(
    sentence: Sentence, token: int, held: Set[int], fragments: Sequence[Fragment]
) -> bool:
    """Tell whether another mention gave the node: the same word, or "India" for "Indian"."""
    word = sentence.lower[token]
    if any(sentence.lower[other] == word for other in held):
        return True
    strings = {text.lower() for fragment in fragments for text in literals(fragment.subgraph)}
    origin = origin_of(word)[1:2]
    return word in strings or any(set(name.lower().split()) <= strings for name in origin)
