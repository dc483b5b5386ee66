"""Dates that TIMEX3 values do not hold: those with an era, and ranges of dates and times."""

from __future__ import annotations

import re
from functools import lru_cache

from nerpp.amr.fragment import Subgraph
from nerpp.amr.graph import Node
from nerpp.amr.symbols import quote, unquote
from nerpp.values.dates import MONTHS, normalise
from nerpp.values.subgraphs import with_operands, with_roles
from nerpp.values.timex import date_roles

_Roles = dict[str, Node]

_ERA = r"(?P<era>b\.? ?c\.?(?: ?e\.?)?|a\.? ?d\.?|c\.? ?e\.?)"
_ERA_YEAR = r"(?P<year>[1-9][0-9]{0,4}|[1-9][0-9]{0,2},[0-9]{3})"
_WITH_ERA = [
    re.compile(rf"(?:(?P<rest>.+?),? )??{_ERA_YEAR} ?{_ERA}"),
    re.compile(rf"(?:(?P<rest>.+?),? )??(?=a){_ERA} ?{_ERA_YEAR}"),
    re.compile(rf"(?P<rest>.+century) {_ERA}(?P<year>)"),
]
_NOT_IN_A_NUMBER = r"(?!(?<=ty)-[a-z])"  # "twenty-first"
_DASH = re.compile(
    rf"{_NOT_IN_A_NUMBER} ?(?:--|[-\u2012\u2013\u2014]) ?| (?:to|and|through|until|till) "
)
_DAY = re.compile(r"(3[01]|[12][0-9]|0?[1-9])(?:st|nd|rd|th)?")
_CLOCK = re.compile(r"(?:1[0-2]|0?[1-9])(?:[:.][0-5][0-9])?")
_HALF_DAY = re.compile(r"[ap]\.? ?m\.?$")
_MONTH_NAMES = {str(number): name for name, number in MONTHS.items()}
_SPLIT_YEAR = re.compile(r"([12][0-9]{3}) ?/ ?([0-9]{1,2}|[0-9]{4})")


@lru_cache(maxsize=1 << 14)
def read_date(phrase: str) -> Subgraph | None:
    """Read a whole phrase as one `date-entity`.

    >>> print(read_date("AD 210"), read_date("1990/91"))
    (date-entity :era "AD" :year 210) (date-entity :year 1990 :year2 1991)
    """
    roles = _roles(phrase.lower())
    return _entity(roles) if roles else None


@lru_cache(maxsize=1 << 14)
def read_interval(phrase: str) -> Subgraph | None:
    """Read a whole phrase as a `date-interval`, whose ends share what is said once.

    >>> print(read_interval("2-4 pm"))
    (date-interval :op1 (date-entity :time "14:00") :op2 (date-entity :time "16:00"))
    """
    text = phrase.lower()
    for dash in _DASH.finditer(text, 1):
        first, last = _ends(text[: dash.start()], text[dash.end() :])
        if first.keys() & last.keys() and first != last:
            if ":season" in first and last.keys() == {":year"}:  # "winter 2011-2012"
                return _entity(first | {":year2": last[":year"]})
            return with_operands("date-interval", _entity(first), _entity(last))
    return None


def _entity(roles: _Roles) -> Subgraph:
    return with_roles("date-entity", {role: Subgraph((node,)) for role, node in roles.items()})


def _constant(value: int | str) -> Node:
    return Node(str(value), constant=True)


def _roles(text: str) -> _Roles:
    for pattern in _WITH_ERA:
        if match := pattern.fullmatch(text):
            roles = _roles(match["rest"]) if match["rest"] else {}
            if match["rest"] and (not roles or ":year" in roles):
                return {}
            if match["year"]:
                roles[":year"] = _constant(match["year"].replace(",", ""))
            return roles | {":era": _constant(quote(re.sub("[. ]", "", match["era"]).upper()))}
    if (years := _SPLIT_YEAR.fullmatch(text)) and str(int(years[1]) + 1).endswith(years[2]):
        return {":year": _constant(years[1]), ":year2": _constant(int(years[1]) + 1)}
    return {role: node for value in normalise(text) for role, node in date_roles(value).items()}


def _ends(left: str, right: str) -> tuple[_Roles, _Roles]:
    first, last = _roles(left), _roles(right)
    if _CLOCK.fullmatch(left) and ":time" in last and _HALF_DAY.search(right):
        return _time_before(left, last), last
    if ":era" in last and ":year" in last and re.fullmatch(_ERA_YEAR, left):
        return {":year": _constant(left.replace(",", "")), ":era": last[":era"]}, last
    if ":era" in first and ":year" in first and re.fullmatch(_ERA_YEAR, right):
        return first, {":year": _constant(right.replace(",", "")), ":era": first[":era"]}
    if day := _DAY.fullmatch(left):
        role = ":century" if ":century" in last else ":day"
        if not (role in last and right[0].isdigit() and any(map(str.isalpha, right))):
            return {}, {}
        is_earlier = int(day[1]) < int(last[role].label) or ":era" in last
        shared = {name: node for name, node in last.items() if name != ":weekday"}
        return (shared | {role: _constant(int(day[1]))} if is_earlier else {}), last
    if {":month", ":day"} <= first.keys() and ":month" not in last and _DAY.match(right):
        later = _roles(f"{_MONTH_NAMES[first[':month'].label]} {right}")
        if ":day" in later and ":year" not in first and any(map(str.isalpha, left)):
            last = later if int(later[":day"].label) > int(first[":day"].label) else {}
    elif ":year" in first and right.isdecimal() and left[-4:].isdecimal():
        last = _later_year(int(first[":year"].label), right)
    return _with_year_of(first, last), last


def _time_before(clock: str, last: _Roles) -> _Roles:
    """Choose the half of the day that makes the shorter interval: "2-4 pm", but "11-1 pm"."""

    def length(first: _Roles) -> int:
        return (_minutes(last) - _minutes(first) - 1) % (24 * 60)

    return min((_roles(f"{clock} {half}") for half in ("am", "pm")), key=length)


def _minutes(roles: _Roles) -> int:
    hours, minutes, *_ = unquote(roles[":time"].label).split(":")
    return 60 * int(hours) + int(minutes)


def _later_year(year: int, digits: str) -> _Roles:
    """Complete "1931-36". "2009-03" is a month, and gives no year."""
    if len(digits) not in (1, 2, 4):
        return {}
    later = int(str(year)[: -len(digits)] + digits)
    if len(digits) == 2 and year % 100 > 90 and later % 100 == 0:
        later += 100
    return {":year": _constant(later)} if year < later < 3000 else {}


def _with_year_of(first: _Roles, last: _Roles) -> _Roles:
    """Share the year of "May-June 2015", but not that of "30 December - 2 January 2016"."""
    if ":year" in first or ":year" not in last or not (":month" in first and ":month" in last):
        return first
    if int(first[":month"].label) > int(last[":month"].label):
        return first
    return first | {role: last[role] for role in (":year", ":era") if role in last}
