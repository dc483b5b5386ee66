"""A bare plural unit is several of it: "it takes hours" does not say one hour."""

from __future__ import annotations

from nerpp.amr.fragment import Fragment, Subgraph
from nerpp.amr.graph import Node
from nerpp.amr.sentence import Sentence
from nerpp.concepts.implicit import add, addition_key

_ONE, _MULTIPLE = Node("1", constant=True), Node("multiple")
_SEVERAL = addition_key(_MULTIPLE, ":op1")
_MODIFIERS = ("det", "amod", "nummod", "nmod:poss", "compound")


def with_multiples(sentence: Sentence, fragments: list[Fragment]) -> list[Fragment]:
    """Put a `multiple` above each such unit that lacks one."""
    mended = list(fragments)
    for i, fragment in enumerate(fragments):
        is_one = _ONE in fragment.subgraph.nodes and _is_a_bare_plural_unit(sentence, fragment)
        if is_one and not any(_has_a_free_multiple(other.subgraph) for other in fragments):
            subgraph, added = add(fragment.subgraph, _SEVERAL)
            mended[i] = fragment._replace(subgraph=subgraph, implicit=added)
    return mended


def _has_a_free_multiple(subgraph: Subgraph) -> bool:
    """Another word may bring the node, for the relation stage to join with the unit."""
    filled = {edge.source for edge in subgraph.edges}
    return any(node == _MULTIPLE and i not in filled for i, node in enumerate(subgraph.nodes))


def _is_a_bare_plural_unit(sentence: Sentence, fragment: Fragment) -> bool:
    token = fragment.start
    if fragment.end > token + 1 or fragment.implicit or sentence.tags[token] != "NNS":
        return False
    deps = (dep for dep, head in zip(sentence.deps, sentence.heads, strict=True) if head == token)
    is_bare = not any(dep.startswith(_MODIFIERS) for dep in deps)
    is_counted = token > 0 and sentence.lower[token - 1] == "of"  # "a couple of days"
    return is_bare and not is_counted and fragment.subgraph.nodes[0].label.endswith("-quantity")
