"""The network's input: the nodes that can take relations, each on a word."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nerpp.amr.fragment import Action, FlatFragments, Fragment, Subgraph, flatten
from nerpp.amr.graph import Node
from nerpp.amr.roles import invert
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import is_frame
from nerpp.frontend.trees import steps_up
from nerpp.lexicon.morphology import PRONOUNS
from nerpp.lexicon.tables import lexicon
from srlpp.neural.role_words import NO_ROLE_WORDS
from srlpp.nodes import is_open

STEPS = 5  # up, and down, the tree that a path is told apart by
_GAP_LIMITS = np.array([1, 2, 3, 4, 5, 7, 10, 15, 25])
GAPS = 2 * len(_GAP_LIMITS) + 1
UNRESOLVED = -1  # the node of a pronoun whose antecedent is still to be found
# Two labels that the network gives beside the roles, and that never reach a graph.
SAME = ":same-as"  # from a pronoun to its antecedent
WRONG = ":wrong"  # from a node to itself, if it ill fits the other nodes

_FARTHEST = int(_GAP_LIMITS[-1])
_OFFSETS = np.arange(-_FARTHEST, _FARTHEST + 1)
_GAP_CLASSES = GAPS // 2 + np.sign(_OFFSETS) * _GAP_LIMITS.searchsorted(abs(_OFFSETS), "right")
_READERS = (Action.VALUE, Action.DATE)
_THIRD_PERSON = frozenset({"he", "she", "it", "they"})
_OFTEN_EMPTY = frozenset({"it", "its"})  # as in "it rains"


class Units(NamedTuple):
    """One unit for each open node; then one for each pronoun that has no node of its own.

    With those, a verb links to the "he" beside it, and the edge goes to the node that "he" means.
    """

    flat: FlatFragments
    nodes: list[int]
    labels: list[Node]
    tokens: list[int]
    features: list[tuple[str, ...]]
    pairs: np.ndarray  # the class of each pair's path and distance
    distances: np.ndarray  # in the tree
    distinct: int  # how many units come before the pronouns
    sealed: list[int]  # the units inside a value that a reader made, which is complete
    subjects: dict[int, list[int]]  # for a pronoun such as "her" in "Ida saw her", who it cannot be


_Unit = tuple[int, Node, int, tuple[str, ...]]  # its node, label, token and description


def find_units(
    sentence: Sentence,
    fragments: Sequence[Fragment],
    role_words: Mapping[str, str],
    resolving: bool = True,
) -> Units:
    """Describe the open nodes of these fragments.

    Args:
        role_words: For each frame, the features that its roles' descriptions give.
        resolving: Whether the network finds antecedents. If not, only equal pronouns merge.
    """
    flat = flatten(fragments)
    units: list[_Unit] = []
    sealed = []
    for root, fragment in zip(flat.roots, fragments, strict=True):
        token = sentence.head_of(fragment.start, fragment.end)
        for node, description in _open_nodes(fragment.subgraph):
            if node and fragment.action in _READERS and node not in fragment.implicit:
                sealed.append(len(units))
            units.append((root + node, flat.nodes[root + node], token, description))
    distinct = len(units)
    units += list(_mentions(sentence, fragments, units, resolving))
    nodes, labels, tokens, _ = map(list, zip(*units, strict=True))
    features = [
        (
            *description,
            f"tag {sentence.tags[token]}",
            f"dep {sentence.deps[token]}",
            *role_words.get(label.label, NO_ROLE_WORDS).split("|"),
        )
        for _, label, token, description in units
    ]
    subjects = {m: _own_subject(sentence, tokens[m]) for m in range(distinct, len(units))}
    places, up = np.array(tokens), steps_up(sentence, tokens)
    capped = np.minimum(up, STEPS - 1)
    gaps = _GAP_CLASSES.take(places + _FARTHEST - places[:, None], mode="clip")
    pairs = (capped * STEPS + capped.T) * GAPS + gaps
    return Units(
        flat, nodes, labels, tokens, features, pairs, up + up.T, distinct, sealed, subjects
    )


def _mentions(
    sentence: Sentence, fragments: Sequence[Fragment], units: Sequence[_Unit], resolving: bool
) -> Iterator[_Unit]:
    pronouns = [token for token, word in enumerate(sentence.lower) if word in PRONOUNS]
    covered = {t for f in fragments for t in range(f.start, f.end)} if pronouns else set()
    for token in (token for token in pronouns if token not in covered):
        word = sentence.lower[token]
        label = Node(PRONOUNS[word])
        equal = [(node, place) for node, other, place, _ in units if other == label]
        description = f"label {label.label}", "concept", "mention"
        if resolving and label.label in _THIRD_PERSON:
            yield UNRESOLVED, label, token, description
        elif equal:
            (first, first_place), earlier = equal[0], [n for n, place in equal if place < token]
            if word not in _OFTEN_EMPTY or token > first_place:
                yield earlier[-1] if earlier else first, label, token, description


def _own_subject(sentence: Sentence, token: int) -> list[int]:
    """Give the subject, with its appositions, of the verb whose object a plain pronoun is."""
    if sentence.deps[token] != "obj" or sentence.lower[token].endswith(("self", "selves")):
        return []
    deps, children = sentence.deps, sentence.children
    subjects = [word for word in children[sentence.heads[token]] if deps[word] == "nsubj"][:1]
    return subjects + [word for s in subjects for word in children[s] if deps[word] == "appos"]


@lru_cache(maxsize=1 << 13)
def _open_nodes(subgraph: Subgraph) -> list[tuple[int, tuple[str, str, str]]]:
    if not subgraph.edges and len(subgraph.nodes) == 1:  # by far the commonest
        return [(0, (f"label {subgraph.nodes[0].label}", _kind(subgraph.nodes[0]), "root"))]
    described = []
    for i, node in enumerate(subgraph.nodes):
        if is_open(subgraph, i):
            roles = {role for source, role, _ in subgraph.edges if source == i}
            roles |= {invert(role) for _, role, target in subgraph.edges if target == i}
            place = " ".join(
                ["inner" if i else "root", *sorted(r for r in roles if r[:3] != ":op")]
            )
            described.append((i, (f"label {node.label}", _kind(node), place)))
    return described


def _kind(node: Node) -> str:
    if node.constant:
        return "number" if node.label[-1].isdigit() else "constant"
    return f"frame {lexicon().roles.get(node.label)}" if is_frame(node.label) else "concept"
