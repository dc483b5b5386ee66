"""The baseline of Rao et al. (2015): each span gets the concept that it had most often."""

from __future__ import annotations

from typing import Self

from nerpp.amr.fragment import Fragment
from nerpp.amr.sentence import Sentence
from nerpp.concepts.classic.phrases import Lexicon, count_phrases
from nerpp.concepts.classic.spans import find_spans, force_alignments
from nerpp.stages import Options, State, Training
from nerpp.values.dates import find_normaliser


class OneBestConcepts:
    """Takes the head of each k-best list."""

    def __init__(self, lexicon: Lexicon, dates: str = "builtin") -> None:
        self._lexicon, self._normaliser = lexicon, find_normaliser(dates)

    @classmethod
    def train(cls, training: Training) -> Self:
        """Count."""
        counted = count_phrases(force_alignments(training.examples))
        return cls({words: dict([next(iter(row.items()))]) for words, row in counted.items()})

    @classmethod
    def from_state(cls, state: State, options: Options) -> Self:
        return cls(state["lexicon"], options.dates)

    def state(self) -> State:
        return {"lexicon": self._lexicon}

    def fragments(self, sentence: Sentence, alternatives: int = 0) -> list[Fragment]:
        """Find the fragments of a sentence."""
        spans = find_spans(sentence, self._lexicon, self._normaliser)
        return [best for span in spans if (best := span.candidates[0])]
