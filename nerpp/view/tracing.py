"""What a picture knows of each word, node and edge: where it came from, and what it goes with."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from nerpp.amr.alignment import AlignedEdges
from nerpp.amr.fragment import Fragment
from nerpp.amr.graph import Amr, Branch, Edge, edge_of
from nerpp.result import Result

_LONGEST_CUE = 24


class Cue(NamedTuple):
    """The words behind an edge. `kind` is `relation`, or a re-entrancy's type."""

    tokens: range
    words: str
    kind: str


@dataclass(frozen=True)
class Tracing:
    """Nodes and tokens are keyed by their index. A unit is named by its first token.

    Attributes:
        graph: The graph that is drawn.
        of_node: The fragment of each node that has one.
        of_token: The fragment of each token that has one.
        implicit: The nodes that have no word of their own.
        probabilities: Of the edges between fragments, where the parser gave them.
        relations: The words that express each edge between fragments.
        triggers: The words that make a node be used again, by the edge that uses it.
        borrowed: The fragments are those of another graph's matching nodes.
    """

    graph: Amr
    of_node: Mapping[int, Fragment] = field(default_factory=dict)
    of_token: Mapping[int, Fragment] = field(default_factory=dict)
    implicit: frozenset[int] = frozenset()
    probabilities: Mapping[Edge, float] = field(default_factory=dict)
    relations: Mapping[Edge, Cue] = field(default_factory=dict)
    triggers: Mapping[Edge, Cue] = field(default_factory=dict)
    borrowed: bool = False

    @classmethod
    def of(cls, result: Result) -> Tracing:
        """Trace a parsed or aligned result."""
        of_node: dict[int, Fragment] = {}
        of_token: dict[int, Fragment] = {}
        pairs = zip(result.alignment.spans, result.fragments, strict=True)
        for span, fragment in sorted(pairs, key=lambda pair: pair[0].duplicate):
            of_node = dict.fromkeys(span.nodes, fragment) | of_node
            of_token = dict.fromkeys(range(span.start, span.end), fragment) | of_token
        probabilities = {
            Edge(relation.source, relation.role, relation.target): relation.probability
            for relation in result.relations
            if relation.probability is not None
        }
        relations, reentrancies = result.layers
        triggers = (item for item in reentrancies if item.kind != "primary")  # it needs no trigger
        return cls(
            result.amr,
            of_node,
            of_token,
            result.alignment.implicit,
            probabilities,
            _cues(result, relations),
            _cues(result, triggers),
        )

    def lent_to(self, other: Amr, mapping: Mapping[int, int]) -> Tracing:
        """Give another graph's nodes the words of the nodes that are mapped to them."""
        of_node = {mapping[node]: self.of_node[node] for node in mapping if node in self.of_node}
        constants = {
            (mapping.get(source), role, self.graph.nodes[target]): self.of_node[target]
            for source, role, target in self.graph.edges
            if self.graph.nodes[target].constant and target in self.of_node
        }
        for source, role, target in other.edges:
            if fragment := constants.get((source, role, other.nodes[target])):
                of_node[target] = fragment
        return Tracing(other, of_node, self.of_token, borrowed=True)

    def unit_of_token(self, token: int) -> Hashable:
        """A word goes with its fragment, and else with the other words of its relation."""
        if token in self.of_token:
            return self.of_token[token].start
        spans = (cue.tokens for cue in self.relations.values())
        return next((span.start for span in spans if token in span), token)

    def unit_of_node(self, node: int) -> Hashable:
        """A node goes with its words, and one that has none with its own mentions."""
        if node in self.of_node:
            return self.unit_of_token(self.of_node[node].start)
        return self.borrowed, node

    def unit_of_edge(self, edge: Edge) -> Hashable:
        """An edge goes with the words that express it, or with the fragment that holds it."""
        if edge in self.relations:
            return self.unit_of_token(self.relations[edge].tokens.start)
        unit = self.unit_of_node(edge.source)
        return unit if unit == self.unit_of_node(edge.target) else (self.borrowed, edge)

    def cues(self) -> dict[Branch, str]:
        """Give what is written under a role: a re-entrancy's type, or a word that has no node."""
        texts = {
            edge: cue.words
            for edge, cue in self.relations.items()
            if cue.tokens.start not in self.of_token and any(map(str.isalnum, cue.words))
        }
        texts |= {edge: cue.kind for edge, cue in self.triggers.items()}
        edges = ((branch, edge_of(self.graph, branch)) for branch in self.graph.branches)
        return {branch: texts[edge][:_LONGEST_CUE] for branch, edge in edges if edge in texts}


def _cues(result: Result, layer: Iterable[AlignedEdges]) -> dict[Edge, Cue]:
    graph, offsets, cues = result.amr, result.tokens.offsets, {}
    for start, end, branches, kind in layer:
        words = " ".join(result.text[offsets[start][0] : offsets[end - 1][1]].split())
        for branch in branches:
            cues[edge_of(graph, graph.branches[branch])] = Cue(range(start, end), words, kind)
    return cues
