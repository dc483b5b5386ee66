"""The default back end, `mscg-neural`: a learned edge scorer, decoded as JAMR decodes."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Self

import numpy as np

from nerpp.amr.example import Example
from nerpp.amr.fragment import Fragment, Links
from nerpp.amr.graph import Node
from nerpp.amr.roles import is_core
from nerpp.amr.sentence import Sentence
from nerpp.errors import NerppError
from nerpp.lexicon.tables import lexicon
from nerpp.model.network import Network
from nerpp.stages import Options, State, Training
from srlpp import spanning
from srlpp.neural.units import Units, find_units
from srlpp.roles import numbered

if TYPE_CHECKING:
    from srlpp.neural.head import RelationHead

_EDGE_THRESHOLD = 0.7  # log odds that an edge needs unless it holds the graph together


class NeuralRelations:
    """Scores all pairs of nodes in one network call, over the encoder's vectors."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._network = Network(state["network"])
        self._feature_ids = {name: i for i, name in enumerate(state["features"])}
        self._roles: list[str] = state["roles"][1:]
        self._barred = lru_cache(maxsize=1 << 12)(self._barred_roles)

    @classmethod
    def train(cls, training: Training) -> Self:
        """This back end only learns together with the encoder, through `joint_head`."""
        raise NerppError(
            "mscg-neural is trained together with the encoder, which needs the bundled front end, "
            '--concepts nerpp and torch (pip install ".[neural]"). Or choose --relations mscg.'
        )

    @staticmethod
    def joint_head(width: int, examples: Sequence[Example], earlier: State | None) -> RelationHead:
        """Give the torch module that is trained beside the encoder."""
        from srlpp.neural.head import RelationHead

        return RelationHead(width, examples, earlier)

    @classmethod
    def from_state(cls, state: State, options: Options) -> Self:
        return cls(state)

    def state(self) -> State:
        return self._state

    def connect(self, sentence: Sentence, fragments: Sequence[Fragment]) -> Links:
        """Join the fragments."""
        units = find_units(sentence, fragments)
        nodes = units.nodes[: units.distinct]
        if len(nodes) == 1:
            return Links((), nodes[0])
        ids = [[self._feature_ids.get(name, 0) for name in names] for names in units.features]
        parents, roles = self._network(
            words=sentence.vectors[None, units.tokens],
            features=np.array([ids]),
            pairs=units.pairs[None],
        )
        scores = self._edge_scores(units, roles[0])
        edges, optimal = spanning.connect(scores, self._roles, nodes, units.flat)
        tops = parents[0, :, :, 0].diagonal().tolist()
        top = max(range(len(nodes)), key=lambda i: tops[i] - units.flat.nodes[nodes[i]].constant)
        return Links(numbered(edges, units.flat), nodes[top], optimal)

    def _edge_scores(self, units: Units, roles: np.ndarray) -> np.ndarray:
        """Give log odds of an edge between two nodes, less what a role loses to the best one."""
        barred = np.array([self._barred(units.flat.nodes[node]) for node in units.nodes])
        labels = roles[:, :, 1:] + barred[:, None, :]
        if ":name" in self._roles:
            is_name = [
                units.flat.nodes[node].label in ("name", "amr-unknown") for node in units.nodes
            ]
            labels[:, np.logical_not(is_name), self._roles.index(":name")] = spanning.FORBIDDEN
        best = labels.max(axis=2)
        best = np.maximum(best, best.T)
        probability = np.clip(1 - np.exp(roles[:, :, 0] + roles[:, :, 0].T), 1e-6, 1 - 1e-6)
        labels += (np.log(probability / (1 - probability)) - _EDGE_THRESHOLD - best)[:, :, None]
        for mention in range(units.distinct, len(units.nodes)):
            first = units.nodes.index(units.nodes[mention])
            np.maximum(labels[first], labels[mention], out=labels[first])
            np.maximum(labels[:, first], labels[:, mention], out=labels[:, first])
        return labels[: units.distinct, : units.distinct]

    def _barred_roles(self, node: Node) -> np.ndarray:
        """A concept takes only its frame's core roles, and a lone `:op2` only if it conjoins."""
        digits = lexicon().roles.get(node.label, "")
        barred = [
            role[4:] not in digits
            if is_core(role)
            else role == ":op2" and node.label not in ("and", "or")
            for role in self._roles
        ]
        return np.array(barred, dtype=np.float32) * np.float32(spanning.FORBIDDEN)
