"""Score alignments against gold ones, as LEAMR and as Werling et al. do."""

from __future__ import annotations

from dataclasses import dataclass

from nerpp.amr.alignment import AlignedSpan, Alignment
from nerpp.scoring.counts import Counts


@dataclass
class AlignmentScores:
    """Sums over a corpus. Duplicates are not counted, but can be what a gold span matches."""

    gold: int = 0
    predicted: int = 0
    exact_matches: int = 0
    overlap: float = 0.0
    nodes: int = 0
    right_nodes: int = 0

    def add(self, predicted: Alignment, gold: Alignment) -> None:
        """Count one sentence."""
        offered = sorted(predicted.spans, key=lambda span: span.duplicate)
        self.predicted += sum(not span.duplicate for span in offered)
        for wanted in gold.spans:
            touching = [s for s in offered if s.start < wanted.end and wanted.start < s.end]
            self.nodes += len(wanted.nodes)
            self.right_nodes += sum(any(n in s.nodes for s in touching) for n in wanted.nodes)
            if not wanted.duplicate:
                self.gold += 1
                first = next((span for span in touching if span.start <= wanted.start), None)
                self.exact_matches += first is not None and _overlap(first, wanted) == 1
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


def _overlap(one: AlignedSpan, other: AlignedSpan) -> float:
    def jaccard(first: set[int], second: set[int]) -> float:
        return len(first & second) / len(first | second)

    tokens = jaccard(set(range(one.start, one.end)), set(range(other.start, other.end)))
    return tokens * jaccard(set(one.nodes), set(other.nodes))
