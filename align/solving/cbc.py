"""Hand a program to CBC through PuLP."""

from __future__ import annotations

import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice
from pathlib import Path
from typing import Any

from align.solving.program import Option, Program, Solution
from nerpp.errors import NerppError

NODE_LIMIT = 2_000  # of CBC's search tree: a bound on work gives the same result on any machine
SECONDS = 60  # the last resort
_MOST_CONSTRAINTS = 1_000_000


def solve_whole(program: Program) -> Solution:
    """Solve with every constraint stated. At a limit, fall back on the best that is known."""
    import pulp

    if not program.options:
        return Solution([], proven=True)
    constraints = list(islice(_constraints(program), _MOST_CONSTRAINTS + 1))
    if len(constraints) > _MOST_CONSTRAINTS:
        return Solution(greedy(program), proven=False)
    problem = pulp.LpProblem("alignment", pulp.LpMaximize)
    variables = [problem.add_variable(f"q{i}", cat="Binary") for i in range(len(program.options))]
    gains = (option.gain for option in program.options)
    problem += pulp.LpAffineExpression(list(zip(variables, gains, strict=True)))
    for members, sense in constraints:
        total = pulp.LpAffineExpression([(variables[i], 1) for i in members])
        problem += pulp.LpConstraint(total, sense, rhs=1)
    status, values = _run(problem)
    if status not in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible):
        return Solution(greedy(program), proven=False)
    chosen = [o for o, v in zip(program.options, variables, strict=True) if values[v.name] > 0.5]
    return Solution(chosen, proven=status == pulp.LpSolutionOptimal)


def greedy(program: Program) -> list[Option]:
    """Take options in order of their mean gain, wherever they still fit."""
    chosen: list[Option] = []
    covered: set[int] = set()
    for option in sorted(program.options, key=lambda option: -option.gain / len(option.nodes)):
        if covered.isdisjoint(option.nodes) and not any(program.clash(option, o) for o in chosen):
            chosen.append(option)
            covered.update(option.nodes)
    return chosen


def _constraints(program: Program) -> Iterator[tuple[list[int], int]]:
    """Give sets of options, with 0 where exactly one is chosen and -1 where at most one is."""
    of_node, of_token = defaultdict(list), defaultdict(list)
    for i, option in enumerate(program.options):
        for node in option.nodes:
            of_node[node].append(i)
        for token in range(option.start, option.end):
            of_token[token].append(i)
    for members in of_node.values():
        yield members, 0
    for members in of_token.values():
        if program.may_share is None:
            yield members, -1
            continue
        for i, j in combinations(members, 2):
            one, other = program.options[i], program.options[j]
            if one.nodes != other.nodes and program.clash(one, other):
                yield [i, j], -1


def _run(problem: Any) -> tuple[int, dict[str, float]]:
    """Run CBC in a folder of its own, and leave neither files nor a process behind.

    `problem.solve` does leave both when interrupted, and fails on a path with a space.
    """
    import pulp

    solver = pulp.COIN_CMD(path=pulp.PULP_CBC_CMD.pulp_cbc_path)
    command = [solver.path, "in.mps", "-max", "-maxNodes", str(NODE_LIMIT), "-sec", str(SECONDS)]
    command += ["-solve", "-printingOptions", "all", "-solution", "out.sol"]
    with tempfile.TemporaryDirectory(prefix="nerpp-") as folder:
        variables, variable_names, row_names, _ = problem.writeMPS(Path(folder, "in.mps"), rename=1)
        try:
            subprocess.run(command, cwd=folder, input=b"", capture_output=True, timeout=2 * SECONDS)
        except subprocess.TimeoutExpired:
            return pulp.LpSolutionNoSolutionFound, {}
        except OSError as error:
            raise NerppError(f"CBC did not start: {error}. Reinstall the package pulp.") from None
        result = Path(folder, "out.sol")
        if not result.exists():
            return pulp.LpSolutionNoSolutionFound, {}
        _, values, *_, status = solver.readsol_MPS(
            result, problem, variables, variable_names, row_names
        )
    return status, values
