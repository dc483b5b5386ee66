"""From the probabilities of each token's choices to the likeliest fragments."""

from __future__ import annotations

from collections.abc import Iterator
from math import log
from typing import NamedTuple

import numpy as np

from nerpp.actions.names import name_parts, named
from nerpp.amr.fragment import Action, Alternative, Fragment, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.concepts.apposition import without_repeated_types
from nerpp.concepts.candidates import Candidates
from nerpp.concepts.choices import INSIDE, NOTHING, OPEN_ENDED, Choice
from nerpp.concepts.copies import filled, is_placeholder
from nerpp.concepts.entity_types import Typer
from nerpp.concepts.implicit import add
from nerpp.concepts.ranker import Names, Scores

_NEGLIGIBLE = 0.003
_UNLIKELY = 1e-4  # stands in for a probability that was too small to keep
_LONGEST_NAME = 16


class _Step(NamedTuple):
    score: float  # of the best labelling from here on
    choice: Choice
    end: int
    probability: float


class Decoder:
    """Finds the best segmentation of one sentence into spans, by dynamic programming."""

    def __init__(
        self,
        sentence: Sentence,
        candidates: Candidates,
        probabilities: np.ndarray,
        scores: Scores,
        names: Names,
        typer: Typer,
    ) -> None:
        self._sentence, self._candidates, self._scores = sentence, candidates, scores
        self._probabilities, self._names = probabilities, names
        self._typer = typer

    def fragments(self, alternatives: int = 0) -> list[Fragment]:
        """Give the fragments, each with up to so many other readings of its span."""
        steps = self._best_steps(self._options(_NEGLIGIBLE))
        everything = self._options(0.0) if alternatives else []
        additions = self._scores.additions.argmax(1).tolist()
        fragments, start = [], 0
        while start < len(self._sentence):
            _, choice, end, probability = steps[start]
            if choice.action is not Action.NONE:
                subgraph, share = self._execute(choice, start, end)
                others = self._others(everything[start], choice, start, end) if alternatives else []
                implicit: tuple[int, ...] = ()
                if additions[start]:
                    subgraph, implicit = add(subgraph, self._names["additions"][additions[start]])
                probability = min(probability * share, 1.0)
                kept = tuple(others[:alternatives])
                fragments.append(
                    Fragment(start, end, subgraph, choice.action, probability, implicit, kept)
                )
            start = end
        fragments = filled(self._sentence, fragments, self._scores.sources)
        return without_repeated_types(self._sentence, fragments)

    def _options(self, least: float) -> list[dict[Choice, float]]:
        options: list[dict[Choice, float]] = [{} for _ in range(len(self._sentence))]
        kept = (self._probabilities > least).nonzero()[0]
        tokens, probabilities = self._candidates.tokens[kept], self._probabilities[kept]
        for i, token, probability in zip(
            kept.tolist(), tokens.tolist(), probabilities.tolist(), strict=True
        ):
            choice = self._candidates.choices[i]
            options[token][choice] = options[token].get(choice, 0.0) + probability
        return options

    def _best_steps(self, options: list[dict[Choice, float]]) -> list[_Step]:
        count = len(options)
        steps = [_Step(0.0, NOTHING, count, 1.0)] * (count + 1)
        for start in reversed(range(count)):
            best = _Step(log(_UNLIKELY) + steps[start + 1].score, NOTHING, start + 1, 0.0)
            for choice, first in options[start].items():
                for end, probability in _spans(options, choice, start, first):
                    total = log(probability) + steps[end].score
                    if total > best.score:
                        best = _Step(total, choice, end, probability)
            steps[start] = best
        return steps

    def _execute(self, choice: Choice, start: int, end: int) -> tuple[Subgraph, float]:
        """Give a choice's subgraph, and the probability of the entity type if it picks one."""
        if choice.subgraph:
            return choice.subgraph, 1.0
        parts = name_parts(self._sentence, start, end)
        if choice.action is Action.PERSON:
            return named(parts, "person"), 1.0
        scores = self._scores.types[start:end].mean(axis=0)
        return self._typer.typed(parts, scores)

    def _others(
        self, options: dict[Choice, float], chosen: Choice, start: int, end: int
    ) -> list[Alternative]:
        others = []
        for choice, probability in options.items():
            if choice == NOTHING:
                others.append(Alternative(Action.NONE, None, probability))
            elif choice != chosen and choice.length in (OPEN_ENDED, end - start):
                subgraph, share = self._execute(choice, start, end)
                if not any(map(is_placeholder, subgraph.nodes)):
                    others.append(Alternative(choice.action, subgraph, probability * share))
        return sorted(others, key=lambda other: -other.probability)


def _spans(
    options: list[dict[Choice, float]], choice: Choice, start: int, probability: float
) -> Iterator[tuple[int, float]]:
    """Give each end that a choice can have, with the probability of its whole span."""
    if choice.length in (1, OPEN_ENDED):
        yield start + 1, probability
    if choice.length in (1, INSIDE):
        return
    continuing = Choice(choice.action, None, INSIDE)
    last = start + (_LONGEST_NAME if choice.length == OPEN_ENDED else choice.length)
    for token in range(start + 1, min(last, len(options))):
        if choice.length == OPEN_ENDED and continuing not in options[token]:
            return
        probability *= options[token].get(continuing, _UNLIKELY)
        if choice.length == OPEN_ENDED or token == last - 1:
            yield token + 1, probability
