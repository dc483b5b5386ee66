"""The network's input: the nodes that can take relations, each on a word."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nerpp.amr.fragment import FlatFragments, Fragment, Subgraph, flatten
from nerpp.amr.graph import Node
from nerpp.amr.roles import invert
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import is_frame
from nerpp.frontend.trees import steps_up
from nerpp.lexicon.morphology import PRONOUNS
from nerpp.lexicon.tables import lexicon
from srlpp.nodes import is_open

STEPS = 5  # up, and down, the tree that a path is told apart by
_GAP_LIMITS = np.array([1, 2, 3, 4, 5, 7, 10, 15, 25])
GAPS = 2 * len(_GAP_LIMITS) + 1

_GAP_CLASSES = np.searchsorted(_GAP_LIMITS, np.arange(_GAP_LIMITS[-1] + 1), side="right")
_NEVER_MERGED = frozenset({"it", "its"})  # too often empty, as in "it rains"


class Units(NamedTuple):
    """One unit for each open node; then one for each further mention of a pronoun's node.

    With those, a verb links to the "he" beside it, and the edge goes to the one node of "he".
    """

    flat: FlatFragments
    nodes: list[int]
    tokens: list[int]
    features: list[tuple[str, ...]]
    pairs: np.ndarray  # the class of each pair's path and distance
    distances: np.ndarray  # in the tree
    distinct: int  # how many units come before the further mentions


def find_units(sentence: Sentence, fragments: Sequence[Fragment]) -> Units:
    """Describe the open nodes of these fragments."""
    flat = flatten(fragments)
    nodes: list[int] = []
    tokens: list[int] = []
    features: list[tuple[str, ...]] = []
    pronouns: dict[str, list[int]] = {}
    for root, fragment in zip(flat.roots, fragments, strict=True):
        token = sentence.head_of(fragment.start, fragment.end)
        syntax = f"tag {sentence.tags[token]}", f"dep {sentence.deps[token]}"
        for node, description in _open_nodes(fragment.subgraph):
            if (label := flat.nodes[root + node].label) in PRONOUNS:
                pronouns.setdefault(label, []).append(len(nodes))
            nodes.append(root + node)
            tokens.append(token)
            features.append((*description, *syntax))
    distinct = len(nodes)
    if pronouns:
        covered = {token for fragment in fragments for token in range(fragment.start, fragment.end)}
        for token, word in enumerate(sentence.lower):
            units = pronouns.get(PRONOUNS.get(word, ""))
            if (
                units
                and token not in covered
                and (word not in _NEVER_MERGED or token > tokens[units[0]])
            ):
                unit = max((u for u in units if tokens[u] < token), default=units[0])
                nodes.append(nodes[unit])
                tokens.append(token)
                syntax = f"tag {sentence.tags[token]}", f"dep {sentence.deps[token]}"
                features.append((*features[unit][:2], "mention", *syntax))
    places = np.array(tokens)
    up = steps_up(sentence)[places[:, None], places]
    capped = np.minimum(up, STEPS - 1)
    offsets = places - places[:, None]
    gaps = np.sign(offsets) * _GAP_CLASSES[np.minimum(np.abs(offsets), _GAP_LIMITS[-1])]
    pairs = (capped * STEPS + capped.T) * GAPS + gaps + GAPS // 2
    return Units(flat, nodes, tokens, features, pairs, up + up.T, distinct)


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
