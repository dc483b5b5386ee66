"""Numbers and dates on the Recognizers-Text cases that AMR can express.

A case counts for the parser if the graph of its whole sentence has the value. A date counts only
if it is written in full: with the month's name and a day, or in three fields of digits.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from math import isclose
from typing import Any, NamedTuple

import nerpp
from benchmarks.common import SAMPLE, percent, show
from nerpp.amr.graph import Amr, Node
from nerpp.amr.symbols import unquote
from nerpp.errors import NerppError
from nerpp.training.corpora.splits import data_folder
from nerpp.values.dates import find_normaliser
from nerpp.values.numbers import read_number
from nerpp.values.timex import date_roles

_IN_FULL = re.compile(
    r"\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)|\d ?[-/.] ?\d+ ?[-/.,] ?\d", re.I
)
_PLAIN_DATE = re.compile(r"[\dX]{4}-\d\d-\d\d")
_FIELDS = (":year", ":month", ":day")


class Case(NamedTuple):
    sentence: str
    phrase: str
    value: str


def _cases(name: str, value_of: Callable[[Any], str | None]) -> list[Case]:
    entries = json.loads((data_folder() / "values" / f"{name}.json").read_text("utf-8-sig"))
    found = ((e["Input"], r["Text"], value_of(r)) for e in entries[:SAMPLE] for r in e["Results"])
    return [Case(sentence, phrase, value) for sentence, phrase, value in found if value]


def _number(result: Any) -> str | None:
    """Ordinals such as "next to last" have no number, and AMR does not work out powers."""
    relative = "relative" in result["TypeName"] or "^" in result["Text"]
    return None if relative else result["Resolution"]["value"]


def _stands_alone(case: Case) -> bool:
    """AMR keeps an address, a telephone number or a name such as "SCP-173" in one piece."""
    phrase = re.escape(case.phrase)
    return not re.search(rf"\w[-./]{phrase}|{phrase}[-./]\w", case.sentence, re.I)


def _date(result: Any) -> str | None:
    timex = result["Value"]["Timex"]
    return timex if _PLAIN_DATE.fullmatch(timex) and _IN_FULL.search(result["Text"]) else None


def _is(label: str, value: str) -> bool:
    try:
        return isclose(Fraction(unquote(label)), float(value), rel_tol=1e-9)
    except (ValueError, ZeroDivisionError):
        return False


def _has_number(graph: Amr, value: str) -> bool:
    return any(constant and _is(label, value) for label, constant in graph.nodes)


def _same_day(roles: dict[str, Node], value: str) -> bool:
    return {role: node for role, node in roles.items() if role in _FIELDS} == date_roles(value)


def _has_date(graph: Amr, value: str) -> bool:
    dates = (i for i, node in enumerate(graph.nodes) if node.label == "date-entity")
    return any(
        _same_day({b.role: graph.nodes[b.child] for b in graph.children[i]}, value) for i in dates
    )


def _share(cases: list[Case], is_right: Callable[[Case], object]) -> str:
    return percent(sum(bool(is_right(case)) for case in cases) / max(len(cases), 1))


def _rows() -> Iterator[list[object]]:
    parser = nerpp.load()
    numbers = _cases("NumberModel", _number) + _cases("OrdinalModel", _number)
    numbers = list(filter(_stands_alone, numbers))
    alone = _share(
        numbers, lambda c: (number := read_number(c.phrase)) and _is(number.label, c.value)
    )
    yield [
        "Numbers",
        len(numbers),
        alone,
        _share(numbers, lambda c: _has_number(parser(c.sentence).amr, c.value)),
    ]
    for name in ("builtin", "sutime"):
        try:
            yield _date_row(name)
        except NerppError as error:
            yield [f"Dates, {name}", error, "", ""]


def _date_row(name: str) -> list[object]:
    dates, normalise, parser = (
        _cases("DateParser", _date),
        find_normaliser(name),
        nerpp.load(dates=name),
    )
    alone = _share(
        dates, lambda c: any(_same_day(date_roles(v), c.value) for v in normalise(c.phrase))
    )
    return [
        f"Dates, {name}",
        len(dates),
        alone,
        _share(dates, lambda c: _has_date(parser(c.sentence).amr, c.value)),
    ]


if __name__ == "__main__":
    show(["Kind", "Cases", "Normaliser, given the phrase", "Parser, given the sentence"], _rows())
