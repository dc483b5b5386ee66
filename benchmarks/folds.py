"""Cross-validate the `ilp` aligner on the few gold sentences that it was tuned on."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import NamedTuple
from unittest.mock import patch

from align.ilp import IlpAligner
from align.ilp.phrases import PHRASES_OF_WORD
from align.ilp.weights import WEIGHTS, Weights
from align.scoring import AlignmentScores
from nerpp.amr.alignment import Alignment
from nerpp.amr.graph import Amr
from nerpp.amr.sentence import Sentence

FOLDS = 5
_SPREAD = 0.3  # of the log of a weight: about a third up or down


class GoldSentence(NamedTuple):
    """A sentence, its graph, and its gold alignment on each layer."""

    sentence: Sentence
    graph: Amr
    layers: dict[str, Alignment]


def cross_validated(bank: Sequence[GoldSentence], draws: int) -> list[Alignment]:
    """Align each fold with what the other folds alone would have chosen.

    That is the best of many random tables of weights, among which the tuned one is not, and only
    the fixed phrases that occur in those other folds.
    """
    rng = random.Random(0)
    aligners = [IlpAligner(weights=_drawn(rng)) for _ in range(draws)]
    trials = [[aligner.align(s, graph) for s, graph, _ in bank] for aligner in aligners]
    found = {}
    for fold in range(FOLDS):
        known = [i for i in range(len(bank)) if i % FOLDS != fold]
        scores = [_exact_f1([(trial[i], bank[i]) for i in known]) for trial in trials]
        best = aligners[scores.index(max(scores))]
        with patch.dict(PHRASES_OF_WORD, _phrases_in([bank[i].sentence for i in known])):
            for i in range(fold, len(bank), FOLDS):
                found[i] = best.align(bank[i].sentence, bank[i].graph)
    return [found[i] for i in range(len(bank))]


def _drawn(rng: random.Random) -> Weights:
    numbers = {name: value for name, value in asdict(WEIGHTS).items() if isinstance(value, float)}
    changes = {name: value * rng.lognormvariate(0, _SPREAD) for name, value in numbers.items()}
    return replace(WEIGHTS, **changes)  # type: ignore[arg-type]


def _exact_f1(pairs: Sequence[tuple[Alignment, GoldSentence]]) -> float:
    scores = AlignmentScores()
    for alignment, gold in pairs:
        scores.add(alignment, gold.layers["subgraphs"])
    return scores.exact.f1


def _phrases_in(sentences: Sequence[Sentence]) -> dict[str, list[tuple[list[str], int]]]:
    text = " | ".join(" ".join(words).lower() for s in sentences for words in (s.words, s.lemmas))
    return {
        word: [entry for entry in entries if f" {' '.join(entry[0])} " in f" {text} "]
        for word, entries in PHRASES_OF_WORD.items()
    }
