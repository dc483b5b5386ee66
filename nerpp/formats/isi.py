"""ISI's alignments: `token-address` links in a header, and `~e.N` markers inside the graph."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from nerpp.amr.alignment import AlignedEdges
from nerpp.amr.graph import Amr
from nerpp.errors import GraphError
from nerpp.formats.banks import alignment_header, block, comment, wordless_lines
from nerpp.formats.markers import Part, Place
from nerpp.formats.spans import first_runs, node_tokens

if TYPE_CHECKING:
    from nerpp.result import Result

Link = tuple[int, Place]  # a token, and what it is linked to

_ITEM = re.compile(r"([0-9]{1,6})-(1(?:\.[0-9]+)*)(\.r)?")
_MENTIONING = ("coref", "repetition")


def write(result: Result) -> str:
    """Write one block, with both the header and the markers, for nodes, roles and mentions."""
    tokens = _node_places(result) | _edge_places(result)
    addresses = _addresses(result.amr)
    links = sorted((token, addresses[place]) for place in tokens for token in tokens[place])
    items = " ".join(f"{token}-{address}" for token, address in links)
    lines = [*alignment_header(result), comment("alignments", items)]
    return block(result, lines + wordless_lines(result, result.amr.isi_addresses), _marks(tokens))


def node_markers(result: Result) -> dict[Place, str]:
    """Give each aligned node's marker."""
    return _marks(_node_places(result))


def _marks(tokens: dict[Place, range]) -> dict[Place, str]:
    return {place: "~e." + ",".join(map(str, tokens[place])) for place in tokens}


def _node_places(result: Result) -> dict[Place, range]:
    own = node_tokens(result.amr, result.alignment)
    return {(Part.NODE, node): tokens for node, tokens in own.items()}


def _edge_places(result: Result) -> dict[Place, range]:
    """A role gets its relation's words. A bare variable gets the words that mention it there."""
    graph, layers = result.amr, result.layers
    own = node_tokens(graph, result.alignment)
    places: dict[Place, range] = {
        (Part.MENTION, i): own[child]
        for i, (_, _, child, defines) in enumerate(graph.branches)
        if not defines and child in own
    }
    for start, end, branches, kind in layers.reentrancies:
        for branch in branches:
            if kind in _MENTIONING and not graph.branches[branch].defines:
                places[Part.MENTION, branch] = range(start, end)
    for start, end, branches, _ in layers.relations:
        places |= {(Part.ROLE, branch): range(start, end) for branch in branches}
    return places


def _addresses(graph: Amr) -> dict[Place, str]:
    addresses: dict[Place, str] = {(Part.NODE, i): a for i, a in enumerate(graph.isi_addresses)}
    written = [0] * len(graph.nodes)
    for i, (parent, _, _, defines) in enumerate(graph.branches):
        written[parent] += 1
        address = f"{graph.isi_addresses[parent]}.{written[parent]}"
        addresses[Part.ROLE, i] = address + ".r"
        if not defines:
            addresses[Part.MENTION, i] = address
    return addresses


def read_header(value: str, graph: Amr) -> Iterator[Link]:
    """Read the value of `::alignments`."""
    places = {address: place for place, address in _addresses(graph).items()}
    for item in value.split():
        if not _ITEM.fullmatch(item):
            raise GraphError(f"the alignment {item[:40]!r} is not token-address; realign")
        token, _, address = item.partition("-")
        if address in places:
            yield int(token), places[address]
        elif address != "1.r":  # the top has no role, but some aligners link to it
            raise GraphError(f"the graph has no node at {address[:40]}; realign")


def relations_of(links: Iterable[Link]) -> tuple[AlignedEdges, ...]:
    """Group the links to roles by their words."""
    runs = first_runs((token, branch) for token, (part, branch) in links if part is Part.ROLE)
    grouped = defaultdict(list)
    for branch, run in sorted(runs.items()):
        grouped[run].append(branch)
    return tuple(AlignedEdges(*run, tuple(grouped[run])) for run in sorted(grouped))
