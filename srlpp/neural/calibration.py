"""How likely each relation is to be right, and what Smatch the graph can expect.

Two small logistic models turn the stages' own probabilities into those. They are fitted on the
parses of graphs that training did not see.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import log, tanh
from operator import mul
from typing import NamedTuple

import numpy as np

from nerpp.amr.fragment import Action, FlatFragments, Fragment
from nerpp.amr.graph import Edge
from nerpp.amr.roles import is_core
from nerpp.amr.sentence import Sentence

_MARGIN = 1e-3  # keeps log odds finite
_DOUBTFUL = 0.7
_CONTENT_WORDS = frozenset({"NOUN", "PROPN", "VERB", "ADJ", "NUM"})

Features = tuple[float, ...]


class Draft(NamedTuple):
    """A parse with the stages' own probabilities. Every fragment has one."""

    sentence: Sentence
    fragments: Sequence[Fragment]
    flat: FlatFragments
    edges: Mapping[Edge, float]
    top: float
    doubts: Mapping[int, float]  # the relation network's, of each open node
    unresolved: Sequence[int]


def edge_features(draft: Draft) -> list[Features]:
    """Give a row of features for each edge."""
    of_fragment = [fragment.probability or 0.0 for fragment in draft.fragments]
    odds_of_fragment = list(map(_log_odds, of_fragment))
    owners, doubts = draft.flat.owners, draft.doubts
    return [
        (
            probability,
            of_fragment[owners[source]],
            of_fragment[owners[target]],
            doubts.get(source, 0.0),
            doubts.get(target, 0.0),
            is_core(role),
            role.startswith(":op"),
            draft.flat.nodes[target].constant,
            _log_odds(probability),
            odds_of_fragment[owners[source]],
            odds_of_fragment[owners[target]],
        )
        for (source, role, target), probability in draft.edges.items()
    ]


def graph_features(draft: Draft, edge_probabilities: Sequence[float]) -> Features:
    """Give one row of features, from the calibrated probabilities of the edges."""
    links, right_links = len(edge_probabilities) + 1, sum(edge_probabilities) + draft.top
    triples, right_triples = links, right_links
    total, doubtful, names = 0.0, 0, 0
    uncovered = list(draft.sentence.pos)
    for fragment in draft.fragments:
        probability, (nodes, edges) = fragment.probability or 0.0, fragment.subgraph
        size = len(edges)
        for node in nodes:
            size += not node.constant
        triples += size
        right_triples += probability * size
        total += probability
        doubtful += probability < _DOUBTFUL
        names += fragment.action is Action.NAME
        uncovered[fragment.start : fragment.end] = [""] * (fragment.end - fragment.start)
    count, expected = len(draft.fragments), right_triples / triples
    return (
        expected,
        _log_odds(expected),
        total / count,
        doubtful / count,
        right_links / links,
        draft.top,
        sum(draft.doubts.values()) / (len(draft.doubts) + 1),
        log(triples),
        1 / triples,
        sum(map(_CONTENT_WORDS.__contains__, uncovered)) / count,
        names / count,
    )


def predict(weights: Sequence[float], features: Features) -> float:
    """Apply a logistic model, whose last weight is its bias."""
    log_odds = sum(map(mul, weights, features), weights[-1])
    return 0.5 + 0.5 * tanh(log_odds / 2)  # the sigmoid, in a form that cannot overflow


def fit(features: np.ndarray, shares: np.ndarray) -> list[float]:
    """Fit a logistic model to targets between 0 and 1."""
    from nerpp.linear.classifier import fit_logistic

    outcomes = np.repeat([1, 0], len(shares))
    weights = np.concatenate([shares, 1 - shares])
    model = fit_logistic(np.vstack([features, features]), outcomes, 10.0, 1_000, weights)
    return [round(float(weight), 5) for weight in (*model.coef_[0], model.intercept_[0])]


def _log_odds(probability: float) -> float:
    if not _MARGIN < probability < 1 - _MARGIN:
        probability = _MARGIN if probability < 0.5 else 1 - _MARGIN
    return log(probability / (1 - probability))
