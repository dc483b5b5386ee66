"""Nearness: a node's word should stand close to its neighbours' words, in tree and text."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from align.ilp.evidence import Evidence
from align.solving import Option
from nerpp.frontend.trees import tree_distances

_ROUNDS = 3
_NO_CLUE = -20.0


def nearness(evidence: Evidence, anchors: Sequence[Option]) -> np.ndarray:
    """Give a bonus, from 0 to about 3, for each node on each token.

    The neighbours' words are not known yet either, so beliefs about them are refined in rounds.
    The program that takes these bonuses stays linear.
    """
    sentence, graph, weights = evidence.sentence, evidence.graph, evidence.weights
    gains = np.full((len(graph.nodes), len(sentence)), _NO_CLUE, dtype=np.float32)
    for nodes, own, start, end in anchors:
        token = sentence.head_of(start, end)
        for node in nodes:
            gains[node, token] = max(gains[node, token], own[0])
    place = np.arange(len(sentence))
    apart = np.abs(place - place[:, None])
    by_arcs = weights.tree_share * np.array(weights.by_arcs, dtype=np.float32)
    closeness = by_arcs[np.minimum(tree_distances(sentence), len(by_arcs) - 1)]
    closeness += (weights.text_share * (apart > 0) / np.sqrt(np.maximum(apart, 1))).astype(
        np.float32
    )
    ties = _ties(evidence)
    bonus = np.zeros_like(gains)
    for _ in range(_ROUNDS):
        odds = np.exp(weights.belief_sharpness * (gains + bonus - weights.unplaced))
        beliefs = odds / (1 + odds.sum(1, keepdims=True))
        support = ties @ beliefs
        bonus = (
            weights.nearness * (support @ closeness) / np.sqrt(1 + support.sum(1, keepdims=True))
        )
    return np.minimum(bonus, weights.most_nearness)


def _ties(evidence: Evidence) -> np.ndarray:
    """Weigh how near two nodes are in the graph. A name counts as part of its entity."""
    graph, weights = evidence.graph, evidence.weights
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
            if one != other:
                adjacent[one, other] = adjacent[other, one] = 1 if written else weights.mention_tie
    ties = np.maximum(adjacent, weights.second_neighbour * (adjacent @ adjacent > 0))
    np.fill_diagonal(ties, 0.0)
    return ties[np.ix_(home, home)]
