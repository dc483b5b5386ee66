"""JAMR's alignments: `start-end|address+address`, with `::node`, `::root` and `::edge` lines."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from nerpp.amr.alignment import AlignedSpan, node_index
from nerpp.amr.graph import Amr
from nerpp.errors import GraphError
from nerpp.formats.banks import alignment_header, block, comment, wordless_lines
from nerpp.formats.spans import shared_span

if TYPE_CHECKING:
    from nerpp.result import Result

_ITEM = re.compile(r"(\*?)([0-9]{1,6})-([0-9]{1,6})\|([0-9.+]+)")


def write(result: Result) -> str:
    """Write one block. JAMR wants `::tok` and `::alignments` in each, even in a refused one."""
    graph = result.amr
    addresses, labels = graph.jamr_addresses, [node.label for node in graph.nodes]
    items = []
    spans: dict[int, str] = {}
    for start, end, nodes, _ in sorted(result.alignment.spans, key=lambda span: span.duplicate):
        for piece in _written_pieces(graph, nodes):
            items.append(f"{start}-{end}|{'+'.join(addresses[node] for node in piece)}")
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


def _written_pieces(graph: Amr, nodes: Iterable[int]) -> list[list[int]]:
    """Split a span's nodes into pieces of the written tree, since JAMR drops any other item."""
    pieces: list[list[int]] = []
    piece_of: dict[int, list[int]] = {}
    for node in sorted(nodes):
        if graph.parents[node] not in piece_of:
            pieces.append([])
        piece_of[node] = piece_of.get(graph.parents[node], pieces[-1])
        piece_of[node].append(node)
    return pieces


def read_spans(value: str, graph: Amr) -> Iterator[AlignedSpan]:
    """Read the value of `::alignments`. Items on the same tokens make one span.

    JAMR's `*` marks a further mention of an aligned node, which has no place in a span. On any
    other node it marks a duplicate, as older versions of NER++ wrote it.
    """
    find = node_index(graph.jamr_addresses)
    pieces: dict[tuple[int, int], list[list[int]]] = defaultdict(list)
    starred = []
    for item in value.split():
        match = _ITEM.fullmatch(item)
        if not match:
            raise GraphError(f"the alignment {item[:40]!r} is not start-end|address; realign")
        start, end, nodes = int(match[2]), int(match[3]), sorted(map(find, match[4].split("+")))
        if match[1]:
            starred.append(AlignedSpan(start, end, tuple(nodes), duplicate=True))
        else:
            pieces[start, end].append(nodes)
    aligned = {node for parts in pieces.values() for part in parts for node in part}
    for (start, end), parts in pieces.items():
        yield from shared_span(start, end, parts, graph)
    yield from (span for span in starred if aligned.isdisjoint(span.nodes))
