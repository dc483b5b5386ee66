"""The VALUE and DATE actions: every span that spells a number, a quantity, a code or a date."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache

from nerpp.actions.readers import (
    amounts,
    arithmetic,
    codes,
    compounds,
    dates,
    homonyms,
    pairs,
    rough,
)
from nerpp.actions.readers.spans import Reading, has_digit, word_at
from nerpp.amr.fragment import Action
from nerpp.amr.sentence import Sentence
from nerpp.values.dates import may_be_in_date
from nerpp.values.numbers import may_be_in_number
from nerpp.values.subgraphs import string
from nerpp.values.units import CURRENCIES, UNITS, may_be_in_unit

__all__ = ["PLAIN_KINDS", "Reading", "value_readings"]

PLAIN_KINDS = (
    *("phone", "plain date", "interval", "rate", "bound", "sum", "score", "range", "ratio"),
    *("operation", "multiple", "share", "money", "measure", "code"),
)
"""The kinds of reading that leave no doubt. Of two on the same words, the earlier is right."""

_READERS_OF_DIGITS = (
    *(codes.codes, codes.numbered, homonyms.temperatures),
    *(pairs.slashed, pairs.ratios, pairs.shares),
)


def value_readings(sentence: Sentence) -> list[Reading]:
    """List the readings, which may overlap; the classifier or the aligner chooses among them.

    Every token with a digit has one of its own, if only its spelling as a string.
    """
    return list(_readings(sentence))


@lru_cache(maxsize=1)  # the concept stage asks twice
def _readings(sentence: Sentence) -> tuple[Reading, ...]:
    found: list[Reading] = []
    for start, (word, lemma) in enumerate(zip(sentence.lower, sentence.lemmas, strict=True)):
        if _may_start_a_value(word) or lemma in UNITS:
            found += _from(sentence, start)
    found += rough.read(sentence)
    found += list(arithmetic.read(sentence, found))
    found += list(compounds.rates(sentence, found))
    found += list(compounds.bounds(sentence, found))
    found += list(_as_written(sentence, found))
    distinct: dict[object, Reading] = {}
    for reading in found:
        key = reading.start, reading.end, reading.subgraph
        if key not in distinct or reading.kind in PLAIN_KINDS:
            distinct[key] = reading
    return tuple(homonyms.likelier_first(sentence, [*distinct.values()]))


@lru_cache(maxsize=1 << 15)
def _may_start_a_value(word: str) -> bool:
    """Spare ordinary words all the readers."""
    if not word or word in dates.NO_START:
        return False
    is_sign = word in CURRENCIES or word[0] in "(+"
    return is_sign or "." in word or has_digit(word) or may_be_in_date(word) or may_be_in_unit(word)


def _from(sentence: Sentence, start: int) -> Iterator[Reading]:
    word = sentence.lower[start]
    if word in ("a", "-") and not may_be_in_number(word_at(sentence, start + 1)):
        return
    if may_be_in_date(word):
        yield from amounts.numbers(sentence, start)
        yield from dates.dates(sentence, start)
        yield from dates.intervals(sentence, start)
        if word != "-":
            yield from compounds.sums(sentence, start)
            yield from pairs.dashed(sentence, start)
    elif word in CURRENCIES:
        yield from pairs.dashed(sentence, start)
    if has_digit(word):
        for reader in _READERS_OF_DIGITS:
            yield from reader(sentence, start)
    if word[0] in "(+" or word[0].isdigit():
        yield from codes.phone_numbers(sentence, start)
    yield from amounts.bare_units(sentence, start)
    if len(word) > 4 and "." in word:
        yield from codes.addresses(sentence, start)


def _as_written(sentence: Sentence, readings: Sequence[Reading]) -> Iterator[Reading]:
    read = {r.start for r in readings if r.end == r.start + 1 and r.kind != "date"}
    for token, word in enumerate(sentence.words):
        if not word.isalpha() and token not in read and has_digit(word):
            yield Reading(token, token + 1, Action.VALUE, "as written", string(word))
