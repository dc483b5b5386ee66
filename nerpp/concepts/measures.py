"""The numbers that describe a choice to the ranker: mostly how often it was right in training."""

from __future__ import annotations

from collections.abc import Mapping
from math import log, log1p
from typing import NamedTuple

from nerpp.concepts.memory import Tally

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


class Evidence(NamedTuple):
    """What is known of one choice. Each count is a `Tally`: in all banks, and in the gold ones."""

    with_word: Tally
    with_lemma: Tally
    anywhere: Tally
    first_of_kind: bool  # rules list their likeliest output first
    length: int  # in tokens


def totals(outcomes: Mapping[str, Tally]) -> Tally:
    """Sum the tallies of a word's outcomes."""
    return [sum(column) for column in zip([0, 0], *outcomes.values(), strict=True)]


def measure(evidence: Evidence, of_word: Tally, of_lemma: Tally) -> tuple[float, ...]:
    """Give the `MEASURES` of a choice, whose word and lemma have these totals."""
    (with_word, gold_with_word), (with_lemma, gold_with_lemma), anywhere, first, length = evidence
    return (
        _log_share(with_word, of_word[0]),
        _log_share(gold_with_word, of_word[1]),
        _log_share(with_lemma, of_lemma[0]),
        _log_share(gold_with_lemma, of_lemma[1]),
        log1p(with_word) / _LOG_SCALE,
        log1p(with_lemma) / _LOG_SCALE,
        log1p(anywhere[0]) / _LOG_SCALE,
        log1p(anywhere[1]) / _LOG_SCALE,
        first,
        log(length),
    )


def _log_share(count: int, total: int) -> float:
    return log((count + _SMOOTHING) / (total + _SMOOTHING)) / _LOG_SCALE
