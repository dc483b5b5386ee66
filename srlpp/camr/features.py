"""The features of Wang, Xue and Pradhan (2015), table 2."""

from __future__ import annotations

from nerpp.frontend.trees import path_between
from srlpp.camr.state import ROOT, Configuration

_FARTHEST = 10
_ATOMS = ("word", "lemma", "entity", "tag", "dep", "length")


class Describer:
    """Names the features of one configuration. A given concept stands in for its node's lemma."""

    def __init__(self, state: Configuration, given: dict[int, str]) -> None:
        self._state, self._given = state, given

    def _atoms(self, node: int) -> tuple[str, ...]:
        if node == ROOT:
            return ("",) * len(_ATOMS)
        sentence, (start, end) = self._state.sentence, self._state.span[node]
        lemma = self._given.get(node) or sentence.lemmas[node].lower()
        layers = sentence.entity_labels[node], sentence.tags[node], self._state.deps[node]
        return sentence.lower[node], lemma, *layers, str(end - start)

    def _single(self, name: str, node: int) -> list[str]:
        return [
            f"{name}.{atom} {value}" for atom, value in zip(_ATOMS, self._atoms(node), strict=True)
        ]

    def node_features(self) -> list[str]:
        """Describe σ0 and its parent."""
        node = self._state.node
        return [
            "bias",
            *self._single("σ", node),
            *self._single("parent", self._state.parent[node])[:-1],
        ]

    def edge_features(self, child: int) -> list[str]:
        """Describe the edge from σ0 to β0."""
        state, lemma = self._state, self._atoms(child)[1]
        history = [f"swaps {lemma} {state.swaps[child]}", f"replaced {state.replaced[child]}"]
        return [
            *self.node_features(),
            *self._single("β", child),
            *self._pair("σ", state.node, child),
            *history,
        ]

    def other_features(self, other: int, child: int) -> list[str]:
        """Describe k, and the edge that it would get to β0."""
        return [*self._single("k", other), *self._pair("k", other, child)]

    def _pair(self, name: str, node: int, child: int) -> list[str]:
        state = self._state
        _, lemma, entity, tag, dep, _ = self._atoms(node)
        _, child_lemma, child_entity, child_tag, child_dep, _ = self._atoms(child)
        up, down = path_between(state.parent, node, child)
        path = " ".join(
            f"{way}{state.deps[step]}/{state.sentence.pos[step]}"
            for way, steps in (("<", up), (">", down))
            for step in steps
        )
        (start, end), (child_start, child_end) = state.span[node], state.span[child]
        distance = min(max(child_start - end, start - child_end, 0), _FARTHEST)
        return [
            f"{name}.lemma β.tag {lemma} {child_tag}",
            f"{name}.lemma β.dep {lemma} {child_dep}",
            f"{name}.tag β.lemma {tag} {child_lemma}",
            f"{name}.dep β.lemma {dep} {child_lemma}",
            f"{name}.entity β.entity {entity} {child_entity}",
            f"{name} lemmas path {lemma} {child_lemma} {path}",
            f"{name} distance {distance}",
            f"{name} distance path {distance} {path}",
        ]
