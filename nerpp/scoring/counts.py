"""Precision, recall and F1 from counts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Counts:
    """How many items were matched, predicted and gold. A corpus's counts are its sentences' sum."""

    matched: float = 0
    predicted: int = 0
    gold: int = 0

    @classmethod
    def of_bags(cls, predicted: Iterable[Hashable], gold: Iterable[Hashable]) -> Counts:
        """Compare two multisets."""
        one, other = Counter(predicted), Counter(gold)
        return cls((one & other).total(), one.total(), other.total())

    def __add__(self, other: Counts) -> Counts:
        return Counts(
            self.matched + other.matched, self.predicted + other.predicted, self.gold + other.gold
        )

    @property
    def precision(self) -> float:
        return self.matched / self.predicted if self.predicted else 0.0

    @property
    def recall(self) -> float:
        return self.matched / self.gold if self.gold else 0.0

    @property
    def f1(self) -> float:
        return 2 * self.matched / (self.predicted + self.gold) if self.matched else 0.0

    def as_json(self) -> dict[str, float]:
        """Give the three scores, from 0 to 1, and the three counts."""
        names = ("precision", "recall", "f1", "matched", "predicted", "gold")
        return {name: getattr(self, name) for name in names}
