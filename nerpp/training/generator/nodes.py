"""Graphs under construction: nodes that are linked in any order, and laid out at the end."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Link(NamedTuple):
    """A relation in its plain direction. A string is a constant."""

    source: Node
    role: str
    target: Node | str


class Node:
    """A concept. A node that points at a node of a graph is part of that graph.

    >>> cat = Node("cat")
    >>> _ = Node("purr-01", ARG0=cat)
    >>> written(Node("sleep-01", ARG0=cat, polarity="-"))
    '(s / sleep-01 :ARG0 (c / cat :ARG0-of (p / purr-01)) :polarity -)'
    """

    def __init__(self, concept: str, **roles: Node | str) -> None:
        self.concept = concept
        self.outgoing: list[Link] = []
        self.incoming: list[Link] = []
        for role, target in roles.items():
            self.add(role, target)

    def add(self, role: str, target: Node | str) -> Node:
        """Link this node to a target, and give this node back."""
        link = Link(self, role, target)
        self.outgoing.append(link)
        if isinstance(target, Node):
            target.incoming.append(link)
        return self

    def negate(self) -> Node:
        """Add `:polarity -`."""
        return self.add("polarity", "-")


def joined(concept: str, parts: Iterable[Node | str]) -> Node:
    """Make a node with the parts as `:op1`, `:op2` and so on."""
    return Node(concept, **{f"op{i}": part for i, part in enumerate(parts, 1)})


def named(node: Node, name: str) -> Node:
    """Give a node a name."""
    return node.add("name", joined("name", (f'"{word}"' for word in name.split())))


def _inverted_links(top: Node) -> list[Link]:
    """Choose the links to write backwards, so that every node is reached from the top."""
    reached: dict[Node, None] = {}

    def reach(node: Node | str) -> None:
        if isinstance(node, Node) and node not in reached:
            reached[node] = None
            for link in node.outgoing:
                reach(link.target)

    reach(top)
    inverted = []
    while entries := [e for node in reached for e in node.incoming if e.source not in reached]:
        # The head of a relative clause comes before the verbs that it governs.
        inverted.append(min(entries, key=lambda link: len(link.source.incoming)))
        reach(inverted[-1].source)
    return inverted


def written(top: Node) -> str:
    """Write the graph of `top` in PENMAN notation, on one line."""
    inverted = _inverted_links(top)
    variables: dict[Node, str] = {}

    def write(node: Node | str) -> str:
        if isinstance(node, str):
            return node
        if node in variables:
            return variables[node]
        letter = node.concept[0]
        earlier = sum(variable[0] == letter for variable in variables.values())
        variables[node] = f"{letter}{earlier + 1}" if earlier else letter
        parts = [variables[node], "/", node.concept]
        parts += [f":{e.role} {write(e.target)}" for e in node.outgoing if e not in inverted]
        parts += [f":{e.role}-of {write(e.source)}" for e in node.incoming if e in inverted]
        return f"({' '.join(parts)})"

    return write(top)
