"""Learning to search (Daumé III, Langford and Marcu 2009), in its online form.

A policy is run over each training input. At every state that it reaches, the oracle gives each
action's cost, and the classifier takes a cost-sensitive step. The policy that chooses the actions
is the oracle at first, and is interpolated towards the learned one after every pass.
"""

from __future__ import annotations

import random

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
        self._chance = random.Random(seed)

    def step(self, features: np.ndarray, costs: np.ndarray, done_passes: int) -> tuple[int, int]:
        """Learn from one state, and choose how to go on.

        An action is a row of `features` and a label; `costs` is infinite for one not on offer.
        """
        scores = np.where(np.isfinite(costs), self.policy.scores(features), -np.inf)
        regrets = np.where(np.isfinite(costs), costs - costs.min(), 0.0)
        learned, oracle, rival = (
            divmod(int(values.argmax()), costs.shape[1])
            for values in (
                scores,
                np.where(regrets == 0, scores, -np.inf),
                scores + _MARGIN * regrets,
            )
        )
        if regret := float(regrets[rival]):
            rows, labels = [features[oracle[0]], features[rival[0]]], [oracle[1], rival[1]]
            self.policy.update(rows, labels, [regret, -regret])
        self.policy.tick()
        return oracle if self._chance.random() < oracle_share(done_passes) else learned
