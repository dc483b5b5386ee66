"""Whether the numbers and strings of a subgraph follow from some words, or would be invented."""

from __future__ import annotations

import re
from collections.abc import Sequence

from nerpp.actions.known_names import origin_of
from nerpp.amr.fragment import Subgraph
from nerpp.amr.symbols import unquote
from nerpp.lexicon.names import name_key
from nerpp.values.numbers import read_number

_SYMBOLS = frozenset({"-", "+", "imperative", "expressive", "interrogative"})
_NUMBER = re.compile(r"-?[0-9][0-9./]*")
_IMPLIED_BY = {
    "1": "a an once single sole each every per firstly",
    "2": "twice both double couple pair secondly",
    "3": "thrice triple thirdly",
    "12": "dozen",
    "-1": "last latest final finally lastly",
    "0.5": "half",
    "1/2": "half",
    "0": "nil zero",
}


def literals(subgraph: Subgraph) -> list[str]:
    """List the numbers and strings, without their quotes."""
    constants = (unquote(label) for label, constant in subgraph.nodes if constant)
    return [label for label in constants if label not in _SYMBOLS]


def follows_from(words: Sequence[str], subgraph: Subgraph) -> bool:
    """Tell whether these lower-case words spell or imply every number and string.

    >>> follows_from(["twice"], Subgraph.constant("2"))
    True
    >>> follows_from(["korea"], Subgraph.parse('(n / name :op1 "North" :op2 "Korea")'))
    False
    """
    text, found = name_key("".join(words)), literals(subgraph)
    if name_key("".join(found)) in map(name_key, origin_of(text)[1:]):
        return True
    return all(
        _is_implied(literal, words, subgraph)
        if _NUMBER.fullmatch(literal)
        else name_key(literal) in text
        for literal in found
    )


def _is_implied(number: str, words: Sequence[str], subgraph: Subgraph) -> bool:
    if number == "1" and any(node.label.endswith("-quantity") for node in subgraph.nodes):
        return not any(map(read_number, words)) or "one" in words or "1" in words  # "daily"
    for word in words:
        singular = word.removesuffix("s")  # "thousands"
        read = read_number(word) or read_number(singular)
        if read and number in (read.label, read.decimal):
            return True
        if number in re.findall("[0-9]+", word) or singular in _IMPLIED_BY.get(number, "").split():
            return True
    return False
