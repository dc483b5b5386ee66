"""The numbers that describe a choice to the ranker: mostly how often it was right in training."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from math import log, log1p

from nerpp.concepts.tallies import Tally

MEASURES = (
    "share of the word",
    "share of the word in gold",
    "share of the lemma",
    "share of the lemma in gold",
    "count with the word",
    "count with the lemma",
    "count anywhere",
    "count anywhere in gold",
    "first of its kind",
    "length",
)
"""In the order of a model's weights. The dimensions of its `FrameVectors` follow."""

SHARES = slice(0, 4)

_SMOOTHING = 0.1
_LOG_SCALE = 3  # brings the logs near the size of the other measures


def totals(outcomes: Mapping[str, Tally]) -> Tally:
    """Sum the tallies of a word's outcomes."""
    total = gold_total = 0
    for count, gold in outcomes.values():
        total += count
        gold_total += gold
    return [total, gold_total]


def word_measures(
    with_word: Tally, of_word: Tally, with_lemma: Tally, of_lemma: Tally
) -> tuple[float, ...]:
    """Give the first six `MEASURES` of a choice, whose word and lemma have the totals `of_`."""
    return (
        log((with_word[0] + _SMOOTHING) / (of_word[0] + _SMOOTHING)) / _LOG_SCALE,
        log((with_word[1] + _SMOOTHING) / (of_word[1] + _SMOOTHING)) / _LOG_SCALE,
        log((with_lemma[0] + _SMOOTHING) / (of_lemma[0] + _SMOOTHING)) / _LOG_SCALE,
        log((with_lemma[1] + _SMOOTHING) / (of_lemma[1] + _SMOOTHING)) / _LOG_SCALE,
        log1p(with_word[0]) / _LOG_SCALE,
        log1p(with_lemma[0]) / _LOG_SCALE,
    )


@lru_cache(maxsize=1 << 12)
def own_measures(count: int, gold: int, first_of_kind: bool, length: int) -> tuple[float, ...]:
    """Give the other `MEASURES`, from the counts of a choice's subgraph with any word.

    Rules list their likeliest output first. `length` is in tokens.
    """
    return log1p(count) / _LOG_SCALE, log1p(gold) / _LOG_SCALE, first_of_kind, log(max(length, 1))
