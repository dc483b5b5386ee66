"""The NAME and PERSON actions: a `name` that copies the spelling of its words."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from nerpp.amr.fragment import Subgraph
from nerpp.amr.graph import NAME, Edge, Node
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import quote

_JOINERS = frozenset({"-", "@-@", "/", "@/@"})
_DROPPED = frozenset({'"', ",", "(", ")", ""})
_LINKING = frozenset("of for in on at to and the The &".split())


def open_ends(sentence: Sentence) -> set[int]:
    """Give the places where no name ends: after the "of" of "Faisal of Saudi Arabia"."""
    return {
        token + 1
        for token, word in enumerate(sentence.words[:-1])
        if word in _LINKING and token and sentence.spaces[token - 1] and sentence.spaces[token]
    }


def name_parts(sentence: Sentence, start: int, end: int) -> list[str]:
    """Give the words of a name as written: tokens that touch, or that a hyphen joins, are one."""
    parts: list[str] = []
    touching = False
    for token in range(start, end):
        word = sentence.words[token]
        joins = word in _JOINERS and start < token < end - 1
        if word in _DROPPED:
            touching = False
            continue
        if parts and (touching or joins or word == "'s"):
            parts[-1] += word.strip("@") if joins else word
        else:
            parts.append(word)
        touching = joins or not sentence.spaces[token]
    return parts or sentence.words[start:end]


def named(parts: Sequence[str], entity_type: str = "") -> Subgraph:
    """Build a `name`, under a node for the entity's type if one is given.

    >>> print(named(["New", "York"], "city"))
    (city :name (name :op1 "New" :op2 "York"))
    """
    nodes = [Node(entity_type), NAME] if entity_type else [NAME]
    nodes += [Node(quote(part), True) for part in parts]
    return Subgraph(tuple(nodes), _name_edges(len(parts), bool(entity_type)))


@lru_cache(maxsize=64)
def _name_edges(parts: int, is_typed: bool) -> tuple[Edge, ...]:
    name = int(is_typed)
    edges = [Edge(0, ":name", 1)] if is_typed else []
    edges += [Edge(name, f":op{i}", name + i) for i in range(1, parts + 1)]
    return tuple(sorted(edges))


def entity_type_of(subgraph: Subgraph) -> str | None:
    """Give the type of a subgraph that is just a name: empty for a bare `name`, else None."""
    concepts = [node.label for node in subgraph.nodes if not node.constant]
    roles = [edge.role for edge in subgraph.edges if not edge.role.startswith(":op")]
    if len(concepts) == len(subgraph.nodes) or concepts[-1:] != ["name"]:
        return None
    if len(concepts) == 1 and not roles:
        return ""
    return concepts[0] if len(concepts) == 2 and roles == [":name"] else None
