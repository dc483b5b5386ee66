"""How often the edges between fragments are right, role by role.

An edge is right if the gold graph has it under the mapping that gives the pair's Smatch.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from align.reliability.calibration import calibration
from nerpp.amr.example import Example
from nerpp.amr.graph import Edge
from nerpp.amr.roles import invert
from nerpp.result import Result
from nerpp.scoring.differences import Differences

_CONFUSIONS = 8


class RelationTally:
    """Counts a parser's relations against the gold edges that join two aligned spans."""

    def __init__(self) -> None:
        self._roles: dict[str, Counter[str]] = defaultdict(Counter)
        self._confusions: Counter[tuple[str, str]] = Counter()
        self._rated: list[tuple[float, bool]] = []

    def add(self, example: Example, result: Result, found: Differences) -> None:
        """Count one sentence."""
        missed = {}
        for edge in _between_spans(example):
            recalled = edge not in found.missing.edges
            self._roles[_kind(edge.role)].update(gold=1, recalled=recalled)
            if not recalled:
                missed[edge.source, edge.target] = edge.role
        for source, role, target, probability in result.relations:
            right = Edge(source, role, target) not in found.extra.edges
            self._roles[_kind(role)].update(predicted=1, right=right)
            if probability is not None:
                self._rated.append((probability, right))
            ends = found.mapping.get(source, -1), found.mapping.get(target, -1)
            if not right and ends in missed:
                self._confusions[missed[ends], role] += 1
            elif not right and ends[::-1] in missed:
                self._confusions[missed[ends[1], ends[0]], invert(role)] += 1

    def as_json(self, from_gold_fragments: RelationTally) -> dict[str, Any]:
        """Give the figures, each beside the F1 of the same stage when it had the gold fragments."""
        roles = sorted(self._roles, key=lambda role: (-self._roles[role]["gold"], role))
        rated = np.array(self._rated)
        return {
            **_scores(self._total(), from_gold_fragments._total()),
            "roles": {
                role: _scores(self._roles[role], from_gold_fragments._roles.get(role, Counter()))
                for role in roles
            },
            "confusions": [
                {"wanted": wanted, "got": got, "count": count}
                for (wanted, got), count in self._confusions.most_common(_CONFUSIONS)
            ],
            "calibration": calibration(rated[:, 0], rated[:, 1], "edges") if len(rated) else None,
        }

    def _total(self) -> Counter[str]:
        return sum(self._roles.values(), Counter())


def _between_spans(example: Example) -> Iterator[Edge]:
    span_of = {node: i for i, span in enumerate(example.alignment.spans) for node in span.nodes}
    for edge in example.graph.edges:
        inside = edge.source in span_of and span_of[edge.source] == span_of.get(edge.target)
        if not inside and edge.target not in example.graph.wiki_nodes:
            yield edge


def _kind(role: str) -> str:
    """Count `:op1`, `:op2` and so on as one role, and likewise `:snt1`."""
    stem = role.rstrip("0123456789")
    return stem if stem in (":op", ":snt") else role


def _scores(counts: Counter[str], from_gold_fragments: Counter[str]) -> dict[str, Any]:
    return {
        "gold": counts["gold"],
        "predicted": counts["predicted"],
        "missed": counts["gold"] - counts["recalled"],
        "wrong": counts["predicted"] - counts["right"],
        "precision": counts["right"] / counts["predicted"] if counts["predicted"] else None,
        "recall": counts["recalled"] / counts["gold"] if counts["gold"] else None,
        "f1": _f1(counts),
        "f1_from_gold_fragments": _f1(from_gold_fragments),
    }


def _f1(counts: Counter[str]) -> float | None:
    """The two numerators differ where one side has an edge inside a fragment, so both count."""
    total = counts["predicted"] + counts["gold"]
    return (counts["right"] + counts["recalled"]) / total if total else None
