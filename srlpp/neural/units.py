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

_GAP_CLASSES = np.searchsorted(_GAP_LIMITS, np.arange(_GAP_LIMITS[-1] + 1), side="right")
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
    subjects: dict[int, int]  # for a pronoun such as "her" in "Ida saw her", who it cannot be


class _Unit(NamedTuple):
    node: int
    label: Node
    token: int
    description: tuple[str, ...]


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
            units.append(_Unit(root + node, flat.nodes[root + node], token, description))
    distinct = len(units)
    units += list(_mentions(sentence, fragments, units, resolving))
    nodes, labels, tokens, _ = map(list, zip(*units, strict=True))
    features = [
        (
            *unit.description,
            f"tag {sentence.tags[unit.token]}",
            f"dep {sentence.deps[unit.token]}",
            *role_words.get(unit.label.label, NO_ROLE_WORDS).split("|"),
        )
        for unit in units
    ]
    subjects = {m: _own_subject(sentence, tokens[m]) for m in range(distinct, len(units))}
    places = np.array(tokens)
    up = steps_up(sentence)[places[:, None], places]
    capped = np.minimum(up, STEPS - 1)
    offsets = places - places[:, None]
    gaps = np.sign(offsets) * _GAP_CLASSES[np.minimum(np.abs(offsets), _GAP_LIMITS[-1])]
    pairs = (capped * STEPS + capped.T) * GAPS + gaps + GAPS // 2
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
        equal = [unit for unit in units if unit.label == label]
        description = f"label {label.label}", "concept", "mention"
        if resolving and label.label in _THIRD_PERSON:
            yield _Unit(UNRESOLVED, label, token, description)
        elif equal and (word not in _OFTEN_EMPTY or token > equal[0].token):
            earlier = [unit for unit in equal if unit.token < token]
            yield _Unit((earlier[-1] if earlier else equal[0]).node, label, token, description)


def _own_subject(sentence: Sentence, token: int) -> int:
    """Give the subject of the verb whose object a plain pronoun is, or else -1."""
    if sentence.deps[token] != "obj" or sentence.lower[token].endswith(("self", "selves")):
        return -1
    siblings = sentence.children[sentence.heads[token]]
    return next((word for word in siblings if sentence.deps[word] == "nsubj"), -1)


@lru_cache(maxsize=1 << 13)
def _open_nodes(subgraph: Subgraph) -> list[tuple[int, tuple[str, str, str]]]:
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
