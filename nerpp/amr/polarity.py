"""Give each node one `:polarity` at most, without changing what the graph says."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from nerpp.amr.fragment import FlatFragments, Fragment, Links, Subgraph, flatten
from nerpp.amr.graph import Edge, Node

_REIFIED = Node("have-polarity-91")
_NOT = frozenset({"not", "n't", "nt"})


class Mended(NamedTuple):
    """`origins` maps each edge that was there before to what it was."""

    fragments: list[Fragment]
    links: Links
    origins: dict[Edge, Edge]


def with_single_polarities(
    words: Sequence[str], fragments: Sequence[Fragment], links: Links
) -> Mended:
    """Mend every node that has two.

    "Not unfair" and "Is it unfair?" put the second in a `have-polarity-91` above the node. Where
    two words make one negation, as in "not ... no more", the second word's fragment goes.
    """
    flat = flatten(fragments)
    polarities: dict[int, list[Edge]] = defaultdict(list)
    for edge in (
        *flat.edges,
        *sorted(links.edges, key=lambda e: not flat.nodes[e.target].constant),
    ):
        if edge.role == ":polarity":
            polarities[edge.source].append(edge)
    for first, *others in polarities.values():
        for edge in others:
            owner = flat.owners[edge.target]
            if len(fragments[owner].subgraph.nodes) == 1:
                repeats = _repeats(words, fragments, flat, first, edge)
                once = (_without if repeats else _reified)(fragments, links, flat, edge)
                again = with_single_polarities(words, once.fragments, once.links)
                known = {n: once.origins[e] for n, e in again.origins.items() if e in once.origins}
                return again._replace(origins=known)
    return Mended(list(fragments), links, {edge: edge for edge in links.edges})


def _repeats(
    words: Sequence[str],
    fragments: Sequence[Fragment],
    flat: FlatFragments,
    first: Edge,
    second: Edge,
) -> bool:
    if flat.nodes[first.target] != flat.nodes[second.target]:
        return False
    owner = flat.owners[first.target]
    if not flat.nodes[first.target].constant:
        return True
    if owner == flat.owners[first.source]:  # an affix, unless it has no word at all
        return first.target - flat.roots[owner] in fragments[owner].implicit
    both = fragments[owner], fragments[flat.owners[second.target]]
    return not all(words[fragment.start] in _NOT for fragment in both)


def _without(
    fragments: Sequence[Fragment], links: Links, flat: FlatFragments, edge: Edge
) -> Mended:
    def moved(node: int) -> int:
        kept = edge.source if node == edge.target else node
        return kept - (kept > edge.target)

    kept = [fragment for i, fragment in enumerate(fragments) if i != flat.owners[edge.target]]
    origins = {
        Edge(moved(old.source), old.role, moved(old.target)): old
        for old in links.edges
        if edge.target not in (old.source, old.target)
    }
    return Mended(kept, Links(tuple(origins), moved(links.top), links.optimal), origins)


def _reified(
    fragments: Sequence[Fragment], links: Links, flat: FlatFragments, edge: Edge
) -> Mended:
    """The new node takes the old one's place as the top, or as an argument."""
    owner, frame = flat.owners[edge.target], edge.target
    subgraph = Subgraph((_REIFIED, flat.nodes[edge.target]), (Edge(0, ":ARG2", 1),))
    grown = [*fragments]
    grown[owner] = fragments[owner]._replace(subgraph=subgraph)

    def moved(node: int) -> int:
        return node + (node >= frame)

    def governed(node: int) -> int:
        return frame if node == edge.source else moved(node)

    origins = {Edge(frame, ":ARG1", moved(edge.source)): edge} | {
        Edge(moved(old.source), old.role, governed(old.target)): old
        for old in links.edges
        if old != edge
    }
    return Mended(grown, Links(tuple(origins), governed(links.top), links.optimal), origins)
