"""The default concept stage, `nerpp`: the nine actions, each executed in context.

A maxent classifier gives each token's action; a ranker chooses how to execute it. The classifier's
features are the ranker's evidence for each action, so it knows what the actions would yield.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import Self

import numpy as np

from nerpp.amr.example import Example
from nerpp.amr.fragment import Action, Fragment
from nerpp.amr.sentence import Sentence
from nerpp.concepts.candidates import ACTIONS, Candidates, Proposer, stack
from nerpp.concepts.copies import SOURCES
from nerpp.concepts.decoding import Decoder
from nerpp.concepts.entity_types import Typer
from nerpp.concepts.keeping import false_negations, losing_penalties
from nerpp.concepts.memory import Memory
from nerpp.concepts.plain_values import breaking_choices
from nerpp.concepts.ranker import (
    TABLES,
    Labeller,
    TrainingSet,
    Weights,
    score,
    shares,
    with_bias,
)
from nerpp.concepts.senses import FrameVectors
from nerpp.concepts.targets import Labelled, label, label_all
from nerpp.linear.maxent import Maxent, softmax
from nerpp.model.quantised import quantise
from nerpp.omissions import find_omissions
from nerpp.stages import Options, State, Training
from nerpp.values.dates import find_normaliser, redated

MAXENT_SENTENCES = 4_000

_TEMPERATURES = np.arange(0.7, 3.0, 0.1).round(1).tolist()
# The ranker knows the classifier's sample too well, so the fit is pulled toward its own verdict.
_FITTED_SHARE = 0.3
_BREAKING_PENALTY = 30.0
_FLOOR = 1e-5  # for an action with nothing to offer


class ContextualConcepts:
    """Labels tokens with actions and executes them."""

    def __init__(self, state: State, options: Options | None = None) -> None:
        self._state = state
        self.memory = Memory.from_state(state)
        self.names = state["names"]
        self.frames = FrameVectors.from_state(state)
        self.weights = {table: _restored(state, table) for table in TABLES if table in state}
        if "sources" not in state:  # model format 1 copies no concepts
            self.weights["sources"] = np.zeros_like(self.weights["measures"][: len(SOURCES)])
        self._typer = Typer(self.names["types"], self.memory.types)
        self._maxent = Maxent(state["maxent_weights"], state["maxent_bias"])
        self._temperature = state["temperature"]
        self._normaliser = find_normaliser((options or Options()).dates)
        kinds, subgraphs = (
            {n: i for i, n in enumerate(self.names[t])} for t in ("kinds", "subgraphs")
        )
        self._proposer = Proposer(self.memory, kinds, subgraphs, self.frames)

    @classmethod
    def train(cls, training: Training) -> Self:
        """Learn over the front end's vectors as they are."""
        from nerpp.concepts.fitting import fit_ranker

        bank = label_all(training.examples)
        training_set = TrainingSet.prepare(bank, Memory().count(bank), {}, FrameVectors())
        sentences = [labelled.example.sentence for labelled in bank]
        weights = fit_ranker(training_set, sentences, training.seed)
        sample = random.Random(training.seed).sample(bank, min(len(bank), MAXENT_SENTENCES))
        return cls.from_ranker(training_set, weights, sample, training.dev)

    @classmethod
    def from_ranker(
        cls,
        training_set: TrainingSet,
        weights: Weights,
        sample: Sequence[Labelled],
        dev: Sequence[Example],
        temperature: float = 1.0,
    ) -> Self:
        """Complete a fitted ranker: fit the classifier on `sample`, and calibrate on `dev`.

        Without a `dev`, the `temperature` stays as it is given.
        """
        from nerpp.linear.classifier import fit_maxent

        state: State = {
            **training_set.memory.state(),
            "names": training_set.names,
            **training_set.frames.state(),
            "temperature": temperature,
            "maxent_weights": np.eye(len(ACTIONS), dtype=np.float32),
            "maxent_bias": np.zeros(len(ACTIONS), np.float32),
        }
        for table, rows in weights.items():
            state[table], state[f"{table}_scales"] = quantise(rows[:, :-1])
            state[f"{table}_bias"] = rows[:, -1].copy()
        maxent = fit_maxent(*cls(state)._classifier_data(sample), C=0.1)
        for key, fitted in (("maxent_weights", maxent.weights), ("maxent_bias", maxent.bias)):
            state[key] = _FITTED_SHARE * fitted + (1 - _FITTED_SHARE) * state[key]
        if dev:
            state["temperature"] = cls(state)._best_temperature(dev)
        return cls(state)

    @classmethod
    def from_state(cls, state: State, options: Options) -> Self:
        return cls(state, options)

    def state(self) -> State:
        return self._state

    def fragments(self, sentence: Sentence, alternatives: int = 0) -> list[Fragment]:
        """Find the fragments of a sentence."""
        candidates, scores = self._scored(sentence)
        probabilities = self._probabilities(candidates, scores, self._temperature)
        fragments = self._decoder(sentence, candidates, probabilities).fragments(alternatives)
        if omissions := find_omissions(sentence, fragments):
            penalties = losing_penalties(sentence, candidates, omissions)
            keeping = shares(np.log(probabilities + 1e-30) - penalties, candidates)
            fragments = self._decoder(sentence, candidates, keeping).fragments(alternatives)
        return [self._redated(sentence, f) if f.action is Action.DATE else f for f in fragments]

    @staticmethod
    def labelled(example: Example) -> Example:
        """Give each fragment the most reliable action that yields it."""
        return label(example).example

    def has_seen(self, word: str) -> bool:
        """Tell whether training met this lower-case word."""
        return word in self.memory.words

    def action_probabilities(self, sentence: Sentence) -> np.ndarray:
        """Give the classifier's probabilities: a row for each token, a column for each action."""
        candidates, scores = self._scored(sentence)
        return _by_action(candidates, self._probabilities(candidates, scores, self._temperature))

    def execute(self, sentence: Sentence, actions: Sequence[Action]) -> list[Fragment]:
        """Give the fragments that these actions yield, one action being given for each token."""
        candidates, scores = self._scored(sentence)
        wanted = np.array([ACTIONS.index(action) for action in actions])[candidates.tokens]
        penalty = 100.0 * (candidates.actions != wanted)
        probabilities = shares(scores - penalty, candidates)
        return self._decoder(sentence, candidates, probabilities).fragments()

    def _decoder(
        self, sentence: Sentence, candidates: Candidates, probabilities: np.ndarray
    ) -> Decoder:
        labeller = Labeller(self.weights, with_bias(sentence.vectors))
        return Decoder(sentence, candidates, probabilities, labeller, self.names, self._typer)

    def _scored(
        self, sentence: Sentence, own: Labelled | None = None
    ) -> tuple[Candidates, np.ndarray]:
        candidates = stack(self._proposer.blocks(sentence, own), self.frames)
        scores = score(self.weights, with_bias(sentence.vectors), candidates)
        for find in (breaking_choices, false_negations):
            if found := find(sentence, candidates):
                scores[found] -= _BREAKING_PENALTY
        return candidates, scores

    def _probabilities(
        self, candidates: Candidates, scores: np.ndarray, temperature: float
    ) -> np.ndarray:
        """Multiply the classifier's P(action) with the ranker's P(choice | action)."""
        ranked = shares(scores / temperature, candidates) + 1e-12
        evidence = _by_action(candidates, ranked)
        logits = np.log(evidence + _FLOOR) @ self._maxent.weights + self._maxent.bias
        # An action that yields nothing here passes its turn to the next most probable.
        actions = softmax(np.where(evidence > 0, logits, -np.inf))
        place = candidates.tokens, candidates.actions
        return actions[place] * ranked / evidence[place]

    def _classifier_data(self, sample: Sequence[Labelled]) -> tuple[np.ndarray, list[Action]]:
        features, actions = [], []
        for labelled in sample:
            candidates, scores = self._scored(labelled.example.sentence, labelled)
            evidence = _by_action(candidates, shares(scores, candidates))
            wanted = labelled.choices()
            tokens = np.unique(candidates.tokens[_right(candidates, labelled)]).tolist()
            features.append(np.log(evidence[tokens] + _FLOOR))
            actions += [wanted[token].action for token in tokens]
        return np.concatenate(features), actions

    def _best_temperature(self, dev: Sequence[Example]) -> float:
        """Make the probability of each token's best choice match how often that choice is right."""
        losses = np.zeros(len(_TEMPERATURES))
        for example in dev:
            candidates, scores = self._scored(example.sentence)
            right = _right(candidates, label(example))
            for i, temperature in enumerate(_TEMPERATURES):
                probabilities = self._probabilities(candidates, scores, temperature)
                peaks = np.maximum.reduceat(probabilities, candidates.firsts)
                best = probabilities == peaks[candidates.tokens]
                losses[i] += ((probabilities[best] - right[best]) ** 2).sum()
        return _TEMPERATURES[int(losses.argmin())]

    def _redated(self, sentence: Sentence, fragment: Fragment) -> Fragment:
        phrase = sentence.spelling(fragment.start, fragment.end)
        subgraph = redated(fragment.subgraph, phrase, self._normaliser)
        if subgraph is fragment.subgraph:
            return fragment
        return fragment._replace(subgraph=subgraph, implicit=())


def _restored(state: State, table: str) -> np.ndarray:
    rows = state[table] * state[f"{table}_scales"][:, None]
    return np.hstack([rows, state[f"{table}_bias"][:, None]])


def _by_action(candidates: Candidates, probabilities: np.ndarray) -> np.ndarray:
    """Sum the probabilities of choices into (token, action)."""
    cells = candidates.tokens * len(ACTIONS) + candidates.actions
    sums = np.bincount(cells, probabilities, len(candidates.firsts) * len(ACTIONS))
    return sums.reshape(-1, len(ACTIONS))


def _right(candidates: Candidates, labelled: Labelled) -> np.ndarray:
    wanted = labelled.choices()
    pairs = zip(candidates.choices, candidates.tokens.tolist(), strict=True)
    return np.array([choice == wanted[token] for choice, token in pairs])
