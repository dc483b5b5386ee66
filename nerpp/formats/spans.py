"""Between NER++'s spans and the formats that give each node its own tokens."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from nerpp.amr.alignment import AlignedSpan, Alignment
from nerpp.amr.fragment import extract
from nerpp.amr.graph import Amr


def node_tokens(graph: Amr, alignment: Alignment) -> dict[int, range]:
    """Give each node its whole span, but the strings of a name a word each where that fits."""
    tokens: dict[int, range] = {}
    for start, end, nodes, _ in alignment.spans:
        tokens |= dict.fromkeys(nodes, range(start, end))
        strings = [
            node
            for node in sorted(nodes)
            if graph.nodes[node].constant
            and graph.parents[node] in nodes
            and graph.nodes[graph.parents[node]].label == "name"
        ]
        if len(strings) == end - start:
            tokens |= {node: range(i, i + 1) for i, node in enumerate(strings, start)}
    return tokens


def first_runs(links: Iterable[tuple[int, int]]) -> dict[int, tuple[int, int]]:
    """From links of a token to an index, give each index its first run of adjacent tokens."""
    runs: dict[int, tuple[int, int]] = {}
    for token, index in sorted(set(links)):
        start, end = runs.get(index, (token, token))
        runs[index] = start, end + (token == end)
    return runs


def spans_of(runs: dict[int, tuple[int, int]], graph: Amr) -> Iterator[AlignedSpan]:
    """Join the nodes whose tokens overlap."""
    groups: list[tuple[int, int, list[int]]] = []
    for (start, end), node in sorted((run, node) for node, run in runs.items()):
        if groups and start < groups[-1][1]:
            first, last, nodes = groups.pop()
            groups.append((first, max(last, end), [*nodes, node]))
        else:
            groups.append((start, end, [node]))
    for start, end, nodes in groups:
        parts, rest = [], sorted(nodes)
        while rest:
            parts.append(extract(graph.nodes, graph.edges, rest)[1])
            rest = [node for node in rest if node not in parts[-1]]
        yield from shared_span(start, end, sorted(parts, key=len, reverse=True), graph)


def shared_span(
    start: int, end: int, parts: Iterable[Sequence[int]], graph: Amr
) -> Iterator[AlignedSpan]:
    """Make one span of the pieces on the same words. A piece that repeats others is a duplicate."""
    own: list[int] = []
    for part in parts:
        if {graph.nodes[node] for node in part} <= {graph.nodes[node] for node in own}:
            yield AlignedSpan(start, end, tuple(sorted(part)), duplicate=True)
        else:
            own += part
    yield AlignedSpan(start, end, tuple(sorted(own)))
