"""Values made of other values: rates, sums of units, and bounds such as "< 3 grams"."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from nerpp.actions.readers.amounts import units_at
from nerpp.actions.readers.spans import Reading, phrases, tag_at, word_at
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.values.measures import read_height, read_sum
from nerpp.values.subgraphs import quantity, with_operands, with_roles
from nerpp.values.units import PERCENT, UNITS, YEAR, read_unit

_TIMES = {"once": "1", "twice": "2", "thrice": "3"}
_TIMES_IN_DIGITS = re.compile(r"([0-9]{1,3})[x×]")
_PERIODS = {"hourly": "hour", "daily": "day", "weekly": "week", "monthly": "month"}
_PERIODS |= {"yearly": "year", "annually": "year"}
# "5% a year ago" and "$9 a day later" give a time, and no rate.
_SHIFTS = frozenset("ago earlier later before after prior previously early late off into".split())
_QUANTITIES = frozenset({"money", "quantity", "measure", "percentage", "range", "sum", "multiple"})
_BOUNDS = {"<": "less-than", ">": "more-than", "~": "approximately", "≈": "approximately"}
_BOUNDS |= dict.fromkeys(("≤", "<=", "< ="), "at-most")
_BOUNDS |= dict.fromkeys(("≥", ">=", "> ="), "at-least")
_FEET = re.compile(r"(?:[0-9]+|[a-z]{3,5})-?(?:['′]|f(?:t|oot|eet))")
_LONGEST_HEIGHT, _LONGEST_SUM = 7, 8  # tokens


def sums(sentence: Sentence, start: int) -> Iterator[Reading]:
    """Read feet and inches, and other amounts that are said in two or three units."""
    if _FEET.match("".join(sentence.lower[start : start + 3])):
        for end, phrase in phrases(sentence, start, most=_LONGEST_HEIGHT):
            if height := read_height(phrase):
                subgraph, has_unit = height
                is_preposition = phrase.endswith(" in") and tag_at(sentence, end) in ("DT", "NNP")
                if not is_preposition and (has_unit or tag_at(sentence, end) not in ("NNS", "CD")):
                    yield Reading(start, end, Action.VALUE, "sum", subgraph)
    word, following = sentence.lower[start], word_at(sentence, start + 1)
    if read_unit(following) or (word[0].isdigit() and read_unit(word.lstrip("0123456789."))):
        for end, phrase in phrases(sentence, start, most=_LONGEST_SUM):
            if parts := read_sum(phrase):
                subgraph = with_operands("sum-of", *(part.subgraph for part in parts))
                yield Reading(start, end, Action.VALUE, "sum", subgraph)


def rates(sentence: Sentence, values: Sequence[Reading]) -> Iterator[Reading]:
    """Read "twice a day", "$18 an hour", "every 4 hours", and the end of "3 pills a day"."""
    spans = {(value.start, value.end) for value in values if value.kind == "measure"}
    for start, end, amount, counts_times in _amounts(sentence, values):
        for last, per in _references(sentence, end, counts_times):
            if (start, last) not in spans:  # "60 miles an hour" is a speed
                parts = {":ARG1": amount, ":ARG2": per} if amount else {":ARG2": per}
                rate = with_roles("rate-entity-91", parts)
                yield Reading(start if amount else end, last, Action.VALUE, "rate", rate)
    for start, end, _, kind, interval in values:
        is_an_age = "old" in sentence.lower[end : end + 2]  # "every 4-year-old"
        if kind in _QUANTITIES and word_at(sentence, start - 1) == "every" and not is_an_age:
            parts, first = {":ARG3": interval}, start - 1
            if times := _TIMES.get(word_at(sentence, start - 2)):
                parts[":ARG1"], first = Subgraph.constant(times), start - 2
            if _is_time_or_distance(interval):
                yield Reading(first, end, Action.VALUE, "rate", with_roles("rate-entity-91", parts))
    yield from _alternations(sentence)


def _alternations(sentence: Sentence) -> Iterator[Reading]:
    """Read "every other day" as every two days."""
    for token, word in enumerate(sentence.lower):
        if word == "every" and word_at(sentence, token + 1) == "other":
            for end, unit in units_at(sentence, token + 2):
                if unit.quantity == "temporal-quantity":
                    rate = with_roles("rate-entity-91", {":ARG3": quantity(unit, "2")})
                    yield Reading(token, end, Action.VALUE, "rate", rate)


def _is_time_or_distance(value: Subgraph) -> bool:
    return any(node.label in ("temporal-quantity", "distance-quantity") for node in value.nodes)


def _amounts(
    sentence: Sentence, values: Sequence[Reading]
) -> Iterator[tuple[int, int, Subgraph | None, bool]]:
    """Give the spans that a rate may be of, their values, and whether they count times."""
    for token, word in enumerate(sentence.lower):
        if word in _TIMES:
            yield token, token + 1, Subgraph.constant(_TIMES[word]), True
        elif word[-1:] in ("x", "×") and (times := _TIMES_IN_DIGITS.fullmatch(word)):
            yield token, token + 1, Subgraph.constant(times[1]), True
    ends = {value.end for value in values if value.kind in _QUANTITIES}
    for start, end, _, kind, subgraph in values:
        if kind in ("number", "range") and word_at(sentence, end) in ("times", "time", "x"):
            yield start, end + 1, subgraph, True
        elif kind in _QUANTITIES:
            yield start, end, subgraph, False
        elif kind == "number" and tag_at(sentence, end) in ("NN", "NNS") and end + 1 not in ends:
            yield start, end + 1, None, False
        elif kind == "number" and _is_large(subgraph):  # "40k a year"
            yield start, end, subgraph, False


def _is_large(number: Subgraph) -> bool:
    """A smaller number may be a year or an age: "in 1990 a day was lost"."""
    return number.nodes[0].label.isdecimal() and len(number.nodes[0].label) > 4


def _references(sentence: Sentence, start: int, of_times: bool) -> Iterator[tuple[int, Subgraph]]:
    """Give the "a day" or "per gallon" that begins at a token, with its end."""
    word = word_at(sentence, start)
    if of_times and word in _PERIODS:
        yield start + 1, quantity(UNITS[_PERIODS[word]][0], "1")
    elif word == "per" and word_at(sentence, start + 1) == "annum":
        yield start + 2, quantity(YEAR, "1")
    elif word in ("a", "an", "per", "/") or (of_times and word in ("each", "every")):
        units = [(end, unit) for end, unit in units_at(sentence, start + 1) if unit != PERCENT]
        if not units:
            return
        end, unit = max(units, key=lambda found: found[0])
        if word in ("a", "an"):
            following = word_at(sentence, end)
            is_adjective = unit.name == "second" and tag_at(sentence, end - 1) == "JJ"
            if is_adjective or following == "-" or (following in _SHIFTS and not of_times):
                return
        if unit.quantity != "monetary-quantity":  # "5 per cent"
            yield end, quantity(unit, "1")


def bounds(sentence: Sentence, values: Sequence[Reading]) -> Iterator[Reading]:
    """Read signs of comparison, with the value after them if there is one."""
    for start, word in enumerate(sentence.lower):
        if word == "<3":  # a heart, unless something is counted
            three = [(end, quantity(unit, "3")) for end, unit in units_at(sentence, start + 1)]
            if not three and tag_at(sentence, start + 1) == "NNS":
                three = [(start + 1, Subgraph.constant("3"))]
            for end, bound in three:
                yield Reading(start, end, Action.VALUE, "bound", with_operands("less-than", bound))
        if word not in _BOUNDS or (word == ">" and not start and sentence.spaces[0]):
            continue  # a line of a quoted letter
        if word_at(sentence, start - 1) in ("-", "--", "=", "<", ">"):
            continue  # an arrow
        after = start + 1 + (word_at(sentence, start + 1) == "=")
        concept = _BOUNDS.get(" ".join(sentence.lower[start:after]), _BOUNDS[word])
        operands = [
            value
            for value in values
            if value.start == after and value.kind in _QUANTITIES | {"number", "rate"}
        ]
        for value in operands:
            subgraph = with_operands(concept, value.subgraph)
            yield Reading(start, value.end, Action.VALUE, "bound", subgraph)
        sides = word_at(sentence, start - 1), word_at(sentence, after)
        if not operands and all(len(side) == 1 and side.isalnum() for side in sides):  # "a<b"
            yield Reading(start, after, Action.VALUE, "bound", Subgraph.concept(concept))
