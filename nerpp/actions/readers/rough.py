"""Amounts that are given roughly: "tens of thousands", "five to ten minutes", "her thirties"."""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import prod

from nerpp.actions.readers.amounts import units_at
from nerpp.actions.readers.dates import PARTS_OF_A_DECADE, is_an_age
from nerpp.actions.readers.spans import Reading, is_near, phrases, tag_at, word_at
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.values.dates import MONTHS
from nerpp.values.measures import read_ranges
from nerpp.values.numbers import PLURAL_SCALES, read_number
from nerpp.values.subgraphs import quantity, with_operands
from nerpp.values.units import YEAR

_MULTI = re.compile("multi-?(million|billion|trillion)")
_DECADE = re.compile("([2-9]0)'?s|([a-z]+t)ies")
_FOUR_DIGITS = re.compile("[0-9]{4}")
# After these, "3% to 5%" is a change and then what it led to.
_CHANGES = frozenset(
    "from by up down rise fall climb drop gain lose jump slip grow increase decrease decline raise "
    "cut reduce surge plunge shed advance dip slide".split()
)
_LONGEST_RANGE = 10  # tokens


def read(sentence: Sentence) -> Iterator[Reading]:
    """Read all rough amounts of a sentence."""
    for token, word in enumerate(sentence.lower):
        if word in PLURAL_SCALES or word.startswith("multi"):
            yield from _multiples(sentence, token)
        elif word in ("to", "and") and token:
            yield from _range_in_words(sentence, token)
        elif word.endswith(("0s", "'s", "ties")) and is_an_age(sentence, token):
            yield from _age(sentence, token)


def _multiples(sentence: Sentence, start: int) -> Iterator[Reading]:
    """Read "hundreds of thousands (of miles)" and "multi-million(-dollar)"."""
    if tag_at(sentence, start - 1) == "CD":
        return  # "the eighteen hundreds"
    size, end = _size_of_a_multiple(sentence, start)
    if not size:
        return
    after = end + (word_at(sentence, end) in ("of", "-"))
    amounts = [(last, quantity(unit, str(size))) for last, unit in units_at(sentence, after)]
    for last, amount in amounts or [(end, Subgraph.constant(str(size)))]:
        yield Reading(start, last, Action.VALUE, "multiple", with_operands("multiple", amount))


def _size_of_a_multiple(sentence: Sentence, start: int) -> tuple[int, int]:
    """Give the amount that several are meant of, or 0; and the end of its words."""
    for end, phrase in phrases(sentence, start, most=3):
        if multi := _MULTI.fullmatch(phrase.lower().replace(" ", "")):
            return PLURAL_SCALES[multi[1] + "s"], end
    if sentence.lower[start] not in PLURAL_SCALES:
        return 0, start
    sizes, end = [PLURAL_SCALES[sentence.lower[start]]], start + 1
    while word_at(sentence, end) == "of" and word_at(sentence, end + 1) in PLURAL_SCALES:
        sizes.append(PLURAL_SCALES[sentence.lower[end + 1]])
        end += 2
    return prod(sizes), end


def _range_in_words(sentence: Sentence, link: int) -> Iterator[Reading]:
    """Read "5 to 10 minutes", "3 to 5 people" and "between 20 and 30%"."""
    if (start := _start_of_a_range(sentence, link)) is None:
        return
    low = sentence.spelling(start, link)
    start -= word_at(sentence, start - 1) == "between"
    is_of_ages = word_at(sentence, start - 1) == "aged"
    for end, high in phrases(sentence, link + 1, most=_LONGEST_RANGE):
        counts = tag_at(sentence, end + (tag_at(sentence, end) == "JJ")) == "NNS"
        for first, last in read_ranges(f"{low} \u2013 {high}"):
            if counts and last.unit and read_number(high):
                continue  # "sent $5 to 10 charities"
            unit = last.unit or (YEAR if is_of_ages else None)
            if first.unit == last.unit and (unit or counts):
                ends = (measure._replace(unit=unit).subgraph for measure in (first, last))
                between = with_operands("between", *ends)
                yield Reading(start - is_of_ages, end, Action.VALUE, "range", between)


def _start_of_a_range(sentence: Sentence, link: int) -> int | None:
    """Find the amount before a "to" or an "and", unless it is a date or a change."""
    start = next((t for t in (link - 1, link - 2) if tag_at(sentence, t) == "CD"), None)
    if start is None:
        return None
    while tag_at(sentence, start - 1) in ("CD", "$") or _is_in_a_number(sentence, start - 1):
        start -= 1
    before = word_at(sentence, start - 1)
    if before in MONTHS or _FOUR_DIGITS.fullmatch(sentence.lower[start]):
        return None
    if sentence.lower[link] == "and":
        return start if before == "between" else None
    return None if before == "between" or is_near(sentence, start, _CHANGES, 3, -1) else start


def _is_in_a_number(sentence: Sentence, token: int) -> bool:
    return word_at(sentence, token) == "-" and tag_at(sentence, token - 1) == "CD"


def _age(sentence: Sentence, token: int) -> Iterator[Reading]:
    """Read "in her (early) thirties" whole: the "her" is no second person."""
    decade = _DECADE.fullmatch(sentence.lower[token])
    if not (number := decade and read_number(decade[1] or f"{decade[2]}y")):
        return
    ends = (quantity(YEAR, str(number.value + more)) for more in (0, 9))
    age, start = with_operands("between", *ends), token
    part = token - 1 - (word_at(sentence, token - 1) == "-")
    if word_at(sentence, part) in PARTS_OF_A_DECADE:
        age, start = with_operands(sentence.lower[part], age), part
    if word_at(sentence, start - 2) == "in":
        start -= 2
    yield Reading(start, token + 1, Action.VALUE, "range", age)
