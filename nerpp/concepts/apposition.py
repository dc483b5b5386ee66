"""A noun and the name beside it are one node: "my cousin Ida", "the river Elbe"."""

from __future__ import annotations

from nerpp.actions.names import entity_type_of, name_parts, named
from nerpp.amr.fragment import Action, Fragment
from nerpp.amr.sentence import Sentence

_APPOSED = frozenset({"appos", "compound", "flat", "nmod:desc"})
_NAMING = (Action.NAME, Action.PERSON)


def without_repeated_types(sentence: Sentence, fragments: list[Fragment]) -> list[Fragment]:
    """Take a name's type away where the noun beside it already gives that node."""
    mended = list(fragments)
    for i, name in enumerate(fragments):
        if name.action in _NAMING and not name.implicit:
            beside = fragments[max(i - 1, 0) : i] + fragments[i + 1 : i + 2]
            if any(_repeats_type(sentence, noun, name) for noun in beside):
                bare = named(name_parts(sentence, name.start, name.end))
                mended[i] = name._replace(subgraph=bare, action=Action.NAME)
    return mended


def _repeats_type(sentence: Sentence, noun: Fragment, name: Fragment) -> bool:
    if noun.subgraph.nodes[0].label != name.subgraph.nodes[0].label:
        return False
    labels = [node.label for node in noun.subgraph.nodes]
    if entity_type_of(name.subgraph) != labels[0] or "name" in labels:
        return False
    ends = sentence.head_of(noun.start, noun.end), sentence.head_of(name.start, name.end)
    return any(
        sentence.heads[word] == head and sentence.deps[word] in _APPOSED
        for word, head in (ends, ends[::-1])
    )
