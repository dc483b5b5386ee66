"""Formats that list nodes and edges: MRP, Graphviz's DOT, and networkx."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from nerpp.amr.roles import invert, is_inverse
from nerpp.amr.symbols import unquote
from nerpp.formats.jsonl import json_line

if TYPE_CHECKING:
    import networkx

    from nerpp.result import Result

# mtool skips a line without a time. A fixed one keeps the output the same from day to day.
_MRP_HEADER = {"flavor": 2, "framework": "amr", "version": 1.1, "time": "1970-01-01"}


def _origins(result: Result) -> dict[int, dict[str, Any]]:
    """Say for each aligned node where it came from."""
    offsets = result.tokens.offsets
    return {
        node: {
            "tokens": (span.start, span.end),
            "characters": (offsets[span.start][0], offsets[span.end - 1][1]),
            "action": fragment.action.value,
            "probability": fragment.probability,
            "implicit": node in result.alignment.implicit,
        }
        for fragment, span in zip(result.fragments, result.alignment.spans, strict=True)
        for node in span.nodes
    }


def write_mrp(result: Result) -> str:
    """Write one line of MRP. Constants are properties, and aligned nodes have anchors."""
    graph, origins = result.amr, _origins(result)
    concepts = [node for node in range(len(graph.nodes)) if not graph.nodes[node].constant]
    ids = {node: i for i, node in enumerate(concepts)}
    nodes, edges = [], []
    for node in concepts:
        entry: dict[str, Any] = {"id": ids[node], "label": graph.nodes[node].label}
        for _, role, child, _ in graph.children[node]:
            if child in ids:
                edges.append(
                    {"source": ids[node], "target": ids[child], "label": role[1:]} | _normal(role)
                )
            elif role != ":wiki":
                entry.setdefault("properties", []).append(role[1:])
                entry.setdefault("values", []).append(unquote(graph.nodes[child].label))
        if node in origins:
            entry["anchors"] = [dict(zip(("from", "to"), origins[node]["characters"], strict=True))]
        nodes.append(entry)
    body = {"input": result.text, "tops": [0], "nodes": nodes, "edges": edges}
    return json_line({"id": result.id or "1"} | _MRP_HEADER | body)


def _normal(role: str) -> dict[str, str]:
    if role == ":consist-of":
        return {"normal": "consist"}
    reverses = role == ":mod" or (is_inverse(role) and role != ":domain" and role[:6] != ":prep-")
    return {"normal": invert(role)[1:]} if reverses else {}


def write_dot(result: Result) -> str:
    """Write one `digraph`, with each node's words as its tooltip."""
    origins = _origins(result)
    lines = [f"digraph {_dot_string(result.id)} {{", f"  label={_dot_string(result.text)};"]
    for i, (label, constant) in enumerate(result.amr.nodes):
        words = result.text[slice(*origins[i]["characters"])] if i in origins else ""
        shape = "plaintext" if constant else "box"
        lines.append(
            f"  n{i} [label={_dot_string(label)}, shape={shape}, tooltip={_dot_string(words)}];"
        )
    for parent, role, child, defines in result.amr.branches:
        style = "" if defines else ", style=dashed"
        lines.append(f"  n{parent} -> n{child} [label={_dot_string(role)}{style}];")
    return "\n".join(lines) + "\n}\n"


def _dot_string(text: str) -> str:
    """Graphviz reads backslash escapes and HTML entities even in a plain string."""
    visible = "".join(character if character.isprintable() else " " for character in text)
    return '"' + visible.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'


def to_networkx(result: Result) -> networkx.MultiDiGraph:
    """Give the graph with inverse roles flipped; each edge has a `role`."""
    import networkx

    graph, origins = networkx.MultiDiGraph(top=0, text=result.text), _origins(result)
    for i, (label, constant) in enumerate(result.amr.nodes):
        variable = result.amr.variables[i] or None
        graph.add_node(i, label=label, constant=constant, variable=variable, **origins.get(i, {}))
    graph.add_edges_from(
        (source, target, {"role": role}) for source, role, target in result.amr.edges
    )
    return graph
