"""Dependency paths as features."""

from __future__ import annotations

from nerpp.amr.sentence import Sentence
from nerpp.frontend.trees import path_between, preposition_of

_LONGEST = 6


class Paths:
    """Describes paths in one sentence's tree. Labels carry their preposition, as in `obl:in`."""

    def __init__(self, sentence: Sentence) -> None:
        self._heads, self._pos = sentence.heads, sentence.pos
        self.labels = [
            f"{dep}:{preposition}" if (preposition := preposition_of(sentence, word)) else dep
            for word, dep in enumerate(sentence.deps)
        ]

    def between(self, start: int, end: int, tags: bool = True) -> str:
        """Give the labels and directions from one word to another, and the coarse tags if asked."""
        up, down = path_between(self._heads, start, end)
        if len(up) + len(down) > _LONGEST:
            return "none"
        top = self._heads[up[-1]] if up else start
        steps = [f"{self._pos[word] * tags} <{self.labels[word]}" for word in up]
        steps.append(self._pos[top] * tags)
        return " ".join(steps + [f">{self.labels[word]} {self._pos[word] * tags}" for word in down])
