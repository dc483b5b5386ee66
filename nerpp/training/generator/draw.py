"""The random choices behind one sentence."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

from nerpp.training.generator.vocabulary import Verb, Vocabulary

T = TypeVar("T")

_RARE_SHARE = 0.25  # of nouns and verbs; more would make most sentences odd


class Draw:
    """Draws words for a sentence, none of them twice, so that no coreference arises by chance."""

    def __init__(self, rng: Random, vocabulary: Vocabulary) -> None:
        self.rng = rng
        self.vocabulary = vocabulary
        self.used: set[object] = set()
        self.tense = rng.choice(["past", "past", "past", "present", "future", "perfect"])

    def chance(self, probability: float) -> bool:
        """Say yes with that probability."""
        return self.rng.random() < probability

    def pick(self, *options: T) -> T:
        """Choose one of the arguments."""
        return self.rng.choice(options)

    def fresh(self, options: Sequence[T]) -> T:
        """Choose an option that the sentence has not used yet, if one is left."""
        choice = self.rng.choice([o for o in options if o not in self.used] or options)
        self.used.add(choice)
        return choice

    def word(self, words: str) -> str:
        """Choose a fresh one of the words; `_` stands for a space within one."""
        return self.fresh(words.split()).replace("_", " ")

    def noun(self, noun_class: str) -> str:
        """Choose a noun of a class."""
        rare = self.vocabulary.rare_nouns[noun_class]
        if rare and self.chance(_RARE_SHARE):
            return self.fresh(rare)
        return self.fresh(self.vocabulary.nouns[noun_class])

    def adjective(self, noun_class: str) -> str:
        """Choose the concept of an adjective that suits a class of nouns."""
        return self.fresh(self.vocabulary.adjectives[noun_class])

    def verb(self, suits: Callable[[Verb], object]) -> Verb:
        """Choose a verb that meets a condition."""
        if self.chance(_RARE_SHARE) and (rare := list(filter(suits, self.vocabulary.rare_verbs))):
            return self.fresh(rare)
        return self.fresh(list(filter(suits, self.vocabulary.verbs)))

    def transitive(self, subject_class: str = "person", object_class: str = "") -> Verb:
        """Choose a verb with a direct object."""
        return self.verb(
            lambda verb: (
                verb.subject_class == subject_class
                and verb.object_class
                and object_class in ("", verb.object_class)
                and not verb.preposition
            )
        )

    def intransitive(self, subject_class: str = "person") -> Verb:
        """Choose a verb without an object."""
        return self.verb(lambda verb: verb.subject_class == subject_class and not verb.object_class)
