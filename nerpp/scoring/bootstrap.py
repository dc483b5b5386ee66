"""How far a corpus's F1, or the gap between two parsers, could be chance.

Sentences are drawn with replacement, from a fixed seed. A sentence is a row of two counts: its
matched triples, and its predicted and gold triples together.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import special

SIGNIFICANCE = 0.05

_RESAMPLES = 1_000
_PAIRED_RESAMPLES = 10_000  # more, since a p near 0.05 should be steady in its second place
_DRAWS_AT_ONCE = 1_000_000


class Comparison(NamedTuple):
    """One parser's graphs against another's, on the same gold graphs.

    Attributes:
        f1: The other parser's Smatch.
        difference: The first parser's Smatch less the other's.
        interval: A 95% interval for the difference.
        p: The chance of a difference this large, either way, between equal parsers.
        better: On how many graphs the first parser has the higher Smatch.
        worse: On how many it has the lower.
    """

    f1: float
    difference: float
    interval: tuple[float, float]
    p: float
    better: int
    worse: int


def f1_of(counts: np.ndarray) -> np.ndarray:
    """Turn (..., 2) counts into (...) scores."""
    return 2 * counts[..., 0] / np.maximum(counts[..., 1], 1)


def interval(sentences: np.ndarray) -> tuple[float, float]:
    """Give a 95% interval for the F1 of (sentence, 2) counts."""
    if not len(sentences):
        return 0.0, 0.0
    low, high = np.percentile(f1_of(_resampled(sentences, _RESAMPLES)), [2.5, 97.5])
    return float(low), float(high)


def paired_test(
    first: np.ndarray, other: np.ndarray, resamples: int = _PAIRED_RESAMPLES
) -> Comparison:
    """Compare two parsers' (sentence, 2) counts. Each sample has the same sentences for both."""
    other_f1 = float(f1_of(other.sum(axis=0)))
    difference = float(f1_of(first.sum(axis=0))) - other_f1
    gaps = f1_of(first) - f1_of(other)
    better, worse = int((gaps > 0).sum()), int((gaps < 0).sum())
    if len(first) < 2:
        return Comparison(other_f1, difference, (-1.0, 1.0), 1.0, better, worse)
    totals = _resampled(np.hstack([first, other]), resamples)
    differences = f1_of(totals[:, :2]) - f1_of(totals[:, 2:])
    # A bootstrap of few sentences is too narrow, as a normal curve is beside Student's t.
    # So its percentiles are read through that t, for the interval and for p alike.
    freedom = len(first) - 1
    widening = np.sqrt(len(first) / freedom)
    tail = special.ndtr(widening * special.stdtrit(freedom, SIGNIFICANCE / 2))
    low, high = np.quantile(differences, [tail, 1 - tail])
    across_zero = min((differences <= 0).sum(), (differences >= 0).sum())
    share = min((across_zero + 1) / (resamples + 1), 0.5)
    p = 2 * special.stdtr(freedom, special.ndtri(share) / widening)
    # Equal parsers win all of k differing sentences, one or the other, once in 2 ** (k - 1).
    differing = int((first != other).any(axis=1).sum())
    p = min(max(p, 2.0 ** (1 - differing)), 1.0)
    return Comparison(other_f1, difference, (float(low), float(high)), float(p), better, worse)


def spelled(p: float) -> str:
    """Write a p-value as papers do."""
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def _resampled(sentences: np.ndarray, resamples: int) -> np.ndarray:
    """Sum (sentence, column) counts over each sample, into (sample, column)."""
    rng, size = np.random.default_rng(0), len(sentences)
    columns = np.ascontiguousarray(sentences.T)
    batch = max(_DRAWS_AT_ONCE // size, 1)
    totals = []
    for done in range(0, resamples, batch):
        draws = rng.integers(size, size=(min(batch, resamples - done), size))
        totals.append(np.column_stack([column[draws].sum(axis=1) for column in columns]))
    return np.concatenate(totals)
