"""Bring graphs from older conventions, and from other parsers, to AMR 3.0."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from nerpp.amr.assembly import assemble
from nerpp.amr.example import Example
from nerpp.amr.fragment import Fragment, Links, Subgraph
from nerpp.amr.graph import Edge, Node
from nerpp.amr.record import Record
from nerpp.amr.symbols import is_frame, strip_sense
from nerpp.lexicon.tables import lexicon
from nerpp.training.corpora.roles import standardise_roles

_COMPARING = frozenset({"more", "most", "less", "least", "too"})
_CONTENT_WORDS = frozenset({"NOUN", "PROPN", "VERB", "ADJ", "NUM"})
_SLACK = 0.15  # the share of words or nodes that may go unaligned, beyond one of each
_NOT_SENTENCES = frozenset({"emptyline", "1string", "2string"})


def distinct(records: Iterable[Record], excluded: Iterable[Record] = ()) -> Iterator[Record]:
    """Keep the first record of each sentence, unless it is also among the `excluded`."""
    seen = {"", *(fingerprint(record.sentence) for record in excluded)}
    for record in records:
        if (key := fingerprint(record.sentence)) not in seen:
            seen.add(key)
            yield record


def fingerprint(sentence: str) -> str:
    """Reduce a sentence to its letters and digits; to nothing, if it is a file's heading."""
    key = "".join(filter(str.isalnum, sentence.lower()))
    return "" if key in _NOT_SENTENCES else key


def is_faithful(example: Example) -> bool:
    """Spot the silver graph that leaves out much of its sentence, or adds much to it."""
    sentence, graph = example.sentence, example.graph
    covered = {token for span in example.alignment.spans for token in range(span.start, span.end)}
    content = [token for token, pos in enumerate(sentence.pos) if pos in _CONTENT_WORDS]
    left_out = sum(token not in covered for token in content)
    added = sum(not graph.nodes[node].constant for node in example.alignment.unaligned(graph))
    return left_out <= 1 + _SLACK * len(content) and added <= 1 + _SLACK * len(graph.nodes)


def modernised(record: Record) -> Record:
    """Rewrite questions and comparisons as AMR 3.0 has them, and replace invented frames."""
    graph = record.graph
    if graph is None:
        return record
    nodes, edges = list(graph.nodes), list(graph.edges)
    for i, (source, role, target) in enumerate(graph.edges):
        label = nodes[target].label
        if role == ":mode" and label == "interrogative":
            nodes[target], edges[i] = Node("amr-unknown"), Edge(source, ":polarity", target)
        elif role == ":mod" and label == "possible":  # `:domain` in its plain direction
            nodes[target], edges[i] = Node("possible-01"), Edge(target, ":ARG1", source)
        elif role == ":degree" and label in _COMPARING:
            nodes.append(Node("have-degree-91"))
            edges[i] = Edge(len(nodes) - 1, ":ARG3", target)
            _compare(edges, len(nodes) - 1, source, superlative=label in ("most", "least"))
    for node, (label, constant) in enumerate(nodes):
        if not constant and is_frame(label) and label not in lexicon().roles:
            _replace_frame(nodes, edges, node)
    degree_frames = range(len(graph.nodes), len(nodes))
    standardise_roles(nodes, edges)
    if tuple(nodes) == graph.nodes and tuple(edges) == graph.edges:
        return record
    pieces = [Fragment(0, 0, Subgraph((node,))) for node in nodes]
    compared = (s for s, role, t in edges if t == 0 and role == ":ARG2" and s in degree_frames)
    return replace(record, graph=assemble(pieces, Links(tuple(edges), next(compared, 0)))[0])


def with_plain_negations(record: Record) -> Record:
    """Write the outer negation of "not unfair" as a second `:polarity`, which its word can give.

    That is how the stages find it; the parser then puts it back into a `have-polarity-91`.
    """
    graph = record.graph
    if graph is None or Node("have-polarity-91") not in graph.nodes:
        return record
    frame = graph.nodes.index(Node("have-polarity-91"))
    roles = {role: target for source, role, target in graph.edges if source == frame}
    if set(roles) != {":ARG1", ":ARG2"} or graph.nodes[roles[":ARG2"]].label != "-":
        return record

    def moved(node: int) -> int:
        kept = roles[":ARG1"] if node == frame else node
        return kept - (kept > frame)

    edges = [Edge(moved(s), role, moved(t)) for s, role, t in graph.edges if s != frame]
    edges.append(Edge(moved(frame), ":polarity", moved(roles[":ARG2"])))
    pieces = [Fragment(0, 0, Subgraph((node,))) for i, node in enumerate(graph.nodes) if i != frame]
    return replace(record, graph=assemble(pieces, Links(tuple(edges), moved(0)))[0])


def _compare(edges: list[Edge], frame: int, quality: int, superlative: bool) -> None:
    """Hang a quality, what has it and what it is compared to from a `have-degree-91`."""
    bearer = None
    for i, (source, role, target) in enumerate(edges):
        if source == quality and role == ":compared-to":
            edges[i] = Edge(frame, ":ARG5" if superlative else ":ARG4", target)
        elif bearer is None and target == quality and role in (":mod", ":manner"):
            edges[i] = Edge(frame, ":ARG1", bearer := source)
    if bearer is None:
        own = [t for s, role, t in edges if s == quality and role == ":ARG1"]
        edges += [Edge(frame, ":ARG1", target) for target in own[:1]]
    edges.append(Edge(frame, ":ARG2", quality))


def _replace_frame(nodes: list[Node], edges: list[Edge], node: int) -> None:
    """Use the stem's commonest sense. A quality with no frame becomes a plain modifier."""
    stem = strip_sense(nodes[node].label).lower()
    roles = [
        (i, edge) for i, edge in enumerate(edges) if edge.source == node and "ARG" in edge.role
    ]
    if [edge.role for _, edge in roles] == [":ARG1"] and nodes[node].label.endswith("-02"):
        nodes[node] = Node(stem)
        edges[roles[0][0]] = Edge(roles[0][1].target, ":mod", node)
    else:
        nodes[node] = Node(lexicon().senses.get(stem, [stem])[0])
