"""Which nodes of a fragment can take relations to other fragments."""

from __future__ import annotations

from collections.abc import Sequence

from nerpp.amr.fragment import FlatFragments, Fragment, Subgraph
from nerpp.amr.graph import Edge
from nerpp.amr.roles import is_core
from nerpp.amr.symbols import is_frame


def is_open(subgraph: Subgraph, node: int) -> bool:
    """Nothing outside points at a fragment's inner constants, or at the `name` under a type."""
    label, constant = subgraph.nodes[node]
    return node == 0 or not (constant or label == "name")


def open_nodes(fragments: Sequence[Fragment], flat: FlatFragments) -> list[int]:
    """List the open nodes of all fragments."""
    return [
        root + node
        for root, fragment in zip(flat.roots, fragments, strict=True)
        for node in range(len(fragment.subgraph.nodes))
        if is_open(fragment.subgraph, node)
    ]


def between_fragments(flat: FlatFragments, source: int, role: str, target: int) -> Edge:
    """Place an edge that a back end drew between whole fragments.

    It joins their roots, but a core role leaves from a frame: that of "teacher" from `teach-01`.
    """
    own = (node for node, owner in enumerate(flat.owners) if owner == source)
    frames = (
        (node for node in own if is_frame(flat.nodes[node].label)) if is_core(role) else iter(())
    )
    return Edge(next(frames, flat.roots[source]), role, flat.roots[target])


def concept_of(fragment: Fragment) -> str:
    """Name a fragment by its concepts, so that all names of one type, or all numbers, are alike."""
    first = fragment.subgraph.nodes[0]
    if first.constant:
        return "number" if first.label[-1].isdigit() else first.label
    return " ".join(label for label, constant in fragment.subgraph.nodes if not constant)
