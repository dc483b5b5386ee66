"""Find the numbers, names and negations of a sentence that did not reach its graph."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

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
    names = {sentence.lower[token] for token in held}
    omissions = []
    for token, kind in vital.items():
        if token not in held and not (kind is Vital.NAME and sentence.lower[token] in names):
            start, end = sentence.offsets[token]
            omissions.append(Omission(sentence.text[start:end], kind.value, token, start, end))
    return tuple(omissions)
