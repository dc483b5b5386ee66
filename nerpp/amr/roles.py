"""Role names: their inverses, and the kinds that constrain a graph."""

from __future__ import annotations

import re
from functools import lru_cache

_NOT_INVERSES = frozenset({":consist-of", ":prep-out-of", ":prep-on-behalf-of"})
_NUMBERED = re.compile(r"(:ARG|:op|:snt)([0-9]{1,4})(-of)?")
_STANDARD = re.compile(
    r":(?:ARG[0-9]|(?:op|snt)[1-9][0-9]*|(?:prep|conj)(?:-[a-z]+)+"
    "|accompanier|age|beneficiary|concession|condition|consist-of|degree|destination|direction"
    "|domain|duration|example|extent|frequency|instrument|li|location|manner|medium|mod|mode|name"
    "|ord|part|path|polarity|polite|poss|purpose|quant|range|scale|source|subevent|time|topic|unit"
    "|value|wiki|calendar|century|day|dayperiod|decade|era|month|quarter|season|timezone|weekday"
    "|year|year2)"
)


def is_standard(role: str) -> bool:
    """Tell whether AMR 3.0 has a role, in either direction.

    >>> is_standard(":ARG0-of"), is_standard(":prep-with"), is_standard(":compared-to")
    (True, True, False)
    """
    return _STANDARD.fullmatch(invert(role) if is_inverse(role) else role) is not None


@lru_cache(maxsize=1024)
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


@lru_cache(maxsize=1024)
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
