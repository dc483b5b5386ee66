"""Grow anchors into the connected groups that one word can stand for."""

from __future__ import annotations

from collections.abc import Iterator

from align.ilp.conventions import DEGREE_FRAMES, GENERIC, ROLE_FRAMES
from align.ilp.evidence import CONVENTIONAL, Evidence
from align.solving import Option
from nerpp.amr.roles import invert, is_core
from nerpp.amr.symbols import is_frame

_MOST_COMPANIONS = 5
_BY_STRUCTURE = 6.0  # below a word of the node's own, above most associations
_SHARING_COST = 1.0
_WEAKEST_SHARED = 3.5
_VALUE_HOLDERS = ("-entity", "-quantity")


class Grouper:
    """Knows which neighbours of a node may join it on its span, and with what gain."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._labels = [node.label for node in evidence.graph.nodes]
        self._roles: list[dict[str, int]] = [{} for _ in self._labels]
        self._neighbours: list[list[tuple[str, int]]] = [[] for _ in self._labels]
        free = set(evidence.nodes)
        for source, role, target in evidence.graph.edges:
            self._roles[source][role] = target
            if target in free:
                self._neighbours[source].append((role, target))
            if source in free:
                self._neighbours[target].append((invert(role), source))

    def grown(self, anchor: Option) -> Iterator[Option]:
        """Give the anchor alone, and with each connected set of its companions."""
        options = [anchor]
        for via, node, gain in self.companions(anchor):
            options += [
                Option((*option.nodes, node), (*option.gains, gain), anchor.start, anchor.end)
                for option in options
                if via in option.nodes
            ]
        yield from options

    def companions(self, anchor: Option) -> list[tuple[int, int, float]]:
        """List each companion as the node that it hangs from, itself and its gain."""
        found: list[tuple[int, int, float]] = []
        queue = list(anchor.nodes)
        for via in queue:
            for role, node in self._neighbours[via]:
                if node not in queue and len(found) < _MOST_COMPANIONS:
                    gain = max(
                        self._by_word(anchor, via, role, node),
                        self._by_structure(anchor, via, role, node),
                    )
                    if gain > 0:
                        found.append((via, node, gain))
                        queue.append(node)
        return found

    def _by_word(self, anchor: Option, via: int, role: str, node: int) -> float:
        """Rate a node that the anchor's own word also speaks for."""
        evidence, span, label = self._evidence, (anchor.start, anchor.end), self._labels[node]
        if anchor.nodes[0] in evidence.name_strings or label == self._labels[via]:
            return 0.0
        if label in evidence.parts.get(span, ()) and not self._is_named(node):
            negates = evidence.stems[via] not in (
                evidence.lemmas[span[0]],
                evidence.sentence.lower[span[0]],
            )
            if label == "-":
                return CONVENTIONAL + 1 if negates else 0.0
            if label.endswith("-91") and role != ":ARG2-of":
                return 0.0
            if label not in GENERIC or role.startswith(":ARG"):
                return CONVENTIONAL - (label in GENERIC and role != ":ARG0")
        clue = evidence.clues[node].get(span)
        if clue and clue.gain > _WEAKEST_SHARED and clue.gain <= anchor.gains[0]:
            same_word = evidence.stems[node][:4] == evidence.stems[anchor.nodes[0]][:4]
            return 0.0 if same_word or self._is_named(node) else clue.gain - _SHARING_COST
        word, stem = evidence.sentence.lower[anchor.start], evidence.stems[node]
        in_compound = len(stem) > 2 and stem in word and evidence.stems[via] != word
        return _BY_STRUCTURE if in_compound and stem not in evidence.stems[via] else 0.0

    def _by_structure(self, anchor: Option, via: int, role: str, node: int) -> float:
        """Rate a node that AMR adds around a concept, and that seldom has a word of its own."""
        label, via_label = self._labels[node], self._labels[via]
        sentence = self._evidence.sentence
        if role == ":name-of":
            return _BY_STRUCTURE + 1
        if role == ":mode":
            return _BY_STRUCTURE
        if label == "you" and role in (":ARG0", ":ARG1") and self._is_imperative(via):
            return _BY_STRUCTURE - 2 - (role != ":ARG0") - 0.1 * anchor.start / len(sentence)
        if label.endswith(_VALUE_HOLDERS) and role.endswith("-of") and not is_core(role[:-3]):
            holds = label == "date-entity" or role in (":unit-of", ":value-of", ":scale-of")
            inward = role not in (":time-of", ":mod-of") or self._evidence.graph.nodes[via].constant
            return _BY_STRUCTURE if holds and inward else 1.5 * (role == ":quant-of")
        if via_label.endswith(_VALUE_HOLDERS) and self._evidence.graph.nodes[node].constant:
            return 3.0 if label != "-" else 0.0
        if label in DEGREE_FRAMES:
            return {":ARG3-of": _BY_STRUCTURE, ":ARG2-of": 2.0}.get(role, 0.0)
        if via_label in DEGREE_FRAMES and role == ":ARG3":
            return 1.5
        if label in ROLE_FRAMES:
            return {":ARG2-of": _BY_STRUCTURE, ":ARG3-of": 2.0}.get(role, 0.0)
        if label in GENERIC and not self._is_named(node):
            return self._as_generic_head(anchor, via, role, node)
        return 0.0

    def _as_generic_head(self, anchor: Option, via: int, role: str, node: int) -> float:
        """Rate the `person` of "teacher" or "Americans", or the `thing` of "decision"."""
        evidence = self._evidence
        nominal = evidence.sentence.pos[anchor.end - 1] in ("NOUN", "PROPN")
        if self._labels[via] in ROLE_FRAMES:
            return _BY_STRUCTURE - 1 if role == ":ARG0" else 0.0
        written_below = evidence.graph.parents[via] == node
        if role.startswith(":ARG") and not role.endswith("-of") and is_frame(self._labels[via]):
            return 1.0 + 2.0 * nominal + 1.5 * written_below
        return 1.0 + 1.5 * nominal if written_below else 0.0

    def _is_named(self, node: int) -> bool:
        return ":name" in self._roles[node]

    def _is_imperative(self, node: int) -> bool:
        mode = self._roles[node].get(":mode")
        return mode is not None and self._labels[mode] == "imperative"
