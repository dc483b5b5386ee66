"""Put the parses of a line's sentences under one `multi-sentence` node."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from nerpp.amr.fragment import Fragment, Links, Subgraph, flatten
from nerpp.amr.graph import Edge, Node
from nerpp.amr.sentence import Sentence
from nerpp.stages import Rating


class Parse(NamedTuple):
    """What the two stages gave."""

    fragments: list[Fragment]
    rating: Rating


def shifted(line: Sentence, by_part: Sequence[Sequence[Fragment]]) -> list[Fragment]:
    """Count the tokens of each part's fragments from the start of the line."""
    fragments, first = [], 0
    for part, own in zip(line.parts, by_part, strict=True):
        fragments += [f._replace(start=first + f.start, end=first + f.end) for f in own]
        first += len(part)
    return fragments


def as_one(line: Sentence, parses: Sequence[Parse]) -> Parse:
    """Join the parses. The new node has no word, so the last sentence's top fragment holds it."""
    fragments = shifted(line, [parse.fragments for parse in parses])
    ratings = [(parse.rating, flatten(parse.fragments)) for parse in parses if parse.fragments]
    if len(ratings) < 2:
        return Parse(fragments, (ratings[0][0] if ratings else parses[0].rating))
    tops, edges, probabilities, base = [], [], {}, 0
    for (links, rated, *_), flat in ratings:
        tops.append(base + (links.top if 0 <= links.top < len(flat.nodes) else 0))
        for edge in links.edges:
            edges.append(Edge(base + edge.source, edge.role, base + edge.target))
            if edge in rated:
                probabilities[edges[-1]] = rated[edge]
        base += len(flat.nodes)
    whole = flatten(fragments)
    host = whole.owners[tops[-1]]
    new = whole.roots[host] + len(fragments[host].subgraph.nodes)
    fragments[host] = _with_root_above(fragments[host], tops[-1] - whole.roots[host], len(tops))

    def moved(edge: Edge) -> Edge:
        source, role, target = edge
        return Edge(source + (source >= new), role, target + (target >= new))

    listing = [Edge(new, f":snt{number}", top) for number, top in enumerate(tops[:-1], 1)]
    optimal = all(rating.links.optimal for rating, _ in ratings)
    links = Links((*map(moved, edges), *listing), new, optimal)
    confidences = [rating.confidence for rating, _ in ratings if rating.confidence is not None]
    if len(confidences) < len(ratings):
        return Parse(fragments, Rating(links, {}, None))
    rated = {moved(edge): p for edge, p in probabilities.items()}
    rated |= dict(zip(listing, confidences, strict=False))
    sizes = [len(flat.nodes) for _, flat in ratings]
    confidence = sum(c * size for c, size in zip(confidences, sizes, strict=True)) / sum(sizes)
    return Parse(fragments, Rating(links, rated, confidence))


def _with_root_above(fragment: Fragment, top: int, number: int) -> Fragment:
    nodes, edges = fragment.subgraph
    new = len(nodes)
    subgraph = Subgraph((*nodes, Node("multi-sentence")), (*edges, Edge(new, f":snt{number}", top)))
    return fragment._replace(subgraph=subgraph, implicit=(*fragment.implicit, new))
