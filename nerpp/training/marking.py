"""Parse held-out sentences and mark the parses, so that a back end can calibrate its ratings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from nerpp.amr.assembly import assemble
from nerpp.amr.example import Example
from nerpp.amr.graph import Amr, Edge
from nerpp.amr.symbols import unquote
from nerpp.scoring.matching import best_match
from nerpp.scoring.triples import Triples
from nerpp.stages import ConceptStage, Marked, RatingStage, RelationStage, State

_LEAST_MARKED = 50  # parses; fewer would calibrate by chance


def calibrated(relations: RelationStage, concepts: ConceptStage, dev: Sequence[Example]) -> State:
    """Give a back end's state, with its ratings fitted to `dev` if it has any and that can be."""
    if not isinstance(relations, RatingStage) or len(dev) < _LEAST_MARKED:
        return relations.state()
    parses = list(_marked(dev, concepts, relations))
    if len(parses) < _LEAST_MARKED or not any(parse.right for parse in parses):
        return relations.state()
    return relations.calibrated(parses).state()


def _marked(
    dev: Sequence[Example], concepts: ConceptStage, relations: RelationStage
) -> Iterator[Marked]:
    """An edge is right if it counts in the best Smatch mapping."""
    for example in dev:
        if fragments := concepts.fragments(example.sentence):
            links = relations.connect(example.sentence, fragments)
            graph, placed = assemble(fragments, links)
            nodes = [node for own in placed for node in own]
            gold = Triples.of(example.graph, ignore_wiki=True)
            counts, mapping, _ = best_match(Triples.of(graph), gold)
            right = {
                edge
                for edge in links.edges
                if is_matched(
                    Edge(nodes[edge.source], edge.role, nodes[edge.target]), graph, mapping, gold
                )
            }
            yield Marked(example.sentence, fragments, right, counts.f1)


def is_matched(edge: Edge, graph: Amr, mapping: dict[int, int], gold: Triples) -> bool:
    """Tell whether the gold graph has an edge, under a mapping of the variables."""
    source, role, target = mapping.get(edge.source), edge.role.lower(), graph.nodes[edge.target]
    if target.constant:
        return (source, role, unquote(target.label).lower()) in gold.properties
    return (source, role, mapping.get(edge.target)) in gold.relations
