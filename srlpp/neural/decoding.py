"""From the network's probabilities for pairs of units to the edges between nodes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import product
from math import exp
from typing import NamedTuple

import numpy as np

from nerpp.amr.graph import NEGATION, Edge, Node
from nerpp.amr.roles import is_core
from nerpp.lexicon.tables import lexicon
from srlpp import spanning
from srlpp.neural.antecedents import predicted_antecedents
from srlpp.neural.units import SAME, UNRESOLVED, WRONG, Units
from srlpp.spanning import FORBIDDEN

_EDGE_THRESHOLD = 0.7  # log odds that an edge needs unless it holds the graph together
_ONCE_A_NODE = frozenset(
    ":name :year :year2 :month :day :weekday :dayperiod :timezone :season :quarter :decade "
    ":century :era :calendar :unit :value :mode".split()
)
_ONCE_AS_A_CONSTANT = frozenset({":quant", ":time"})
_PAIRS = frozenset({"between", "date-interval", "score-entity"})
_SIGN_ROLES = frozenset({":polarity", ":polite"})
_MOST_RETRIES = 8


class Decoded(NamedTuple):
    """Edges whose `:op` has no number yet, each with the network's probability."""

    edges: dict[Edge, float]
    optimal: bool
    unresolved: list[int]  # tokens


class EdgeDecoder:
    """`roles` name the network's outputs after the first, "no edge". The `retired` go unused."""

    def __init__(self, roles: Sequence[str], retired: Sequence[str]) -> None:
        self._roles, self._never = roles, {SAME, WRONG, *retired}
        self._columns = {role: column for column, role in enumerate(roles)}
        self._barred = lru_cache(maxsize=1 << 12)(self._roles_barred)
        self._barred_by_frame = cache(self._roles_barred_by_frame)
        self._to_name, self._to_other = self._mask(set()), self._mask({":name"})
        self._to_value = self._mask({":name", *_SIGN_ROLES})
        modifiers = {role for role in roles if role not in _SIGN_ROLES and not is_core(role)}
        self._to_negation = self._mask(modifiers if ":polarity" in roles else {":name"})

    def decode(self, units: Units, outputs: np.ndarray) -> Decoded:
        """Choose the edges from (source, target, output) log probabilities."""
        no_edge, roles = outputs[:, :, 0], outputs[:, :, 1:]
        nodes, certainty = units.nodes, [1.0] * len(units.nodes)
        if UNRESOLVED in nodes:
            same = roles[:, :, self._columns[SAME]]
            nodes, certainty = predicted_antecedents(units, np.exp(same))
            no_edge = np.logaddexp(no_edge, same)
        by_unit = self._scores(units, no_edge, roles)
        edges, optimal = self._connect(units, _by_node(by_unit, nodes, units.distinct))
        edges += self._second_edges(units, nodes, by_unit, edges)
        mentions: dict[int, list[int]] = {}
        for unit, node in enumerate(nodes):
            mentions.setdefault(node, []).append(unit)
        probabilities = dict.fromkeys(edges, 0.0)
        for edge in edges:
            source, role, target = edge
            for i, j in product(mentions[source], mentions[target]):
                own = exp(roles.item(i, j, self._columns[role])) * certainty[i] * certainty[j]
                if own > probabilities[edge]:
                    probabilities[edge] = own
        unresolved = [units.tokens[unit] for unit in mentions.get(UNRESOLVED, ())]
        return Decoded(probabilities, optimal, unresolved)

    def doubts(self, units: Units, outputs: np.ndarray) -> dict[int, float]:
        """Give the probability that each open node is wrong, now that all can be seen."""
        if WRONG not in self._columns:
            return {}
        doubts = np.exp(outputs[:, :, 1 + self._columns[WRONG]].diagonal()[: units.distinct])
        return dict(zip(units.nodes, doubts.tolist(), strict=False))

    def _scores(self, units: Units, no_edge: np.ndarray, roles: np.ndarray) -> np.ndarray:
        """Give log odds of an edge between two units, less what a role loses to the best one."""
        barred = np.frombuffer(b"".join(map(self._barred, units.labels)), np.float32)
        barred_from, barred_to = barred.reshape(-1, 2, len(self._roles)).swapaxes(0, 1)
        scores = roles + barred_from[:, None]
        scores += barred_to
        best, _ = spanning.best_along_roles(scores)
        best = np.maximum(best, best.T)
        probability = (1 - np.exp(no_edge + no_edge.T)).clip(1e-6, 1 - 1e-6)
        scores += (np.log(probability / (1 - probability)) - _EDGE_THRESHOLD - best)[:, :, None]
        for unit in units.sealed:
            scores[unit] = scores[:, unit] = FORBIDDEN
        for source, role, _ in units.flat.edges:  # a range has its two ends already
            is_pair = role == ":op2" and units.flat.nodes[source].label in _PAIRS
            if is_pair and ":op" in self._columns:
                scores[units.nodes.index(source), :, self._columns[":op"]] = FORBIDDEN
        return scores

    def _connect(self, units: Units, scores: np.ndarray) -> spanning.Spanning:
        """Find the best graph, and again without the weaker edges of a role that is doubled."""
        nodes = units.nodes[: units.distinct]

        def cell(edge: Edge) -> tuple[int, int, int]:
            return nodes.index(edge.source), nodes.index(edge.target), self._columns[edge.role]

        for _ in range(_MOST_RETRIES):
            found = spanning.connect(scores, self._roles, nodes, units.flat)
            if not (limited := _once_only(found.edges, units)):
                break
            limited.sort(key=lambda edge: -scores[cell(edge)])
            taken = {(e.source, e.role) for e in _once_only(units.flat.edges, units)}
            surplus = []
            for edge in limited:
                if (edge.source, edge.role) in taken:
                    surplus.append(edge)
                taken.add((edge.source, edge.role))
            if not surplus:
                break
            for edge in surplus:
                scores[cell(edge)] = FORBIDDEN
        return found

    def _second_edges(
        self, units: Units, nodes: Sequence[int], scores: np.ndarray, edges: Sequence[Edge]
    ) -> Iterator[Edge]:
        """Two nodes get one edge from the search, but "she blamed herself" needs two."""
        mentions = [m for m in range(units.distinct, len(nodes)) if nodes[m] != UNRESOLVED]
        if not mentions:
            return
        taken = {(source, role) for source, role, _ in (*edges, *units.flat.edges)}
        for source, role, target in list(edges):
            own = [mention for mention in mentions if nodes[mention] == target]
            if not own:
                continue
            rows = (scores[nodes.index(source), unit] for unit in (nodes.index(target), *own))
            best = [self._roles[column] for row in rows if row[column := row.argmax()] > 0]
            for other in best if role in best else ():
                if (source, other) not in taken:
                    taken.add((source, other))
                    yield Edge(source, other, target)

    def _roles_barred(self, node: Node) -> bytes:
        """Give the masks of the roles from a node and to it, as bytes, which are quick to join."""
        digits, conjoins = lexicon().roles.get(node.label, ""), node.label in ("and", "or")
        return self._barred_by_frame(digits, conjoins).tobytes() + self._barred_to(node).tobytes()

    def _roles_barred_by_frame(self, digits: str, conjoins: bool) -> np.ndarray:
        """A concept takes its frame's core roles or else `:op`, a lone `:op2` if it conjoins."""
        barred = {role for role in self._roles if is_core(role) and role[4:] not in digits}
        barred |= {":op"} if digits else set()
        return self._mask(self._never | barred | (set() if conjoins else {":op2"}))

    def _barred_to(self, node: Node) -> np.ndarray:
        """Only a name is a `:name`; a negation is no mere modifier, and a number no polarity."""
        if node.label in ("name", "amr-unknown"):
            return self._to_name
        if node == NEGATION:
            return self._to_negation
        return self._to_value if node.constant and node.label != "+" else self._to_other

    def _mask(self, barred: set[str]) -> np.ndarray:
        return np.array([FORBIDDEN * (role in barred) for role in self._roles], np.float32)


def _by_node(scores: np.ndarray, nodes: Sequence[int], distinct: int) -> np.ndarray:
    """Give each node the best scores of any of its mentions."""
    if distinct == len(nodes):
        return scores
    merged = scores.copy()
    for mention in range(distinct, len(nodes)):
        if nodes[mention] != UNRESOLVED:
            first = nodes.index(nodes[mention])
            np.maximum(merged[first], merged[mention], out=merged[first])
            np.maximum(merged[:, first], merged[:, mention], out=merged[:, first])
    return merged[:distinct, :distinct]


def _once_only(edges: Sequence[Edge], units: Units) -> list[Edge]:
    """Pick the edges of the roles that a node has only once."""
    return [
        edge
        for edge in edges
        if edge.role in _ONCE_A_NODE
        or (edge.role in _ONCE_AS_A_CONSTANT and units.flat.nodes[edge.target].constant)
    ]
