"""Fit the ranker on a frozen encoder, with AdaGrad and NumPy alone."""

from __future__ import annotations

import random
from collections.abc import Sequence

import numpy as np

from nerpp.amr.sentence import Sentence
from nerpp.concepts.candidates import Candidates, stack
from nerpp.concepts.ranker import (
    TOKEN_TABLES,
    TrainingSentence,
    TrainingSet,
    Weights,
    score,
    shares,
    with_bias,
)
from nerpp.io.progress import progress
from nerpp.linear.maxent import softmax

_EPOCHS = 5
_VECTOR_RATE, _BIAS_RATE = 0.02, 0.3
_DROPOUT = 0.3


def fit_ranker(training_set: TrainingSet, sentences: Sequence[Sentence], seed: int) -> Weights:
    """Give the weights after a few passes in random order."""
    width = sentences[0].vectors.shape[1]
    weights = training_set.initial_weights(width, {})
    squares = {table: np.full_like(rows, 0.05) for table, rows in weights.items()}
    rates = np.array([_VECTOR_RATE] * width + [_BIAS_RATE], np.float32)
    rng, noise = random.Random(seed), np.random.default_rng(seed)
    order = [i for _ in range(_EPOCHS) for i in rng.sample(range(len(sentences)), len(sentences))]
    for i in progress(order, "Fitting the ranker"):
        vectors = sentences[i].vectors
        extended = with_bias(vectors * (noise.random(vectors.shape) > _DROPOUT) / (1 - _DROPOUT))
        sentence = training_set.sentences[i]
        candidates = stack(sentence.blocks, training_set.frames)
        for table, (rows, errors) in _errors(weights, extended, sentence, candidates).items():
            gradient = errors.T @ extended
            squares[table][rows] += gradient**2
            weights[table][rows] -= rates * gradient / np.sqrt(squares[table][rows])
    return weights


def _errors(
    weights: Weights, extended: np.ndarray, sentence: TrainingSentence, candidates: Candidates
) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """For each table, the rows in use and the loss's slope for each token and row."""
    scores = score(weights, extended, candidates)
    probabilities = shares(scores, candidates) + 1e-12
    right = np.zeros_like(probabilities)
    right[sentence.right] = probabilities[sentence.right]
    mass = np.add.reduceat(right, candidates.firsts)[candidates.tokens]
    slopes = np.where(mass > 0, probabilities - right / np.maximum(mass, 1e-12), 0)
    measured = np.add.reduceat(slopes[:, None] * candidates.measures, candidates.firsts)
    errors = {"measures": (np.arange(measured.shape[1]), measured)}
    for table, ids in (("kinds", candidates.kinds), ("subgraphs", candidates.subgraphs)):
        rows, places = np.unique(ids, return_inverse=True)
        by_row = np.zeros((len(extended), len(rows)), np.float32)
        np.add.at(by_row, (candidates.tokens, places), slopes)
        errors[table] = rows[rows > 0], by_row[:, rows > 0]
    for table in TOKEN_TABLES:
        found, wanted = extended @ weights[table].T, np.array(sentence.labels[table])
        rows = np.arange(found.shape[1])
        errors[table] = rows, (softmax(found) - (wanted[:, None] == rows)) * (wanted[:, None] >= 0)
    return errors
