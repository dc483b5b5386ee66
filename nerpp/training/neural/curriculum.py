"""The order of training: silver data with some gold in it first, then mostly gold."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import TypeVar

from nerpp.training.corpora.tagged import Tagged
from nerpp.training.neural.joint import Epoch, Item

T = TypeVar("T")

SILVER_EPOCHS = 3
_GOLD_EPOCHS_AFTER_SILVER, _GOLD_EPOCHS_ALONE = 3, 10
_LONG = 28  # tokens; longer sentences cost much, and are mostly of one domain


def curriculum(
    items: Sequence[Item],
    treebank: Sequence[Tagged],
    entities: Sequence[Tagged],
    seed: int,
    silver_epochs: int = SILVER_EPOCHS,
) -> list[Epoch]:
    """Plan the epochs. Each replays some syntax and entities, so that the front end keeps them."""
    rng = random.Random(seed)

    def some(population: Sequence[T], share: float) -> list[T]:
        return rng.sample(population, round(share * len(population)))

    silver = [item for item in items if item.example.silver]
    gold = [item for item in items if not item.example.silver]
    if not silver:
        return [Epoch(gold, some(treebank, 0.3), i > 1) for i in range(_GOLD_EPOCHS_ALONE)]
    short = [item for item in gold if len(item.example.sentence) <= _LONG]
    long = [item for item in gold if len(item.example.sentence) > _LONG]
    epochs = [
        Epoch([*silver, *gold, *short], some(treebank, 0.35) + some(entities, 0.04), i > 0)
        for i in range(silver_epochs)
    ]
    return epochs + [
        Epoch(
            short + some(long, 0.5) + some(silver, 0.06),
            some(treebank, 0.12) + some(entities, 0.015),
        )
        for _ in range(_GOLD_EPOCHS_AFTER_SILVER)
    ]
