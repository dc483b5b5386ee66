"""The numbers that describe a choice to the ranker: mostly how often it was right in training."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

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


def measure(
    evidence: Sequence[Evidence], by_word: Mapping[str, Tally], by_lemma: Mapping[str, Tally]
) -> np.ndarray:
    """Give (choice, measure), for the choices of a word whose outcomes have these tallies."""
    with_word, with_lemma, anywhere, first_of_kind, length = (
        np.array(column, np.float32) for column in zip(*evidence, strict=True)
    )
    counts = np.column_stack([with_word[:, 0], with_lemma[:, 0], anywhere])
    columns = [
        _log_shares(with_word, by_word),
        _log_shares(with_lemma, by_lemma),
        np.log1p(counts) / _LOG_SCALE,
        first_of_kind,
        np.log(length),
    ]
    return np.column_stack(columns).astype(np.float32)


def _log_shares(tallies: np.ndarray, outcomes: Mapping[str, Tally]) -> np.ndarray:
    total = sum(count for count, _ in outcomes.values())
    total_in_gold = sum(gold for _, gold in outcomes.values())
    shares = (tallies + _SMOOTHING) / np.add([total, total_in_gold], _SMOOTHING)
    return np.log(shares) / _LOG_SCALE
