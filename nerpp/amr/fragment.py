"""Fragments: the pieces of graph that spans of words evoke, and the links between them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from nerpp.amr.graph import Amr, Edge, Node
from nerpp.amr.roles import invert, writing_order


class Action(StrEnum):
    """The nine ways to get a subgraph from words (Werling et al. 2015, section 4.1)."""

    IDENTITY = "IDENTITY"
    NONE = "NONE"
    VERB = "VERB"
    VALUE = "VALUE"
    LEMMA = "LEMMA"
    NAME = "NAME"
    PERSON = "PERSON"
    DATE = "DATE"
    DICT = "DICT"


class Subgraph(NamedTuple):
    """Connected nodes, of which the first is the root; edges index into `nodes`.

    >>> print(Subgraph.parse("(x / person :ARG0-of (y / sail-01))"))
    (person :ARG0-of sail-01)
    """

    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...] = ()

    @staticmethod
    @lru_cache(maxsize=1 << 14)
    def concept(label: str) -> Subgraph:
        """Make a subgraph of one concept."""
        return Subgraph((Node(label),))

    @classmethod
    def constant(cls, label: str) -> Subgraph:
        """Make a subgraph of one constant."""
        return cls((Node(label, constant=True),))

    @classmethod
    def parse(cls, text: str) -> Subgraph:
        """Read PENMAN notation, in canonical order under its natural root."""
        graph = Amr.parse(text)
        members = range(len(graph.nodes))
        root = natural_root(graph.nodes, graph.edges, members)
        return extract(graph.nodes, graph.edges, [root, *members])[0]

    def canonical(self) -> Subgraph:
        """Reorder all but the root, so that equal subgraphs compare equal."""
        return extract(self.nodes, self.edges, range(len(self.nodes)))[0]

    @property
    def key(self) -> str:
        """One line of text that `from_key` reads back, for tables and features."""
        if len(self.nodes) == 1 and not self.nodes[0].constant:  # by far the commonest
            return "/" + self.nodes[0].label
        parts = ["=" + label if constant else "/" + label for label, constant in self.nodes]
        for source, role, target in self.edges:
            parts.append(f"{source} {role} {target}")
        return "\t".join(parts)

    @staticmethod
    @lru_cache(maxsize=1 << 16)
    def from_key(key: str) -> Subgraph:
        """Read what `key` wrote."""
        nodes, edges = [], []
        for part in key.split("\t"):
            if part[0] in "=/":
                nodes.append(Node(part[1:], part[0] == "="))
            else:
                source, role, target = part.split(" ")
                edges.append(Edge(int(source), role, int(target)))
        return Subgraph(tuple(nodes), tuple(edges))

    def __str__(self) -> str:
        neighbours = _neighbours(self.nodes, self.edges)
        seen = {0}

        def describe(node: int) -> str:
            fresh = [(role, other) for role, other in neighbours[node] if other not in seen]
            seen.update(other for _, other in fresh)
            parts = [f"{role} {describe(other)}" for role, other in fresh]
            label = self.nodes[node].label
            return f"({label} {' '.join(parts)})" if parts else label

        return describe(0)


def extract(
    nodes: Sequence[Node], edges: Iterable[Edge], members: Sequence[int]
) -> tuple[Subgraph, list[int]]:
    """Cut out the members that are connected to the first of them, in canonical order.

    Also gives the index in `nodes` of each node of the subgraph.
    """
    if len(members) == 1:
        return Subgraph((nodes[members[0]],)), [members[0]]
    inside = set(members)
    inner = [edge for edge in edges if edge.source in inside and edge.target in inside]
    neighbours = _neighbours(nodes, inner)
    position: dict[int, int] = {}
    pending = [members[0]]
    while pending:
        node = pending.pop()
        if node not in position:
            position[node] = len(position)
            pending.extend(other for _, other in reversed(neighbours[node]))
    kept = sorted(Edge(position[s], role, position[t]) for s, role, t in inner if s in position)
    return Subgraph(tuple(nodes[node] for node in position), tuple(kept)), list(position)


def natural_root(nodes: Sequence[Node], edges: Iterable[Edge], members: Sequence[int]) -> int:
    """Pick a group's root however it was written: a `person` or `thing`, else what governs."""
    governed = {target for source, _, target in edges if source in members}

    def rank(node: int) -> tuple[bool, bool, bool, str]:
        label, constant = nodes[node]
        return constant, label not in ("person", "thing"), node in governed, label

    return min(members, key=rank)


def _neighbours(nodes: Sequence[Node], edges: Iterable[Edge]) -> list[list[tuple[str, int]]]:
    neighbours: list[list[tuple[str, int]]] = [[] for _ in nodes]
    for source, role, target in edges:
        neighbours[source].append((role, target))
        neighbours[target].append((invert(role), source))
    for pairs in neighbours:
        if len(pairs) > 1:
            pairs.sort(key=lambda pair: (writing_order(pair[0]), pair[0], nodes[pair[1]]))
    return neighbours


class Alternative(NamedTuple):
    """Another reading of a fragment's words; `subgraph` is None for the action NONE."""

    action: Action
    subgraph: Subgraph | None
    probability: float


class Fragment(NamedTuple):
    """The subgraph that tokens `start` to `end` (exclusive) evoke.

    `implicit` lists the subgraph's nodes that have no word of their own, such as the `you` of
    an imperative. A stage that only remembers fragments leaves the action at DICT.
    """

    start: int
    end: int
    subgraph: Subgraph
    action: Action = Action.DICT
    probability: float | None = None
    implicit: tuple[int, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    characters: tuple[int, int] | None = None  # offsets into the text, which the parser fills in


class Links(NamedTuple):
    """What a relation stage adds to a list of fragments: edges between them, and the top.

    Nodes are numbered through all the fragments in turn, as `flatten` lists them. A search that
    stopped at its limit sets `optimal` to false.
    """

    edges: tuple[Edge, ...]
    top: int
    optimal: bool = True


class FlatFragments(NamedTuple):
    """The nodes of several fragments in one list."""

    nodes: list[Node]
    edges: list[Edge]  # those inside fragments
    owners: list[int]  # for each node, its fragment
    roots: list[int]  # for each fragment, its first node


def flatten(fragments: Sequence[Fragment]) -> FlatFragments:
    """Number the nodes of all the fragments in turn."""
    nodes: list[Node] = []
    edges, owners, roots = [], [], []
    for owner, fragment in enumerate(fragments):
        root, (own_nodes, own_edges) = len(nodes), fragment.subgraph
        roots.append(root)
        nodes += own_nodes
        owners += [owner] * len(own_nodes)
        for source, role, target in own_edges:
            edges.append(Edge(root + source, role, root + target))
    return FlatFragments(nodes, edges, owners, roots)
