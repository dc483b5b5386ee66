"""Nearness: a node's word should stand close to its neighbours' words, in tree and text."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from align.ilp.evidence import Evidence
from align.solving import Option
from nerpp.frontend.trees import tree_distances

_ROUNDS = 3
_BY_ARCS = np.array([0.0, 1.0, 0.55, 0.25, 0.1, 0.0], dtype=np.float32)
_UNPLACED_GAIN = 4.0
_SECOND_NEIGHBOUR = 0.3
_STRENGTH = 2.5


def nearness(evidence: Evidence, anchors: Sequence[Option]) -> np.ndarray:
    """Give a bonus, from 0 to about 3, for each node on each token.

    The neighbours' words are not known yet either, so beliefs about them are refined in rounds.
    The program that takes these bonuses stays linear.
    """
    sentence, graph = evidence.sentence, evidence.graph
    gains = np.full((len(graph.nodes), len(sentence)), -20.0, dtype=np.float32)
    for nodes, own, start, end in anchors:
        token = sentence.head_of(start, end)
        for node in nodes:
            gains[node, token] = max(gains[node, token], own[0])
    place = np.arange(len(sentence))
    apart = np.abs(place - place[:, None])
    closeness = 0.75 * _BY_ARCS[np.minimum(tree_distances(sentence), len(_BY_ARCS) - 1)]
    closeness += (0.3 * (apart > 0) / np.sqrt(np.maximum(apart, 1))).astype(np.float32)
    ties = _ties(evidence)
    bonus = np.zeros_like(gains)
    for _ in range(_ROUNDS):
        odds = np.exp(1.5 * (gains + bonus - _UNPLACED_GAIN))
        beliefs = odds / (1 + odds.sum(1, keepdims=True))
        support = ties @ beliefs
        bonus = _STRENGTH * (support @ closeness) / np.sqrt(1 + support.sum(1, keepdims=True))
    return np.minimum(bonus, 3.0)


def _ties(evidence: Evidence) -> np.ndarray:
    """Weigh how near two nodes are in the graph. A name counts as part of its entity."""
    graph = evidence.graph
    count = len(graph.nodes)
    home = list(range(count))
    for source, role, target in graph.edges:
        if role == ":name":
            home[target] = source
    adjacent = np.zeros((count, count), dtype=np.float32)
    for source, _, target in graph.edges:
        if not (target in evidence.name_strings and graph.nodes[target].constant):
            written = graph.parents[target] == source or graph.parents[source] == target
            one, other = home[source], home[target]
            adjacent[one, other] = adjacent[other, one] = (1.0 if written else 0.6) * (one != other)
    ties = np.maximum(adjacent, _SECOND_NEIGHBOUR * (adjacent @ adjacent > 0))
    np.fill_diagonal(ties, 0.0)
    return ties[np.ix_(home, home)]
