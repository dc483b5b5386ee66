"""Role names: their inverses, and the kinds that constrain a graph."""

from __future__ import annotations

import re
from functools import lru_cache

_NOT_INVERSES = frozenset({":consist-of", ":prep-out-of", ":prep-on-behalf-of"})
_NUMBERED = re.compile(r"(:ARG|:op|:snt)([0-9]{1,4})(-of)?")


def is_inverse(role: str) -> bool:
    """Tell whether a role is written against the direction of its edge."""
    return role == ":domain" or (role.endswith("-of") and role not in _NOT_INVERSES)


def invert(role: str) -> str:
    """Name the same edge as seen from its other end.

    >>> invert(":ARG0"), invert(":ARG0-of"), invert(":mod"), invert(":consist-of")
    (':ARG0-of', ':ARG0', ':domain', ':consist-of-of')
    """
    if role == ":mod":
        return ":domain"
    if role == ":domain":
        return ":mod"
    return role[:-3] if is_inverse(role) else role + "-of"


def is_core(role: str) -> bool:
    """Tell whether a role is one of `:ARG0`, `:ARG1` and so on, which a node has at most once."""
    return role.startswith(":ARG") and role[4:].isdigit()


@lru_cache(maxsize=1024)
def writing_order(role: str) -> tuple[int, int]:
    """Sort key: the name first, then numbered roles by number, then the rest, inverses last."""
    if role == ":name":
        return 0, 0
    if is_inverse(role) and role != ":domain":
        return 3, 0
    numbered = _NUMBERED.fullmatch(role)
    return (1, int(numbered[2])) if numbered else (2, 0)
