"""The words that trigger each edge into a shared node, and the construction that they make."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from nerpp.amr.alignment import AlignedEdges
from nerpp.layers.mentions import Mention
from nerpp.layers.placement import Placement, Span
from nerpp.layers.relations import is_argument

_COORDINATING = frozenset({"and", "or", "contrast-01", "either", "neither", "amr-choice"})
_COMPARING = frozenset({"have-degree-91", "have-quant-91"})
# A subject is shared across these: "he wants to be able to come and go".
_TRANSPARENT = _COORDINATING | _COMPARING | {"possible-01", "obligate-01", "recommend-01"}
_SUBJECT_ROLES = (":ARG0", ":ARG1", ":domain")
_NOMINAL = ("NOUN", "PROPN")


def align_reentrancies(
    placement: Placement, mentions: Mapping[int, Mention], relations: Mapping[int, Span]
) -> Iterator[AlignedEdges]:
    """Give one item for each branch into a shared node."""
    graph = placement.graph
    constructions = _Constructions(placement, relations)
    for branches in placement.shared.values():
        for branch in branches:
            own = relations.get(branch, placement.spans[graph.branches[branch].parent])
            if branch not in mentions:
                others = sorted(set(branches) - {branch}, key=lambda b: (b not in mentions, b))
                kind, span = constructions.explain(branch, others) or ("pragmatic", own)
            elif (kind := mentions[branch].kind) == "primary":
                span = own
            else:
                span = mentions[branch].token, mentions[branch].token + 1
            yield AlignedEdges(*span, (branch,), kind)


class _Constructions:
    """Explains an edge that has no mention, by how its predicate stands to another one."""

    def __init__(self, placement: Placement, relations: Mapping[int, Span]) -> None:
        self._placement, self._relations = placement, relations
        self._labels = [node.label for node in placement.graph.nodes]
        self._governors: list[list[int]] = [[] for _ in self._labels]
        for branch, edge in enumerate(placement.edges):
            self._governors[edge.target].append(branch)

    def explain(self, branch: int, others: Sequence[int]) -> tuple[str, Span] | None:
        placement = self._placement
        predicate, role, _, _ = placement.graph.branches[branch]
        partners = [placement.graph.branches[other].parent for other in others]
        partners = [partner for partner in partners if partner != predicate]
        earlier = [p for p in partners if placement.words[p] <= placement.words[predicate]]
        # In "he wants to come and go", "come" is controlled and "go" shares with it.
        return (
            self._coordination(predicate, earlier)
            or self._control(predicate, role, partners)
            or self._coordination(predicate, partners)
        )

    def _coordination(self, predicate: int, partners: Sequence[int]) -> tuple[str, Span] | None:
        above = self._governing(predicate)
        for partner in partners:
            for node in self._governing(partner):
                if node in above and self._labels[node] in _COORDINATING:
                    return "coordination", self._placement.spans[node]
        return None

    def _control(
        self, predicate: int, role: str, partners: Sequence[int]
    ) -> tuple[str, Span] | None:
        above = self._governing(predicate)
        for partner in partners:
            if partner in above or predicate in self._governing(partner):
                for node in (predicate, partner):
                    if self._labels[node] in _COMPARING:
                        return "comparative control", self._placement.spans[node]
            governs = partner in above and role in _SUBJECT_ROLES
            if governs and (found := self._controlled(predicate, partner, above[partner])):
                return found
        return None

    def _governing(self, node: int) -> dict[int, int]:
        """Give the nodes that govern one, directly or across transparent ones, by which branch."""
        found: dict[int, int] = {}
        queue = [node]
        for below in queue:
            for branch in self._governors[below]:
                source = self._placement.edges[branch].source
                if source not in found:
                    found[source] = branch
                    if self._labels[source] in _TRANSPARENT:
                        queue.append(source)
        return found

    def _controlled(self, predicate: int, controller: int, branch: int) -> tuple[str, Span] | None:
        placement, sentence = self._placement, self._placement.sentence
        _, role, target = placement.edges[branch]
        is_noun = sentence.pos[placement.words[predicate]] in _NOMINAL
        subjects = (sentence.deps[t] for t in sentence.children[placement.words[predicate]])
        if "nsubj" in subjects:  # a clause with a subject of its own is not controlled
            return None
        if is_argument(role):
            return None if is_noun else ("control", placement.spans[controller])
        marker = self._relations.get(branch)
        if marker is None or marker == placement.spans[target]:
            is_verb = sentence.pos[placement.words[predicate]] == "VERB"
            return ("unmarked adjunct control", placement.spans[predicate]) if is_verb else None
        opens_clause = sentence.pos[sentence.heads[marker[0]]] not in _NOMINAL
        return ("adjunct control", marker) if opens_clause or not is_noun else None
