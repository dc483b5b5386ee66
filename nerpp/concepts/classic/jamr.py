"""JAMR's concept stage (Flanigan et al. 2014, section 3): a semi-Markov model over a lexicon."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple, Self

import numpy as np

from nerpp.amr.fragment import Fragment, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.concepts.classic import phrases
from nerpp.linear.perceptron import LinearModel, Perceptron, epochs, hashed
from nerpp.stages import Options, State, Training
from nerpp.values.dates import find_normaliser

_FEATURES = hashed(["bias", "length", "entity", "fragment given words"])
_EPOCHS = 10
_MISS_COST, _EXTRA_COST = 6.0, 1.0  # margins: a missed concept takes its relations with it


class Proposal(NamedTuple):
    """A fragment that the lexicon or a rule offers, with the values of the four features."""

    fragment: Fragment
    values: tuple[float, float, float, float]


def _identity(fragment: Fragment) -> tuple[int, int, Subgraph]:
    """Two fragments are the same here whichever action gave them."""
    return fragment.start, fragment.end, fragment.subgraph


def best_labelling(
    length: int, spans: Sequence[tuple[int, int]], scores: Sequence[float]
) -> list[int]:
    """Choose the spans that do not overlap and score most. A word in no span scores nothing."""
    ending: list[list[int]] = [[] for _ in range(length + 1)]
    for i, (_, end) in enumerate(spans):
        ending[end].append(i)
    best, last = [0.0] * (length + 1), [-1] * (length + 1)
    for end in range(1, length + 1):
        best[end] = best[end - 1]
        for i in ending[end]:
            if (total := best[spans[i][0]] + scores[i]) > best[end]:
                best[end], last[end] = total, i
    chosen, end = [], length
    while end:
        if last[end] < 0:
            end -= 1
        else:
            chosen.append(last[end])
            end = spans[last[end]][0]
    return chosen[::-1]


class JamrConcepts:
    """Offers only what training saw for these very words, and names and dates."""

    def __init__(
        self, lexicon: phrases.Lexicon, model: LinearModel, dates: str = "builtin"
    ) -> None:
        self._lexicon, self._model, self._normaliser = lexicon, model, find_normaliser(dates)

    @classmethod
    def train(cls, training: Training) -> Self:
        """Fit the four weights with the perceptron, a margin and AdaGrad."""
        counted = phrases.count_phrases(training.examples)
        lexicon = {words: row for words, row in counted.items() if any(row)}
        learner = Perceptron(adagrad=True)
        stage = cls(lexicon, learner)
        prepared = [(e, stage._proposals(e.sentence)) for e in training.examples]
        for _, (example, proposals) in epochs(prepared, _EPOCHS, training.seed, "Fitting jamr"):
            gold = {_identity(fragment) for fragment in example.fragments}
            right = [_identity(proposal.fragment) in gold for proposal in proposals]
            wanted = [proposal.values for proposal in compress(proposals, right)]
            costs = [-_MISS_COST if is_right else _EXTRA_COST for is_right in right]
            found = stage._decode(len(example.sentence), proposals, costs)
            slope = np.sum([(0.0,) * len(_FEATURES), *wanted], axis=0)
            slope -= np.sum([proposal.values for proposal in found], axis=0)
            learner.update([_FEATURES], [0], [1.0], [slope])
            learner.tick()
        return cls(lexicon, learner.averaged())

    @classmethod
    def from_state(cls, state: State, options: Options) -> Self:
        return cls(state["lexicon"], LinearModel.from_state(state, "spans"), options.dates)

    def state(self) -> State:
        return {"lexicon": self._lexicon} | self._model.state("spans")

    def fragments(self, sentence: Sentence, alternatives: int = 0) -> list[Fragment]:
        """Find the fragments of a sentence."""
        return [found.fragment for found in self._decode(len(sentence), self._proposals(sentence))]

    def _proposals(self, sentence: Sentence) -> list[Proposal]:
        entities = {_identity(f): f for f in phrases.entity_fragments(sentence)}
        dates = {_identity(f): f for f in phrases.date_fragments(sentence, self._normaliser)}
        offered = entities | dates
        shares = {}
        for start, end in phrases.all_spans(sentence):
            row = self._lexicon.get(phrases.phrase(sentence, start, end), {})
            for key in filter(None, row):
                fragment = Fragment(start, end, Subgraph.from_key(key))
                offered.setdefault(_identity(fragment), fragment)
                shares[_identity(fragment)] = row[key] / sum(row.values())
        return [
            Proposal(f, (1.0, f.end - f.start, float(place in entities), shares.get(place, 0.0)))
            for place, f in offered.items()
        ]

    def _decode(
        self, length: int, proposals: Sequence[Proposal], costs: Sequence[float] | float = 0.0
    ) -> list[Proposal]:
        weights = self._model.scores(_FEATURES[:, None])[:, 0]
        scores = np.array([proposal.values for proposal in proposals]).reshape(-1, 4) @ weights
        spans = [(proposal.fragment.start, proposal.fragment.end) for proposal in proposals]
        return [proposals[i] for i in best_labelling(length, spans, (scores + costs).tolist())]
