"""A noun and the name beside it are one node: "my cousin Ida", "the river Elbe"."""

from __future__ import annotations

from itertools import pairwise

from nerpp.actions.names import entity_type_of, name_parts, named
from nerpp.amr.fragment import Action, Fragment
from nerpp.amr.sentence import Sentence

_APPOSED = frozenset({"appos", "compound", "flat", "nmod:desc"})


def without_repeated_types(sentence: Sentence, fragments: list[Fragment]) -> list[Fragment]:
    """Take a name's type away where the noun beside it already gives that node."""
    mended = list(fragments)
    for first, second in pairwise(range(len(fragments))):
        for noun, name in ((first, second), (second, first)):
            if _repeats_type(sentence, fragments[noun], fragments[name]):
                bare = named(name_parts(sentence, fragments[name].start, fragments[name].end))
                mended[name] = fragments[name]._replace(subgraph=bare, action=Action.NAME)
    return mended


def _repeats_type(sentence: Sentence, noun: Fragment, name: Fragment) -> bool:
    if name.action not in (Action.NAME, Action.PERSON) or name.implicit:
        return False
    labels = [node.label for node in noun.subgraph.nodes]
    if entity_type_of(name.subgraph) != labels[0] or "name" in labels:
        return False
    ends = sentence.head_of(noun.start, noun.end), sentence.head_of(name.start, name.end)
    return any(
        sentence.heads[word] == head and sentence.deps[word] in _APPOSED
        for word, head in (ends, ends[::-1])
    )
