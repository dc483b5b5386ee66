"""Roles as back ends learn them: `:op1`, `:op2` and so on are one label, numbered afterwards."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from nerpp.amr.fragment import FlatFragments
from nerpp.amr.graph import Edge

_LISTED = re.compile(r"(:op|:snt)[0-9]+")
_SECOND_ALONE = ":op2"  # of a sentence that opens with "And"


def unnumbered(edges: Sequence[Edge]) -> list[Edge]:
    """Drop the numbers of `:opN` and `:sntN`, except from an `:op2` that has no `:op1`."""
    listed = Counter(source for source, role, _ in edges if _LISTED.fullmatch(role))
    return [
        edge
        if edge.role == _SECOND_ALONE and listed[edge.source] == 1
        else edge._replace(role=_LISTED.sub(r"\1", edge.role))
        for edge in edges
    ]


def numbered(edges: Iterable[Edge], flat: FlatFragments) -> tuple[Edge, ...]:
    """Number `:op` and `:snt` edges in the order of the text, around those inside fragments."""
    return tuple(numbering(edges, flat).values())


def numbering(edges: Iterable[Edge], flat: FlatFragments) -> dict[Edge, Edge]:
    """Map each edge to what `numbered` makes of it."""
    lists: dict[tuple[int, str], list[Edge]] = defaultdict(list)
    done = {}
    for edge in edges:
        if edge.role in (":op", ":snt", _SECOND_ALONE):
            lists[edge.source, edge.role.rstrip("2")].append(edge)
        else:
            done[edge] = edge
    for (source, kind), items in lists.items():
        taken = {role for other, role, _ in flat.edges if other == source}
        number = int(len(items) == 1 and items[0].role == _SECOND_ALONE)
        for edge in sorted(items, key=lambda edge: edge.target):
            number += 1
            while f"{kind}{number}" in taken:
                number += 1
            done[edge] = Edge(source, f"{kind}{number}", edge.target)
    return done


def common_roles(edge_lists: Iterable[Sequence[Edge]], least: int) -> list[str]:
    """List the unnumbered roles that occur often enough to learn, commonest first."""
    counts = Counter(edge.role for edges in edge_lists for edge in unnumbered(edges))
    roles = [role for role, count in counts.most_common() if count >= least]
    return list(dict.fromkeys([*roles, ":mod", ":quant"]))
