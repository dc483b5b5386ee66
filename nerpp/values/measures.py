"""Phrases of several amounts: ranges such as "$5-10m", and sums such as "4 ft 9 in"."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from nerpp.amr.fragment import Subgraph
from nerpp.values.numbers import Number, read_number, scale_of
from nerpp.values.subgraphs import quantity, with_operands
from nerpp.values.units import CURRENCIES, Unit, read_unit

DASH = re.compile(r" ?(?:--|[-~\u2012\u2013\u2014]) ?")

_SIGNS = "|".join(map(re.escape, sorted(CURRENCIES, key=len, reverse=True)))
_CURRENCY = re.compile(rf"({_SIGNS}) ?(?=[0-9.])", re.IGNORECASE)
_BEFORE_UNIT = re.compile(r"(?<=[0-9¼-¾])(?=[^0-9 .,-])|[ -]+")
_HEIGHT = re.compile(
    r"(?P<feet>[0-9]{1,3}|[a-z]{3,5})[ -]*(?:['′]|ft ?\.?|foot|feet)[ ,-]*"
    r"(?P<inches>(?:1[01]|0?[0-9])(?:\.[0-9]+| ?[¼-¾])?|[a-z]{3,6})"
    r"(?P<unit>[ -]*(?:\"|″|' ?'|in|ins|inch|inches))?",
    re.IGNORECASE,
)
_BEFORE_A_PART = re.compile(r"(?<=[a-z])(?: ?,)?(?: and)? ?(?=[0-9])|(?: ?,)?(?: and)? (?=[a-z])")
_SMALLER = {"foot": "inch", "pound": "ounce", "hour": "minute", "minute": "second"}
_SMALLER |= {"year": "month", "day": "hour"}
_INCHES_IN_A_FOOT = 12


class Measure(NamedTuple):
    """A number, the unit if one was said, and what its last word multiplied it by."""

    number: Number
    unit: Unit | None
    scale: int

    @property
    def subgraph(self) -> Subgraph:
        """The quantity, or the bare number."""
        amount = self.number.amount
        return quantity(self.unit, amount) if self.unit else Subgraph.constant(amount)


@lru_cache(maxsize=1 << 12)
def read_measures(text: str) -> tuple[Measure, ...]:
    """Read a whole phrase as an amount with or without a unit; "5m" has two readings."""
    if money := _CURRENCY.match(text):
        return tuple(_measures(text[money.end() :], CURRENCIES[money[1].lower()]))
    found: list[Measure] = []
    for gap in _BEFORE_UNIT.finditer(text):
        found += _measures(text[: gap.start()], *read_unit(text[gap.end() :]))
    return *found, *_measures(text, None)


def _measures(text: str, *units: Unit | None) -> Iterator[Measure]:
    if units and (number := read_number(text)) and not number.ordinal:
        yield from (Measure(number, unit, scale_of(text)) for unit in units)


@lru_cache(maxsize=1 << 12)
def read_ranges(text: str) -> tuple[tuple[Measure, Measure], ...]:
    """Read two amounts with a dash between them. They share a unit or a scale said once.

    >>> [end.number.label for end in read_ranges("$5-10m")[0]]
    ['5000000', '10000000']
    """
    if read_measures(text):  # "£14-million", "two-hundred days"
        return ()
    ranges = []
    for dash in DASH.finditer(text, 1):
        for low in read_measures(text[: dash.start()]):
            for high in read_measures(text[dash.end() :]):
                if low.unit and not high.unit and not _CURRENCY.match(text):
                    continue
                first = low._replace(number=scaled_like(low, high), unit=low.unit or high.unit)
                last = high._replace(unit=high.unit or low.unit)
                if _is_a_range(first, last, text):
                    ranges.append((first, last))
    return tuple(dict.fromkeys(ranges))


def _is_a_range(low: Measure, high: Measure, text: str) -> bool:
    if low.unit and high.unit and low.unit != high.unit:
        same_sign = low.unit.name == high.unit.name  # "US$5-$10"
        money = low.unit.quantity == "monetary-quantity"
        return low.unit.quantity == high.unit.quantity and (same_sign or not money)
    if high.number.fraction and not low.number.fraction and high.number.value < 1:
        return False  # "1-1/2" is one and a half
    return low.number.value < high.number.value or (bool(low.unit) and bool(_CURRENCY.match(text)))


def scaled_like(low: Measure, high: Measure) -> Number:
    """Give the first number of "5 to 10 million" the scale of the second."""
    if low.scale == 1 and low.number.value * high.scale < high.number.value:
        return low.number._replace(value=low.number.value * high.scale)
    return low.number


def read_height(text: str) -> tuple[Subgraph, bool] | None:
    """Read feet and inches, and tell whether the inches had their unit."""
    match = _HEIGHT.fullmatch(text)
    if not match:
        return None
    feet, inches = read_number(match["feet"]), read_number(match["inches"])
    if not (feet and inches) or feet.ordinal or inches.ordinal or inches.value >= _INCHES_IN_A_FOOT:
        return None
    parts = (quantity(read_unit(u)[0], n.amount) for u, n in (("foot", feet), ("inch", inches)))
    return with_operands("sum-of", *parts), bool(match["unit"])


@lru_cache(maxsize=1 << 12)
def read_sum(text: str) -> tuple[Measure, ...]:
    """Read amounts in ever smaller units: "2 hours, 3 minutes and 38 seconds", "7 lb 4 oz"."""
    for gap in _BEFORE_A_PART.finditer(text):
        for first in read_measures(text[: gap.start()])[:1]:
            if first.unit and (smaller := _SMALLER.get(first.unit.name)):
                rest = read_sum(text[gap.end() :]) or read_measures(text[gap.end() :])[:1]
                if rest and rest[0].unit and rest[0].unit.name == smaller:
                    return first, *rest
    return ()
