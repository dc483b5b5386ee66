"""The integer program that both ILP aligners solve, and the two ways to solve it."""

from align.solving.program import Option, Program, Solution
from align.solving.search import solve_lazily
from align.solving.whole import solve_whole
from nerpp.errors import NerppError

__all__ = ["Option", "Program", "Solution", "solve"]


def solve(program: Program, solver: str = "auto") -> Solution:
    """Find the best choice of options. Both solvers reach the same objective."""
    if solver not in ("auto", "cbc"):
        raise NerppError(f"There is no solver named {solver!r}. Choose auto or cbc.")
    return solve_whole(program) if solver == "cbc" else solve_lazily(program)
