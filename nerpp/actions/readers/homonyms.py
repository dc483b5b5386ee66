"""Units that share a name: pounds of weight or of money, degrees of heat or of an angle."""

from __future__ import annotations

from collections.abc import Sequence

from nerpp.actions.readers.spans import Reading, is_near, word_at
from nerpp.amr.graph import Node
from nerpp.amr.sentence import Sentence

_OF_MONEY = frozenset(
    "cost pay price earn owe spend worth charge fine buy sell salary wage rent fee budget debt "
    "loan lend borrow invest income fund profit save tax cheap expensive sterling money cash "
    "fortune bank bet shilling pence million billion trillion".split()
)
_OF_WEIGHT = frozenset("weigh weight heavy overweight diet lift ounce kg kilo kilogram".split())
_OF_ANGLES = frozenset(
    "angle turn rotate rotation bend tilt slope incline arc spin swivel clockwise latitude "
    "longitude north south east west".split()
)
_OF_HEAT = frozenset("temperature oven heat hot cold warm cool thermostat bake fever".split())
_MASS, _HEAT = Node("mass-quantity"), Node("temperature-quantity")
_POUND, _DEGREE = Node("pound"), Node("degree")
_NEAR = 8  # tokens


def likelier_first(sentence: Sentence, readings: Sequence[Reading]) -> list[Reading]:
    """The ranker scores two such readings alike, and then takes the first."""
    return sorted(readings, key=lambda reading: _is_unlikely(sentence, reading))


def _is_unlikely(sentence: Sentence, reading: Reading) -> bool:
    nodes, last = reading.subgraph.nodes, reading.end - 1

    def has(cues: frozenset[str]) -> bool:
        return is_near(sentence, last, cues, last - reading.start + _NEAR, _NEAR)

    if _POUND in nodes and _MASS in nodes:
        is_of_goods = word_at(sentence, last + 1) == "of" and not is_near(
            sentence, last + 2, _OF_MONEY, 0, 1
        )
        return has(_OF_MONEY) and not has(_OF_WEIGHT) and not is_of_goods
    return _DEGREE in nodes and _HEAT in nodes and has(_OF_ANGLES) and not has(_OF_HEAT)
