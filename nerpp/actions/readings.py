"""The VALUE and DATE actions: every span that spells a number, a quantity, an address or a date."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.graph import Edge, Node
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import quote
from nerpp.values.dates import MONTHS, may_be_in_date, normalise
from nerpp.values.numbers import Number, is_scale, may_be_in_number, read_number
from nerpp.values.timex import date_entity
from nerpp.values.units import CURRENCY_SIGNS, SCALES, UNITS

_ADDRESSES = {
    "email-address-entity": re.compile(r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+"),
    "url-entity": re.compile(
        r"(?:(?:https?|ftp)://|www\.)\S+|(?:[\w-]{1,63}\.){1,6}(?:com|org|net|edu|gov|io)(?:/\S*)?",
        re.IGNORECASE,
    ),
}
_GLUED_UNIT = re.compile(r"([0-9][0-9.,]*)-?([^0-9.,-]+)")
_NO_START = frozenset({"of", "the", "at", "on", "in", ",", "and", "to", ".", "/", ":", "an", "out"})
_NO_END = _NO_START | {"-", "a"}
_DASHES = frozenset("-\u2013")
_PERCENT = frozenset({"%", "percent", "pct"})
_YEAR = re.compile(r"(?:1[5-9]|20)[0-9]{2}")
_NO_MINUS_ONE = [[article, "negative", "one"] for article in ("a", "the")]
_OLDEST = 125
_LONGEST = 12  # tokens


class Reading(NamedTuple):
    """A subgraph that an action gives for tokens `start` to `end`. `kind` names the rule."""

    start: int
    end: int
    action: Action
    kind: str
    subgraph: Subgraph


def value_readings(sentence: Sentence) -> list[Reading]:
    """List the readings, which may overlap; the classifier or the aligner chooses among them."""
    readings: list[Reading] = []
    following = [*sentence.lower[1:], ""]
    for start, word in enumerate(sentence.lower):
        if word in _NO_START:
            continue
        if may_be_in_date(word) and (word != "a" or may_be_in_number(following[start])):
            readings += _numbers(sentence, start)
            readings += _range(sentence, start)
            readings += _dates(sentence, start)
        for kind, unit in _units(sentence, start):
            readings.append(Reading(start, start + 1, Action.VALUE, "unit", quantity(kind, unit)))
        if len(word) > 4 and "." in word:
            readings += _addresses(sentence, start)
    return readings


def quantity(kind: str, unit: str, amount: str | None = None) -> Subgraph:
    """Build a quantity such as `(mass-quantity :quant 40 :unit kilogram)`."""
    nodes, edges = [Node(kind)], []
    if amount is not None:
        nodes.append(Node(amount, constant=True))
        edges.append(Edge(0, ":quant", 1))
    edges.append(Edge(0, ":scale" if unit in SCALES else ":unit", len(nodes)))
    return Subgraph((*nodes, Node(unit)), tuple(edges))


def valued(concept: str, value: str) -> Subgraph:
    """Build an entity such as `(ordinal-entity :value 3)`."""
    return Subgraph((Node(concept), Node(value, constant=True)), (Edge(0, ":value", 1),))


def _units(sentence: Sentence, token: int) -> list[tuple[str, str]]:
    if token >= len(sentence):
        return []
    word = sentence.lower[token]
    return UNITS.get(word) or UNITS.get(sentence.lemmas[token]) or []


def _numbers(sentence: Sentence, start: int) -> Iterator[Reading]:
    glued = _GLUED_UNIT.fullmatch(sentence.lower[start])
    if glued and (number := read_number(glued[1])):
        for kind, unit in UNITS.get(glued[2], ()):
            subgraph = quantity(kind, unit, number.decimal)
            yield Reading(start, start + 1, Action.VALUE, "quantity", subgraph)
    if sentence.lower[max(start - 1, 0) : start + 2] in _NO_MINUS_ONE:
        return
    for end in range(start + 1, min(start + _LONGEST, len(sentence)) + 1):
        if not may_be_in_number(sentence.lower[end - 1]):
            break
        if "and" in sentence.lower[start:end] and any(map(is_scale, sentence.lower[end : end + 1])):
            continue  # "three hundred and two hundred"
        if sentence.lower[end - 1] == "over" and _is_a_period(sentence, end):
            break  # "2000 over 3 years" is no fraction
        if number := read_number(sentence.spelling(start, end)):
            yield from _uses_of(number, sentence, start, end)


def _is_a_period(sentence: Sentence, start: int) -> bool:
    return any(kind == "temporal-quantity" for kind, _ in _units(sentence, start + 1))


def _range(sentence: Sentence, start: int) -> Iterator[Reading]:
    """Read "20-25" before a unit or a plural; elsewhere it may be a score or a page reference."""
    end = start + 3
    if end >= len(sentence) or sentence.lower[start + 1] not in _DASHES:
        return
    low, high = read_number(sentence.lower[start]), read_number(sentence.lower[start + 2])
    in_digits = sentence.lower[start][0].isdigit() and not _YEAR.fullmatch(sentence.lower[start])
    if not (in_digits and low and high and low.value < high.value):
        return
    bounds = low.decimal, high.decimal
    kinds = [[quantity(*unit, bound) for bound in bounds] for unit in _units(sentence, end)]
    if sentence.lower[end] in _PERCENT:
        kinds = [[valued("percentage-entity", bound) for bound in bounds]]
    for ends in kinds:
        yield Reading(start, end + 1, Action.VALUE, "range", _between(*ends))
    if not kinds and sentence.tags[end] == "NNS":
        yield Reading(start, end, Action.VALUE, "range", _between(*map(Subgraph.constant, bounds)))


def _between(*ends: Subgraph) -> Subgraph:
    nodes, edges = [Node("between")], []
    for number, end in enumerate(ends, 1):
        first = len(nodes)
        edges.append(Edge(0, f":op{number}", first))
        edges += [Edge(first + source, role, first + target) for source, role, target in end.edges]
        nodes += end.nodes
    return Subgraph(tuple(nodes), tuple(edges))


def _uses_of(number: Number, sentence: Sentence, start: int, end: int) -> Iterator[Reading]:
    def reading(kind: str, subgraph: Subgraph, first: int = start, last: int = end) -> Reading:
        return Reading(first, last, Action.VALUE, kind, subgraph)

    if number.ordinal:
        yield reading("ordinal", valued("ordinal-entity", number.label))
        return
    yield reading("number", Subgraph.constant(number.label))
    if number.fraction and len(number.decimal) < 12 and number.decimal != number.label:
        yield reading("decimal", Subgraph.constant(number.decimal))
    amount = number.decimal if len(number.decimal) < 20 else number.label
    if 0 < number.value < _OLDEST:  # as in "Mia, 27," and "from 5 to 7%"
        yield reading("implied years", quantity("temporal-quantity", "year", amount))
        yield reading("implied percentage", valued("percentage-entity", amount))
    if start and sentence.lower[start - 1] in CURRENCY_SIGNS:
        kind, unit = UNITS[sentence.lower[start - 1]][0]
        yield reading("money", quantity(kind, unit, amount), first=start - 1)
    after = end + (sentence.lower[end : end + 1] == ["-"])
    following = sentence.lower[after : after + 2]
    if _PERCENT.intersection(following[:1]) or following == ["per", "cent"]:
        last = after + 1 + (following[0] == "per")
        yield reading("percentage", valued("percentage-entity", amount), last=last)
    elif following[:1] in (["°"], ["degrees"]) and following[1:] and following[1][0] in "cf":
        for kind, unit in UNITS.get(following[1]) or UNITS.get("°" + following[1], []):
            yield reading("quantity", quantity(kind, unit, amount), last=after + 2)
    for kind, unit in _units(sentence, after):
        yield reading("quantity", quantity(kind, unit, amount), last=after + 1)


def _dates(sentence: Sentence, start: int) -> Iterator[Reading]:
    if sentence.lower[start] in _NO_END:
        return
    for end in range(start + 1, min(start + _LONGEST, len(sentence)) + 1):
        word = sentence.lower[end - 1]
        if not may_be_in_date(word):
            break
        if word not in _NO_END and (values := normalise(sentence.spelling(start, end))):
            subgraph = date_entity(values)
            if subgraph and not _takes_a_count(sentence, start, end):
                yield Reading(start, end, Action.DATE, "date", subgraph)


def _takes_a_count(sentence: Sentence, start: int, end: int) -> bool:
    """Spot "one May morning", "on May 3, 15 people left" and "in May 20 people left"."""
    words = sentence.lower[start:end]
    if len(words) > 1 and words[0] == "one" and words[1] in MONTHS:
        return True
    if len(words) < 2 or len(words[-1]) > 2 or sentence.tags[end : end + 1] != ["NNS"]:
        return False
    return words[-2] == "," or (words[0] in MONTHS and sentence.lower[start - 1 : start] == ["in"])


def _addresses(sentence: Sentence, token: int) -> Iterator[Reading]:
    word = sentence.words[token]
    for concept, pattern in _ADDRESSES.items():
        if pattern.fullmatch(word):
            yield Reading(token, token + 1, Action.VALUE, "address", valued(concept, quote(word)))
            return
