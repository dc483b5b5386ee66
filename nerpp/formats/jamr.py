"""JAMR's alignments: `start-end|address+address`, with `::node`, `::root` and `::edge` lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from nerpp.amr.alignment import AlignedSpan, node_index
from nerpp.amr.graph import Amr
from nerpp.errors import GraphError
from nerpp.formats.banks import alignment_header, block, comment, wordless_lines

if TYPE_CHECKING:
    from nerpp.result import Result

_ITEM = re.compile(r"(\*?)([0-9]{1,6})-([0-9]{1,6})\|([0-9.+]+)")


def write(result: Result) -> str:
    """Write one block. A duplicate is marked `*`, as JAMR marks a coreferent span."""
    graph = result.amr
    addresses, labels = graph.jamr_addresses, [node.label for node in graph.nodes]
    items = []
    spans: dict[int, str] = {}
    for start, end, nodes, duplicate in result.alignment.spans:
        paths = "+".join(addresses[node] for node in sorted(nodes))
        items.append(f"{'*' * duplicate}{start}-{end}|{paths}")
        spans |= dict.fromkeys(nodes, f"{start}-{end}")
    lines = [*alignment_header(result), comment("alignments", " ".join(items))]
    lines += wordless_lines(result, addresses)
    lines += [
        f"# ::node\t{addresses[i]}\t{labels[i]}\t{spans.get(i, '')}" for i in range(len(labels))
    ]
    lines.append(f"# ::root\t0\t{labels[0]}")
    for parent, role, child, _ in graph.branches:
        ends = f"{addresses[parent]}\t{addresses[child]}"
        lines.append(f"# ::edge\t{labels[parent]}\t{role[1:]}\t{labels[child]}\t{ends}\t")
    return block(result, lines)


def read_spans(value: str, graph: Amr) -> Iterator[AlignedSpan]:
    """Read the value of `::alignments`."""
    find = node_index(graph.jamr_addresses)
    for item in value.split():
        match = _ITEM.fullmatch(item)
        if not match:
            raise GraphError(f"the alignment {item[:40]!r} is not start-end|address; realign")
        nodes = tuple(sorted(map(find, match[4].split("+"))))
        yield AlignedSpan(int(match[2]), int(match[3]), nodes, duplicate=bool(match[1]))
