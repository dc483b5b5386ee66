"""The repairs of Rao et al. (2015), sections 4.4 and 4.5, on edges between whole fragments."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from nerpp.amr.graph import Edge


def without_cycles(edges: Iterable[Edge]) -> list[Edge]:
    """Keep edges in the order given, best first, unless one would close a directed cycle."""
    kept: list[Edge] = []
    for edge in edges:
        if edge.source not in _reachable(edge.target, kept):
            kept.append(edge)
    return kept


def connected(
    edges: list[Edge], count: int, root: int, role_for: Callable[[int], str]
) -> list[Edge]:
    """Hang each component that lacks the root from it, by a node with no incoming edge."""
    edges = list(edges)
    governed = {edge.target for edge in edges}
    for node in sorted(range(count), key=governed.__contains__):
        both_ways = [*edges, *(Edge(target, role, source) for source, role, target in edges)]
        if node not in governed and node not in _reachable(root, both_ways):
            edges.append(Edge(root, role_for(node), node))
    return edges


def _reachable(start: int, edges: list[Edge]) -> set[int]:
    reached, size = {start}, 0
    while size < len(reached):
        size = len(reached)
        reached |= {target for source, _, target in edges if source in reached}
    return reached
