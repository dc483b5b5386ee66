"""How likely each relation is to be right, and what Smatch the graph can expect.

Two small logistic models turn the stages' own probabilities into those. They are fitted on the
parses of graphs that training did not see.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from nerpp.amr.fragment import Action, FlatFragments, Fragment
from nerpp.amr.graph import Edge
from nerpp.amr.roles import is_core
from nerpp.amr.sentence import Sentence

_MARGIN = 1e-3  # keeps log odds finite
_DOUBTFUL = 0.7
_CONTENT_WORDS = frozenset({"NOUN", "PROPN", "VERB", "ADJ", "NUM"})


class Draft(NamedTuple):
    """A parse with the stages' own probabilities. Every fragment has one."""

    sentence: Sentence
    fragments: Sequence[Fragment]
    flat: FlatFragments
    edges: Mapping[Edge, float]
    top: float
    doubts: Mapping[int, float]  # the relation network's, of each open node
    unresolved: Sequence[int]


def edge_features(draft: Draft) -> np.ndarray:
    """Give (edge, feature)."""
    of_node = [draft.fragments[owner].probability or 0.0 for owner in draft.flat.owners]
    rows = [
        (
            probability,
            of_node[source],
            of_node[target],
            draft.doubts.get(source, 0.0),
            draft.doubts.get(target, 0.0),
            is_core(role),
            role.startswith(":op"),
            draft.flat.nodes[target].constant,
        )
        for (source, role, target), probability in draft.edges.items()
    ]
    plain = np.array(rows, float).reshape(-1, 8)
    return np.hstack([plain, _log_odds(plain[:, :3])])


def graph_features(draft: Draft, edge_probabilities: np.ndarray) -> np.ndarray:
    """Give one row of features, from the calibrated probabilities of the edges."""
    sentence, fragments = draft.sentence, draft.fragments
    probabilities = np.array([fragment.probability or 0.0 for fragment in fragments])
    sizes = np.array(
        [sum(not n.constant for n in f.subgraph.nodes) + len(f.subgraph.edges) for f in fragments]
    )
    triples = sizes.sum() + len(edge_probabilities) + 1
    expected = (probabilities @ sizes + edge_probabilities.sum() + draft.top) / triples
    covered = {token for fragment in fragments for token in range(fragment.start, fragment.end)}
    unused = sum(pos in _CONTENT_WORDS and t not in covered for t, pos in enumerate(sentence.pos))
    names = sum(fragment.action is Action.NAME for fragment in fragments)
    return np.array(
        [
            expected,
            _log_odds(np.array(expected)),
            probabilities.mean(),
            np.mean(probabilities < _DOUBTFUL),
            (edge_probabilities.sum() + draft.top) / (len(edge_probabilities) + 1),
            draft.top,
            sum(draft.doubts.values()) / (len(draft.doubts) + 1),
            np.log(triples),
            1 / triples,
            unused / len(fragments),
            names / len(fragments),
        ]
    )


def predict(weights: Sequence[float], features: np.ndarray) -> np.ndarray:
    """Apply a logistic model, whose last weight is its bias."""
    return 1 / (1 + np.exp(-(features @ weights[:-1] + weights[-1])))


def fit(features: np.ndarray, shares: np.ndarray) -> list[float]:
    """Fit a logistic model to targets between 0 and 1."""
    from nerpp.linear.classifier import fit_logistic

    outcomes = np.repeat([1, 0], len(shares))
    weights = np.concatenate([shares, 1 - shares])
    model = fit_logistic(np.vstack([features, features]), outcomes, 10.0, 1_000, weights)
    return [round(float(weight), 5) for weight in (*model.coef_[0], model.intercept_[0])]


def _log_odds(probabilities: np.ndarray) -> np.ndarray:
    clipped = np.clip(probabilities, _MARGIN, 1 - _MARGIN)
    return np.log(clipped / (1 - clipped))
