"""The alignments of IBM's transition parser: markers for training it, and its `::node` lines."""

from __future__ import annotations

import re
from collections import defaultdict
from typing import TYPE_CHECKING

from nerpp.amr.graph import Amr
from nerpp.amr.record import Record, fields_of
from nerpp.amr.roles import invert
from nerpp.amr.symbols import unquote
from nerpp.formats.banks import alignment_header, block, wordless_lines
from nerpp.formats.markers import Part, Place
from nerpp.formats.spans import node_tokens

if TYPE_CHECKING:
    from nerpp.result import Result

_SPAN = re.compile(r"([0-9]{1,6})-([0-9]{1,6})")
_SHORT_NAME = re.compile(r"""['"]?([^\s'":{,]+)['"]?\s*:\s*['"]([^'"]+)['"]""")


def write(result: Result) -> str:
    """Write one block with markers on nodes alone: `~3` for a token, `~3,5` for a range."""
    marks: dict[Place, str] = {
        (Part.NODE, node): f"~{tokens.start}" + (f",{tokens.stop}" if len(tokens) > 1 else "")
        for node, tokens in node_tokens(result.amr, result.alignment).items()
    }
    lines = alignment_header(result) + wordless_lines(result, result.amr.isi_addresses)
    return block(result, lines, marks)


def read_node_lines(record: Record, graph: Amr) -> dict[int, tuple[int, int]]:
    """Give each node the span that ends its `::node` line."""
    lines = defaultdict(list)
    for comment in record.comments:
        for key, value in fields_of(comment):
            lines[key].append([field.strip() for field in value.split("\t")])
    labels = {line[0]: line[1] for line in lines["node"] if len(line) > 1}
    nodes = _named_nodes(labels, record.metadata.get("short", ""), graph)
    for root in lines["root"][:1]:
        nodes.setdefault(root[0], 0)
    _follow_edges([line for line in lines["edge"] if len(line) > 4], labels, nodes, graph)
    return {
        nodes[line[0]]: (int(span[1]), int(span[2]))
        for line in lines["node"]
        if len(line) > 2 and line[0] in nodes and (span := _SPAN.fullmatch(line[-1]))
    }


def _named_nodes(labels: dict[str, str], short: str, graph: Amr) -> dict[str, int]:
    """Find the nodes whose key is a variable, a number that `::short` explains, or an address."""
    variables = dict(_SHORT_NAME.findall(short))
    known = {address: node for node, address in enumerate(graph.jamr_addresses) if "." in address}
    known |= {variable: node for node, variable in enumerate(graph.variables) if variable}
    found = {key: known.get(variables.get(key, key)) for key in labels}
    return {
        key: node
        for key, node in found.items()
        if node is not None and unquote(graph.nodes[node].label) == unquote(labels[key])
    }


def _follow_edges(
    edges: list[list[str]], labels: dict[str, str], nodes: dict[str, int], graph: Amr
) -> None:
    """Find the others, such as constants, by the edge that leads to them from a known node."""
    leaving = defaultdict(list)
    for _, role, _, source, target, *_ in edges:
        leaving[source].append((":" + role.lstrip(":"), target))
        leaving[target].append((invert(":" + role.lstrip(":")), source))
    queue, taken = list(nodes), set(nodes.values())
    for key in queue:
        for role, other in leaving[key]:
            for _, written, child, _ in graph.children[nodes[key]]:
                same = unquote(graph.nodes[child].label) == unquote(labels.get(other, ""))
                if same and written == role and other not in nodes and child not in taken:
                    nodes[other] = child
                    taken.add(child)
                    queue.append(other)
