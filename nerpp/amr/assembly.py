"""Join fragments and links into one well-formed graph, whatever a relation stage returned."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from itertools import pairwise

from nerpp.amr.fragment import Fragment, Links, flatten
from nerpp.amr.graph import EMPTY, Amr, Branch, Edge, Node
from nerpp.amr.roles import invert, writing_order
from nerpp.amr.symbols import quote

_Child = tuple[str, int, bool]  # role as written, node, whether it is defined here


def assemble(fragments: Sequence[Fragment], links: Links) -> tuple[Amr, list[tuple[int, ...]]]:
    """Give the graph, and for each fragment the indices that its nodes have in it.

    Every node of every fragment is kept. Edges that no graph can hold (loops, edges out of a
    constant, a second edge into one) are dropped, and what is left unconnected hangs from the top.
    """
    flat = flatten(fragments)
    nodes = flat.nodes
    if not nodes:
        return EMPTY, []
    top = links.top
    if not 0 <= top < len(nodes) or nodes[top].constant:
        top = next((i for i, node in enumerate(nodes) if not node.constant), len(nodes))
    if top == len(nodes):  # only constants, as in the sentence "42"
        nodes.append(Node("thing"))
    children = _lay_out(nodes, _legal(nodes, (*flat.edges, *links.edges)), set(flat.edges), top)
    inside = {pair for s, _, t in flat.edges for pair in ((s, t), (t, s))}
    graph, position = _write_down(nodes, list(_in_written_order(children, inside, top)))
    places = tuple([position[node] for node in range(len(nodes))])
    return graph, [places[a:b] for a, b in pairwise([*flat.roots, len(flat.owners)])]


def _legal(nodes: Sequence[Node], edges: Sequence[Edge]) -> list[Edge]:
    legal = []
    attached = set()
    for edge in dict.fromkeys(edges):
        source, _, target = edge
        if source == target or nodes[source].constant or target in attached:
            continue
        if nodes[target].constant:
            attached.add(target)
        legal.append(edge)
    return legal


def _lay_out(
    nodes: Sequence[Node], edges: Sequence[Edge], inner: Set[Edge], top: int
) -> list[list[_Child]]:
    """Choose the end from which each edge is written, with few inverse roles.

    A fragment is written in one piece, which JAMR's alignment format requires.
    """
    outgoing: list[list[Edge]] = [[] for _ in nodes]
    within: list[list[Edge]] = [[] for _ in nodes]
    for edge in edges:
        outgoing[edge.source].append(edge)
        if edge in inner:
            within[edge.source].append(edge)
            within[edge.target].append(edge)
    governed = {edge.target for edge in edges}
    children: list[list[_Child]] = [[] for _ in nodes]
    placed: set[int] = set()
    written: set[Edge] = set()

    def define(node: int, queue: list[int]) -> None:
        placed.add(node)
        queue.append(node)
        for edge in within[node]:
            if edge.source not in placed or edge.target not in placed:
                write(edge, node, queue)

    def write(edge: Edge, parent: int, queue: list[int]) -> None:
        written.add(edge)
        forward = edge.source == parent
        role, child = (edge.role, edge.target) if forward else (invert(edge.role), edge.source)
        children[parent].append((role, child, child not in placed))
        if child not in placed:
            define(child, queue)

    queue: list[int] = []
    define(top, queue)
    while True:
        for node in queue:
            for edge in outgoing[node]:
                if edge not in written:
                    write(edge, node, queue)
        if len(placed) == len(nodes):
            return children
        queue = []
        entering = [e for e in edges if e.target in placed and e.source not in placed]
        if entering:
            edge = min(entering, key=lambda e: (e.role.endswith("-of"), e.source in governed))
            write(edge, edge.target, queue)
        else:
            loose = (node for node in range(len(nodes)) if node not in placed)
            node = min(loose, key=lambda node: (nodes[node].constant, node in governed))
            children[top].append((_default_role(nodes[node]), node, True))
            define(node, queue)


def _default_role(node: Node) -> str:
    if not node.constant:
        return ":mod"
    if node.label == "-":
        return ":polarity"
    return ":quant" if node.label[-1].isdigit() else ":value"


def _in_written_order(
    children: Sequence[list[_Child]], inside: Set[tuple[int, int]], top: int
) -> Iterator[tuple[int, _Child]]:
    """Walk the layout so that each node is defined where it is first met.

    A node within a fragment must stay there. An edge that meets it earlier is written from its
    other end, later.
    """
    bound = {
        child
        for parent, below in enumerate(children)
        for _, child, defines in below
        if defines and (parent, child) in inside
    }
    defined: set[int] = set()
    pending: list[tuple[int, _Child]] = [(-1, ("", top, True))]
    while pending:
        parent, (role, node, is_home) = pending.pop()
        if node in defined:
            yield parent, (role, node, False)
        elif node in bound and not is_home:
            children[node].append((invert(role), parent, False))
        else:
            defined.add(node)
            yield parent, (role, node, True)
            below = children[node]
            if len(below) > 1:
                below = sorted(below, key=lambda child: (writing_order(child[0]), child[1]))
            for child in reversed(below):
                pending.append((node, child))


def _write_down(
    nodes: Sequence[Node], written: Sequence[tuple[int, _Child]]
) -> tuple[Amr, dict[int, int]]:
    definitions = (node for _, (_, node, defines) in written if defines)
    position = {node: i for i, node in enumerate(definitions)}
    ordered = [nodes[node] for node in position]
    variables = _name_variables(ordered)
    for i, (label, constant) in enumerate(ordered):
        if constant and label in variables:  # it would be read back as a mention
            ordered[i] = Node(quote(label), constant=True)
    branches = tuple(
        Branch(position[parent], role, position[child], defines)
        for parent, (role, child, defines) in written[1:]
    )
    return Amr(tuple(ordered), variables, branches), position


def _name_variables(nodes: Sequence[Node]) -> tuple[str, ...]:
    used: dict[str, int] = {}
    variables = []
    for label, constant in nodes:
        if constant:
            variables.append("")
            continue
        letter = label[0] if "a" <= label[0] <= "z" else "x"
        count = used[letter] = used.get(letter, 0) + 1
        variables.append(letter if count == 1 else f"{letter}{count}")
    return tuple(variables)
