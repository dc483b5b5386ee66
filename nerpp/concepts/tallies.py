"""Tables of tallies, and the packed form in which a model keeps them.

A run meets few of a model's words, so a packed table builds a row only when it is asked for.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from nerpp.stages import State

Tally = list[int]  # in all banks, and in the gold ones alone
Row = dict[str, Tally]  # by outcome
Table = Mapping[str, Row]


class PackedTable(Table):
    """A table whose rows lie end to end in one array."""

    def __init__(
        self, keys: list[str], outcomes: list[str], sizes: np.ndarray, entries: np.ndarray
    ) -> None:
        self._places = {key: place for place, key in enumerate(keys)}
        self._outcomes = outcomes
        self._bounds = np.concatenate([[0], sizes.cumsum()])
        self._entries = entries  # (entry, 3): a place in `outcomes`, and then its tally

    @classmethod
    def of(cls, table: Table) -> PackedTable:
        """Pack a table, keeping its order."""
        if isinstance(table, PackedTable):
            return table
        numbers: dict[str, int] = {}
        entries = [
            (numbers.setdefault(outcome, len(numbers)), *tally)
            for row in table.values()
            for outcome, tally in row.items()
        ]
        sizes = np.array([len(row) for row in table.values()], np.int32)
        return cls([*table], [*numbers], sizes, np.array(entries, np.int32).reshape(-1, 3))

    @classmethod
    def from_state(cls, state: State, name: str) -> PackedTable:
        """Read what `state` gave for this name."""
        keys, outcomes, sizes, entries = (
            state[f"{name}_{part}"] for part in ("keys", "outcomes", "sizes", "entries")
        )
        fits = sizes.shape == (len(keys),) and entries.shape == (sizes.sum(), 3)
        if not fits or (entries[:, 0] >= len(outcomes)).any():
            raise ValueError(f"the arrays of the table {name!r} do not fit together")
        return cls(keys, outcomes, sizes, entries)

    def state(self, name: str) -> State:
        """Give the table as entries of a stage's state, whose keys begin with `name`."""
        return {
            f"{name}_keys": [*self._places],
            f"{name}_outcomes": self._outcomes,
            f"{name}_sizes": np.diff(self._bounds).astype(np.int32),
            f"{name}_entries": self._entries,
        }

    def totals(self) -> Row:
        """Add up all rows."""
        sums = np.zeros((len(self._outcomes), 2), np.int64)
        np.add.at(sums, self._entries[:, 0], self._entries[:, 1:])
        return dict(zip(self._outcomes, sums.tolist(), strict=True))

    def __getitem__(self, key: str) -> Row:
        place = self._places[key]
        entries = self._entries[self._bounds[place] : self._bounds[place + 1]].tolist()
        return {self._outcomes[outcome]: tally for outcome, *tally in entries}

    def __contains__(self, key: object) -> bool:
        return key in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)
