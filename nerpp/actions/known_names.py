"""What the tables of names offer: a known name's type, and the country behind a nationality."""

from __future__ import annotations

from collections.abc import Iterator

from nerpp.actions.derivations import Derivation
from nerpp.actions.names import name_parts, named
from nerpp.actions.readings import Reading
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.graph import Edge, Node
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import as_concept
from nerpp.lexicon.names import COMMON_NOUN, LONGEST_NAME, known_names, name_key

KNOWN = "known "
"""Opens the name of each rule here, so that a model that has not learned them can pass them by."""

_NATIVE = f"{KNOWN}native"
_TOLD_APART = frozenset({"country", "city", "state", "language", "product", "god", COMMON_NOUN})


def origin_of(word: str) -> list[str]:
    """Give the entity type and then the names of what a word stands for, if it is in the table.

    >>> origin_of("Peruvians")[:2]
    ['country', 'Peru']
    """
    origins, key = known_names().origins, name_key(word)
    return origins.get(key) or origins.get(key.removesuffix("s"), [])


def origin_derivations(word: str) -> list[Derivation]:
    """Read "Polish" as the country, or as a person from there."""
    if not (origin := origin_of(word)):
        return []
    entity_type, name, *_ = origin
    place = named(name.split(), entity_type)
    inner = (Edge(source + 1, role, target + 1) for source, role, target in place.edges)
    native = Subgraph((Node("person"), *place.nodes), (Edge(0, ":mod", 1), *inner))
    return [
        Derivation(Action.DICT, f"{KNOWN}origin", place),
        Derivation(Action.DICT, _NATIVE, native),
    ]


def name_readings(sentence: Sentence) -> Iterator[Reading]:
    """Find the well-known names, and the nationalities of several words."""
    tables = known_names()
    for start, word in enumerate(sentence.words):
        has_its_own_capital = word[:1].isupper() and (start or "PROPN" in sentence.pos[1:2])
        if sentence.pos[start] != "PROPN" and not has_its_own_capital:
            continue
        key = ""
        for end in range(start + 1, min(start + LONGEST_NAME, len(sentence)) + 1):
            if not (added := name_key(sentence.words[end - 1])):
                if sentence.words[end - 1] != "-" or end == start + 1:
                    break
                continue
            key += added
            for rank, entity_type in enumerate(tables.types.get(key, ())):
                yield _typed(sentence, start, end, entity_type, rank)
            if end > start + 1:
                for action, kind, subgraph in origin_derivations(key):
                    yield Reading(start, end, action, f"{kind} of several words", subgraph)


def peoples(sentence: Sentence) -> Iterator[Reading]:
    """Find plurals such as "South Koreans", unless they are part of a longer name."""
    if "NNPS" not in sentence.tags:
        return
    for reading in name_readings(sentence):
        if reading.kind.startswith(_NATIVE) and sentence.tags[reading.end - 1] == "NNPS":
            beside = (*sentence.pos[: reading.start][-1:], *sentence.pos[reading.end :][:1])
            if "PROPN" not in beside:
                yield reading


def _typed(sentence: Sentence, start: int, end: int, entity_type: str, rank: int) -> Reading:
    kind = KNOWN + (entity_type if entity_type in _TOLD_APART else "name")
    if rank:
        kind = f"{KNOWN}second type"
    if "PROPN" in (*sentence.pos[max(start - 1, 0) : start], *sentence.pos[end : end + 1]):
        kind += " beside a name"
    if entity_type == COMMON_NOUN:
        concept = Subgraph.concept(as_concept(sentence.spelling(start, end).lower()))
        action = Action.IDENTITY if end == start + 1 else Action.DICT
        return Reading(start, end, action, kind, concept)
    subgraph = named(name_parts(sentence, start, end), entity_type)
    return Reading(start, end, Action.NAME, kind, subgraph)
