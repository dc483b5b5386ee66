"""Hand a program to HiGHS through SciPy, which is there wherever NER++ runs."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from align.solving import cbc
from align.solving.program import Constraint, Option, Solution


def solve_with_highs(
    options: Sequence[Option], constraints: Sequence[Constraint]
) -> Solution | None:
    """Solve within CBC's limits. None means that a limit came before any solution."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    # Older releases of SciPy take only 32-bit indices.
    columns = np.array([i for constraint in constraints for i in constraint.options], np.int32)
    starts = np.cumsum(
        [0, *(len(constraint.options) for constraint in constraints)], dtype=np.int32
    )
    matrix = csr_array((np.ones(len(columns)), columns, starts), (len(constraints), len(options)))
    least = [int(constraint.required) for constraint in constraints]
    found = milp(
        [-option.gain for option in options],
        constraints=LinearConstraint(matrix, least, 1),
        integrality=np.ones(len(options)),
        bounds=Bounds(0, 1),
        options={"node_limit": cbc.NODE_LIMIT, "time_limit": cbc.SECONDS, "mip_rel_gap": 0},
    )
    if found.x is None:
        return None
    chosen = [option for option, value in zip(options, found.x, strict=True) if value > 0.5]
    return Solution(chosen, proven=bool(found.success))
