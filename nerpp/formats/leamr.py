"""LEAMR's alignments: for each layer, one JSON object from ids to lists of spans."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

from nerpp.amr.alignment import AlignedEdges, AlignedSpan, Alignment, node_index
from nerpp.amr.graph import Amr
from nerpp.errors import GraphError, NerppError
from nerpp.formats import Format

if TYPE_CHECKING:
    from nerpp.io.lines import TextInput
    from nerpp.result import Result

_REENTRANCY = "reentrancy:"

Item = dict[str, Any]


def written_edges(graph: Amr, branches: Iterable[int]) -> list[list[str]]:
    """Name branches by their ends' addresses, in written direction."""
    addresses = graph.isi_addresses
    chosen = (graph.branches[branch] for branch in branches)
    return [[addresses[parent], role, addresses[child]] for parent, role, child, _ in chosen]


def branch_finder(graph: Amr) -> Callable[[Sequence[Any]], int]:
    """Give the inverse of `written_edges`. Of two branches that fit, each is given in turn."""
    between = defaultdict(list)
    for i, (parent, _, child, _) in enumerate(graph.branches):
        between[graph.isi_addresses[parent], graph.isi_addresses[child]].append(i)

    def find(edge: Sequence[Any]) -> int:
        source, role, target = edge
        branches = between[source, target]
        fitting = [i for i in branches if graph.branches[i].role == role] or branches
        if not fitting:
            ends = f"{str(source)[:40]} to {str(target)[:40]}"
            raise GraphError(f"the graph has no edge from {ends}; realign")
        branches.remove(branch := fitting[0])
        branches.append(branch)
        return branch

    return find


def _item(kind: str, start: int, end: int, nodes: list[str], edges: list[list[str]]) -> Item:
    return {"type": kind, "tokens": list(range(start, end)), "nodes": nodes, "edges": edges}


def _subgraphs(result: Result) -> Iterator[Item]:
    """Duplicates come last, as LEAMR's scorer needs."""
    graph = result.amr
    for start, end, nodes, duplicate in sorted(result.alignment.spans, key=lambda s: s.duplicate):
        inner = (i for i, b in enumerate(graph.branches) if b.parent in nodes and b.child in nodes)
        addresses = [graph.isi_addresses[node] for node in sorted(nodes)]
        kind = "dupl-subgraph" if duplicate else "subgraph"
        yield _item(kind, start, end, addresses, written_edges(graph, inner))


def _relations(result: Result) -> Iterator[Item]:
    for start, end, branches, _ in result.layers.relations:
        yield _item("relation", start, end, [], written_edges(result.amr, branches))


def _reentrancies(result: Result) -> Iterator[Item]:
    for start, end, branches, kind in result.layers.reentrancies:
        yield _item(_REENTRANCY + kind, start, end, [], written_edges(result.amr, branches))


def _layer(items: Callable[[Result], Iterator[Item]]) -> Format:
    def write(result: Result) -> str:
        key = json.dumps(result.id or "1", ensure_ascii=False)
        return f"{key}: {json.dumps(list(items(result)))}"

    return Format(write, "{\n", ",\n", "\n}\n")


SUBGRAPHS, RELATIONS, REENTRANCIES = map(_layer, (_subgraphs, _relations, _reentrancies))


def layers_in(entries: Iterable[Any]) -> set[str]:
    """Tell which layers a file holds, from the lists of all its graphs."""
    lists = (items for items in entries if isinstance(items, list))
    return {_layer_of(item) for items in lists for item in items if isinstance(item, dict)}


def _layer_of(item: Item) -> str:
    kind = str(item.get("type", ""))
    if kind.startswith(_REENTRANCY[:-1]):
        return "reentrancies"
    return "relations" if kind == "relation" else "subgraphs"


def read_alignment(items: Any, graph: Amr) -> Alignment:
    """Read one graph's list, of any layers. Those that it lacks are empty."""
    find_node = node_index(graph.isi_addresses)
    spans: list[AlignedSpan] = []
    edges: dict[str, list[AlignedEdges]] = {"relations": [], "reentrancies": []}
    finders = {layer: branch_finder(graph) for layer in edges}
    try:
        for item in (item for item in items if item.get("tokens")):
            tokens, kind = list(map(int, item["tokens"])), item.get("type", "")
            start, end, layer = min(tokens), max(tokens) + 1, _layer_of(item)
            if layer == "subgraphs" and item.get("nodes"):
                nodes = tuple(sorted(map(find_node, item["nodes"])))
                spans.append(AlignedSpan(start, end, nodes, kind.startswith("dupl")))
            elif layer != "subgraphs" and item.get("edges"):
                branches = tuple(sorted(map(finders[layer], item["edges"])))
                kind = kind.removeprefix(_REENTRANCY)
                edges[layer].append(AlignedEdges(start, end, branches, kind))
    except (AttributeError, TypeError, ValueError, OverflowError):
        raise GraphError("its alignments are not a list of LEAMR's tokens and nodes") from None
    relations, reentrancies = map(tuple, edges.values())
    return Alignment(tuple(spans), relations=relations, reentrancies=reentrancies)


def refuse(text: TextInput) -> NoReturn:
    """Say that such a file is no bank."""
    raise NerppError(
        f"{text.name} holds LEAMR's alignments, which come without graphs. Give the bank that "
        "they refer to, and this file to `nerpp align --gold`."
    )
