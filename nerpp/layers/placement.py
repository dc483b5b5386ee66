"""Where each node of a graph stands in its sentence and in the dependency tree."""

from __future__ import annotations

from collections import defaultdict

from nerpp.amr.alignment import Alignment
from nerpp.amr.graph import Amr, edge_of
from nerpp.amr.sentence import Sentence
from nerpp.frontend.trees import path_between

Span = tuple[int, int]

_JOINING = frozenset({"multi-sentence", "and"})
_BOUNDARIES = frozenset({".", "!", "?", ";", ":", ",", "...", "--"})


class Placement:
    """An aligned graph, seen from its edges. A branch is named by its index in the graph.

    Attributes:
        owners: For each aligned node, the index of its span in the alignment.
        spans: For each node, its words. One that has none takes those of a neighbour.
        words: For each node, the token that heads its span.
        edges: For each branch, its edge in the plain direction.
        shared: For each node that several branches lead into, those branches.
    """

    def __init__(self, sentence: Sentence, graph: Amr, alignment: Alignment) -> None:
        self.sentence, self.graph = sentence, graph
        self.owners = {node: i for i, span in enumerate(alignment.spans) for node in span.nodes}
        self._implicit = alignment.implicit
        self._occupants: dict[int, list[int]] = defaultdict(list)
        for start, end, nodes, _ in alignment.spans:
            for token in range(start, end):
                self._occupants[token] += nodes
        self.spans = self._spans(alignment)
        self.words = [sentence.head_of(*span) for span in self.spans]
        self.edges = [edge_of(graph, branch) for branch in graph.branches]
        entering = defaultdict(list)
        for i, branch in enumerate(graph.branches):
            entering[branch.child].append(i)
        self.shared = {node: found for node, found in entering.items() if len(found) > 1}

    def has_word(self, node: int) -> bool:
        """Tell whether a node has words of its own."""
        return node in self.owners and node not in self._implicit

    def labels_on(self, token: int) -> list[str]:
        """List the labels of the nodes that a token evokes."""
        return [self.graph.nodes[node].label for node in self._occupants.get(token, ())]

    def is_free(self, token: int) -> bool:
        """Tell whether a token evokes no node."""
        return token not in self._occupants

    def is_inner(self, branch: int) -> bool:
        """Tell whether a branch lies within one subgraph, or leads to a `:wiki` value."""
        parent, role, child, _ = self.graph.branches[branch]
        together = parent in self.owners and self.owners[parent] == self.owners.get(child)
        return together or role == ":wiki"

    def distance(self, one: int, other: int) -> int:
        """Count the arcs between two tokens."""
        return sum(map(len, path_between(self.sentence.heads, one, other)))

    def _spans(self, alignment: Alignment) -> list[Span]:
        graph = self.graph
        spans = {node: alignment.spans[i][:2] for node, i in self.owners.items()}
        for node in reversed(range(len(graph.nodes))):
            if self.has_word(node):
                continue
            below = sorted(spans[b.child] for b in graph.children[node] if b.child in spans)
            if graph.nodes[node].label in _JOINING and (boundary := self._boundary(below)):
                spans[node] = boundary
            elif below:
                spans.setdefault(node, below[0])
        for node, parent in enumerate(graph.parents):
            spans.setdefault(node, spans.get(parent, alignment.spans[0][:2]))
        return [spans[node] for node in range(len(graph.nodes))]

    def _boundary(self, parts: list[Span]) -> Span | None:
        """Find the punctuation that stands for a wordless `multi-sentence` or `and`."""
        between = range(parts[0][1], parts[-1][0]) if parts else ()
        marks = [t for t in between if self.sentence.words[t] in _BOUNDARIES and self.is_free(t)]
        token = min(marks, key=lambda t: self.sentence.words[t] == ",", default=None)
        return None if token is None else (token, token + 1)
