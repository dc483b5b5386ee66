"""Numbers, and what one number makes with the words around it: money, quantities and rates."""

from __future__ import annotations

import re
from collections.abc import Iterator

from nerpp.actions.readers.codes import is_labelled
from nerpp.actions.readers.spans import Reading, phrases, tag_at, word_at
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.values.measures import Measure, read_measures, scaled_like
from nerpp.values.numbers import Number, is_scale, may_be_in_number, read_number, scale_of
from nerpp.values.subgraphs import quantity, valued
from nerpp.values.units import CURRENCIES, PERCENT, UNITS, YEAR, Unit, may_be_in_unit, read_unit

_GLUED_UNIT = re.compile(r"([0-9][0-9.,]*)-?([^0-9.,-].*)")
_DOUBTFUL_SCALE = re.compile(r"[0-9](?:[ -]?(?:m|m[mM]|[bBtT])|[ -]M)$")
_NO_MINUS_ONE = [[article, "negative", "one"] for article in ("a", "the")]
_AFTER_INCHES = frozenset("tall high long wide deep thick ( ) x ×".split())
_NOT_BEFORE_AN_AGE = frozenset({"the", "on", "in", "#"})
_PERCENT_WORDS = frozenset({"%", "percent", "pct", "cent", "percentage"})
_ORDINAL_ENDINGS = frozenset({"st", "nd", "rd", "th"})
_OLDEST = 125
_LONGEST_UNIT = 5  # tokens, as in "miles - per - hour"


def units_at(sentence: Sentence, start: int) -> Iterator[tuple[int, Unit]]:
    """Give each unit that begins at a token, with its end."""
    word = word_at(sentence, start)
    if word == "in" and word_at(sentence, start + 1) in _AFTER_INCHES:
        yield start + 1, UNITS["inch"][0]
    elif word and not read_unit(word):
        yield from ((start + 1, unit) for unit in UNITS.get(sentence.lemmas[start], ()))
    for end, phrase in phrases(sentence, start, may_be_in_unit, _LONGEST_UNIT):
        yield from ((end, unit) for unit in read_unit(phrase))


def bare_units(sentence: Sentence, token: int) -> Iterator[Reading]:
    """Read a unit apart from its number, as in "a few miles"."""
    word = sentence.lower[token]
    if word in UNITS or sentence.lemmas[token] in UNITS or word in ("square", "cubic", "sq"):
        for end, unit in units_at(sentence, token):
            if end == token + 1 or word not in UNITS:
                yield Reading(token, end, Action.VALUE, "unit", quantity(unit))


def numbers(sentence: Sentence, start: int) -> Iterator[Reading]:
    """Read the numbers that begin at a token, alone and with their units."""
    yield from _glued(sentence, start)
    if sentence.lower[max(start - 1, 0) : start + 2] in _NO_MINUS_ONE:
        return
    if _is_no_sign(sentence, start):
        return
    for end, phrase in phrases(sentence, start, may_be_in_number):
        if "and" in sentence.lower[start:end] and is_scale(word_at(sentence, end)):
            continue  # "three hundred and two hundred"
        if sentence.lower[end - 1] == "over" and _is_a_period(sentence, end):
            break  # "2000 over 3 years" is no fraction
        if _is_no_scale(phrase, sentence, start, end):
            continue
        if number := read_number(phrase):
            number = _with_shared_scale(
                Measure(number, None, scale_of(phrase)), sentence, start, end
            )
            yield from _uses_of(number, sentence, start, end)


def _is_no_sign(sentence: Sentence, token: int) -> bool:
    """Spot the "minus" of "ten minus four", and the hyphen of "under-21" or "fifty-fifty"."""
    word, before = sentence.lower[token], word_at(sentence, token - 1)
    if word == "minus":
        return tag_at(sentence, token - 1) == "CD"
    is_tied = before[-1:].isalnum() and not sentence.spaces[token - 1]
    sets_apart = sentence.spaces[token] and tag_at(sentence, token - 1) == "NNP"  # "Ida - 40"
    return word == "-" and (is_tied or sets_apart or word_at(sentence, token + 1).isalpha())


def _is_no_scale(phrase: str, sentence: Sentence, start: int, end: int) -> bool:
    """Tell "300 m" and "Fig. 2b" from "$300 m" and "2b people"."""
    if not _DOUBTFUL_SCALE.search(phrase) or word_at(sentence, start - 1) in CURRENCIES:
        return False
    noun = end + (tag_at(sentence, end) == "JJ")
    counts = tag_at(sentence, noun) == "NNS" or word_at(sentence, end) in CURRENCIES
    return not counts or is_labelled(sentence, start)


def _glued(sentence: Sentence, start: int) -> Iterator[Reading]:
    glued = _GLUED_UNIT.fullmatch(sentence.words[start])
    if glued and glued[2] not in _ORDINAL_ENDINGS and (number := read_number(glued[1])):
        for end, phrase in phrases(sentence, start, most=_LONGEST_UNIT):
            spelling = phrase[glued.start(2) :]
            for unit in read_unit(spelling):
                subgraph = quantity(unit, number.amount)
                yield Reading(start, end, Action.VALUE, _kind(unit, spelling), subgraph)


def _is_a_period(sentence: Sentence, start: int) -> bool:
    return any(unit.quantity == "temporal-quantity" for _, unit in units_at(sentence, start + 1))


def _with_shared_scale(low: Measure, sentence: Sentence, start: int, end: int) -> Number:
    """Read the 4 of "between 4 and 5 million" as four million."""
    link = word_at(sentence, end)
    between = link == "and" and "between" in sentence.lower[max(start - 2, 0) : start]
    if (between or link in ("to", "or")) and not (low.number.ordinal or low.number.pair):
        for _, phrase in phrases(sentence, end + 1, most=3):
            for high in read_measures(phrase)[:1]:
                if high.scale > 1:
                    return scaled_like(low, high)
    return low.number


def _uses_of(number: Number, sentence: Sentence, start: int, end: int) -> Iterator[Reading]:
    def reading(kind: str, subgraph: Subgraph, last: int = end) -> Reading:
        return Reading(start, last, Action.VALUE, kind, subgraph)

    if number.ordinal:
        yield reading("ordinal", valued("ordinal-entity", number.label))
        return
    yield reading("number", Subgraph.constant(number.label))
    if not number.pair:
        if number.fraction and len(number.decimal) < 12 and number.decimal != number.label:
            yield reading("decimal", Subgraph.constant(number.decimal))
        if 0 < number.value < _OLDEST:  # as in "Mia, 27," and "from 5 to 7%"
            if _may_be_years(sentence, start, end):
                yield reading("implied years", quantity(YEAR, number.amount))
            if not _PERCENT_WORDS.isdisjoint(sentence.lower):
                yield reading("implied percentage", quantity(PERCENT, number.amount))
        yield from _money(number, sentence, start, end)
    after = end + (word_at(sentence, end) == "-")
    for last, unit in units_at(sentence, after):
        phrase = sentence.spelling(start, last)
        is_one_number = read_number(phrase) and not _is_no_scale(phrase, sentence, start, last)
        if is_one_number and unit == UNITS["meter"][0]:
            continue  # "3m residents", "12M"
        kind = _kind(unit, sentence.spelling(after, last))
        yield reading(kind, quantity(unit, number.amount), last)


def _may_be_years(sentence: Sentence, start: int, end: int) -> bool:
    """Rule out "on the 27" and "Apollo 11", but not "in 3 or 4 years"."""
    if word_at(sentence, end) in ("to", "and", "or"):
        return True
    follows_a_name = tag_at(sentence, start - 1) == "NNP" and word_at(sentence, start - 1) != "age"
    return not follows_a_name and word_at(sentence, start - 1) not in _NOT_BEFORE_AN_AGE


def _kind(unit: Unit, spelling: str) -> str:
    """A "measure" has a unit that can be nothing else, such as "sq ft" or "y/o"."""
    if unit == PERCENT:
        return "percentage"
    return "quantity" if spelling.isalpha() and spelling not in ("in", "yo") else "measure"


def _money(number: Number, sentence: Sentence, start: int, end: int) -> Iterator[Reading]:
    sign, first = word_at(sentence, start - 1), start - 1
    if sign == "." and word_at(sentence, start - 2) == "rs":
        sign, first = "rs", start - 2
    elif (prefixed := word_at(sentence, start - 2) + sign) in CURRENCIES and len(prefixed) > 2:
        sign, first = prefixed, max(start - 2, 0)  # "US $85"
    if sign not in CURRENCIES or (sign.isalpha() and sentence.words[first].islower()):
        return
    unit = CURRENCIES[sign]
    if _is_a_minus(sentence, first - 1):
        number, first = number._replace(value=-number.value), first - 1
    said_again = any(other.name == unit.name for other in read_unit(word_at(sentence, end)))
    if said_again and word_at(sentence, end).isalpha():  # "$20 million dollars"
        end += 1
    yield Reading(first, end, Action.VALUE, "money", quantity(unit, number.amount))


def may_subtract(sentence: Sentence, token: int) -> bool:
    """Tell the word in "the price minus ten" from the sign in "it is minus ten"."""
    return tag_at(sentence, token - 1)[:2] not in ("VB", "IN", "TO", "CC", ":", "")


def _is_a_minus(sentence: Sentence, token: int) -> bool:
    """Tell the sign of "-$310" from the dashes of "$5-$10" and "the price - $310"."""
    word = word_at(sentence, token)
    if word in ("minus", "negative"):
        return not may_subtract(sentence, token)
    if word not in ("-", "\u2013") or sentence.spaces[token]:
        return False
    return not token or sentence.spaces[token - 1] or sentence.lower[token - 1] in "(:="
