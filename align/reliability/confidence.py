"""What is gained by keeping only the graphs that the parser is surest of."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np
from scipy.stats import spearmanr

from nerpp.result import Result
from nerpp.scoring.bootstrap import f1_of

_STEPS = 10
_PLACES = 4  # as in `parse --format json`, so that a threshold keeps the same graphs there


class Sureness(NamedTuple):
    """A graph's own confidence, and what stands in for it: its fragments' mean probability."""

    confidence: float | None
    fragments: float

    @classmethod
    def of(cls, result: Result) -> Sureness:
        known = [f.probability for f in result.fragments if f.probability is not None]
        return cls(result.confidence, fmean(known) if known else 0.0)


def trade_off(graphs: Sequence[Sureness], sentences: np.ndarray) -> dict[str, Any]:
    """Give Smatch against the share of graphs kept. `sentences` has each graph's two counts."""
    own = any(graph.confidence is not None for graph in graphs)
    values = [(graph.confidence or 0.0) if own else graph.fragments for graph in graphs]
    confidence, scores = np.round(values, _PLACES), f1_of(sentences)
    best_first = sentences[np.argsort(-scores, kind="stable")]
    descending = np.sort(confidence)[::-1]
    sizes = (-(-len(graphs) * step // _STEPS) for step in range(_STEPS, 0, -1))
    kept = []
    for threshold in dict.fromkeys(descending[size - 1] for size in sizes):
        chosen = confidence >= threshold  # equal graphs are kept or dropped together
        count = int(chosen.sum())
        kept.append(
            {
                "share": count / len(graphs),
                "graphs": count,
                "threshold": float(threshold),
                "f1": float(f1_of(sentences[chosen].sum(axis=0))),
                "oracle_f1": float(f1_of(best_first[:count].sum(axis=0))),
            }
        )
    correlation = p = None
    if len(graphs) > 2 and np.ptp(confidence) and np.ptp(scores):
        correlation, p = map(float, spearmanr(confidence, scores))
    return {
        "source": "model" if own else "fragments",
        "mean": float(confidence.mean()),
        "mean_f1": float(scores.mean()),
        "correlation": correlation,
        "p": p,
        "kept": kept,
    }
