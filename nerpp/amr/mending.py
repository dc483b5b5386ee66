"""Mend what stages cannot see one edge at a time: a doubled `:polarity`, a name said twice."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from nerpp.amr.fragment import FlatFragments, Fragment, Links, Subgraph, flatten
from nerpp.amr.graph import NAME, Edge, Node

_REIFIED = Node("have-polarity-91")
_AFFIX = re.compile(r"^(?:un|in|im|il|ir|dis|non|ab)|less(?:ly|ness)?$")
_NOT = frozenset({"not", "n't", "nt"})


class Mended(NamedTuple):
    """`origins` maps each edge to what it was before."""

    fragments: list[Fragment]
    links: Links
    origins: dict[Edge, Edge]


def mended(words: Sequence[str], fragments: Sequence[Fragment], links: Links) -> Mended:
    """Give each node one `:polarity` at most, and each person or place one node.

    "Not unfair" and "Is it unfair?" put the second polarity in a `have-polarity-91` above the node.
    Where two words make one negation, as in "not ... no more", the second word's fragment goes.
    """
    done = Mended(list(fragments), links, {edge: edge for edge in links.edges})
    while step := _one_polarity(words, done) or _one_name(done):
        done = step._replace(origins={new: done.origins[old] for new, old in step.origins.items()})
    return done


def _one_polarity(words: Sequence[str], parse: Mended) -> Mended | None:
    linked = [edge for edge in parse.links.edges if edge.role == ":polarity"]
    if not linked:
        return None
    flat = flatten(parse.fragments)
    linked.sort(key=lambda edge: not flat.nodes[edge.target].constant)  # a question goes outermost
    polarities: dict[int, list[Edge]] = defaultdict(list)
    for edge in (*flat.edges, *linked):
        if edge.role == ":polarity":
            polarities[edge.source].append(edge)
    for first, *others in polarities.values():
        for edge in others:
            owner = flat.owners[edge.target]
            if len(parse.fragments[owner].subgraph.nodes) > 1:
                continue
            if _repeats(words, parse.fragments, flat, first, edge):
                return _merged(parse, flat, owner, into=edge.source)
            return _reified(parse, flat, edge)
    return None


def _repeats(
    words: Sequence[str],
    fragments: Sequence[Fragment],
    flat: FlatFragments,
    first: Edge,
    second: Edge,
) -> bool:
    if flat.nodes[first.target] != flat.nodes[second.target]:
        return False
    if not flat.nodes[first.target].constant:
        return True
    owner = flat.owners[first.target]
    if owner == flat.owners[first.source]:  # only an affix is a negation of its own
        own = fragments[owner]
        has_affix = any(map(_AFFIX.search, words[own.start : own.end]))
        return not has_affix or first.target - flat.roots[owner] in own.implicit
    both = fragments[owner], fragments[flat.owners[second.target]]
    return not all(words[fragment.start] in _NOT for fragment in both)


def _one_name(parse: Mended) -> Mended | None:
    first_with: dict[Subgraph, int] = {}
    for i, fragment in enumerate(parse.fragments):
        if fragment.subgraph.nodes[1:2] == (NAME,):
            first = first_with.setdefault(fragment.subgraph, i)
            if first != i:
                flat = flatten(parse.fragments)
                if not _are_told_apart(parse.links, flat.roots[first], flat.roots[i]):
                    return _merged(parse, flat, i, into=flat.roots[first])
    return None


def _are_told_apart(links: Links, one: int, other: int) -> bool:
    """Spot "old Rome and new Rome": both are under one node, or each has its own modifier."""
    above = [{s for s, _, t in links.edges if t == node} for node in (one, other)]
    sources = {edge.source for edge in links.edges}
    return bool(above[0] & above[1]) or {one, other} <= sources


def _merged(parse: Mended, flat: FlatFragments, dropped: int, into: int) -> Mended:
    """Drop a fragment, and give its edges to another node."""
    first, size = flat.roots[dropped], len(parse.fragments[dropped].subgraph.nodes)

    def moved(node: int) -> int:
        kept = into if flat.owners[node] == dropped else node
        return kept - size * (kept > first)

    origins = {
        Edge(moved(old.source), old.role, moved(old.target)): old
        for old in parse.links.edges
        if moved(old.source) != moved(old.target)
    }
    fragments = [fragment for i, fragment in enumerate(parse.fragments) if i != dropped]
    top = moved(parse.links.top) if 0 <= parse.links.top < len(flat.nodes) else 0
    return Mended(fragments, Links(tuple(origins), top, parse.links.optimal), origins)


def _reified(parse: Mended, flat: FlatFragments, edge: Edge) -> Mended:
    """The new node takes the old one's place as the top, or as an argument."""
    owner, frame = flat.owners[edge.target], edge.target
    subgraph = Subgraph((_REIFIED, flat.nodes[edge.target]), (Edge(0, ":ARG2", 1),))
    fragments = list(parse.fragments)
    fragments[owner] = fragments[owner]._replace(subgraph=subgraph)

    def moved(node: int) -> int:
        return node + (node >= frame)

    def governed(node: int) -> int:
        return frame if node == edge.source else moved(node)

    origins = {Edge(frame, ":ARG1", moved(edge.source)): edge} | {
        Edge(moved(old.source), old.role, governed(old.target)): old
        for old in parse.links.edges
        if old != edge
    }
    links = Links(tuple(origins), governed(parse.links.top), parse.links.optimal)
    return Mended(fragments, links, origins)
