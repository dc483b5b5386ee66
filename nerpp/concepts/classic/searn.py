"""The concept policy of Rao et al. (2015, table 1): one decision for each span, left to right."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Self

import numpy as np

from nerpp.amr.example import Example
from nerpp.amr.fragment import Fragment
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import strip_sense
from nerpp.concepts.classic.phrases import Lexicon, count_phrases
from nerpp.concepts.classic.spans import Span, find_spans, force_alignments
from nerpp.io.process import torch_hidden
from nerpp.linear.perceptron import LinearModel, conjoined, epochs, hashed
from nerpp.linear.searn import PASSES, Searcher
from nerpp.stages import Options, State, Training
from nerpp.values.dates import find_normaliser

LONGEST_TRAINED = 40  # tokens: the paper's cut-off C. Longer sentences only feed the k-best lists.

Chooser = Callable[[Span, np.ndarray], int]


class SearnConcepts:
    """Picks from each span's k-best list, knowing the two concepts before."""

    def __init__(self, lexicon: Lexicon, policy: LinearModel, dates: str = "builtin") -> None:
        self._lexicon, self._policy, self._normaliser = lexicon, policy, find_normaliser(dates)

    @classmethod
    def train(cls, training: Training) -> Self:
        """Learn by search, under Hamming loss."""
        examples = force_alignments(training.examples)
        lexicon, searcher = count_phrases(examples), Searcher(1, training.seed)
        short = [example for example in examples if len(example.sentence) <= LONGEST_TRAINED]
        prepared = [(example, find_spans(example.sentence, lexicon)) for example in short]
        for done, (example, spans) in epochs(prepared, PASSES, training.seed, "Fitting searn"):
            _decide_in_turn(example.sentence, spans, partial(_learn, searcher, example, done))
        return cls(lexicon, searcher.policy.averaged())

    @classmethod
    def from_state(cls, state: State, options: Options) -> Self:
        return cls(state["lexicon"], LinearModel.from_state(state, "policy"), options.dates)

    def state(self) -> State:
        return {"lexicon": self._lexicon} | self._policy.state("policy")

    def fragments(self, sentence: Sentence, alternatives: int = 0) -> list[Fragment]:
        """Find the fragments of a sentence."""
        spans = find_spans(sentence, self._lexicon, self._normaliser)
        return _decide_in_turn(
            sentence, spans, lambda _, features: int(self._policy.scores(features).argmax())
        )


def _learn(
    searcher: Searcher, example: Example, done: int, span: Span, features: np.ndarray
) -> int:
    gold = [f.subgraph for f in example.fragments if span.start <= f.start < span.end]
    costs = [float(c.subgraph not in gold if c else bool(gold)) for c in span.candidates]
    return searcher.choose(features, costs, done)


def _decide_in_turn(sentence: Sentence, spans: Sequence[Span], choose: Chooser) -> list[Fragment]:
    chosen: list[Fragment | None] = [None, None]
    for span in spans:
        only = len(span.candidates) == 1
        chosen.append(
            span.candidates[0 if only else choose(span, _features(sentence, span, chosen[-2:]))]
        )
    return [fragment for fragment in chosen if fragment]


@cache
def _stop_words() -> set[str]:
    with torch_hidden():  # a pipeline that needs torch has imported spaCy before this
        from spacy.lang.en.stop_words import STOP_WORDS

    return STOP_WORDS


def _features(sentence: Sentence, span: Span, before: Sequence[Fragment | None]) -> np.ndarray:
    start, end, candidates = span
    head = sentence.head_of(start, end)
    context = [
        "bias",
        f"entity {sentence.entity_labels[head]}",
        f"stop {sentence.lower[head] in _stop_words()}",
    ]
    for offset, token in enumerate((start - 2, start - 1, head, end, end + 1)):
        inside = 0 <= token < len(sentence)
        context.append(f"word {offset} {sentence.lower[token] if inside else ''}")
        context.append(f"tag {offset} {sentence.tags[token] if inside else ''}")
    context += [f"dependent {sentence.deps[child]}" for child in sentence.children[head]]
    context += [f"before {i} {f.subgraph.key if f else ''}" for i, f in enumerate(before)]
    names = []
    for rank, candidate in enumerate(candidates):
        root = candidate.subgraph.nodes[0].label if candidate else ""
        frame = strip_sense(root)
        names += [f"commonest {rank == 0}", f"frame {frame}", f"sense {root[len(frame) :]}"]
        names.append(candidate.subgraph.key if candidate else "")
    own = hashed(names).reshape(len(candidates), -1)
    return np.hstack([own[:, :-1], conjoined(own[:, -1:], hashed(context))])
