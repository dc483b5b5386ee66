"""Numbers and dates on the Recognizers-Text cases.

A case counts for the parser if the graph of its whole sentence has the value. The first rows hold
the cases that AMR can express. The rest bring back those that were left out: powers, pieces of
codes, dates that are not written in full, and dates that only a reference day could resolve.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise
from math import isclose
from typing import Any, NamedTuple

import nerpp
from benchmarks.common import SAMPLE, percent, show
from nerpp.amr.graph import Amr, Node
from nerpp.amr.symbols import unquote
from nerpp.errors import NerppError
from nerpp.training.corpora.splits import data_folder
from nerpp.values.dates import MONTHS, find_normaliser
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
    """Ordinals such as "next to last" have no number."""
    return None if "relative" in result["TypeName"] else result["Resolution"]["value"]


def _stands_alone(case: Case) -> bool:
    """AMR keeps an address, a telephone number or a name such as "SCP-173" in one piece.

    Nor does it work out powers.
    """
    if "^" in case.phrase:
        return False
    phrase = re.escape(case.phrase)
    return not re.search(rf"\w[-./]{phrase}|{phrase}[-./]\w", case.sentence, re.I)


def _date(result: Any) -> str | None:
    timex = result["Value"]["Timex"]
    return timex if _PLAIN_DATE.fullmatch(timex) and _IN_FULL.search(result["Text"]) else None


def _stated_date(result: Any) -> str | None:
    """A value with an X was not resolved against the reference day, so the words state it."""
    timex = result["Value"]["Timex"]
    return timex if timex.startswith("XXXX") else _date(result)


def _resolved_date(result: Any) -> str | None:
    return None if _stated_date(result) else result["Value"]["Timex"]


def _is(label: str, value: str) -> bool:
    try:
        size = sum(map(Fraction, unquote(label).removeprefix("-").split()))  # "1 4/5"
        return isclose(-size if unquote(label)[0] == "-" else size, float(value), rel_tol=1e-9)
    except (ValueError, ZeroDivisionError):
        return False


def _has_number(graph: Amr, value: str) -> bool:
    return any(constant and _is(label, value) for label, constant in graph.nodes)


def _keeps_number(graph: Amr, case: Case) -> bool:
    """Tell whether the graph has the value, or else the phrase as it was written."""
    spelled = any(case.phrase.lower() in unquote(node.label).lower() for node in graph.nodes)
    return spelled or _has_number(graph, case.value)


def _same_day(roles: dict[str, Node], value: str) -> bool:
    wanted = date_roles(value)
    found = {role: node for role, node in roles.items() if role in _FIELDS or role in wanted}
    return bool(wanted) and found == wanted


def _invents_nothing(graph: Amr, case: Case) -> bool:
    """Tell whether each year, month and day is a number that the sentence says."""
    words = re.findall(r"[^\W_]+", case.sentence.lower())
    phrases = [*words, *map(" ".join, pairwise(words))]
    said = {number.label for phrase in phrases if (number := read_number(phrase))}
    said |= {str(MONTHS[word]) for word in words if word in MONTHS}
    return said >= {graph.nodes[edge.target].label for edge in graph.edges if edge.role in _FIELDS}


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
    graphs = {case.sentence: parser(case.sentence).amr for case in numbers}

    def number_row(name: str, cases: list[Case]) -> list[object]:
        alone = _share(cases, lambda c: (n := read_number(c.phrase)) and _is(n.label, c.value))
        parsed = _share(cases, lambda c: _has_number(graphs[c.sentence], c.value))
        return [name, len(cases), alone, parsed]

    yield number_row("Numbers", list(filter(_stands_alone, numbers)))
    for name in ("builtin", "sutime"):
        try:
            yield _date_row(f"Dates, {name}", name, _date)
        except NerppError as error:
            yield [f"Dates, {name}", error, "", ""]
    yield number_row("All numbers", numbers)
    kept = _share(numbers, lambda c: _keeps_number(graphs[c.sentence], c))
    yield ["All numbers, as a value or as written", len(numbers), "", kept]
    yield _date_row("All dates that the words state", "builtin", _stated_date)
    resolved = _cases("DateParser", _resolved_date)
    honest = _share(resolved, lambda c: _invents_nothing(parser(c.sentence).amr, c))
    yield ["Dates that need a reference day: nothing invented", len(resolved), "", honest]


def _date_row(title: str, name: str, value_of: Callable[[Any], str | None]) -> list[object]:
    dates = _cases("DateParser", value_of)
    normalise, parser = find_normaliser(name), nerpp.load(dates=name)
    alone = _share(
        dates, lambda c: any(_same_day(date_roles(v), c.value) for v in normalise(c.phrase))
    )
    parsed = _share(dates, lambda c: _has_date(parser(c.sentence).amr, c.value))
    return [title, len(dates), alone, parsed]


if __name__ == "__main__":
    show(["Kind", "Cases", "Normaliser, given the phrase", "Parser, given the sentence"], _rows())
