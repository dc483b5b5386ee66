"""The maximum spanning connected subgraph (Flanigan et al. 2014, sections 4.1 and 4.2).

The result keeps fragments intact, has at most one edge between two nodes, is connected, and gives
no node two edges of one core role. A constant gets exactly one edge.
"""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nerpp.amr.fragment import FlatFragments
from nerpp.amr.graph import Edge
from nerpp.amr.roles import is_core

FORBIDDEN = -1e6
_RELAXATION_STEPS = 12
_BRANCHES = 120

_Arc = tuple[int, int, int]  # source, target, and a core role's slot; the last slot is any other


class Spanning(NamedTuple):
    """The edges between fragments. `optimal` is false if the search ran out of steps."""

    edges: list[Edge]
    optimal: bool


def connect(
    scores: np.ndarray,
    roles: Sequence[str],
    nodes: Sequence[int],
    flat: FlatFragments,
    branches: int = _BRANCHES,
) -> Spanning:
    """Find the best graph. `scores[i, j, r]` rates role r from `nodes[i]` to `nodes[j]`.

    With no `branches` to spend, conflicts over a core role are settled greedily.
    """
    core = _core_columns(tuple(roles))
    free = scores.copy()
    free[:, :, core] = FORBIDDEN
    slots = np.concatenate([scores[:, :, core], free.max(axis=2, keepdims=True)], axis=2)
    for source, role, _ in flat.edges:
        if is_core(role) and role in roles and source in nodes:
            slots[nodes.index(source), :, core.index(roles.index(role))] = FORBIDDEN
    search = _Search([flat.owners[n] for n in nodes], [flat.nodes[n].constant for n in nodes])
    arcs, optimal = search.solve(slots, branches if len(nodes) < 60 else branches // 10)
    edges = [
        Edge(nodes[i], roles[core[slot] if slot < len(core) else free[i, j].argmax()], nodes[j])
        for i, j, slot in arcs
    ]
    return Spanning(edges, optimal)


@lru_cache(maxsize=8)
def _core_columns(roles: tuple[str, ...]) -> list[int]:
    return [column for column, role in enumerate(roles) if is_core(role)]


class _Search:
    def __init__(self, owners: list[int], constant: list[bool]) -> None:
        self._owners, self._constant = owners, constant
        count = len(owners)
        self._sources = [i for i in range(count) if not constant[i]]
        pairs = [(i, j) for i in self._sources for j in self._sources if owners[i] < owners[j]]
        self._pairs = pairs
        self._first, self._second = np.array(pairs, dtype=np.intp).reshape(-1, 2).T

    def solve(self, slots: np.ndarray, branches: int) -> tuple[list[_Arc], bool]:
        """Relax the core-role constraints with Lagrange multipliers; branch if a gap is left."""
        if not self._sources:
            return [], True
        arcs = self._unconstrained(slots)
        if _conflict(arcs, slots.shape[2] - 1) is None:
            return arcs, True
        multipliers = np.zeros((len(slots), 1, slots.shape[2]), dtype=slots.dtype)
        step, was_legal = 1.0, False
        for _ in range(min(_RELAXATION_STEPS, branches)):
            excess = np.full(multipliers.shape, -1.0, dtype=slots.dtype)
            for source, _, slot in arcs:
                excess[source, 0, slot] += 1
            excess[:, :, -1] = 0
            legal = bool(excess.max() <= 0)
            if legal and not (excess * multipliers).any():
                return arcs, True
            step *= 0.5 if legal != was_legal else 1.3  # turn back after overshooting
            was_legal = legal
            multipliers = np.maximum(multipliers + step * excess, 0)
            arcs = self._unconstrained(slots - multipliers)
        return self._branch(slots, branches)

    def _unconstrained(self, slots: np.ndarray) -> list[_Arc]:
        """Take every positive edge, then the least negative ones that join two parts."""
        best, chosen = slots.max(axis=2), slots.argmax(axis=2)
        forward, backward = best[self._first, self._second], best[self._second, self._first]
        weights = np.maximum(forward, backward)
        parts = list(self._owners)
        unjoined = len({parts[i] for i in self._sources}) - 1
        arcs = []
        for pair in np.argsort(-weights, kind="stable").tolist():
            i, j = self._pairs[pair]
            if parts[i] != parts[j]:
                old, new = parts[i], parts[j]
                parts = [new if part == old else part for part in parts]
                unjoined -= 1
            elif weights[pair] <= 0:
                if not unjoined:
                    break
                continue
            arcs.append((i, j) if forward[pair] >= backward[pair] else (j, i))
        for leaf, constant in enumerate(self._constant):
            if constant:
                arcs.append((self._sources[best[self._sources, leaf].argmax()], leaf))
        return [(i, j, int(chosen[i, j])) for i, j in arcs]

    def _branch(self, slots: np.ndarray, branches: int) -> tuple[list[_Arc], bool]:
        """Best-first search: of two edges in conflict, one or the other must go."""
        last = slots.shape[2] - 1

        def without(banned: tuple[_Arc, ...]) -> tuple[float, tuple[_Arc, ...], list[_Arc]]:
            reduced = slots.copy()
            for arc in banned:
                reduced[arc] = FORBIDDEN
            arcs = self._unconstrained(reduced)
            return -sum(float(reduced[arc]) for arc in arcs), banned, arcs

        queue = [without(())]
        for _ in range(branches):
            _, banned, arcs = heapq.heappop(queue)
            if (conflict := _conflict(arcs, last)) is None:
                return arcs, True
            for arc in conflict:
                heapq.heappush(queue, without((*banned, arc)))
        arcs = queue[0][2]
        while conflict := _conflict(arcs, last):  # the weaker edge takes its best other role
            weaker = min(conflict, key=slots.__getitem__)
            arcs[arcs.index(weaker)] = (*weaker[:2], last)
        return arcs, False


def _conflict(arcs: Sequence[_Arc], free_slot: int) -> tuple[_Arc, _Arc] | None:
    holders: dict[tuple[int, int], _Arc] = {}
    for arc in arcs:
        if arc[2] != free_slot and (other := holders.setdefault((arc[0], arc[2]), arc)) != arc:
            return other, arc
    return None
