"""The triples that a graph lacks, and has too many, against a gold graph."""

from __future__ import annotations

from nerpp.amr.graph import Amr
from nerpp.scoring.matching import best_match
from nerpp.scoring.triples import INSTANCE, TOP, Triples
from nerpp.view.picture import Note


def differences(predicted: Amr, gold: Amr) -> list[Note]:
    """Give the Smatch score, then the missing and the extra triples. `:wiki` is left out."""
    ours, theirs = Triples.of(predicted, ignore_wiki=True), Triples.of(gold, ignore_wiki=True)
    counts, mapping, _ = best_match(ours, theirs)
    missing = _unmatched(gold, theirs, ours.renamed(mapping))
    extra = _unmatched(predicted, ours, theirs.renamed({b: a for a, b in mapping.items()}))
    return [
        Note(f"Smatch {100 * counts.f1:.1f}"),
        *(Note(f"missing  {text}", "missing") for text in missing),
        *(Note(f"extra    {text}", "extra") for text in extra),
    ]


def _unmatched(graph: Amr, own: Triples, other: Triples) -> list[str]:
    labels = [node.label for node in graph.nodes]
    texts = [
        {INSTANCE: labels[node], TOP: f"top: {labels[node]}"}.get(role)
        or f"{labels[node]} {role} {value}"
        for node, role, value in sorted(own.properties - other.properties)
    ]
    edges = sorted(own.relations - other.relations)
    return texts + [
        f"{labels[s]} {role.replace(':arg', ':ARG')} {labels[t]}" for s, role, t in edges
    ]
