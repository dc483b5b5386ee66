"""The concept stage of Werling et al. (2015), section 4: classify each token, then act."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np

from nerpp.actions import plain
from nerpp.amr.example import Example
from nerpp.amr.fragment import Action, Alternative, Fragment, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.concepts.classic.paper_features import token_features
from nerpp.concepts.classic.phrases import LONGEST_PHRASE, Lexicon, count_phrases, phrase
from nerpp.linear.maxent import softmax
from nerpp.stages import Options, State, Training
from nerpp.values.dates import find_normaliser

_ACTIONS = list(Action)
_LEAST_COUNT = 2  # of a feature in training
_LONGEST_RUN = 16  # tokens of one name, date or value
_MOST_TOKENS = 150_000  # for the classifier; the DICT table counts all


class PaperConcepts:
    """A maxent classifier over table 2's features, and the plain actions."""

    def __init__(self, state: State, dates: str = "builtin") -> None:
        self._state, self._table, self._normaliser = state, state["table"], find_normaliser(dates)
        self._ids = {name: i for i, name in enumerate(state["features"])}
        self._weights = state["weights"].astype(np.float32)

    @classmethod
    def train(cls, training: Training) -> Self:
        """Count the DICT table and fit the classifier."""
        from nerpp.linear.classifier import fit_maxent

        counted = count_phrases(training.examples)
        rows: list[list[str]] = []
        vectors, actions = [], []
        drawn = random.Random(training.seed).sample(training.examples, len(training.examples))
        for example in sorted(drawn, key=lambda example: example.silver):
            if len(rows) < _MOST_TOKENS:
                rows += token_features(example.sentence, _remembered_elsewhere(example, counted))
                vectors.append(example.sentence.static_vectors)
                actions += cls.labelled(example).actions
        counts = Counter(name for row in rows for name in row)
        names = [name for name, count in counts.items() if count >= _LEAST_COUNT]
        matrix = feature_matrix(
            rows, {name: i for i, name in enumerate(names)}, np.concatenate(vectors)
        )
        weights, bias = fit_maxent(matrix, actions, C=0.5)
        table = {
            words: key for words, row in counted.items() if (key := next(filter(None, row), ""))
        }
        return cls(
            {"table": table, "features": names, "weights": weights.astype(np.float16), "bias": bias}
        )

    @classmethod
    def from_state(cls, state: State, options: Options) -> Self:
        return cls(state, options.dates)

    def state(self) -> State:
        return self._state

    @staticmethod
    def labelled(example: Example) -> Example:
        """Give each fragment the most reliable action that yields it."""
        fragments = (
            f._replace(action=plain.most_reliable(example.sentence, f.start, f.end, f.subgraph))
            for f in example.fragments
        )
        return replace(example, fragments=tuple(fragments))

    def has_seen(self, word: str) -> bool:
        """Tell whether training met this lower-case word."""
        return word in self._table or f"word {word}" in self._ids

    def action_probabilities(self, sentence: Sentence) -> np.ndarray:
        """Give the classifier's probabilities: a row for each token, a column for each action."""
        rows = token_features(sentence, [self._table.get(word, "") for word in sentence.lower])
        scores = sentence.static_vectors @ self._weights[len(self._ids) :] + self._state["bias"]
        for token, row in enumerate(rows):
            known = [self._ids[name] for name in row if name in self._ids]
            scores[token] += self._weights[known].sum(axis=0)
        return softmax(scores)

    def fragments(self, sentence: Sentence, alternatives: int = 0) -> list[Fragment]:
        """Find the fragments of a sentence."""
        probabilities = self.action_probabilities(sentence)
        fragments = self._act(sentence, probabilities)
        return [
            f._replace(alternatives=self._others(sentence, f, probabilities)[:alternatives])
            if alternatives
            else f
            for f in fragments
        ]

    def execute(self, sentence: Sentence, actions: Sequence[Action]) -> list[Fragment]:
        """Give the fragments that these actions yield, one action being given for each token."""
        wanted = np.eye(len(_ACTIONS))[[_ACTIONS.index(action) for action in actions]]
        return list(self._act(sentence, wanted + 0.5 * self.action_probabilities(sentence)))

    def _act(self, sentence: Sentence, probabilities: np.ndarray) -> Iterator[Fragment]:
        """Run each token's best action on the longest run of equal labels where it works."""
        ranked = [
            [_ACTIONS[i] for i in row] for row in np.argsort(-probabilities, kind="stable").tolist()
        ]
        start = 0
        while start < len(sentence):
            action, last = ranked[start][0], start + 1
            while action in plain.TAKE_SPANS and last < len(sentence) and ranked[last][0] is action:
                last += 1
            last = min(last, start + (LONGEST_PHRASE if action is Action.DICT else _LONGEST_RUN))
            runs = (
                (end, self._run(action, sentence, start, end)) for end in range(last, start, -1)
            )
            end, subgraph = next((run for run in runs if run[1]), (start + 1, None))
            if subgraph:
                probability = float(probabilities[start:end, _ACTIONS.index(action)].prod())
                yield Fragment(start, end, subgraph, action, min(probability, 1.0))
            elif action is not Action.NONE:
                del ranked[start][0]  # back off to the next most probable action
                continue
            start = end

    def _run(self, action: Action, sentence: Sentence, start: int, end: int) -> Subgraph | None:
        if action is not Action.DICT:
            return plain.execute(action, sentence, start, end, self._normaliser)
        key = self._table.get(phrase(sentence, start, end))
        return Subgraph.from_key(key) if key else None

    def _others(
        self, sentence: Sentence, fragment: Fragment, probabilities: np.ndarray
    ) -> tuple[Alternative, ...]:
        start, end = fragment.start, fragment.end
        others = [
            Alternative(action, self._run(action, sentence, start, end), float(probability))
            for action, probability in zip(
                _ACTIONS, probabilities[start:end].prod(axis=0), strict=True
            )
            if action is not fragment.action
        ]
        usable = (other for other in others if other.subgraph or other.action is Action.NONE)
        return tuple(sorted(usable, key=lambda other: -other.probability))


def _remembered_elsewhere(example: Example, counted: Lexicon) -> list[str]:
    """Give DICT's output for each token without this sentence's part in it, as for a new text."""
    own = {f.start: f.subgraph.key for f in example.fragments if f.end == f.start + 1}
    return [
        next((key for key, n in counted[word].items() if key and n > (key == own.get(token))), "")
        for token, word in enumerate(example.sentence.lower)
    ]


def feature_matrix(rows: Sequence[list[str]], ids: dict[str, int], vectors: np.ndarray) -> Any:
    """Give a sparse matrix of the named features, followed by the word embeddings."""
    from scipy import sparse

    columns = [[ids[name] for name in row if name in ids] for row in rows]
    starts = np.cumsum([0, *map(len, columns)])
    flat = np.array([column for row in columns for column in row], dtype=np.int32)
    named = sparse.csr_matrix((np.ones(len(flat), np.float32), flat, starts), (len(rows), len(ids)))
    return sparse.hstack([named, sparse.csr_matrix(vectors)], format="csr")
