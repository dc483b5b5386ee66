"""State a program with all its constraints, for whichever general solver this machine has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice

from align.solving.cbc import NoWorkingCbc, solve_with_cbc
from align.solving.highs import solve_with_highs
from align.solving.program import Constraint, Option, Program, Solution

_MOST_CONSTRAINTS = 1_000_000


def solve_whole(program: Program) -> Solution:
    """Solve with CBC, or else with SciPy. At a limit, fall back on the best that is known."""
    if not program.options:
        return Solution([], proven=True)
    constraints = list(islice(_constraints(program), _MOST_CONSTRAINTS + 1))
    found = None
    if len(constraints) <= _MOST_CONSTRAINTS:
        try:
            found = solve_with_cbc(program.options, constraints)
        except NoWorkingCbc:
            found = solve_with_highs(program.options, constraints)
    return found or Solution(greedy(program), proven=False)


def greedy(program: Program) -> list[Option]:
    """Take options in order of their mean gain, wherever they still fit."""
    chosen: list[Option] = []
    covered: set[int] = set()
    for option in sorted(program.options, key=lambda option: -option.gain / len(option.nodes)):
        if covered.isdisjoint(option.nodes) and not any(program.clash(option, o) for o in chosen):
            chosen.append(option)
            covered.update(option.nodes)
    return chosen


def _constraints(program: Program) -> Iterator[Constraint]:
    of_node, of_token = defaultdict(list), defaultdict(list)
    for i, option in enumerate(program.options):
        for node in option.nodes:
            of_node[node].append(i)
        for token in range(option.start, option.end):
            of_token[token].append(i)
    for members in of_node.values():
        yield Constraint(members, required=True)
    for members in of_token.values():
        if program.may_share is None:
            yield Constraint(members, required=False)
            continue
        for i, j in combinations(members, 2):
            one, other = program.options[i], program.options[j]
            if one.nodes != other.nodes and program.clash(one, other):
                yield Constraint([i, j], required=False)
