"""The fine-grained scores of Damonte, Cohen and Satta (2017), all but Wikification.

Their named-entity score compares only the types, so two more scores check the names themselves.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence

from nerpp.amr.graph import Amr
from nerpp.amr.roles import writing_order
from nerpp.amr.symbols import is_frame, strip_sense
from nerpp.scoring.triples import INSTANCE, Triples, normalised


def _unlabeled(graph: Amr, triples: Triples) -> Triples:
    """Edges count in their written direction, since `-of` is part of the label that is dropped."""
    written = (b for b in graph.branches if not graph.nodes[b.child].constant)
    return Triples(
        frozenset((v, ":" if role[0] == ":" else role, x) for v, role, x in triples.properties),
        frozenset((branch.parent, ":", branch.child) for branch in written),
    )


def _without_senses(graph: Amr, triples: Triples) -> Triples:
    properties = frozenset(
        (v, role, strip_sense(label) + "-01" if role == INSTANCE and is_frame(label) else label)
        for v, role, label in triples.properties
    )
    return triples._replace(properties=properties)


def _with_their_ends(triples: Triples, kept: Iterable[tuple[int, str, int]]) -> Triples:
    relations = frozenset(kept)
    ends = {end for source, _, target in relations for end in (source, target)}
    instances = frozenset(p for p in triples.properties if p[1] == INSTANCE and p[0] in ends)
    return Triples(instances, relations)


def _reentrancies(graph: Amr, triples: Triples) -> Triples:
    incoming = Counter(target for _, _, target in triples.relations)
    return _with_their_ends(triples, (edge for edge in triples.relations if incoming[edge[2]] > 1))


def _semantic_roles(graph: Amr, triples: Triples) -> Triples:
    return _with_their_ends(triples, (edge for edge in triples.relations if edge[1][:4] == ":arg"))


def _concepts_with(role: str) -> Callable[[Amr], list[str]]:
    def concepts(graph: Amr) -> list[str]:
        holders = {source for source, other, _ in graph.edges if other == role}
        return [graph.nodes[node].label.lower() for node in holders]

    return concepts


def _typed_names(graph: Amr) -> list[tuple[str, str]]:
    """List each named entity's concept and name. How the name is cut into `:op`s does not count."""
    words: dict[int, list[str]] = defaultdict(list)
    for source, role, target in sorted(graph.edges, key=lambda edge: writing_order(edge.role)):
        if role.startswith(":op"):
            words[source].append(normalised(graph.nodes[target].label))
    found = []
    for source, role, target in graph.edges:
        if role == ":name":
            name = " ".join(words[target]) or normalised(graph.nodes[target].label)
            found.append((normalised(graph.nodes[source].label), name))
    return found


def _names(graph: Amr) -> list[str]:
    return [name for _, name in _typed_names(graph)]


def concepts_of(graph: Amr) -> list[str]:
    """List a graph's concepts, with their senses."""
    return [label.lower() for label, constant in graph.nodes if not constant]


MATCHED_VIEWS: dict[str, Callable[[Amr, Triples], Triples]] = {
    "unlabeled": _unlabeled,
    "no_wsd": _without_senses,
    "reentrancies": _reentrancies,
    "srl": _semantic_roles,
}
"""Scores that are Smatch on a changed or reduced graph."""

BAG_VIEWS: dict[str, Callable[[Amr], Sequence[Hashable]]] = {
    "concepts": concepts_of,
    "named_entities": _concepts_with(":name"),
    "names": _names,
    "typed_names": _typed_names,
    "negations": _concepts_with(":polarity"),
}
"""Scores that compare multisets of concepts or names."""
