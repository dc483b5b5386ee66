"""Vital words: the numbers, names and negations that a graph must not lose in silence."""

from __future__ import annotations

from enum import StrEnum

from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence

_NEGATIONS = frozenset("not n't nt no never without cannot".split())
_NEGATIVE_CONCEPTS = frozenset("- no instead-of-91 request-confirmation-91".split())


class Vital(StrEnum):
    """The kinds of vital word."""

    NUMBER = "number"
    NAME = "name"
    NEGATION = "negation"


def vital_words(sentence: Sentence) -> dict[int, Vital]:
    """Give the kind of each vital token."""
    found = {}
    for token, word in enumerate(sentence.words):
        if any(map(str.isdigit, word)) or sentence.pos[token] == "NUM":
            found[token] = Vital.NUMBER
        elif sentence.lower[token] in _NEGATIONS:
            found[token] = Vital.NEGATION
        elif sentence.pos[token] == "PROPN" and not word.islower():
            found[token] = Vital.NAME
    return found


def holds(action: Action, subgraph: Subgraph, kind: Vital) -> bool:
    """Tell whether a subgraph accounts for a vital word of its span."""
    if kind is Vital.NAME or action in (Action.NAME, Action.PERSON, Action.VALUE, Action.DATE):
        return True
    if kind is Vital.NEGATION:
        return any(node.label in _NEGATIVE_CONCEPTS for node in subgraph.nodes)
    return action is not Action.DICT or any(node.constant for node in subgraph.nodes)
