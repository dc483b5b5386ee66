"""Replace the roles that AMR 3.0 lacks, so that a model never learns to write them."""

from __future__ import annotations

from nerpp.amr.graph import Edge, Node
from nerpp.amr.roles import is_standard

# The frame that stands for a role, with its arguments for the role's source and its target.
_REIFICATIONS = {
    ":cause": ("cause-01", ":ARG1", ":ARG0"),
    ":compared-to": ("compare-01", ":ARG1", ":ARG2"),
    ":subset": ("include-91", ":ARG2", ":ARG1"),
    ":superset": ("include-91", ":ARG1", ":ARG2"),
}


def standardise_roles(nodes: list[Node], edges: list[Edge]) -> None:
    """Reify older roles and the editor's shortcuts, in place. A slip becomes `:mod`."""
    for i, (source, role, target) in enumerate(list(edges)):
        if role in _REIFICATIONS:
            frame, of_source, of_target = _REIFICATIONS[role]
            nodes.append(Node(frame))
            edges[i] = Edge(len(nodes) - 1, of_source, source)
            edges.append(Edge(len(nodes) - 1, of_target, target))
        elif not is_standard(role):
            respelled = (r for r in (role.upper(), role.lower(), role + "1") if is_standard(r))
            edges[i] = Edge(source, next(respelled, ":mod"), target)
