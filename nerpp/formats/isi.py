"""ISI's alignments: `token-address` links in a header, and `~e.N` markers inside the graph."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from nerpp.amr.alignment import AlignedSpan
from nerpp.amr.fragment import extract
from nerpp.amr.graph import MARKER, Amr
from nerpp.errors import GraphError
from nerpp.formats.banks import alignment_header, block, comment, symbols, wordless_lines

if TYPE_CHECKING:
    from nerpp.result import Result

Link = tuple[int, int]  # token, node

_ITEM = re.compile(r"([0-9]{1,6})-(1(?:\.[0-9]+)*)(\.r)?")


def write(result: Result) -> str:
    """Write one block, with both the header and the markers."""
    addresses = result.amr.isi_addresses
    items = " ".join(f"{token}-{addresses[node]}" for token, node in sorted(_links(result)))
    lines = [*alignment_header(result), comment("alignments", items)]
    return block(result, lines + wordless_lines(result, addresses), markers(result))


def markers(result: Result) -> dict[int, str]:
    """Give each aligned node's marker."""
    tokens = defaultdict(list)
    for token, node in sorted(_links(result)):
        tokens[node].append(str(token))
    return {node: "~e." + ",".join(numbers) for node, numbers in tokens.items()}


def _links(result: Result) -> Iterator[Link]:
    """Link each node to its whole span, but the strings of a name word by word where that fits."""
    graph = result.amr
    for start, end, nodes, _ in result.alignment.spans:
        strings = [
            node
            for node in sorted(nodes)
            if graph.nodes[node].constant
            and graph.parents[node] in nodes
            and graph.nodes[graph.parents[node]].label == "name"
        ]
        own = (
            dict(zip(strings, range(start, end), strict=True))
            if len(strings) == end - start
            else {}
        )
        for node in nodes:
            yield from (
                (token, node) for token in ([own[node]] if node in own else range(start, end))
            )


def read_header(value: str, graph: Amr) -> Iterator[Link]:
    """Read the value of `::alignments`. Links to roles and to bare mentions name no node."""
    nodes = {address: node for node, address in enumerate(graph.isi_addresses)}
    for item in value.split():
        match = _ITEM.fullmatch(item)
        if not match:
            raise GraphError(f"the alignment {item[:40]!r} is not token-address; realign")
        parent, _, position = match[2].rpartition(".")
        if match[2] in nodes:
            if not match[3]:
                yield int(match[1]), nodes[match[2]]
        elif (
            parent not in nodes
            or len(position) > 6
            or int(position) > len(graph.children[nodes[parent]])
        ):
            raise GraphError(f"the graph has no node at {match[2][:40]}; realign")


def read_markers(text: str, graph: Amr) -> Iterator[Link]:
    """Read the markers on a written graph's nodes."""
    for symbol, node in symbols(text, graph):
        if node is not None and (marker := MARKER.search(symbol[0])):
            yield from ((int(token), node) for token in re.findall("[0-9]{1,6}", marker[0]))


def spans_of(links: Iterable[Link], graph: Amr) -> Iterator[AlignedSpan]:
    """Group many-to-many links into spans. Of a node's scattered tokens, the first run counts."""
    runs: dict[int, tuple[int, int]] = {}
    for token, node in sorted(set(links)):
        start, end = runs.get(node, (token, token))
        runs[node] = start, end + (token == end)
    groups: list[tuple[int, int, list[int]]] = []
    for (start, end), node in sorted((run, node) for node, run in runs.items()):
        if groups and start < groups[-1][1]:
            first, last, nodes = groups.pop()
            groups.append((first, max(last, end), [*nodes, node]))
        else:
            groups.append((start, end, [node]))
    for start, end, nodes in groups:
        own: list[int] = []
        rest = sorted(nodes)
        while rest:
            part = sorted(extract(graph.nodes, graph.edges, rest)[1])
            rest = [node for node in rest if node not in part]
            if {graph.nodes[node] for node in part} <= {graph.nodes[node] for node in own}:
                yield AlignedSpan(start, end, tuple(part), duplicate=True)
            else:
                own += part
        yield AlignedSpan(start, end, tuple(sorted(own)))
