"""Tokens, and the analysed sentence, as the plain lists that every stage reads."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np


class Tokens(NamedTuple):
    """A text, its words in plain spelling, and where each stands in the text."""

    text: str
    words: list[str]
    offsets: list[tuple[int, int]]

    @property
    def spaces(self) -> list[bool]:
        """Whether white space, or the end of the text, follows each word."""
        starts = [start for start, _ in self.offsets[1:]]
        return [end != start for (_, end), start in zip(self.offsets, [*starts, -1], strict=False)]


class Entity(NamedTuple):
    """A named entity over tokens `start` to `end` (exclusive).

    The bundled front end's labels are PERSON, ORG, GPE, LOC and MISC.
    """

    start: int
    end: int
    label: str


def _no_vectors() -> np.ndarray:
    return np.zeros((0, 0), dtype=np.float32)


@dataclass(frozen=True, eq=False)
class Sentence:
    """One entry per token in every list.

    `words` have composed accents and straight quotes, while `offsets` point into `text` as the
    user gave it. `heads` form one tree, in which the root's head is -1.
    """

    text: str
    words: list[str]
    offsets: list[tuple[int, int]]
    lemmas: list[str]
    pos: list[str]  # Universal POS
    tags: list[str]  # Penn Treebank
    heads: list[int]
    deps: list[str]
    entities: list[Entity] = field(default_factory=list)
    vectors: np.ndarray = field(default_factory=_no_vectors)  # contextual: `doc.tensor`
    static_vectors: np.ndarray = field(default_factory=_no_vectors)  # the same in any context
    chains: list[list[int]] | None = None  # coreferent tokens, if the pipeline finds them
    parts: tuple[Sentence, ...] = ()  # of a line of several sentences, each as it was analysed

    @classmethod
    def empty(cls, text: str) -> Sentence:
        """Stand for a text without tokens."""
        return cls(text, [], [], [], [], [], [], [])

    @classmethod
    def joined(cls, parts: Sequence[Sentence]) -> Sentence:
        """Join the sentences of one text. The root of each later one hangs from the first's."""
        root, heads, deps, entities = parts[0].heads.index(-1), list[int](), list[str](), []
        for part in parts:
            first = len(heads)
            entities += [Entity(first + start, first + end, x) for start, end, x in part.entities]
            for head, dep in zip(part.heads, part.deps, strict=True):
                is_later_root = head < 0 < first
                heads.append(root if is_later_root else first + head)
                deps.append("parataxis" if is_later_root else dep)
        return cls(
            parts[0].text,
            words=[word for part in parts for word in part.words],
            offsets=[offset for part in parts for offset in part.offsets],
            lemmas=[lemma for part in parts for lemma in part.lemmas],
            pos=[pos for part in parts for pos in part.pos],
            tags=[tag for part in parts for tag in part.tags],
            heads=heads,
            deps=deps,
            entities=entities,
            vectors=np.concatenate([part.vectors for part in parts]),
            static_vectors=np.concatenate([part.static_vectors for part in parts]),
            parts=tuple(parts),
        )

    def __len__(self) -> int:
        return len(self.words)

    @property
    def tokens(self) -> Tokens:
        """The sentence without its analysis, as a parser or a front end takes it."""
        return Tokens(self.text, self.words, self.offsets)

    @cached_property
    def lower(self) -> list[str]:
        """The words in lower case."""
        return [word.lower() for word in self.words]

    @cached_property
    def spaces(self) -> list[bool]:
        """Whether white space, or the end of the text, follows each token."""
        return self.tokens.spaces

    @cached_property
    def children(self) -> list[list[int]]:
        """Each token's dependents, from left to right."""
        children: list[list[int]] = [[] for _ in self.words]
        for token, head in enumerate(self.heads):
            if head >= 0:
                children[head].append(token)
        return children

    @cached_property
    def depths(self) -> list[int]:
        """Each token's distance from the root of the tree."""
        depths = [0] * len(self)
        queue = [token for token, head in enumerate(self.heads) if head < 0]
        for token in queue:
            for child in self.children[token]:
                depths[child] = depths[token] + 1
                queue.append(child)
        return depths

    @cached_property
    def entity_labels(self) -> list[str]:
        """Each token's entity label; empty outside entities."""
        labels = [""] * len(self)
        for start, end, label in self.entities:
            labels[start:end] = [label] * (end - start)
        return labels

    def head_of(self, start: int, end: int) -> int:
        """Find the token of a span that is highest in the tree."""
        return start if end - start == 1 else min(range(start, end), key=self.depths.__getitem__)

    def spelling(self, start: int, end: int) -> str:
        """Join a span's words, with a space wherever the text has white space."""
        return "".join(self._spaced[start:end]).rstrip()

    @cached_property
    def _spaced(self) -> list[str]:
        return [w + " " if space else w for w, space in zip(self.words, self.spaces, strict=True)]
