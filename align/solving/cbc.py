"""Hand a program to CBC through PuLP."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from align.solving.program import Constraint, Option, Solution

NODE_LIMIT = 2_000  # of the search tree: a bound on work gives the same result on any machine
SECONDS = 60  # the last resort


class NoWorkingCbc(Exception):
    """No CBC on this machine runs. PuLP ships none for Apple silicon or Windows on ARM."""


def solve_with_cbc(options: Sequence[Option], constraints: Sequence[Constraint]) -> Solution | None:
    """Use the first CBC that works. None means that a limit came before any solution."""
    import pulp

    problem = pulp.LpProblem("alignment", pulp.LpMaximize)
    variables = [problem.add_variable(f"q{i}", cat="Binary") for i in range(len(options))]
    gains = (option.gain for option in options)
    problem += pulp.LpAffineExpression(list(zip(variables, gains, strict=True)))
    for constraint in constraints:
        total = pulp.LpAffineExpression([(variables[i], 1) for i in constraint.options])
        sense = pulp.LpConstraintEQ if constraint.required else pulp.LpConstraintLE
        problem += pulp.LpConstraint(total, sense, rhs=1)
    status, values = _run(problem)
    if status not in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible):
        return None
    chosen = [o for o, v in zip(options, variables, strict=True) if values[v.name] > 0.5]
    return Solution(chosen, proven=status == pulp.LpSolutionOptimal)


def _executables() -> Iterator[str]:
    """Give PuLP's own CBC, and then the one on the path."""
    import pulp

    for name in (pulp.PULP_CBC_CMD.pulp_cbc_path, "cbc"):
        if found := shutil.which(name):
            yield str(Path(found).absolute())


def _run(problem: Any) -> tuple[int, dict[str, float]]:
    """Run CBC in a folder of its own, and leave neither files nor a process behind.

    `problem.solve` does leave both when interrupted, and fails on a path with a space.
    """
    import pulp

    arguments = ["in.mps", "-max", "-maxNodes", str(NODE_LIMIT), "-sec", str(SECONDS)]
    arguments += ["-solve", "-printingOptions", "all", "-solution", "out.sol"]
    for executable in _executables():
        with tempfile.TemporaryDirectory(prefix="nerpp-") as folder:
            variables, names, rows, _ = problem.writeMPS(Path(folder, "in.mps"), rename=1)
            try:
                done = subprocess.run(
                    [executable, *arguments],
                    cwd=folder,
                    input=b"",
                    capture_output=True,
                    timeout=2 * SECONDS,
                )
            except subprocess.TimeoutExpired:
                return pulp.LpSolutionNoSolutionFound, {}
            except OSError:
                continue  # built for another processor
            result = Path(folder, "out.sol")
            if done.returncode == 0 and result.exists():
                reader = pulp.COIN_CMD(path=executable)
                _, values, *_, status = reader.readsol_MPS(result, problem, variables, names, rows)
                return status, values
    raise NoWorkingCbc
