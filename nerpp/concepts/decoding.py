"""From the probabilities of each token's choices to the likeliest fragments."""

from __future__ import annotations

from collections.abc import Iterator, Set
from math import log

import numpy as np

from nerpp.actions.names import name_parts, named, open_ends
from nerpp.amr.fragment import Action, Alternative, Fragment, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.concepts.apposition import without_repeated_types
from nerpp.concepts.candidates import Candidates
from nerpp.concepts.choices import INSIDE, NOTHING, OPEN_ENDED, Choice
from nerpp.concepts.copies import filled, has_placeholders, is_placeholder
from nerpp.concepts.entity_types import Typer
from nerpp.concepts.implicit import add
from nerpp.concepts.plurals import with_multiples
from nerpp.concepts.ranker import Labeller, Names

_NEGLIGIBLE = 0.003
_UNLIKELY = 1e-4  # stands in for a probability that was too small to keep
_LOG_UNLIKELY = log(_UNLIKELY)
_LONGEST_NAME = 16

_Span = tuple[int, int, Choice, float]  # its start, end, choice and probability


class Decoder:
    """Finds the best segmentation of one sentence into spans, by dynamic programming."""

    def __init__(
        self,
        sentence: Sentence,
        candidates: Candidates,
        probabilities: np.ndarray,
        labeller: Labeller,
        names: Names,
        typer: Typer,
    ) -> None:
        self._sentence, self._candidates, self._labeller = sentence, candidates, labeller
        self._probabilities, self._names = probabilities, names
        self._typer = typer

    def fragments(self, alternatives: int = 0) -> list[Fragment]:
        """Give the fragments, each with up to so many other readings of its span."""
        spans = _best_spans(self._options(_NEGLIGIBLE), open_ends(self._sentence))
        everything = self._options(0.0) if alternatives else []
        additions = self._labeller.of_tokens("additions", [span[0] for span in spans]).argmax(1)
        fragments = []
        for (start, end, choice, probability), row in zip(spans, additions.tolist(), strict=True):
            subgraph, share = self._execute(choice, start, end)
            others = self._others(everything[start], choice, start, end) if alternatives else []
            implicit: tuple[int, ...] = ()
            if row:
                subgraph, implicit = add(subgraph, self._names["additions"][row])
            probability, kept = min(probability * share, 1.0), tuple(others[:alternatives])
            fragments.append(
                Fragment(start, end, subgraph, choice.action, probability, implicit, kept)
            )
        if has_placeholders(fragments):
            sources = self._labeller.of_tokens("sources", range(len(self._sentence)))
            fragments = filled(self._sentence, fragments, sources)
        return without_repeated_types(self._sentence, with_multiples(self._sentence, fragments))

    def _options(self, least: float) -> list[dict[Choice, float]]:
        options: list[dict[Choice, float]] = [{} for _ in self._sentence.words]
        kept = (self._probabilities > least).nonzero()[0]
        tokens, probabilities = self._candidates.tokens[kept], self._probabilities[kept]
        choices = map(self._candidates.choices.__getitem__, kept.tolist())
        for choice, token, probability in zip(
            choices, tokens.tolist(), probabilities.tolist(), strict=True
        ):
            own = options[token]  # two rules may offer the same choice
            own[choice] = own.get(choice, 0.0) + probability
        return options

    def _execute(self, choice: Choice, start: int, end: int) -> tuple[Subgraph, float]:
        """Give a choice's subgraph, and the probability of the entity type if it picks one."""
        if choice.subgraph:
            return choice.subgraph, 1.0
        parts = name_parts(self._sentence, start, end)
        if choice.action is Action.PERSON:
            return named(parts, "person"), 1.0
        return self._typer.typed(parts, self._labeller.of_span("types", start, end))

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


def _best_spans(options: list[dict[Choice, float]], no_name_ends: Set[int]) -> list[_Span]:
    """Find the likeliest labelling, and give its spans that are not NONE."""
    count = len(options)
    scores = [0.0] * (count + 1)  # of the best labelling from each token on
    steps: list[_Span] = [(0, 0, NOTHING, 0.0)] * count
    for start in reversed(range(count)):
        best, steps[start] = _LOG_UNLIKELY + scores[start + 1], (start, start + 1, NOTHING, 0.0)
        for choice, first in options[start].items():
            is_single = choice.length == 1
            ends = [(start + 1, first)] if is_single else _ends(options, choice, start, first)
            for end, probability in ends:
                if end in no_name_ends and choice.length == OPEN_ENDED:
                    continue
                if (total := log(probability) + scores[end]) > best:
                    best, steps[start] = total, (start, end, choice, probability)
        scores[start] = best
    spans, start = [], 0
    while start < count:
        _, end, choice, _ = steps[start]
        if choice.action is not Action.NONE:
            spans.append(steps[start])
        start = end
    return spans


def _ends(
    options: list[dict[Choice, float]], choice: Choice, start: int, probability: float
) -> Iterator[tuple[int, float]]:
    """Give each end that a choice of several tokens can have, with its span's probability."""
    if choice.length == INSIDE:
        return
    if choice.length == OPEN_ENDED:
        yield start + 1, probability
    continuing = Choice(choice.action, None, INSIDE)
    last = start + (_LONGEST_NAME if choice.length == OPEN_ENDED else choice.length)
    for token in range(start + 1, min(last, len(options))):
        if choice.length == OPEN_ENDED and continuing not in options[token]:
            return
        probability *= options[token].get(continuing, _UNLIKELY)
        if choice.length == OPEN_ENDED or token == last - 1:
            yield token + 1, probability
