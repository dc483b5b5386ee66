"""Grow anchors into the connected groups that one word can stand for."""

from __future__ import annotations

from collections.abc import Iterator

from align.ilp.conventions import DEGREE_FRAMES, ELLIPTICAL_POSSESSIVES, GENERIC, ROLE_FRAMES
from align.ilp.evidence import Evidence
from align.solving import Option
from nerpp.amr.roles import invert, is_core
from nerpp.amr.symbols import is_frame
from nerpp.lexicon.morphology import PRONOUNS

_MOST_COMPANIONS = 5
_VALUE_HOLDERS = ("-entity", "-quantity")


class Grouper:
    """Knows which neighbours of a node may join it on its span, and with what gain."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence, self._weights = evidence, evidence.weights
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
        weights = self._weights
        if anchor.nodes[0] in evidence.name_strings or label == self._labels[via]:
            return 0.0
        if label in evidence.parts.get(span, ()) and not self._is_named(node):
            negates = evidence.stems[via] not in (
                evidence.lemmas[span[0]],
                evidence.sentence.lower[span[0]],
            )
            if label == "-":
                return weights.negating_affix if negates else 0.0
            if label.endswith("-91") and role != ":ARG2-of":
                return 0.0
            if label not in GENERIC or role == ":ARG0":
                return weights.conventional
            if role.startswith(":ARG"):
                return weights.conventional - weights.not_the_doer
        clue = evidence.clues[node].get(span)
        if clue and weights.weakest_shared < clue.gain <= anchor.gains[0]:
            same_word = evidence.stems[node][:4] == evidence.stems[anchor.nodes[0]][:4]
            return 0.0 if same_word or self._is_named(node) else clue.gain - weights.sharing_cost
        word, stem = evidence.sentence.lower[anchor.start], evidence.stems[node]
        in_compound = len(stem) > 2 and stem in word and evidence.stems[via] != word
        return weights.by_structure if in_compound and stem not in evidence.stems[via] else 0.0

    def _by_structure(self, anchor: Option, via: int, role: str, node: int) -> float:
        """Rate a node that AMR adds around a concept, and that seldom has a word of its own."""
        label, via_label = self._labels[node], self._labels[via]
        sentence, weights = self._evidence.sentence, self._weights
        if role == ":name-of":
            return weights.entity_of_name
        if sentence.lower[anchor.start] in ELLIPTICAL_POSSESSIVES and via == anchor.nodes[0]:
            owned = role in (":poss-of", ":part", ":ARG0-of", ":ARG1-of") and via_label in PRONOUNS
            if owned and self._evidence.best_gain(node) < weights.sure:
                return weights.elided_noun
        if role == ":mode":
            return weights.by_structure
        if label == "you" and role in (":ARG0", ":ARG1") and self._is_imperative(via):
            gain = weights.addressee - weights.later_imperative * anchor.start / len(sentence)
            return gain if role == ":ARG0" else gain - weights.not_the_agent
        if label.endswith(_VALUE_HOLDERS) and role.endswith("-of") and not is_core(role[:-3]):
            holds = label == "date-entity" or role in (":unit-of", ":value-of", ":scale-of")
            inward = role not in (":time-of", ":mod-of") or self._evidence.graph.nodes[via].constant
            if holds and inward:
                return weights.by_structure
            return weights.last_choice if role == ":quant-of" else 0.0
        if via_label.endswith(_VALUE_HOLDERS) and self._evidence.graph.nodes[node].constant:
            return weights.constant_of_value if label != "-" else 0.0
        if label in DEGREE_FRAMES:
            gains = {":ARG3-of": weights.by_structure, ":ARG2-of": weights.second_choice}
            return gains.get(role, 0.0)
        if via_label in DEGREE_FRAMES and role == ":ARG3":
            return weights.last_choice
        if label in ROLE_FRAMES:
            gains = {":ARG2-of": weights.by_structure, ":ARG3-of": weights.second_choice}
            return gains.get(role, 0.0)
        if label in GENERIC and not self._is_named(node):
            return self._as_generic_head(anchor, via, role, node)
        return 0.0

    def _as_generic_head(self, anchor: Option, via: int, role: str, node: int) -> float:
        """Rate the `person` of "teacher" or "Americans", or the `thing` of "decision"."""
        evidence, weights = self._evidence, self._weights
        nominal = evidence.sentence.pos[anchor.end - 1] in ("NOUN", "PROPN")
        if self._labels[via] in ROLE_FRAMES:
            return weights.role_holder if role == ":ARG0" else 0.0
        written_below = evidence.graph.parents[via] == node
        if role.startswith(":ARG") and not role.endswith("-of") and is_frame(self._labels[via]):
            hints = weights.head_of_noun * nominal + weights.head_hint * written_below
            return weights.generic_head + hints
        return weights.generic_head + weights.head_hint * nominal if written_below else 0.0

    def _is_named(self, node: int) -> bool:
        return ":name" in self._roles[node]

    def _is_imperative(self, node: int) -> bool:
        mode = self._roles[node].get(":mode")
        return mode is not None and self._labels[mode] == "imperative"
