"""Nodes with no word of their own. They are additions to the fragment that triggers them."""

from __future__ import annotations

from dataclasses import replace

from nerpp.actions.literals import literals
from nerpp.amr.example import Example
from nerpp.amr.fragment import Fragment, Subgraph, extract, flatten
from nerpp.amr.graph import Edge, Node

_ANCHOR = Node("*")  # stands for the fragment's root


def with_implicit_nodes(example: Example) -> Example:
    """Give each node outside the fragments to the one whose root, or adopted node, it touches."""
    graph, alignment = example.graph, example.alignment
    copies = (span.nodes for span in alignment.spans if span.duplicate)
    kept = graph.wiki_nodes.union(example.origins, *copies)  # not the `ever` of "never"
    loose = [node for node in range(len(graph.nodes)) if node not in kept]
    if not loose:
        return example
    roots = flatten(example.fragments).roots
    homes = {
        example.origins[root]: fragment.start
        for root, fragment in zip(roots, example.fragments, strict=True)
        if not graph.nodes[example.origins[root]].constant
    }
    adopted: dict[int, int] = {}
    for node in (*reversed(loose), *loose):
        if graph.nodes[node].label == "name" or node in adopted:
            continue
        below = [branch.child for branch in graph.children[node] if branch.defines]
        host = next((other for other in (*below, graph.parents[node]) if other in homes), None)
        if host is not None:
            homes[node] = adopted[node] = homes[host]
    spans = tuple(
        span._replace(
            nodes=(
                *(node for node in span.nodes if node not in adopted),
                *(node for node, start in adopted.items() if start == span.start),
            )
        )
        for span in alignment.spans
        if not span.duplicate
    )
    spans += tuple(span for span in alignment.spans if span.duplicate)
    fuller = replace(alignment, spans=spans, implicit=alignment.implicit.union(adopted))
    return Example.cut(example.sentence, graph, fuller, silver=example.silver)


def split_addition(fragment: Fragment) -> tuple[Subgraph, str]:
    """Give the part of a fragment that has words, and the key of the rest (empty if none)."""
    if not fragment.implicit:
        return fragment.subgraph, ""
    nodes, edges = fragment.subgraph.nodes, fragment.subgraph.edges
    worded = [node for node in range(len(nodes)) if node not in fragment.implicit] or [0]
    addition = extract((_ANCHOR, *nodes[1:]), edges, [0, *fragment.implicit])[0]
    is_learnable = addition.edges and not literals(addition)  # no word could vouch for a number
    return extract(nodes, edges, worded)[0], addition.key if is_learnable else ""


def add(subgraph: Subgraph, addition: str) -> tuple[Subgraph, tuple[int, ...]]:
    """Hang an addition from a subgraph's root; also give the indices of the new nodes."""
    extra = Subgraph.from_key(addition)
    taken = {role for source, role, _ in subgraph.edges if source == 0}
    clashes = any(source == 0 and role in taken for source, role, _ in extra.edges)
    if subgraph.nodes[0].constant or clashes or literals(extra):
        return subgraph, ()
    index = [0, *range(len(subgraph.nodes), len(subgraph.nodes) + len(extra.nodes) - 1)]
    edges = (Edge(index[source], role, index[target]) for source, role, target in extra.edges)
    whole = Subgraph((*subgraph.nodes, *extra.nodes[1:]), (*subgraph.edges, *edges))
    return whole, tuple(index[1:])


def addition_key(above: Node, role: str) -> str:
    """Give the key of an addition that is one node, with an edge down to the fragment's root."""
    return extract((_ANCHOR, above), (Edge(1, role, 0),), [0, 1])[0].key
