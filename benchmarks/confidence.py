"""How well `confidence` and the relations' probabilities foretell what is right."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.stats import spearmanr

import nerpp
from benchmarks.common import records, show
from nerpp.amr.record import graph_of
from nerpp.scoring.matching import best_match
from nerpp.scoring.triples import Triples
from nerpp.training.corpora.splits import AGREEMENT
from nerpp.training.marking import is_matched

_NOT_FITTED_ON = ("little-prince-test", "dialogue-test", "bio-test", *AGREEMENT)


def _rows() -> Iterator[list[object]]:
    parser = nerpp.load()
    for split in _NOT_FITTED_ON:
        graphs, relations = [], []
        for record in records(split):
            result, gold = parser(record.sentence), Triples.of(graph_of(record), ignore_wiki=True)
            counts, mapping, _ = best_match(Triples.of(result.amr), gold)
            graphs.append((result.confidence or 0.0, counts.f1))
            for source, role, target, probability in result.relations:
                right = is_matched(nerpp.Edge(source, role, target), result.amr, mapping, gold)
                relations.append((probability or 0.0, right))
        expected, real = np.array(graphs).T
        figures = spearmanr(expected, real)[0], expected.mean(), real.mean(), *np.mean(relations, 0)
        yield [split, *(f"{figure:.2f}" for figure in figures)]


if __name__ == "__main__":
    graph = ["Spearman", "Mean confidence", "Mean Smatch"]
    show(["Split", *graph, "Relations: mean probability", "Share right"], _rows())
