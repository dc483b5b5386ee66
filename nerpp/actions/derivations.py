"""What a single word can give without having been seen: its spelling, its frames, its parts."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.graph import NEGATION, Edge, Node
from nerpp.amr.symbols import as_concept
from nerpp.lexicon.morphology import (
    PRONOUNS,
    negated_words,
    stems_of,
    verbs_of_actor,
    verbs_of_possibility,
)
from nerpp.lexicon.tables import lexicon
from nerpp.values.numbers import read_number

_DEGREES = {"JJR": "more", "RBR": "more", "JJS": "most", "RBS": "most"}
_MOST_STEMS = 3


class Derivation(NamedTuple):
    """A subgraph, the action that gives it, and the name of the rule."""

    action: Action
    kind: str
    subgraph: Subgraph


@lru_cache(maxsize=256)
def word_class(tag: str) -> str:
    """Reduce a Penn tag to what derivations depend on."""
    return _DEGREES.get(tag) or ("noun" if tag.startswith("NN") else "")


@lru_cache(maxsize=1 << 12)
def derivations(word: str, lemma: str, kind_of_word: str) -> tuple[Derivation, ...]:
    """List a word's subgraphs, each once, under the most reliable action that gives it.

    >>> found = derivations("sailor", "sailor", "noun")
    >>> "(person :ARG0-of sail-01)" in [str(derivation.subgraph) for derivation in found]
    True
    """
    found: dict[Subgraph, Derivation] = {}
    if not word.isalpha() and any(map(str.isdigit, word)) and read_number(word):
        return ()  # a number is no concept
    word, lemma = as_concept(word), as_concept(lemma)
    if any(map(str.isalnum, word)) and len(word) <= 100:
        for derivation in (*_plain(word, lemma or word), *_composed(lemma or word, kind_of_word)):
            found.setdefault(derivation.subgraph, derivation)
    return tuple(found.values())


def _plain(word: str, lemma: str) -> Iterator[Derivation]:
    tables = lexicon()
    yield Derivation(Action.IDENTITY, "word", Subgraph.concept(word))
    yield Derivation(Action.LEMMA, "lemma", Subgraph.concept(PRONOUNS.get(word, lemma)))
    if word in PRONOUNS:
        return
    for spelling in (lemma,) if lemma == word else (lemma, word):
        for kind, table in (("frame", tables.senses), ("alias", tables.aliases)):
            for frame in table.get(spelling, ()):
                yield Derivation(Action.VERB, kind, Subgraph.concept(frame))
    # The word's own stems make up for a wrong lemma, such as "nam" for "named".
    stems = stems_of(lemma) or (() if tables.frames(lemma) else stems_of(word))
    for stem in stems[:_MOST_STEMS]:
        yield Derivation(Action.LEMMA, "stem", Subgraph.concept(stem))
        for frame in tables.frames(stem)[:6]:
            yield Derivation(Action.VERB, "stem frame", Subgraph.concept(frame))


def _composed(lemma: str, kind_of_word: str) -> Iterator[Derivation]:
    tables = lexicon()

    for key in tables.verbalizations.get(lemma, ()):
        yield Derivation(Action.DICT, "listed", Subgraph.from_key(key))
    if frame := tables.role_frames.get(lemma):
        yield _made("role holder", ["person", frame, lemma], (1, ":ARG0", 0), (1, ":ARG2", 2))
        yield _made("role", [frame, lemma], (0, ":ARG2", 1))
    if kind_of_word == "noun":
        for frame in _frames(verbs_of_actor(lemma)):
            yield _made("doer", ["person", frame], (1, ":ARG0", 0))
            yield _made("tool", ["thing", frame], (1, ":ARG0", 0))
            yield _made("deed", [frame])
        for frame in _frames([lemma, *stems_of(lemma)[:1]])[:2]:
            yield _made("product", ["thing", frame], (1, ":ARG1", 0))
    elif kind_of_word:
        for concept in (lemma, *tables.frames(lemma)[:4]):
            labels = ["have-degree-91", concept, kind_of_word]
            yield _made("degree", labels, (0, ":ARG2", 1), (0, ":ARG3", 2))
    for frame in _frames(verbs_of_possibility(lemma)):
        yield _made("possible", ["possible-01", frame], (0, ":ARG1", 1))
    for rest in negated_words(lemma):
        stems = [rest, *stems_of(rest)[:1]]
        for concept in (*stems, *_frames(stems)):
            kind = "negated word" if concept in stems else "negated frame"
            yield _made(kind, [concept, "-"], (0, ":polarity", 1))
        for frame in _frames(verbs_of_possibility(rest)):
            yield _made(
                "impossible", ["possible-01", frame, "-"], (0, ":ARG1", 1), (0, ":polarity", 2)
            )


def _made(kind: str, labels: list[str], *edges: tuple[int, str, int]) -> Derivation:
    nodes = tuple([NEGATION if label == "-" else Node(label) for label in labels])
    subgraph = Subgraph(nodes, tuple(map(Edge._make, edges)))
    # Two nodes have only one order.
    return Derivation(Action.DICT, kind, subgraph.canonical() if len(nodes) > 2 else subgraph)


def _frames(words: list[str]) -> list[str]:
    return [frame for word in words for frame in lexicon().frames(word)[:3]]
