"""Amounts that words join into one: "30 minus 12", "one in ten", "a mile and a half"."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from nerpp.actions.readers.amounts import units_at
from nerpp.actions.readers.codes import is_labelled
from nerpp.actions.readers.spans import Reading, tag_at, word_at
from nerpp.amr.fragment import Action
from nerpp.amr.sentence import Sentence
from nerpp.values.numbers import Number, read_number
from nerpp.values.subgraphs import quantity, string, with_operands

_SIGNS_OF_TIMES = ("x",), ("×",)
_OPERATORS = {("plus",): "sum-of", ("minus",): "difference-of", ("divided", "by"): "quotient-of"}
_OPERATORS |= dict.fromkeys((("times",), ("multiplied", "by"), ("by",)), "product-of")
_OPERATORS |= dict.fromkeys(_SIGNS_OF_TIMES, "product-of")
_OPERATORS |= dict.fromkeys((("±",), ("+", "/-")), "plus-or-minus")
_OPERATOR_WORDS = frozenset(words[0] for words in _OPERATORS)
_AMOUNTS = frozenset({"number", "quantity", "measure", "money", "percentage"})
_OF_ODDS = [["in"], ["-", "in", "-"], ["out", "of"]]
_CHANCES = frozenset("chance chances risk probability likelihood odds shot".split())
_LINKS = frozenset({"to", "or", "and", "-", "/"})
_YEAR = re.compile("[0-9]{4}")
_ARTICLES = frozenset({"a", "an"})


def read(sentence: Sentence, values: Sequence[Reading]) -> Iterator[Reading]:
    """Read what the words around each of a sentence's amounts make of it."""
    amounts = [value for value in values if value.kind in _AMOUNTS]
    for amount in amounts:
        if word_at(sentence, amount.end) in _OPERATOR_WORDS:
            yield from _operation(sentence, amount, amounts)
        if amount.kind == "number":
            yield from _odds(sentence, amount, amounts)
            yield from _part_of_a_unit(sentence, amount)
            yield from _units_and_a_part(sentence, amount, amounts)


def _longest(amounts: Sequence[Reading]) -> Reading | None:
    """Give the longest amount, unless its words have two readings, as "5 pounds" has."""
    most = max((amount.end - amount.start for amount in amounts), default=0)
    longest = [amount for amount in amounts if amount.end - amount.start == most]
    return longest[0] if len(longest) == 1 else None


def _number(sentence: Sentence, amount: Reading | None) -> Number | None:
    if not amount or amount.kind != "number":
        return None
    return read_number(sentence.spelling(amount.start, amount.end))


def _counts_something(sentence: Sentence, amount: Reading) -> bool:
    last = amount.end - 1
    has_a_noun = sentence.deps[last] == "nummod" and sentence.pos[sentence.heads[last]] == "NOUN"
    is_before_it = has_a_noun and sentence.heads[last] > last
    goes_on = tag_at(sentence, amount.end)[:2] in ("NN", "JJ", "CD")
    return amount.kind == "number" and (is_before_it or goes_on)


def _operator_at(sentence: Sentence, token: int) -> tuple[str, ...]:
    return next((w for w in _OPERATORS if tuple(sentence.lower[token : token + len(w)]) == w), ())


def _operation(sentence: Sentence, first: Reading, amounts: Sequence[Reading]) -> Iterator[Reading]:
    """Read a row of amounts with one operator. Each keeps just the unit that it was said with."""
    words, terms = _operator_at(sentence, first.end), [first]
    if first != _longest([amount for amount in amounts if amount.end == first.end]):
        return
    while words and _operator_at(sentence, terms[-1].end) == words:
        start = terms[-1].end + len(words)
        if not (term := _longest([amount for amount in amounts if amount.start == start])):
            return
        terms.append(term)
    beside = {word_at(sentence, first.start - 1), word_at(sentence, terms[-1].end)}
    is_a_part = beside & (_OPERATOR_WORDS - {"by"})  # no pair of "2 plus 3 times 4" stands alone
    if len(terms) > 1 and not is_a_part and _are_terms(sentence, words, terms):
        subgraph = with_operands(_OPERATORS[words], *(term.subgraph for term in terms))
        yield Reading(first.start, terms[-1].end, Action.VALUE, "operation", subgraph)


def _are_terms(sentence: Sentence, operator: tuple[str, ...], terms: Sequence[Reading]) -> bool:
    """Rule out "2 plus 3 children", "3 times 20 years ago" and "raised in 1990 by 2 metres"."""
    first, last = terms[0], terms[-1]
    if is_labelled(sentence, first.start):
        return False
    if operator in _SIGNS_OF_TIMES:
        return tag_at(sentence, last.end) != "CD"  # "5 x 10 4" has lost its power
    if _counts_something(sentence, last):
        return False
    measured = {"" if term.kind == "number" else term.subgraph.nodes[0].label for term in terms}
    if operator == ("by",):
        before = first.start - 1
        is_dated = tag_at(sentence, before) == "NNP" or word_at(sentence, before) in ("in", "to")
        return last.kind != "number" and measured <= {"", "distance-quantity"} and not is_dated
    if operator == ("times",):
        return measured == {""}
    return len(measured) == 1 or operator not in (("plus",), ("minus",))


def _odds(sentence: Sentence, part: Reading, amounts: Sequence[Reading]) -> Iterator[Reading]:
    """Read "one in ten" and "8 out of 10". Before a noun, they are two groups of that thing."""
    link = next((w for w in _OF_ODDS if sentence.lower[part.end : part.end + len(w)] == w), None)
    is_a_rank = word_at(sentence, part.start - 1) == "number"
    if not link or is_a_rank or is_labelled(sentence, part.start):
        return
    whole = _longest([amount for amount in amounts if amount.start == part.end + len(link)])
    above, below = _number(sentence, part), _number(sentence, whole)
    if not (whole and above and below) or above.fraction or below.fraction:
        return
    after = word_at(sentence, whole.end)
    if after not in _CHANCES and (after in _LINKS or _counts_something(sentence, whole)):
        return
    may_be_a_year = "in" in link and _YEAR.fullmatch(sentence.spelling(whole.start, whole.end))
    if 0 < above.value < below.value and (after in _CHANCES or not may_be_a_year):
        odds = string(f"{above.label}/{below.label}")
        yield Reading(part.start, whole.end, Action.VALUE, "share", odds)


def _part_of_a_unit(sentence: Sentence, part: Reading) -> Iterator[Reading]:
    """Read "half an hour" and "two thirds of a mile", but not "the first half of a year"."""
    article = part.end + (word_at(sentence, part.end) == "of")
    if word_at(sentence, article) not in _ARTICLES or tag_at(sentence, part.start - 1) == "JJ":
        return
    number = _number(sentence, part)
    if number and number.fraction and 0 < number.value < 1:
        for end, unit in units_at(sentence, article + 1):
            if word_at(sentence, end) != "-":
                subgraph = quantity(unit, number.amount)
                yield Reading(part.start, end, Action.VALUE, "measure", subgraph)


def _units_and_a_part(
    sentence: Sentence, part: Reading, amounts: Sequence[Reading]
) -> Iterator[Reading]:
    """Read "an hour and a half" and "two miles and a quarter", but not "... and a half loaf"."""
    name = part.start - 2
    said = sentence.lower[max(name + 1, 0) : part.end]
    if said not in (["and", "a", "half"], ["and", "a", "quarter"]) or name < 1:
        return
    if tag_at(sentence, part.end)[:2] in ("NN", "HY") or word_at(sentence, part.end) in _ARTICLES:
        return
    count = _longest([a for a in amounts if a.end == name and a.kind == "number"])
    one = Number(Fraction(1)) if word_at(sentence, name - 1) in _ARTICLES else None
    whole, extra = _number(sentence, count) or one, _number(sentence, part)
    if whole and extra:
        total, start = Number(whole.value + extra.value), count.start if count else name - 1
        for end, unit in units_at(sentence, name):
            if end == name + 1:
                subgraph = quantity(unit, total.amount)
                yield Reading(start, part.end, Action.VALUE, "measure", subgraph)
