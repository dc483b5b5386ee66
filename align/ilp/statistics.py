"""What the aligner has learned from banks without any alignments."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from functools import cache, cached_property
from math import log

from align.ilp.weights import WEIGHTS
from nerpp.model.resources import read_table

STATISTICS_FILE = "aligner.json.gz"


@dataclass(frozen=True, eq=False)
class Statistics:
    """Counts, so that those of two banks can be added."""

    words: dict[str, float] = field(default_factory=dict)  # how often each lemma occurs
    pairs: dict[str, dict[str, float]] = field(default_factory=dict)  # and evokes each concept
    offered: dict[str, float] = field(default_factory=dict)  # nodes that an action could derive
    taken: dict[str, float] = field(default_factory=dict)  # and those that it then did

    def __add__(self, other: Statistics) -> Statistics:
        def added(one: dict[str, float], another: dict[str, float]) -> dict[str, float]:
            total = Counter(one)
            total.update(another)
            return dict(total)

        pairs = {word: added(self.pairs.get(word, {}), row) for word, row in other.pairs.items()}
        return Statistics(
            added(self.words, other.words),
            self.pairs | pairs,
            added(self.offered, other.offered),
            added(self.taken, other.taken),
        )

    @cached_property
    def associations(self) -> dict[str, dict[str, float]]:
        """For each lemma, the log probability that it evokes a concept of another spelling."""
        table, discount, rarest = {}, WEIGHTS.count_discount, WEIGHTS.rarest_association
        for word, row in self.pairs.items():
            shares = {c: (n - discount) / (self.words[word] + 1) for c, n in row.items()}
            table[word] = {c: log(min(share, 1)) for c, share in shares.items() if share > rarest}
        return table

    def log_reliability(self, action: str) -> float:
        """Give the log of the share of an action's derivations that proved right."""
        return log((self.taken.get(action, 0) + 1) / (self.offered.get(action, 0) + 1))


@cache
def bundled_statistics() -> Statistics:
    """Load the counts from the training banks, once."""
    return Statistics(**read_table(STATISTICS_FILE))
