"""A short vector for each frame, made from what PropBank says of it.

The ranker learns which contexts suit which vectors, so it can prefer a sense that it never met.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from nerpp.amr.fragment import Subgraph
from nerpp.amr.symbols import strip_sense
from nerpp.lexicon.frames import Frame, frames
from nerpp.stages import State

_DIMENSIONS = 40
_PARTS_OF_SPEECH = "vnj"
_STEPS = 127  # of the stored 8-bit numbers, between 0 and 1
_DEFINITION_WEIGHT = 2  # against the words of the roles and the classes


class FrameVectors:
    """A model that has none gives vectors of no length."""

    def __init__(self, names: Sequence[str] = (), table: np.ndarray | None = None) -> None:
        self._names = names
        self._table = np.zeros((1, 0), np.int8) if table is None else table  # row 0: no frame
        self._rows = {name: row for row, name in enumerate(names, 1)}
        self.vectors = self._table * np.float32(1 / _STEPS)
        self.width: int = self._table.shape[1]

    @classmethod
    def from_state(cls, state: State) -> FrameVectors:
        """Read them from a concept stage's state."""
        return cls(state.get("frame_names", ()), state.get("frame_vectors"))

    def state(self) -> State:
        """Give what `from_state` reads."""
        return {"frame_names": list(self._names), "frame_vectors": self._table}

    @classmethod
    def from_descriptions(cls, embed: Callable[[str], np.ndarray]) -> FrameVectors:
        """Describe each sense by how it differs from the other senses of its word."""
        bags = {name: _words(frame) for name, frame in frames().items() if frame.meaning}
        spread = Counter(word for bag in bags.values() for word in set(bag))
        vectors = {word: embed(word) * np.log(len(bags) / n) for word, n in spread.items()}
        sums = _unit(np.array([sum(vectors[word] for word in bag) for bag in bags.values()]))
        rows_of_stem = defaultdict(list)
        for row, name in enumerate(bags):
            rows_of_stem[strip_sense(name)].append(row)
        for rows in rows_of_stem.values():
            sums[rows] -= sums[rows].mean(axis=0)
        directions = np.linalg.eigh(sums.T @ sums)[1][:, ::-1][:, :_DIMENSIONS]
        classes = [[p in frames()[name].parts_of_speech for p in _PARTS_OF_SPEECH] for name in bags]
        table = np.hstack([_unit(sums @ directions), classes])
        return cls(list(bags), np.pad(table * _STEPS, ((1, 0), (0, 0))).round().astype(np.int8))

    def row(self, subgraph: Subgraph) -> int:
        """Give the row of `vectors` for a subgraph's last frame."""
        row = 0
        for node in subgraph.nodes:
            row = self._rows.get(node.label, row)
        return row


def _words(frame: Frame) -> list[str]:
    texts = [*[frame.meaning] * _DEFINITION_WEIGHT, *frame.roles.values(), *frame.classes]
    return re.findall("[a-z]+", " ".join(texts).lower()) or ["thing"]


def _unit(rows: np.ndarray) -> np.ndarray:
    return rows / (np.linalg.norm(rows, axis=1, keepdims=True) + 1e-6)
