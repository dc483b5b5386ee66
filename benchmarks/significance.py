"""How often the paired test calls one of two equal parsers better, and how often it finds a gap.

Two real parsers' counts are swapped at random, sentence by sentence, which makes two parsers that
are equal by construction. Left unswapped, they show the test's power.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

import nerpp
from benchmarks.common import SAMPLE, percent, records, score, show
from nerpp.scoring.bootstrap import SIGNIFICANCE, f1_of, paired_test

_TRIALS = SAMPLE or 2_000
_RESAMPLES = 1_000  # a tenth of the command's, for speed


def _rows(first: np.ndarray, other: np.ndarray) -> Iterator[list[object]]:
    rng = np.random.default_rng(0)
    for size in (10, 30, 100, 300):
        false = true = 0
        for _ in range(_TRIALS):
            drawn = rng.integers(len(first), size=size)
            a, b, swapped = first[drawn], other[drawn], rng.random((size, 1)) < 0.5
            equal = np.where(swapped, b, a), np.where(swapped, a, b)
            false += paired_test(*equal, _RESAMPLES).p < SIGNIFICANCE
            true += paired_test(a, b, _RESAMPLES).p < SIGNIFICANCE
        yield [size, percent(false / _TRIALS), percent(true / _TRIALS)]


if __name__ == "__main__":
    bank = records("little-prince-dev", "dialogue-dev", "questions-dev")
    counts = [
        score((parser(record.sentence).amr for record in bank), bank).sentences
        for parser in (nerpp.load(), nerpp.load(relations="mscg"))
    ]
    gap = percent(float(f1_of(counts[0].sum(axis=0)) - f1_of(counts[1].sum(axis=0))))
    show(
        ["Graphs", "Equal parsers: % rejected", f"Parsers {gap} apart: % rejected"], _rows(*counts)
    )
