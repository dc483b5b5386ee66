"""A log-linear model over each token's choices, an entity's type and a fragment's additions.

It is linear in the encoder's vectors, so it can be fitted beside the encoder or on a frozen one.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nerpp.amr.fragment import Action
from nerpp.concepts.candidates import Block, Candidates, Proposer
from nerpp.concepts.copies import SOURCES
from nerpp.concepts.measures import MEASURES, SHARES
from nerpp.concepts.memory import Memory
from nerpp.concepts.senses import FrameVectors
from nerpp.concepts.targets import Labelled
from nerpp.io.progress import progress

IGNORED = -100  # a label that is not learned from, here and in the networks' heads
TOKEN_TABLES = ("types", "additions", "sources")  # each gives every token one of its labels
TABLES = ("kinds", "measures", "subgraphs", *TOKEN_TABLES)

_LEAST_SUBGRAPHS = 4
_LEAST_TYPES = 4
_LEAST_ADDITIONS = 12
_GOLD_WEIGHT = 3  # silver sightings that a gold one is worth, toward the last two

Names = dict[str, list[str]]  # for each table, what its rows stand for
Weights = dict[str, np.ndarray]  # for each table, rows of the encoder's width and a bias


class Labeller(NamedTuple):
    """Scores the labels of `TOKEN_TABLES`, which few tokens need. `extended` is `with_bias`."""

    weights: Weights
    extended: np.ndarray

    def of_tokens(self, table: str, tokens: Sequence[int]) -> np.ndarray:
        """Give unnormalised (token, label) scores."""
        return self.extended.take(tokens, axis=0) @ self.weights[table].T

    def of_span(self, table: str, start: int, end: int) -> np.ndarray:
        """Give each label's mean score."""
        return self.weights[table] @ self.extended[start:end].sum(axis=0) / (end - start)


class TrainingSentence(NamedTuple):
    """One training sentence. `right` indexes its right choices; a token may have none."""

    blocks: list[list[Block]]
    right: np.ndarray
    labels: dict[str, list[int]]  # for each of `TOKEN_TABLES`, each token's row


@dataclass(frozen=True)
class TrainingSet:
    """All that fitting needs, apart from the vectors."""

    memory: Memory
    names: Names
    frames: FrameVectors
    sentences: list[TrainingSentence]

    @classmethod
    def prepare(
        cls, bank: Sequence[Labelled], known: Memory, earlier: Names, frames: FrameVectors
    ) -> TrainingSet:
        """Number the bank's labels after the `earlier` ones. `known` must have counted the bank."""
        names = _names(bank, earlier)
        names["measures"] = [*MEASURES, *(f"frame {i}" for i in range(frames.width))]
        ids = {table: {name: i for i, name in enumerate(names[table])} for table in TABLES}
        proposer = Proposer(known, ids["kinds"], ids["subgraphs"], frames, growing=True)
        prepared = [_prepare(labelled, proposer, ids) for labelled in progress(bank, "Labelling")]
        return cls(known, names | {"kinds": list(proposer.kinds)}, frames, prepared)

    def initial_weights(self, width: int, earlier: Weights) -> Weights:
        """Give zeros, with the `earlier` rows in front."""
        weights = {t: np.zeros((len(self.names[t]), width + 1), np.float32) for t in TABLES}
        weights["measures"][SHARES, -1] = 0.5  # start from the relative frequencies
        for table, rows in earlier.items():
            weights[table][: len(rows)] = rows
        return weights


def _names(bank: Sequence[Labelled], earlier: Names) -> Names:
    counts: dict[str, Counter[str]] = {table: Counter() for table in TABLES}
    for labelled in bank:
        weight = 1 if labelled.example.silver else _GOLD_WEIGHT
        for target in labelled.targets:
            action, subgraph, _ = target.choice
            counts["additions"][target.addition] += weight
            if action is Action.NAME and target.entity_type is not None:
                counts["types"][target.entity_type] += weight
            elif subgraph and action in (Action.VERB, Action.DICT) and target.admitted:
                counts["subgraphs"][subgraph.key] += 1
    names = {table: [""] for table in TABLES} | earlier | {"sources": SOURCES}
    least = {"subgraphs": _LEAST_SUBGRAPHS, "types": _LEAST_TYPES, "additions": _LEAST_ADDITIONS}
    for table, count in least.items():
        common = (name for name, n in counts[table].most_common() if n >= count)
        names[table] = list(dict.fromkeys([*names[table], *common]))
    return names


def _prepare(
    labelled: Labelled, proposer: Proposer, ids: dict[str, dict[str, int]]
) -> TrainingSentence:
    blocks = proposer.blocks(labelled.example.sentence, labelled)
    matches = [
        choice == wanted
        for own, wanted in zip(blocks, labelled.choices(), strict=True)
        for block in own
        for choice in block.choices
    ]
    types, additions = [IGNORED] * len(blocks), [IGNORED] * len(blocks)
    for target in labelled.targets:
        additions[target.start] = ids["additions"].get(target.addition, 0)
        if target.choice.action is Action.NAME and target.entity_type is not None:
            row = ids["types"].get(target.entity_type, IGNORED)
            types[target.start : target.end] = [row] * (target.end - target.start)
    sources = [0 if labelled.sources else IGNORED] * len(blocks)
    for token, placeholder in labelled.sources.items():
        sources[token] = ids["sources"][placeholder.label]
    labels = {"types": types, "additions": additions, "sources": sources}
    return TrainingSentence(blocks, np.flatnonzero(matches), labels)


def with_bias(vectors: np.ndarray) -> np.ndarray:
    """Append a column of ones."""
    extended = np.empty((len(vectors), vectors.shape[1] + 1), np.float32)
    extended[:, :-1], extended[:, -1] = vectors, 1
    return extended


def score(weights: Weights, extended: np.ndarray, candidates: Candidates) -> np.ndarray:
    """Score the choices of one sentence from its vectors, which are `with_bias`."""
    tokens, kinds, rows = candidates.tokens, candidates.kinds, candidates.subgraphs
    in_use = np.bincount(kinds).astype(bool)  # a sentence has few of the kinds
    by_kind = extended @ weights["kinds"].take(in_use.nonzero()[0], axis=0).T
    scores = by_kind[tokens, in_use.cumsum().take(kinds) - 1]
    by_measure = extended @ weights["measures"].T
    scores += _row_products(by_measure.take(tokens, axis=0), candidates.measures)
    own = rows.nonzero()[0]
    subgraphs = weights["subgraphs"].take(rows.take(own), axis=0)
    scores[own] += _row_products(subgraphs, extended.take(tokens.take(own), axis=0))
    return scores


def _row_products(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", one, other)


def shares(scores: np.ndarray, candidates: Candidates) -> np.ndarray:
    """Turn the scores of choices into probabilities that sum to one for each token."""
    odds = np.exp(scores - np.maximum.reduceat(scores, candidates.firsts)[candidates.tokens])
    return odds / np.add.reduceat(odds, candidates.firsts)[candidates.tokens]
