"""The mix of training data: how often each source is seen, at first and in the final phase."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from nerpp.amr.example import Example
from nerpp.lexicon.tables import lexicon

T = TypeVar("T")


@dataclass(frozen=True)
class Portion(Generic[T]):
    """Sentences of one source. A pass may be a fraction, which takes a seeded sample.

    `conventions` names a way of labelling other than AMR 3.0's. The encoder is told of it while
    it trains, so that it can learn from such a source without taking on its habits.
    From a `private` source, the model's word tables keep only what a dictionary has too.
    """

    items: Sequence[T]
    passes: float
    final_passes: float = 0.0
    conventions: str = ""
    private: bool = False

    def dealt(self, epochs: int, final: bool, rng: random.Random) -> list[list[T]]:
        """Spread one phase's passes evenly over so many epochs."""
        total = round((self.final_passes if final else self.passes) * len(self.items))
        stream: list[T] = []
        while len(stream) < total:
            stream += rng.sample(self.items, len(self.items))
        return [stream[total * i // epochs : total * (i + 1) // epochs] for i in range(epochs)]


def private_words(mix: Sequence[Portion[Example]]) -> set[str]:
    """Give the words, such as people's names, that only private sources vouch for."""
    found: dict[bool, set[str]] = {True: set(), False: set(lexicon().known)}
    for portion in mix:
        for sentence in (example.sentence for example in portion.items):
            for word, lemma, pos in zip(sentence.lower, sentence.lemmas, sentence.pos, strict=True):
                is_inflected = pos != "PROPN" and lemma in lexicon().known
                found[portion.private and not is_inflected].update((word, lemma.lower()))
    return found[True] - found[False]


def usual_mix(examples: Sequence[Example], rehearsed: Sequence[Example]) -> list[Portion[Example]]:
    """Mix a user's banks: silver with some gold first, then mostly gold.

    For each of the user's sentences, one of the `rehearsed` is seen, until all were seen thrice.
    """
    silver = [example for example in examples if example.silver]
    gold = [example for example in examples if not example.silver]
    mix = [Portion(gold, 5, 3), Portion(silver, 3, 0.2)] if silver else [Portion(gold, 7, 3)]
    if not gold:
        mix = [Portion(silver, 3, 1)]
    if rehearsed:
        seen = sum((portion.passes + portion.final_passes) * len(portion.items) for portion in mix)
        passes = min(seen / len(rehearsed), 3.0)
        mix.append(Portion(rehearsed, 0.6 * passes, 0.4 * passes))
    return mix
