"""Dependency trees: building one from arc scores, and walking it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from nerpp.amr.sentence import Sentence


def best_tree(arcs: np.ndarray) -> list[int]:
    """Give each word its best head, then mend cycles and extra roots at the least cost.

    `arcs[dependent, head]` is a score, and the diagonal scores being the root.
    """
    heads = [-1 if head == word else head for word, head in enumerate(arcs.argmax(1).tolist())]
    roots = [word for word, head in enumerate(heads) if head < 0]
    if len(roots) == 1 and all(_reaches(heads, roots[0])):
        return heads
    regrets = arcs.max(1, keepdims=True) - arcs
    if roots:
        root = max(roots, key=lambda word: sum(_reaches(heads, word)))
    else:
        root = int(regrets.diagonal().argmin())
    heads[root] = -1
    while not all(reached := _reaches(heads, root)):
        inside, loose = np.flatnonzero(reached), _loose_ends(heads, reached)
        row, column = divmod(int(regrets[loose][:, inside].argmin()), len(inside))
        heads[loose[row]] = int(inside[column])
    return heads


def _reaches(heads: Sequence[int], root: int) -> list[bool]:
    children: list[list[int]] = [[] for _ in heads]
    for word, head in enumerate(heads):
        if head >= 0:
            children[head].append(word)
    reached = [False] * len(heads)
    queue = [root]
    for word in queue:
        reached[word] = True
        queue += children[word]
    return reached


def _loose_ends(heads: Sequence[int], reached: Sequence[bool]) -> list[int]:
    """Find the extra root, or the cycle, above the first word that is not yet in the tree."""
    path: dict[int, int] = {}
    word = reached.index(False)
    while word >= 0 and word not in path:
        path[word] = len(path)
        word = heads[word]
    return list(path)[path[word] if word >= 0 else -1 :]


def ancestry(sentence: Sentence, words: Sequence[int]) -> np.ndarray:
    """Give a row for each of some words, with a 1 for itself and for each word above it."""
    heads, cells = sentence.heads, []
    for row, word in enumerate(words):
        first = row * len(heads)
        while word >= 0:
            cells.append(first + word)
            word = heads[word]
    above = np.zeros((len(words), len(heads)), np.float32)
    above.put(cells, 1)
    return above


def steps_up(sentence: Sentence, words: Sequence[int]) -> np.ndarray:
    """Count, at [a, b], the steps from `words[a]` up to the lowest word above it and `words[b]`."""
    above = ancestry(sentence, words)
    shared = (above @ above.T).astype(np.int64)
    return shared.diagonal()[:, None] - shared


def tree_distances(sentence: Sentence) -> np.ndarray:
    """Count the arcs between every two words."""
    up = steps_up(sentence, range(len(sentence)))
    return up + up.T


def path_between(
    heads: Sequence[int] | Mapping[int, int], start: int, end: int
) -> tuple[list[int], list[int]]:
    """List the words left on the way up from `start`, and those entered going down to `end`."""
    up = [start]
    while heads[up[-1]] >= 0:
        up.append(heads[up[-1]])
    down = []
    while end >= 0 and end not in up:
        down.append(end)
        end = heads[end]
    return up[: up.index(end)] if end >= 0 else up, down[::-1]


def preposition_of(sentence: Sentence, word: int) -> str:
    """Give the preposition that introduces a word, in a UD or a Stanford tree; else nothing."""
    if sentence.deps[word] == "pobj":
        return sentence.lower[sentence.heads[word]]
    markers = (child for child in sentence.children[word] if sentence.deps[child] == "case")
    return next((sentence.lower[marker] for marker in markers), "")


def with_prepositions_as_heads(sentence: Sentence) -> tuple[list[int], list[str]]:
    """Give heads and labels in the Stanford shape, where a preposition heads its object."""
    heads, deps = list(sentence.heads), list(sentence.deps)
    for word, children in enumerate(sentence.children):
        markers = [c for c in children if sentence.deps[c] == "case" and c < word]
        if markers and deps[word].startswith(("obl", "nmod")):
            heads[markers[-1]], deps[markers[-1]] = heads[word], "prep"
            heads[word], deps[word] = markers[-1], "pobj"
    return heads, deps
