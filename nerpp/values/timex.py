"""TIMEX3 values, and the `date-entity` that they stand for."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from nerpp.amr.fragment import Subgraph
from nerpp.amr.graph import Edge, Node
from nerpp.amr.symbols import quote

Normaliser = Callable[[str], tuple[str, ...]]
"""From a phrase to its TIMEX3 values."""

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
SEASONS = {"SP": "spring", "SU": "summer", "FA": "fall", "WI": "winter"}
DAY_PERIODS = {"MO": "morning", "AF": "afternoon", "EV": "evening", "NI": "night"}

_TIMEX = re.compile(
    r"(?:(?P<before>-)?(?P<year>[0-9X]{4})"
    r"(?:-(?:(?P<month>[0-9X]{2})(?:-(?P<day>[0-9X]{2}))?|W[0-9X]{2}(?:-(?P<weekday>[1-7]))?"
    r"|Q(?P<quarter>[1-4])|(?P<season>SP|SU|FA|WI)))?)?"
    r"(?:T(?:(?P<hour>[0-9]{2})(?P<minutes>(?::[0-9]{2}){1,2})?|(?P<dayperiod>MO|AF|EV|NI)))?"
)


def date_roles(value: str) -> dict[str, Node]:
    """Give the roles of a `date-entity` that a TIMEX3 value fills; none for a duration."""
    match = _TIMEX.fullmatch(value)
    if not match:
        return {}
    parts = match.groupdict("")
    numbers = {
        role: int(parts[role]) for role in ("month", "day", "quarter") if parts[role].isdigit()
    }
    known = parts["year"].rstrip("X")
    if known.isdigit() and len(known) > 1:
        role, number = {
            4: ("year", int(known) + bool(parts["before"])),
            3: ("decade", int(known) * 10),
            2: ("century", int(known) + 1),
        }[len(known)]
        numbers[role] = number
    roles = {f":{role}": Node(str(number), constant=True) for role, number in numbers.items()}
    if parts["before"]:
        roles[":era"] = Node(quote("BC"), constant=True)
    if parts["hour"]:
        roles[":time"] = Node(quote(f"{int(parts['hour'])}{parts['minutes'] or ':00'}"), True)
    if parts["weekday"]:
        roles[":weekday"] = Node(WEEKDAYS[int(parts["weekday"]) - 1])
    for role, names in (("season", SEASONS), ("dayperiod", DAY_PERIODS)):
        if parts[role]:
            roles[f":{role}"] = Node(names[parts[role]])
    return roles


def date_entity(values: Iterable[str]) -> Subgraph | None:
    """Merge TIMEX3 values into one `date-entity`, or give None if they fill no role.

    >>> print(date_entity(["XXXX-WXX-4", "XXXX-10-09T16:30"]))
    (date-entity :day 9 :month 10 :time "16:30" :weekday thursday)
    """
    roles = {role: node for value in values for role, node in date_roles(value).items()}
    if not roles:
        return None
    edges = tuple(Edge(0, role, i) for i, role in enumerate(roles, 1))
    return Subgraph((Node("date-entity"), *roles.values()), edges).canonical()
