"""A fitted action classifier as plain arrays, so that parsing need not import scikit-learn."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np


class Maxent(NamedTuple):
    """A row of weights for each feature, and a column for each action."""

    weights: np.ndarray
    bias: np.ndarray


def softmax(scores: np.ndarray) -> np.ndarray:
    """Normalise along the last axis."""
    odds = np.exp(scores - scores.max(axis=-1, keepdims=True))
    return odds / odds.sum(axis=-1, keepdims=True)
