"""Relation and re-entrancy alignments, after LEAMR (Blodgett and Schneider 2021).

Both follow by rule from the nodes' spans and the dependency tree, so they serve a parsed graph
and an aligned one alike.
"""

from __future__ import annotations

from collections import defaultdict

from nerpp.amr.alignment import AlignedEdges, Alignment, Layers
from nerpp.amr.graph import Amr
from nerpp.amr.sentence import Sentence
from nerpp.layers.mentions import find_mentions
from nerpp.layers.placement import Placement, Span
from nerpp.layers.reentrancies import align_reentrancies
from nerpp.layers.relations import relation_spans

__all__ = ["layers_of"]


def layers_of(sentence: Sentence | None, graph: Amr, alignment: Alignment) -> Layers:
    """Give both layers: as they were read from a file, or else by rule."""
    relations, reentrancies = alignment.relations, alignment.reentrancies
    found = Layers((), ())
    if sentence and alignment.spans and (relations is None or reentrancies is None):
        found = _by_rule(Placement(sentence, graph, alignment))
    return Layers(
        found.relations if relations is None else relations,
        found.reentrancies if reentrancies is None else reentrancies,
    )


def _by_rule(placement: Placement) -> Layers:
    mentions = find_mentions(placement)
    spans = relation_spans(placement, mentions)
    grouped: dict[Span, list[int]] = defaultdict(list)
    for branch, span in sorted(spans.items()):
        grouped[span].append(branch)
    return Layers(
        tuple(AlignedEdges(*span, tuple(grouped[span])) for span in sorted(grouped)),
        tuple(sorted(align_reentrancies(placement, mentions, spans))),
    )
