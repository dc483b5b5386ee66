"""Formats that list nodes and edges: Graphviz's DOT, and networkx."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import networkx

    from nerpp.result import Result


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
