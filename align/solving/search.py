"""Solve a program exactly, looking at a constraint only once it is violated.

Nodes start in clusters of their own, each with its best options. Clusters whose choices clash are
merged and solved together by branch and bound; only a cluster that outlasts that goes to CBC.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from align.solving.program import Option, Program, Solution
from align.solving.whole import greedy, solve_whole

SEARCH_STEPS = 1_500
_LARGEST_SEARCHED = 150  # nodes; it also bounds the depth of recursion
_TOLERANCE = 1e-9


class _Choice(NamedTuple):
    """An option with its regret: how far it falls below the best gains of its nodes."""

    share: float  # of the regret, for each node
    regret: float
    nodes: int  # as bits
    option: Option


@dataclass(eq=False)
class _Cluster:
    nodes: list[int]
    solution: Solution


def solve_lazily(program: Program) -> Solution:
    """Find the optimum, or the best solution within the limits."""
    options: dict[int, list[Option]] = defaultdict(list)
    for option in program.options:
        for node in option.nodes:
            options[node].append(option)
    alone = ([node] for node in options)
    groups = _merged([*alone, *(o.nodes for o in program.options if len(o.nodes) > 1)])
    clusters = [_Cluster(nodes, _solve_cluster(program, nodes, options)) for nodes in groups]
    while clashes := _clashes(program, clusters):
        involved = {i for pair in clashes for i in pair}
        merged = [[node for i in group for node in clusters[i].nodes] for group in _merged(clashes)]
        clusters = [cluster for i, cluster in enumerate(clusters) if i not in involved]
        clusters += [_Cluster(nodes, _solve_cluster(program, nodes, options)) for nodes in merged]
    chosen = [option for cluster in clusters for option in cluster.solution.chosen]
    return Solution(chosen, all(cluster.solution.proven for cluster in clusters))


def _merged(groups: Iterable[Sequence[int]]) -> list[list[int]]:
    """Join the groups that have a member in common."""
    home: dict[int, list[int]] = {}
    for group in groups:
        joined = home.setdefault(group[0], [group[0]])
        for member in group[1:]:
            other = home.get(member) or [member]
            if other is not joined:
                joined += other
                home.update(dict.fromkeys(other, joined))
    return list({id(group): group for group in home.values()}.values())


def _clashes(program: Program, clusters: Sequence[_Cluster]) -> list[tuple[int, int]]:
    occupants: dict[int, list[tuple[int, Option]]] = defaultdict(list)
    clashes = []
    for i, cluster in enumerate(clusters):
        for option in cluster.solution.chosen:
            for token in range(option.start, option.end):
                for j, other in occupants[token]:
                    if j != i and program.clash(option, other):
                        clashes.append((j, i))
                occupants[token].append((i, option))
    return clashes


def _solve_cluster(
    program: Program, nodes: Sequence[int], options: dict[int, list[Option]]
) -> Solution:
    if len(nodes) == 1:
        return Solution([max(options[nodes[0]], key=lambda option: option.gains)], proven=True)
    own = [option for node in nodes for option in options[node] if option.nodes[0] == node]
    best = {node: max(o.gains[o.nodes.index(node)] for o in options[node]) for node in nodes}
    choices = []
    for option in own:
        regret = sum(best[node] for node in option.nodes) - option.gain
        bits = sum(1 << node for node in option.nodes)
        choices.append(_Choice(regret / len(option.nodes), regret, bits, option))
    choices.sort(key=lambda choice: choice.share)
    search = _Search(program)
    if len(nodes) <= _LARGEST_SEARCHED:
        open_nodes: dict[int, list[_Choice]] = {node: [] for node in nodes}
        for choice in choices:
            for node in choice.option.nodes:
                open_nodes[node].append(choice)
        search.descend(open_nodes, [], 0.0)
        if search.steps <= SEARCH_STEPS:
            return Solution(search.best, proven=True)
    # An option whose regret alone passes the best total so far is in no better solution.
    hopeful = [
        c.option for c in choices if c.regret <= search.regret + _TOLERANCE or not c.option.end
    ]
    found = solve_whole(program._replace(options=hopeful))
    known = Solution(search.best or greedy(program._replace(options=own)), proven=False)
    return found if found.proven or found.objective > known.objective else known


class _Search:
    """Depth-first branch and bound on total regret."""

    def __init__(self, program: Program) -> None:
        self._clash = program.clash
        self.best: list[Option] = []
        self.regret = float("inf")
        self.steps = 0

    def descend(
        self, open_nodes: dict[int, list[_Choice]], path: list[Option], cost: float
    ) -> None:
        if not open_nodes:
            self.best, self.regret = path, cost
            return
        node = max(open_nodes, key=lambda node: _urgency(open_nodes[node]))
        floor = cost + sum(choices[0].share for choices in open_nodes.values())
        for choice in open_nodes[node]:
            freed = sum(open_nodes[member][0].share for member in choice.option.nodes)
            if floor - freed + choice.regret >= self.regret - _TOLERANCE:
                continue
            self.steps += 1
            if self.steps > SEARCH_STEPS:
                return
            rest = self._after(open_nodes, choice, self.regret - cost - choice.regret)
            if rest is not None:
                self.descend(rest, [*path, choice.option], cost + choice.regret)

    def _after(
        self, open_nodes: dict[int, list[_Choice]], taken: _Choice, slack: float
    ) -> dict[int, list[_Choice]] | None:
        """Give what the other nodes can still choose, or None if that cannot beat the best."""
        rest, option = {}, taken.option
        for node, choices in open_nodes.items():
            if taken.nodes >> node & 1:
                continue
            left = [
                choice
                for choice in choices
                if choice.share < slack
                and not choice.nodes & taken.nodes
                and not self._clash(choice.option, option)
            ]
            if not left:
                return None
            slack -= left[0].share
            rest[node] = left
        return rest if slack > _TOLERANCE else None


def _urgency(choices: Sequence[_Choice]) -> float:
    """Rate how much a node loses by missing its first choice."""
    return choices[1].share - choices[0].share if len(choices) > 1 else float("inf")
