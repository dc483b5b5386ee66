"""Linear models over hashed sparse features, and the averaged perceptron that learns them."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar
from zlib import crc32

import numpy as np

from nerpp.io.progress import progress
from nerpp.stages import State

T = TypeVar("T")

_MASK = (1 << 24) - 1  # stored models depend on this, on `hashed` and on `conjoined`
_MOST_ROWS = 220_000


def hashed(features: Iterable[str]) -> np.ndarray:
    """Give each feature a number that is the same in every process."""
    return np.array([crc32(name.encode(errors="replace")) for name in features], dtype=np.int64)


def conjoined(first: np.ndarray | int, *others: np.ndarray | int) -> np.ndarray:
    """Number the conjunctions of hashed features, with NumPy's broadcasting."""
    number = np.asarray(first)
    for other in others:
        number = ((number ^ (number >> 15)) * 0x2C1B3C6D + other) & 0xFFFFFFFF
    return number


def epochs(items: Sequence[T], count: int, seed: int, description: str) -> Iterator[tuple[int, T]]:
    """Go through the items several times, in a new random order each time."""
    rng = random.Random(seed)
    order = [(epoch, item) for epoch in range(count) for item in rng.sample(items, len(items))]
    yield from progress(order, description)


class LinearModel:
    """Each feature has a weight for every label, and one more that all labels share."""

    def __init__(self, keys: np.ndarray, weights: np.ndarray, scale: float = 1.0) -> None:
        self._rows = np.zeros(_MASK + 1, np.int32)  # row 0 is for unknown features, and stays zero
        self._rows[keys] = np.arange(1, len(keys) + 1)
        self._keys, self._weights, self._scale = keys, weights, scale

    @classmethod
    def from_state(cls, state: State, name: str) -> LinearModel:
        """Read what `state` wrote under this name."""
        return cls(
            state[f"{name}_key_gaps"].cumsum(), state[f"{name}_weights"], state[f"{name}_scale"]
        )

    def state(self, name: str) -> State:
        """Give the arrays, under keys that start with `name`."""
        gaps = np.diff(self._keys, prepend=0).astype(np.uint32)
        return {
            f"{name}_key_gaps": gaps,
            f"{name}_weights": self._weights,
            f"{name}_scale": self._scale,
        }

    def scores(self, features: np.ndarray, values: np.ndarray | None = None) -> np.ndarray:
        """Score every label. The last axis of `features` lists one decision's features."""
        rows = self._rows[features & _MASK]
        if rows.size > 50_000 and rows.ndim > 1 and len(rows) > 1:  # bounds the memory of a lookup
            parts = np.array_split(np.arange(len(rows)), 2)
            return np.concatenate(
                [self.scores(features[p], values if values is None else values[p]) for p in parts]
            )
        found = self._weights.take(rows, axis=0)
        if values is None:
            totals = found.sum(axis=-2, dtype=np.float32)
        else:
            totals = (values[..., None, :] @ found)[..., 0, :]
        return (totals[..., :-1] + totals[..., -1:]) * np.float32(self._scale)


class Perceptron(LinearModel):
    """Learns online, with AdaGrad's step sizes if asked. Rows are made as features earn them."""

    def __init__(self, labels: int = 1, adagrad: bool = False) -> None:
        super().__init__(np.zeros(0, np.int64), np.zeros((1024, labels + 1), np.float32))
        self._adagrad, self._count, self._time = adagrad, 1, 1
        self._squares = np.zeros_like(self._weights)
        self._lag = np.zeros_like(self._weights)  # each update times its moment, for the average

    def tick(self) -> None:
        """Mark the end of one example, for the average."""
        self._time += 1

    def update(
        self,
        features: Sequence[np.ndarray],
        labels: Sequence[int],
        amounts: Sequence[float],
        values: Sequence[np.ndarray] | None = None,
    ) -> None:
        """Take one step: each decision's features move by its amount, under its label.

        `values` gives the features' values where they are not all 1.
        """
        if not features:
            return
        sizes = list(map(len, features))
        rows = self._rows_for(np.concatenate(features) & _MASK)
        width = self._weights.shape[1]
        cells = np.concatenate([rows * width + np.repeat(labels, sizes), (rows + 1) * width - 1])
        slopes = np.repeat(amounts, sizes) * (1.0 if values is None else np.concatenate(values))
        cells, places = np.unique(cells, return_inverse=True)
        steps = np.bincount(places, np.tile(slopes, 2))
        if self._adagrad:
            squares = self._squares.ravel()
            squares[cells] += steps**2
            steps = steps / np.sqrt(squares[cells] + 1e-6)
        self._weights.ravel()[cells] += steps
        self._lag.ravel()[cells] += self._time * steps

    def _rows_for(self, keys: np.ndarray) -> np.ndarray:
        rows = self._rows[keys]
        if rows.all():
            return rows.astype(np.int64)
        new = np.unique(keys[rows == 0])
        self._rows[new] = np.arange(self._count, self._count + len(new))
        self._count += len(new)
        if self._count > len(self._weights):
            extra = ((0, self._count // 2 + len(new)), (0, 0))
            self._weights, self._lag = np.pad(self._weights, extra), np.pad(self._lag, extra)
            self._squares = np.pad(self._squares, extra) if self._adagrad else self._squares
        return self._rows[keys].astype(np.int64)

    def averaged(self) -> LinearModel:
        """Give the mean of all the weights so far: rounded, and without the weakest features."""
        keys = self._rows.nonzero()[0]
        rows = self._rows[keys]
        mean = self._weights[rows] - self._lag[rows] / self._time
        strength = np.abs(mean).sum(axis=1)
        kept = np.sort(
            np.argsort(-strength, kind="stable")[: min(_MOST_ROWS, np.count_nonzero(strength))]
        )
        typical = float(np.abs(mean[mean != 0]).mean()) if len(kept) else 1.0
        scale = typical / (8 if len(kept) > 100 else 1000)  # coarse steps compress well
        rounded = np.rint(mean[kept] / scale).clip(-32767, 32767).astype(np.int16)
        return LinearModel(keys[kept], np.pad(rounded, ((1, 0), (0, 0))), scale)
