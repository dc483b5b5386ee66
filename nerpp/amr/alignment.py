"""Alignments: which words each node of a graph came from."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from nerpp.amr.graph import Amr


class Status(StrEnum):
    """How far an alignment can be trusted to be the best under its aligner's objective."""

    OPTIMAL = "optimal"  # proven
    LIMIT = "limit"  # the best found when the solver's budget ran out
    RELAXED = "relaxed"  # the program was infeasible, so a constraint was broken
    UNSCORED = "unscored"  # made by rules or read from a file: there is no objective


class AlignedSpan(NamedTuple):
    """Tokens `start` to `end` (exclusive) and the indices of the nodes that they evoke.

    A `duplicate` is a second copy of a subgraph whose words are already in use, as in ellipsis.
    """

    start: int
    end: int
    nodes: tuple[int, ...]
    duplicate: bool = False


@dataclass(frozen=True)
class Alignment:
    """Each node is in at most one span. Only duplicates share tokens with other spans.

    `implicit` nodes have no word of their own but stand in the span that triggered them.
    """

    spans: tuple[AlignedSpan, ...]
    status: Status = Status.UNSCORED
    implicit: frozenset[int] = frozenset()

    def unaligned(self, graph: Amr) -> list[int]:
        """List the nodes that are in no span, other than `:wiki` values."""
        aligned = graph.wiki_nodes.union(*(span.nodes for span in self.spans))
        return [node for node in range(len(graph.nodes)) if node not in aligned]
