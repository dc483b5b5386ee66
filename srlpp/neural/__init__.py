"""The default back end, `mscg-neural`: a learned edge scorer, decoded as JAMR decodes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, repeat
from typing import TYPE_CHECKING, Self

import numpy as np

from nerpp.amr.example import Example
from nerpp.amr.fragment import Fragment, Links
from nerpp.amr.roles import is_standard
from nerpp.amr.sentence import Sentence
from nerpp.errors import NerppError
from nerpp.model.network import Network
from nerpp.stages import Marked, Options, Rating, State, Training
from srlpp.neural import calibration
from srlpp.neural.calibration import Draft, edge_features, graph_features, predict
from srlpp.neural.decoding import EdgeDecoder
from srlpp.neural.units import SAME, find_units
from srlpp.roles import numbering

if TYPE_CHECKING:
    from srlpp.neural.head import RelationHead


class NeuralRelations:
    """Scores all pairs of nodes in one network call, over the encoder's vectors."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._network = Network(state["network"])
        self._feature_ids = {name: i for i, name in enumerate(state["features"])}
        # Model format 1 has none of these.
        self._role_words = state.get("role_words", {})
        self._resolving = SAME in state["roles"]
        self._calibration = state.get("calibration")
        # A role outside AMR 3.0 may be left from an earlier model, and no longer be taught.
        taught = state.get("own_roles", ()) if self._resolving else state["roles"]
        retired = [role for role in state["roles"] if not _is_usual(role) and role not in taught]
        self._decoder = EdgeDecoder(state["roles"][1:], retired)

    @classmethod
    def train(cls, training: Training) -> Self:
        """This back end only learns together with the encoder, through `joint_head`."""
        raise NerppError("mscg-neural learns only together with the encoder. Use `nerpp train`.")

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
        return self._draft(sentence, fragments)[0]

    def rate(self, sentence: Sentence, fragments: Sequence[Fragment]) -> Rating:
        """Join the fragments, and say how sure that is, if the model has been calibrated."""
        links, draft = self._draft(sentence, fragments)
        if not self._calibration or any(fragment.probability is None for fragment in fragments):
            return Rating(links, {}, None, draft.unresolved)
        for_edges, for_graph = self._calibration["edges"], self._calibration["graph"]
        edges = [predict(for_edges, row) for row in edge_features(draft)]
        confidence = predict(for_graph, graph_features(draft, edges))
        probabilities = dict(zip(draft.edges, edges, strict=True))
        return Rating(links, probabilities, confidence, draft.unresolved)

    def calibrated(self, parses: Sequence[Marked]) -> Self:
        """Give a back end whose ratings fit these marks."""
        drafts = [self._draft(parse.sentence, parse.fragments)[1] for parse in parses]
        features = [edge_features(draft) for draft in drafts]
        right = [e in p.right for d, p in zip(drafts, parses, strict=True) for e in d.edges]
        for_edges = calibration.fit(np.array([*chain(*features)]), np.array(right, float))
        rows = [
            graph_features(draft, [predict(for_edges, row) for row in own])
            for draft, own in zip(drafts, features, strict=True)
        ]
        for_graph = calibration.fit(np.array(rows), np.array([parse.smatch for parse in parses]))
        return type(self)(self._state | {"calibration": {"edges": for_edges, "graph": for_graph}})

    def _draft(self, sentence: Sentence, fragments: Sequence[Fragment]) -> tuple[Links, Draft]:
        units = find_units(sentence, fragments, self._role_words, self._resolving)
        if len(units.nodes) == 1:
            draft = Draft(sentence, fragments, units.flat, {}, 1.0, {}, [])
            return Links((), units.nodes[0]), draft
        ids = map(self._feature_ids.get, chain(*units.features), repeat(0))
        parents, roles = self._network(
            words=sentence.vectors.take(units.tokens, axis=0)[None],
            features=np.fromiter(ids, np.int64).reshape(1, len(units.nodes), -1),
            pairs=units.pairs[None],
        )
        found, optimal, unresolved = self._decoder.decode(units, roles[0])
        edges = {new: found[old] for old, new in numbering(found, units.flat).items()}
        tops = parents[0, :, :, 0].diagonal().tolist()
        top = max(range(units.distinct), key=lambda i: tops[i] - units.labels[i].constant)
        links = Links(tuple(edges), units.nodes[top], optimal)
        doubts = self._decoder.doubts(units, roles[0])
        return links, Draft(sentence, fragments, units.flat, edges, tops[top], doubts, unresolved)


def _is_usual(role: str) -> bool:
    return is_standard(role) or role in (":op", ":snt")  # these are numbered afterwards
