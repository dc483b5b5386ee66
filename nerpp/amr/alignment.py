"""Alignments: which words each node of a graph came from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from nerpp.amr.graph import Amr
from nerpp.errors import GraphError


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


class AlignedEdges(NamedTuple):
    """Tokens `start` to `end` (exclusive) and the edges that they express or trigger.

    `branches` are indices into the graph's `branches`. `kind` is `relation`, or the type of a
    re-entrancy, such as `coref` or `control`.
    """

    start: int
    end: int
    branches: tuple[int, ...]
    kind: str = "relation"


class Layers(NamedTuple):
    """The alignments of edges: of all those between subgraphs, and of those into shared nodes."""

    relations: tuple[AlignedEdges, ...]
    reentrancies: tuple[AlignedEdges, ...]


@dataclass(frozen=True)
class Alignment:
    """Each node is in at most one span. Only duplicates share tokens with other spans.

    `implicit` nodes have no word of their own but stand in the span that triggered them.
    `relations` and `reentrancies` are set only where a file gave them; see `Result.layers`.
    """

    spans: tuple[AlignedSpan, ...]
    status: Status = Status.UNSCORED
    implicit: frozenset[int] = frozenset()
    relations: tuple[AlignedEdges, ...] | None = None
    reentrancies: tuple[AlignedEdges, ...] | None = None

    def check(self, token_count: int) -> None:
        """Refuse spans that do not fit the sentence."""
        items = (*self.spans, *(self.relations or ()), *(self.reentrancies or ()))
        for start, end, members, _ in items:
            if not 0 <= start < end <= token_count or not members:
                problem = f"the span {start}-{end} does not fit the {token_count} tokens"
                raise GraphError(f"{problem}; realign after changing the sentence")

    def unaligned(self, graph: Amr) -> list[int]:
        """List the nodes that are in no span, other than `:wiki` values."""
        aligned = graph.wiki_nodes.union(*(span.nodes for span in self.spans))
        return [node for node in range(len(graph.nodes)) if node not in aligned]


def node_index(addresses: Sequence[str]) -> Callable[[str], int]:
    """Give a function from an address to its node, which refuses one that the graph lacks."""
    nodes = {address: node for node, address in enumerate(addresses)}

    def find(address: str) -> int:
        if address not in nodes:
            raise GraphError(f"the graph has no node at {str(address)[:40]}; realign")
        return nodes[address]

    return find
