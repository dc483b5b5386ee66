"""Where two graphs differ, under the mapping that gives their Smatch."""

from __future__ import annotations

from typing import NamedTuple

from nerpp.amr.graph import Amr, Edge
from nerpp.scoring.counts import Counts
from nerpp.scoring.matching import best_match
from nerpp.scoring.triples import INSTANCE, TOP, Triples, normalised


class Unmatched(NamedTuple):
    """The parts of one graph that the other lacks. A constant goes with the edge to it."""

    nodes: frozenset[int] = frozenset()
    edges: frozenset[Edge] = frozenset()
    top: bool = False


class Differences(NamedTuple):
    """`mapping` leads from predicted to gold nodes. `extra` is predicted, and `missing` gold."""

    counts: Counts
    mapping: dict[int, int]
    extra: Unmatched
    missing: Unmatched


def differences(predicted: Amr | None, gold: Amr) -> Differences:
    """Compare two graphs, without `:wiki`. None is an empty prediction.

    >>> found = differences(Amr.parse("(s / see-01 :ARG1 (c / cat))"), Amr.parse("(s / see-01)"))
    >>> set(found.extra.nodes), set(found.extra.edges)
    ({1}, {Edge(source=0, role=':ARG1', target=1)})
    """
    ours = Triples.of(predicted, ignore_wiki=True) if predicted else Triples()
    theirs = Triples.of(gold, ignore_wiki=True)
    counts, mapping, _ = best_match(ours, theirs)
    mapping = earning(mapping, ours, theirs)
    back = {other: own for own, other in mapping.items()}
    return Differences(
        counts,
        mapping,
        extra=_unmatched(predicted, theirs.renamed(back)) if predicted else Unmatched(),
        missing=_unmatched(gold, ours.renamed(mapping)),
    )


def earning(mapping: dict[int, int], predicted: Triples, gold: Triples) -> dict[int, int]:
    """Keep the pairs that match some triple. The matcher also pairs up what is left over."""
    renamed = predicted.renamed(mapping)
    used = {variable for variable, _, _ in renamed.properties & gold.properties}
    for source, _, target in renamed.relations & gold.relations:
        used.update((source, target))
    return {own: other for own, other in mapping.items() if other in used}


def _unmatched(graph: Amr, other: Triples) -> Unmatched:
    """Find what is not among the other graph's triples, which are in this graph's numbers."""
    nodes = {
        node
        for node, (label, constant) in enumerate(graph.nodes)
        if not constant and (node, INSTANCE, normalised(label)) not in other.properties
    }
    edges = set()
    for edge in graph.edges:
        label, constant = graph.nodes[edge.target]
        role = edge.role.lower()
        if not constant:
            if (edge.source, role, edge.target) not in other.relations:
                edges.add(edge)
        elif role != ":wiki" and (edge.source, role, normalised(label)) not in other.properties:
            edges.add(edge)
            nodes.add(edge.target)
    return Unmatched(frozenset(nodes), frozenset(edges), (0, TOP, "") not in other.properties)
