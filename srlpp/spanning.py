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
_MANY_NODES = 60  # from which a branch costs so much that a tenth of them must do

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
    core, ceilings = _core_columns(tuple(roles))
    free, free_roles = best_along_roles(np.minimum(scores, ceilings))
    slots = np.concatenate([scores.take(core, axis=2), free[:, :, None]], axis=2)
    for source, role, _ in flat.edges:
        if is_core(role) and role in roles and source in nodes:
            slots[nodes.index(source), :, core.index(roles.index(role))] = FORBIDDEN
    search = _Search([flat.owners[n] for n in nodes], [flat.nodes[n].constant for n in nodes])
    arcs, optimal = search.solve(slots, branches if len(nodes) < _MANY_NODES else branches // 10)
    edges = [
        Edge(nodes[i], roles[core[slot] if slot < len(core) else free_roles[i, j]], nodes[j])
        for i, j, slot in arcs
    ]
    return Spanning(edges, optimal)


def best_along_roles(scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Give each pair's best score and its column. NumPy's `max` is slower on so short an axis."""
    columns = scores.argmax(axis=2)
    rows = np.arange(0, scores.size, scores.shape[2]).reshape(columns.shape)
    return scores.take(rows + columns), columns


@lru_cache(maxsize=8)
def _core_columns(roles: tuple[str, ...]) -> tuple[list[int], np.ndarray]:
    """List the core roles' columns, and give the ceiling of each column that shuts those out."""
    core = [column for column, role in enumerate(roles) if is_core(role)]
    ceilings = np.full(len(roles), np.inf, np.float32)
    ceilings[core] = FORBIDDEN
    return core, ceilings


class _Search:
    def __init__(self, owners: list[int], constant: list[bool]) -> None:
        self._owners = owners
        self._sources = [i for i, is_leaf in enumerate(constant) if not is_leaf]
        self._leaves = [i for i, is_leaf in enumerate(constant) if is_leaf]
        self._parts = len({owners[i] for i in self._sources})
        fragments = np.array(owners)
        joinable = fragments[:, None] < fragments
        for leaf in self._leaves:
            joinable[leaf] = joinable[:, leaf] = False
        self._pairs = joinable.ravel().nonzero()[0]  # as cells of a (node, node) matrix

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
        best, chosen = best_along_roles(slots)
        ranked = self._pairs[(-np.maximum(best, best.T).take(self._pairs)).argsort(kind="stable")]
        weights, owners, unjoined = best.tolist(), self._owners, self._parts - 1
        joined_to: dict[int, int] = {}  # a union-find forest over the fragments
        arcs = []
        for pair in ranked.tolist():
            i, j = divmod(pair, len(owners))
            one, other = owners[i], owners[j]
            while one in joined_to:
                one = joined_to[one]
            while other in joined_to:
                other = joined_to[other]
            if weights[i][j] < weights[j][i]:
                i, j = j, i
            if one != other:
                joined_to[other] = one
                unjoined -= 1
            elif weights[i][j] <= 0:
                if not unjoined:
                    break
                continue
            arcs.append((i, j, chosen.item(i, j)))
        for leaf in self._leaves:
            to_leaf = [weights[source][leaf] for source in self._sources]
            source = self._sources[to_leaf.index(max(to_leaf))]
            arcs.append((source, leaf, chosen.item(source, leaf)))
        return arcs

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
