"""Score alignments against gold ones, as LEAMR and as Werling et al. do."""

from __future__ import annotations

from dataclasses import dataclass

from nerpp.amr.alignment import AlignedSpan, Alignment
from nerpp.amr.graph import Amr
from nerpp.scoring.counts import Counts


@dataclass
class AlignmentScores:
    """Sums over a corpus. Duplicates are not counted, but can be what a gold span matches."""

    graphs: int = 0
    gold: int = 0
    predicted: int = 0
    exact_matches: int = 0
    overlap: float = 0.0
    nodes: int = 0
    right_nodes: int = 0

    def add(self, predicted: Alignment, gold: Alignment) -> None:
        """Count one sentence."""
        offered = predicted.spans
        self.graphs += 1
        self.predicted += sum(not span.duplicate for span in offered)
        for wanted in gold.spans:
            touching = [s for s in offered if s.start < wanted.end and wanted.start < s.end]
            self.nodes += len(wanted.nodes)
            self.right_nodes += sum(any(n in s.nodes for s in touching) for n in wanted.nodes)
            if not wanted.duplicate:
                self.gold += 1
                # Several re-entrancies can share a word, so any of its items may be the match.
                self.exact_matches += any(_overlap(span, wanted) == 1 for span in touching)
                self.overlap += max((_overlap(span, wanted) for span in touching), default=0.0)

    @property
    def exact(self) -> Counts:
        """Spans whose tokens and nodes are both exactly right."""
        return Counts(self.exact_matches, self.predicted, self.gold)

    @property
    def partial(self) -> Counts:
        """Spans weighted by how far their tokens and nodes overlap."""
        return Counts(self.overlap, self.predicted, self.gold)

    @property
    def node_accuracy(self) -> float:
        """The share of gold nodes that are aligned to one of their gold tokens."""
        return self.right_nodes / self.nodes if self.nodes else 0.0


def as_spans(graph: Amr, alignment: Alignment) -> dict[str, Alignment]:
    """Give each layer that an alignment has, with edges in the place of nodes.

    LEAMR's files leave roles out, so two edges with the same ends count as one.
    """
    layers = {"subgraphs": alignment} if alignment.spans else {}
    ends = [(parent, child) for parent, _, child, _ in graph.branches]
    for name, items in (
        ("relations", alignment.relations),
        ("reentrancies", alignment.reentrancies),
    ):
        if items is not None:
            spans = (
                AlignedSpan(start, end, tuple({ends.index(ends[branch]) for branch in branches}))
                for start, end, branches, _ in items
            )
            layers[name] = Alignment(tuple(spans))
    return layers


def _overlap(one: AlignedSpan, other: AlignedSpan) -> float:
    def jaccard(first: set[int], second: set[int]) -> float:
        return len(first & second) / len(first | second)

    tokens = jaccard(set(range(one.start, one.end)), set(range(other.start, other.end)))
    return tokens * jaccard(set(one.nodes), set(other.nodes))
