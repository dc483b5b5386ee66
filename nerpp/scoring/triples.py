"""A graph as the triples that Smatch counts."""

from __future__ import annotations

from typing import NamedTuple

from nerpp.amr.graph import Amr
from nerpp.amr.symbols import unquote

INSTANCE, TOP = "instance", "top"


def normalised(label: str) -> str:
    """Spell a label as Smatch compares it."""
    return unquote(label).lower()


class Triples(NamedTuple):
    """Variables are node indices. Properties are instances, attributes and the top.

    Labels are in lower case and unquoted. Being sets, both hold a duplicate once.
    """

    properties: frozenset[tuple[int, str, str]] = frozenset()
    relations: frozenset[tuple[int, str, int]] = frozenset()

    @classmethod
    def of(cls, graph: Amr, ignore_wiki: bool = False) -> Triples:
        """Take a graph apart."""
        labels = [normalised(node.label) for node in graph.nodes]
        properties = {(0, TOP, "")}
        properties |= {
            (i, INSTANCE, labels[i]) for i, n in enumerate(graph.nodes) if not n.constant
        }
        relations = set()
        for source, role, target in graph.edges:
            if not graph.nodes[target].constant:
                relations.add((source, role.lower(), target))
            elif not (ignore_wiki and role == ":wiki"):
                properties.add((source, role.lower(), labels[target]))
        return cls(frozenset(properties), frozenset(relations))

    @property
    def size(self) -> int:
        """The number of triples."""
        return len(self.properties) + len(self.relations)

    def renamed(self, mapping: dict[int, int]) -> Triples:
        """Keep the triples whose variables are all mapped, under their new numbers."""
        return Triples(
            frozenset(
                (mapping[v], role, value) for v, role, value in self.properties if v in mapping
            ),
            frozenset(
                (mapping[source], role, mapping[target])
                for source, role, target in self.relations
                if source in mapping and target in mapping
            ),
        )
