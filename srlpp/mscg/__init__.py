"""JAMR's relation stage (Flanigan et al. 2014, sections 4 and 6)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

import numpy as np

from nerpp.amr.fragment import Fragment, Links
from nerpp.amr.graph import Edge
from nerpp.amr.sentence import Sentence
from nerpp.linear.perceptron import LinearModel, Perceptron, epochs
from nerpp.stages import Options, State, Training
from srlpp import spanning
from srlpp.mscg.features import Features, features_of
from srlpp.roles import common_roles, numbered, unnumbered

_EPOCHS = 5
_MARGIN = 15.0  # by which training wants each right edge to win
_SCALE = 0.2  # brings scores near the size that the decoder's steps expect


class MscgRelations:
    """A linear score for every edge and role, and one for the focus."""

    def __init__(self, roles: list[str], edges: LinearModel, focus: LinearModel) -> None:
        self._roles, self._edges, self._focus = roles, edges, focus

    @classmethod
    def train(cls, training: Training) -> Self:
        """Learn with the structured perceptron and AdaGrad."""
        examples = [example for example in training.examples if example.fragments]
        least = 1 + len(examples) // 1000
        roles = common_roles((example.links.edges for example in examples), least)
        edges, focus = Perceptron(len(roles), adagrad=True), Perceptron(adagrad=True)
        prepared = [(features_of(e.sentence, e.fragments), e.links) for e in examples]
        for _, (features, gold) in epochs(prepared, _EPOCHS, training.seed, "Fitting mscg"):
            _learn_edges(edges, roles, features, gold)
            top = _best_focus(focus, features)
            if top != gold.top and gold.top in features.nodes:
                pair = [features.focus[features.nodes.index(node)] for node in (gold.top, top)]
                focus.update(pair, [0, 0], [1.0, -1.0])
            edges.tick()
            focus.tick()
        return cls(roles, edges.averaged(), focus.averaged())

    @classmethod
    def from_state(cls, state: State, options: Options) -> Self:
        return cls(
            state["roles"], *(LinearModel.from_state(state, name) for name in ("edges", "focus"))
        )

    def state(self) -> State:
        return {"roles": self._roles} | self._edges.state("edges") | self._focus.state("focus")

    def connect(self, sentence: Sentence, fragments: Sequence[Fragment]) -> Links:
        """Join the fragments."""
        features = features_of(sentence, fragments)
        scores = _SCALE * self._edges.scores(features.edges, features.values)
        edges, optimal = spanning.connect(scores, self._roles, features.nodes, features.flat)
        return Links(numbered(edges, features.flat), _best_focus(self._focus, features), optimal)


def _best_focus(model: LinearModel, features: Features) -> int:
    constant = [features.flat.nodes[node].constant for node in features.nodes]
    return features.nodes[np.where(constant, -np.inf, model.scores(features.focus)[:, 0]).argmax()]


def _learn_edges(learner: Perceptron, roles: list[str], features: Features, gold: Links) -> None:
    from networkx.utils import UnionFind

    place, values = {node: i for i, node in enumerate(features.nodes)}, features.values

    def cells(edges: Sequence[Edge]) -> set[tuple[int, int, int]]:
        known = (e for e in edges if e.source in place and e.target in place and e.role in roles)
        return {(place[source], place[target], roles.index(role)) for source, role, target in known}

    wanted = cells(unnumbered(gold.edges))
    scores = learner.scores(features.edges, values) + _MARGIN / 2
    for cell in wanted:
        scores[cell] -= _MARGIN
    found = spanning.connect(
        _SCALE * scores, roles, features.nodes, features.flat, branches=0
    ).edges
    # Unaligned nodes leave the gold graph in parts, and the decoder has to join those somehow.
    parts = UnionFind()
    for source, _, target in (*features.flat.edges, *gold.edges):
        parts.union(source, target)
    forced = cells([edge for edge in found if parts[edge.source] != parts[edge.target]])
    wrong = sorted((wanted ^ cells(found)) - {cell for cell in forced if scores[cell] <= 0})
    learner.update(
        [features.edges[cell[:2]] for cell in wrong],
        [cell[2] for cell in wrong],
        [1.0 if cell in wanted else -1.0 for cell in wrong],
        [values[cell[:2]] for cell in wrong],
    )
