"""The default aligner: an integer program over connected groups of nodes and spans of words."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Self

from align.ilp.estimation import estimate
from align.ilp.evidence import Evidence
from align.ilp.finishing import finish
from align.ilp.options import build_program
from align.ilp.statistics import STATISTICS_FILE, Statistics, bundled_statistics
from align.ilp.weights import WEIGHTS, Weights
from align.solving import solve
from nerpp.amr.alignment import Alignment
from nerpp.amr.graph import Amr
from nerpp.amr.sentence import Sentence
from nerpp.model.resources import write_table


class IlpAligner:
    """Maximises the reliability of the actions, with association and nearness to break ties."""

    def __init__(
        self,
        *,
        solver: str = "auto",
        statistics: Statistics | None = None,
        weights: Weights = WEIGHTS,
    ) -> None:
        self.solver, self.weights = solver, weights
        self.statistics = statistics or bundled_statistics()

    def adapt(self, pairs: Iterable[tuple[Sentence, Amr]]) -> Self:
        """Give an aligner that has also counted these pairs."""
        statistics = self.statistics + estimate(pairs, self.statistics)
        return type(self)(solver=self.solver, statistics=statistics, weights=self.weights)

    @staticmethod
    def rebuild_statistics(pairs: Iterable[tuple[Sentence, Amr]], folder: Path) -> None:
        """Count these pairs from nothing, and write the table into `folder`."""
        write_table(folder / STATISTICS_FILE, asdict(estimate(pairs, Statistics())))
        bundled_statistics.cache_clear()

    def align(self, sentence: Sentence, graph: Amr) -> Alignment:
        """Align one graph."""
        evidence = Evidence(sentence, graph, self.statistics, self.weights)
        return finish(evidence, solve(build_program(evidence), self.solver))
