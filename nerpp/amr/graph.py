"""An AMR graph as it is written: nodes in order, their branches and their addresses."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from nerpp.amr.roles import invert, is_inverse
from nerpp.errors import GraphError

if TYPE_CHECKING:
    import penman

MARKER = re.compile(r"~(?:[a-z]\.?)?[0-9]+(?:,[0-9]+)*$")
_SIGNS = ("-", "+")  # always constants, though JAMR also writes `(- / -)`
_INDENT = " " * 6


class Node(NamedTuple):
    """A concept, or a constant such as `-`, `5` or `"Rover"` (strings keep their quotes)."""

    label: str
    constant: bool = False


class Edge(NamedTuple):
    """A relation between two node indices, in its plain direction: never `:ARG0-of`, `:domain`."""

    source: int
    role: str
    target: int


class Branch(NamedTuple):
    """A role as written under `parent`. `defines` is false for a bare mention of a variable."""

    parent: int
    role: str
    child: int
    defines: bool = True


@dataclass(frozen=True)
class Amr:
    """A rooted, connected graph. Nodes and branches are in written order, so node 0 is the top.

    >>> graph = Amr.parse("(b / boy :ARG0-of (s / sing-01 :polarity -))")
    >>> graph.edges
    (Edge(source=1, role=':ARG0', target=0), Edge(source=1, role=':polarity', target=2))
    >>> graph.jamr_addresses, graph.isi_addresses
    (('0', '0.0', '0.0.0'), ('1', '1.1', '1.1.1'))
    """

    nodes: tuple[Node, ...]
    variables: tuple[str, ...]  # empty for a constant
    branches: tuple[Branch, ...]

    @classmethod
    def parse(cls, text: str) -> Amr:
        """Read one graph in PENMAN notation."""
        import penman

        try:
            return cls.from_tree(penman.parse(text))
        except penman.DecodeError as error:
            raise GraphError(f"the graph is not PENMAN: {error.message}") from None

    @classmethod
    def from_tree(cls, tree: penman.Tree) -> Amr:
        """Take over a penman tree, without its `~e.N` markers."""
        nodes: list[Node] = []
        variables: list[str] = []
        mentions: list[tuple[int, str, int | str]] = []
        defined = _defined_variables(tree)

        def visit(variable: str, branches: list[tuple[str, Any]]) -> None:
            here = len(nodes)
            if not branches or branches[0][0] != "/" or branches[0][1] is None:
                raise GraphError(f"the variable {variable} has no concept")
            nodes.append(Node(MARKER.sub("", branches[0][1])))
            variables.append(variable)
            for marked_role, target in branches[1:]:
                role = MARKER.sub("", marked_role)
                if target is None:
                    raise GraphError(f"the role {role} of {variable} has no value")
                if isinstance(target, tuple):
                    mentions.append((here, role, len(nodes)))
                    visit(*target)
                elif (atom := MARKER.sub("", target)) in defined and atom not in _SIGNS:
                    mentions.append((here, role, atom))
                else:
                    mentions.append((here, role, len(nodes)))
                    nodes.append(Node(atom, constant=True))
                    variables.append("")

        visit(*tree.node)
        index = {variable: i for i, variable in enumerate(variables)}
        branches = tuple(
            Branch(parent, role, index[child], defines=False)
            if isinstance(child, str)
            else Branch(parent, role, child)
            for parent, role, child in mentions
        )
        return cls(tuple(nodes), tuple(variables), branches)

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """Every relation once, with inverse roles flipped."""
        return tuple(dict.fromkeys(edge_of(self, branch) for branch in self.branches))

    @cached_property
    def parents(self) -> tuple[int, ...]:
        """The node under which each node is written; -1 for the top."""
        return (-1, *(branch.parent for branch in self.branches if branch.defines))

    @cached_property
    def children(self) -> tuple[tuple[Branch, ...], ...]:
        """The branches written under each node."""
        children: list[list[Branch]] = [[] for _ in self.nodes]
        for branch in self.branches:
            children[branch.parent].append(branch)
        return tuple(map(tuple, children))

    @cached_property
    def wiki_nodes(self) -> frozenset[int]:
        """The values of `:wiki`, which are never aligned or predicted."""
        return frozenset(
            child
            for _, role, child, _ in self.branches
            if role == ":wiki" and self.nodes[child].constant
        )

    @cached_property
    def jamr_addresses(self) -> tuple[str, ...]:
        """Each node's path as JAMR counts: from 0, skipping bare mentions."""
        return self._addresses(first=0, count_mentions=False)

    @cached_property
    def isi_addresses(self) -> tuple[str, ...]:
        """Each node's path as ISI and LEAMR count: from 1, bare mentions included."""
        return self._addresses(first=1, count_mentions=True)

    def _addresses(self, first: int, count_mentions: bool) -> tuple[str, ...]:
        addresses = [str(first)] * len(self.nodes)
        for parent, branches in enumerate(self.children):
            counted = (branch for branch in branches if count_mentions or branch.defines)
            for position, branch in enumerate(counted, first):
                if branch.defines:
                    addresses[branch.child] = f"{addresses[parent]}.{position}"
        return tuple(addresses)

    def write(self, markers: Mapping[int, str] | None = None, *, one_line: bool = False) -> str:
        """Give PENMAN notation. `markers` holds text such as `~e.3` to put after a node's label."""
        marked = markers or {}
        parts = [f"({self.variables[0]} / {self.nodes[0].label}{marked.get(0, '')}"]
        open_nodes = [0]
        for parent, role, child, defines in self.branches:
            while open_nodes[-1] != parent:
                open_nodes.pop()
                parts.append(")")
            label, constant = self.nodes[child]
            inline = one_line or (constant and parts[-1][-1] != ")")
            parts.append(" " if inline else "\n" + _INDENT * len(open_nodes))
            if not defines:
                parts.append(f"{role} {self.variables[child]}")
            elif constant:
                parts.append(f"{role} {label}{marked.get(child, '')}")
            else:
                parts.append(f"{role} ({self.variables[child]} / {label}{marked.get(child, '')}")
                open_nodes.append(child)
        return "".join(parts) + ")" * len(open_nodes)

    def to_penman(self) -> penman.Graph:
        """Give the same graph as penman's own type, read with its AMR model."""
        import penman
        from penman.models.amr import model

        return penman.decode(self.write(one_line=True), model=model)

    def __str__(self) -> str:
        return self.write()


def edge_of(graph: Amr, branch: Branch) -> Edge:
    """Give the edge that a branch writes, in its plain direction."""
    parent, role, child, _ = branch
    if is_inverse(role) and not graph.nodes[child].constant:
        return Edge(child, invert(role), parent)
    return Edge(parent, role, child)


def _defined_variables(tree: penman.Tree) -> set[str]:
    if tree.node[0] is None:
        raise GraphError("the graph is empty")
    defined: set[str] = set()
    for variable, _ in tree.nodes():
        if variable in defined:
            raise GraphError(f"the variable {variable} is defined twice; rename one of the two")
        defined.add(variable)
    return defined


NEGATION = Node("-", constant=True)
NAME = Node("name")
EMPTY = Amr((Node("amr-empty"),), ("a",), ())
