"""Exact Smatch: the mapping between two graphs' variables that matches the most triples.

Most pairs are settled by a few linear assignments, each of which gives both a mapping and an upper
bound. The rest go to an integer program.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, sparse

from nerpp.scoring.counts import Counts
from nerpp.scoring.triples import Triples

_ASSIGNMENT_ROUNDS = 25
_LARGEST_PROGRAM = 40_000  # pairs of edges
_SOLVER_LIMITS = {"node_limit": 2_000, "time_limit": 60.0, "mip_rel_gap": 0.0}


class Match(NamedTuple):
    """The counts and the mapping from predicted to gold variables. `proven` says it is the best."""

    counts: Counts
    mapping: dict[int, int]
    proven: bool = True


def best_match(predicted: Triples, gold: Triples) -> Match:
    """Match two sets of triples."""
    if not predicted.size or not gold.size:
        return Match(Counts(0, predicted.size, gold.size), {})
    if predicted == gold:
        same = {variable: variable for variable in range(_variable_count(gold))}
        return Match(Counts(gold.size, gold.size, gold.size), same)
    problem = _Problem(predicted, gold)
    proven = problem.solve_by_assignments(min(predicted.size, gold.size)) or problem.solve_exactly()
    rows, columns = np.divmod(problem.best, problem.unary.shape[1])
    mapping = dict(zip(rows.tolist(), columns.tolist(), strict=True))
    return Match(Counts(problem.matched, predicted.size, gold.size), mapping, proven)


def _variable_count(triples: Triples) -> int:
    ends = (end for source, _, target in triples.relations for end in (source, target))
    return 1 + max([*ends, *(variable for variable, _, _ in triples.properties)])


def _grouped(items: Iterable[tuple[Hashable, Any]]) -> dict[Hashable, list[Any]]:
    groups = defaultdict(list)
    for key, value in items:
        groups[key].append(value)
    return groups


class _Problem:
    """A cell is a pair of a predicted and a gold variable. A pair of edges needs two cells."""

    def __init__(self, predicted: Triples, gold: Triples) -> None:
        self.unary = np.zeros((_variable_count(predicted), _variable_count(gold)))
        holders = _grouped(((role, value), v) for v, role, value in gold.properties)
        for variable, role, value in predicted.properties:
            if (role, value) in holders:
                self.unary[variable, holders[role, value]] += 1
        roles: dict[tuple[str, bool], int] = {}
        ours, theirs = (
            np.array(
                [
                    (s, t, roles.setdefault((role, s == t), len(roles)))
                    for s, role, t in sorted(side)
                ],
                dtype=np.intp,
            ).reshape(-1, 3)
            for side in (predicted.relations, gold.relations)
        )
        self._edges = np.nonzero(ours[:, 2, None] == theirs[:, 2])
        self._ends = ours[self._edges[0], :2] * self.unary.shape[1] + theirs[self._edges[1], :2]
        self.best, self.matched = np.zeros(0, np.intp), 0

    def _try(self, cells: np.ndarray) -> np.ndarray:
        """Keep a mapping if it is the best so far; give which ends of the edge pairs it holds."""
        chosen = np.zeros(self.unary.size, dtype=bool)
        chosen[cells] = True
        held = chosen[self._ends]
        matched = int(self.unary.flat[cells].sum()) + int(held.all(axis=1).sum())
        if matched > self.matched:
            self.best, self.matched = cells, matched
        return held

    def _assign(self, values: np.ndarray) -> np.ndarray:
        rows, columns = optimize.linear_sum_assignment(values.reshape(self.unary.shape), True)
        return rows * self.unary.shape[1] + columns

    def solve_by_assignments(self, ceiling: int) -> bool:
        """Split each edge pair's point between its cells, and shift it to the cell not chosen."""
        sources, targets = self._ends.T
        unary, size = self.unary.ravel(), self.unary.size
        split = 0.5 + 0.4 * (np.minimum(unary[targets], 1) - np.minimum(unary[sources], 1))
        for turn in range(_ASSIGNMENT_ROUNDS):
            values = (
                unary + np.bincount(sources, split, size) + np.bincount(targets, 1 - split, size)
            )
            cells = self._assign(values)
            held = self._try(cells)
            if min(values[cells].sum(), ceiling) < self.matched + 1 - 1e-6:
                return True
            shift = (held[:, 1].astype(float) - held[:, 0]) * 0.5 / (1 + 0.2 * turn)
            split = np.clip(split + shift, 0, 1)
        return False

    def solve_exactly(self) -> bool:
        """Solve the linear relaxation, and the integer program if that leaves a gap."""
        if len(self._ends) > _LARGEST_PROGRAM:
            return False
        cells = np.union1d(self.unary.ravel().nonzero()[0], self._ends.ravel())
        gains = np.concatenate([self.unary.flat[cells], np.ones(len(self._ends))])
        constraints = self._constraints(cells)
        for integral in (False, True):
            result = optimize.milp(
                -gains,
                constraints=constraints,
                integrality=np.full(len(gains), integral),
                bounds=optimize.Bounds(0, 1),
                options=dict(_SOLVER_LIMITS),
            )
            if result.x is not None:
                values = np.zeros(self.unary.size)
                values[cells] = result.x[: len(cells)]
                self._try(self._assign(values))
                if result.status == 0 and -result.fun < self.matched + 1 - 1e-5:
                    return True
        return False

    def _constraints(self, cells: np.ndarray) -> optimize.LinearConstraint:
        """A variable is in one cell. An edge is in one pair at a chosen cell, and else in none."""
        width, pairs = len(cells) + len(self._ends), np.arange(len(self._ends))

        def matrix(rows: np.ndarray, columns: np.ndarray) -> sparse.csr_array:
            shape = rows.max(initial=-1) + 1, width
            return sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape)

        once = [
            matrix(side, np.arange(len(cells))) for side in np.divmod(cells, self.unary.shape[1])
        ]
        needs = []
        for edges in self._edges:
            for ends in np.searchsorted(cells, self._ends.T):
                keys, rows = np.unique(edges * len(cells) + ends, return_inverse=True)
                needed = matrix(np.arange(len(keys)), keys % len(cells))
                needs.append(matrix(rows, len(cells) + pairs) - needed)
        upper = [np.full(m.shape[0], top) for part, top in ((once, 1), (needs, 0)) for m in part]
        return optimize.LinearConstraint(sparse.vstack(once + needs), ub=np.concatenate(upper))
