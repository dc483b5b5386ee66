"""Gold links for predicted fragments, so that a back end can learn from imperfect input."""

from __future__ import annotations

from collections.abc import Sequence

from nerpp.amr.example import Example
from nerpp.amr.fragment import Fragment, Links, flatten
from nerpp.amr.graph import Edge


def projected(example: Example, fragments: Sequence[Fragment]) -> Links:
    """Carry gold links over to predicted fragments: by label on the same words, else by root."""
    gold, found = flatten(example.fragments), flatten(fragments)
    image: dict[int, int] = {}
    owner_at = {t: i for i, f in enumerate(fragments) for t in range(f.start, f.end)}
    for root, fragment in zip(gold.roots, example.fragments, strict=True):
        owner = next(
            (owner_at[t] for t in range(fragment.start, fragment.end) if t in owner_at), None
        )
        if owner is not None:
            labels, first = fragments[owner].subgraph.nodes, found.roots[owner]
            for i, node in enumerate(fragment.subgraph.nodes):
                if node in labels:
                    image[root + i] = first + labels.index(node)
                elif i not in fragment.implicit and node.constant == labels[0].constant:
                    image[root + i] = first
    for i, node in enumerate(gold.nodes):  # the same concept, predicted from another word
        if i not in image and found.nodes.count(node) == 1:
            image[i] = found.nodes.index(node)
    edges = tuple(
        Edge(image[source], role, image[target])
        for source, role, target in (*example.links.edges, *gold.edges)
        if source in image
        and target in image
        and found.owners[image[source]] != found.owners[image[target]]
    )
    return Links(edges, image.get(example.links.top, -1))
