"""An alignment problem as a Boolean program: cover every node once, and share no token."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Option(NamedTuple):
    """One Boolean variable: these nodes go to tokens `start` to `end`, each with its own gain.

    With an empty span, the nodes stay unaligned.
    """

    nodes: tuple[int, ...]
    gains: tuple[float, ...]
    start: int = 0
    end: int = 0

    @property
    def gain(self) -> float:
        """The option's share of the objective."""
        return sum(self.gains)


class Program(NamedTuple):
    """Every node needs an option of its own with an empty span, so that a solution exists.

    Two options may overlap only if `may_share` allows it for their first nodes.
    """

    options: Sequence[Option]
    may_share: Callable[[int, int], bool] | None = None

    def clash(self, one: Option, other: Option) -> bool:
        """Tell whether two options for different nodes exclude each other."""
        if one.start >= other.end or other.start >= one.end:
            return False
        return self.may_share is None or not self.may_share(one.nodes[0], other.nodes[0])


class Constraint(NamedTuple):
    """At most one of these options is chosen, and exactly one if it is `required`."""

    options: list[int]
    required: bool


class Solution(NamedTuple):
    """The chosen options. `proven` is false if a limit stopped the search."""

    chosen: list[Option]
    proven: bool

    @property
    def objective(self) -> float:
        """The sum of all gains."""
        return sum(option.gain for option in self.chosen)
