"""Build the subgraphs that values have in AMR."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from nerpp.amr.fragment import Subgraph
from nerpp.amr.graph import Edge, Node
from nerpp.amr.symbols import quote
from nerpp.values.units import PERCENT, SCALES, Unit


def with_roles(concept: str, parts: Mapping[str, Subgraph]) -> Subgraph:
    """Hang subgraphs from a new root, each by its role."""
    nodes, edges = [Node(concept)], []
    for role, part in parts.items():
        first = len(nodes)
        edges.append(Edge(0, role, first))
        edges += [
            Edge(first + source, inner, first + target) for source, inner, target in part.edges
        ]
        nodes += part.nodes
    return Subgraph(tuple(nodes), tuple(edges)).canonical()


def with_operands(concept: str, *operands: Subgraph) -> Subgraph:
    """Build a subgraph such as `(between :op1 4 :op2 6)`."""
    return with_roles(concept, {f":op{i}": part for i, part in enumerate(operands, 1)})


def valued(concept: str, value: str) -> Subgraph:
    """Build an entity such as `(ordinal-entity :value 3)`."""
    return Subgraph((Node(concept), Node(value, constant=True)), (Edge(0, ":value", 1),))


def string(text: str) -> Subgraph:
    """Build a string constant."""
    return Subgraph.constant(quote(text))


@lru_cache(maxsize=1 << 12)
def quantity(unit: Unit, amount: str | None = None) -> Subgraph:
    """Build a quantity such as `(mass-quantity :quant 40 :unit kilogram)`, or a percentage."""
    if unit == PERCENT:
        return valued(unit.quantity, amount) if amount else Subgraph.concept(unit.quantity)
    parts = {":quant": Subgraph.constant(amount)} if amount else {}
    name = Subgraph.concept(unit.name)
    if unit.country:
        country = with_operands("name", *map(string, unit.country.split()))
        name = with_roles(unit.name, {":mod": with_roles("country", {":name": country})})
    parts[":scale" if unit.name in SCALES else ":unit"] = name
    return with_roles(unit.quantity, parts)
