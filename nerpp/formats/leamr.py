"""LEAMR's subgraph alignments: one JSON object from ids to lists of spans."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from nerpp.amr.alignment import AlignedSpan, node_index
from nerpp.amr.graph import Amr
from nerpp.errors import GraphError

if TYPE_CHECKING:
    from nerpp.result import Result


def write(result: Result) -> str:
    """Write one member of the object. Duplicates come last, as LEAMR's scorer needs."""
    addresses = result.amr.isi_addresses
    items = [
        {
            "type": "dupl-subgraph" if duplicate else "subgraph",
            "tokens": list(range(start, end)),
            "nodes": [addresses[node] for node in sorted(nodes)],
            "edges": [
                [addresses[parent], role, addresses[child]]
                for node in sorted(nodes)
                for parent, role, child, _ in result.amr.children[node]
                if child in nodes
            ],
        }
        for start, end, nodes, duplicate in sorted(
            result.alignment.spans, key=lambda s: s.duplicate
        )
    ]
    return f"{json.dumps(result.id or '1', ensure_ascii=False)}: {json.dumps(items)}"


def read_spans(items: Any, graph: Amr) -> Iterator[AlignedSpan]:
    """Read one graph's list."""
    find = node_index(graph.isi_addresses)
    try:
        for item in items:
            if item.get("nodes") and item.get("tokens"):
                tokens, nodes = list(map(int, item["tokens"])), sorted(map(find, item["nodes"]))
                duplicate = item.get("type", "").startswith("dupl")
                yield AlignedSpan(min(tokens), max(tokens) + 1, tuple(nodes), duplicate)
    except (AttributeError, TypeError, ValueError, OverflowError):
        raise GraphError("its alignments are not a list of LEAMR's tokens and nodes") from None
