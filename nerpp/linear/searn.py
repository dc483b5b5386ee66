"""Learning to search (Daumé III, Langford and Marcu 2009), in its online form.

A policy is run over each training input. At every state that it reaches, the oracle gives each
action's cost, and the classifier takes a cost-sensitive step. The policy that chooses the actions
is the oracle at first, and is interpolated towards the learned one after every pass.
"""

from __future__ import annotations

import random
from collections.abc import Sequence

import numpy as np

from nerpp.linear.perceptron import Perceptron

PASSES = 5
_INTERPOLATION = 0.5  # the oracle's share falls by this much of itself with each pass
_MARGIN = 4.0  # that a unit of cost should keep between two actions' scores


def oracle_share(done_passes: int) -> float:
    """Give the probability that the oracle, and not the learned policy, makes a decision."""
    return (1 - _INTERPOLATION) ** done_passes


class Searcher:
    """Trains one policy."""

    def __init__(self, labels: int, seed: int) -> None:
        self.policy = Perceptron(labels, adagrad=True)
        self._rng = random.Random(seed)

    def choose(self, features: np.ndarray, costs: Sequence[float], done_passes: int) -> int:
        """Learn from a state whose actions are the rows of `features`, and choose how to go on."""
        scores, least = self.policy.scores(features)[:, 0].tolist(), min(costs)
        actions = range(len(costs))
        oracle = max((i for i in actions if costs[i] == least), key=scores.__getitem__)
        rival = max(actions, key=lambda i: scores[i] + _MARGIN * costs[i])
        if regret := costs[rival] - least:
            self.policy.update([features[oracle], features[rival]], [0, 0], [regret, -regret])
        self.policy.tick()
        if self._rng.random() < oracle_share(done_passes):
            return oracle
        return max(actions, key=scores.__getitem__)

    def learn_labels(self, features: np.ndarray, costs: np.ndarray) -> None:
        """Learn from states that do not depend on each other, and whose actions are labels.

        Each row of `costs` has one 0, and is infinite for the labels that are not on offer.
        """
        scores = np.where(
            np.isfinite(costs), self.policy.scores(features) + _MARGIN * costs, -np.inf
        )
        oracles, rivals = costs.argmin(axis=1), scores.argmax(axis=1)
        wrong = (oracles != rivals).nonzero()[0]
        regrets = costs[wrong, rivals[wrong]]
        labels = [*oracles[wrong], *rivals[wrong]]
        self.policy.update([*features[wrong]] * 2, labels, [*regrets, *-regrets])
        self.policy.tick()
