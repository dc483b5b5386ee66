"""Units that only their context makes clear: pounds of weight or of money, degrees, and "15C"."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from nerpp.actions.readers.spans import Reading, is_near, word_at
from nerpp.amr.fragment import Action
from nerpp.amr.graph import Node
from nerpp.amr.sentence import Sentence
from nerpp.values.numbers import read_number
from nerpp.values.subgraphs import quantity
from nerpp.values.units import read_unit

_OF_MONEY = frozenset(
    "cost pay price earn owe spend worth charge fine buy sell salary wage rent fee budget debt "
    "loan lend borrow invest income fund profit save tax cheap expensive sterling money cash "
    "fortune bank bet shilling pence million billion trillion multimillion charity donate estate "
    "sum year".split()
)
_OF_WEIGHT = frozenset("weigh weight heavy overweight diet lift ounce kg kilo kilogram".split())
_OF_ANGLES = frozenset(
    "angle turn rotate rotation bend tilt slope incline arc spin swivel clockwise latitude "
    "longitude north south east west".split()
)
_OF_HEAT = frozenset("temperature oven heat hot cold warm cool thermostat bake fever".split())
_MASS, _HEAT = Node("mass-quantity"), Node("temperature-quantity")
_POUND, _DEGREE = Node("pound"), Node("degree")
_WITHOUT_DEGREES = re.compile(r"(-?[0-9]{1,4}(?:\.[0-9])?)([CF])")
_NEAR = 8  # tokens


def temperatures(sentence: Sentence, token: int) -> Iterator[Reading]:
    """Read "-15C" and "4C warmer", but not "seat 7C"."""
    match = _WITHOUT_DEGREES.fullmatch(sentence.words[token])
    if not match or not (number := read_number(match[1])):
        return
    start = token - (word_at(sentence, token - 1) == "minus")
    if start < token:
        number = number._replace(value=-number.value)
    if not number.label.isdecimal() or is_near(sentence, token, _OF_HEAT, _NEAR, _NEAR):
        subgraph = quantity(read_unit(f"°{match[2]}")[0], number.amount)
        yield Reading(start, token + 1, Action.VALUE, "measure", subgraph)


def likelier_first(sentence: Sentence, readings: Sequence[Reading]) -> list[Reading]:
    """The ranker scores two such readings alike, and then takes the first."""
    return sorted(readings, key=lambda reading: _is_unlikely(sentence, reading))


def _is_unlikely(sentence: Sentence, reading: Reading) -> bool:
    nodes, last = reading.subgraph.nodes, reading.end - 1

    def has(cues: frozenset[str]) -> bool:
        return is_near(sentence, last, cues, last - reading.start + _NEAR, _NEAR)

    if _POUND in nodes and _MASS in nodes:
        is_of = word_at(sentence, last + 1) == "of"
        is_of_goods = is_of and not is_near(sentence, last + 2, _OF_MONEY, 0, 1)  # but "of debt"
        return has(_OF_MONEY) and not has(_OF_WEIGHT) and not is_of_goods
    return _DEGREE in nodes and _HEAT in nodes and has(_OF_ANGLES) and not has(_OF_HEAT)
