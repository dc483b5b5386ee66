"""Training examples: a sentence, its graph, and the graph cut into fragments along an alignment."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from nerpp.amr.alignment import Alignment
from nerpp.amr.fragment import Action, Fragment, Links, extract, flatten, natural_root
from nerpp.amr.graph import Amr, Edge
from nerpp.amr.sentence import Sentence


@dataclass(frozen=True)
class Example:
    """What every stage learns from.

    `fragments` are in sentence order and never overlap. `links` joins them as the graph does.
    `origins` holds, for each node of `flatten(fragments)`, its index in `graph`.
    A `silver` example was labelled by a model.
    """

    sentence: Sentence
    graph: Amr
    alignment: Alignment
    fragments: tuple[Fragment, ...]
    links: Links
    origins: tuple[int, ...]
    silver: bool = False

    @property
    def actions(self) -> list[Action]:
        """The action of each token's fragment."""
        actions = [Action.NONE] * len(self.sentence)
        for start, end, _, action, *_ in self.fragments:
            actions[start:end] = [action] * (end - start)
        return actions

    @classmethod
    def cut(
        cls, sentence: Sentence, graph: Amr, alignment: Alignment, *, silver: bool = False
    ) -> Example:
        """Cut a graph along its alignment.

        Unaligned nodes are left out, and so is the smaller part of a span whose nodes are not
        connected. The edges of a duplicate go to the copy that has the words.
        """
        fragments: list[Fragment] = []
        origins: list[int] = []
        for start, end, nodes, duplicate in sorted(alignment.spans):
            members = sorted(set(nodes) - graph.wiki_nodes)
            if duplicate or not members or (fragments and start < fragments[-1].end):
                continue
            subgraph, order = extract(graph.nodes, graph.edges, _rooted(graph, members, alignment))
            implicit = tuple(i for i, node in enumerate(order) if node in alignment.implicit)
            fragments.append(Fragment(start, end, subgraph, implicit=implicit))
            origins.extend(order)
        links = _links(graph, alignment, fragments, origins)
        return cls(sentence, graph, alignment, tuple(fragments), links, tuple(origins), silver)


def fragments_of(graph: Amr, alignment: Alignment) -> Iterator[Fragment]:
    """Give a fragment for each span: the part of it that is connected to its root."""
    for start, end, nodes, _ in alignment.spans:
        worded = [node for node in nodes if node not in alignment.implicit] or nodes
        root = natural_root(graph.nodes, graph.edges, worded)
        members = [root, *(node for node in nodes if node != root)]
        subgraph, order = extract(graph.nodes, graph.edges, members)
        implicit = tuple(i for i, node in enumerate(order) if node in alignment.implicit)
        yield Fragment(start, end, subgraph, implicit=implicit)


def _rooted(graph: Amr, members: list[int], alignment: Alignment) -> list[int]:
    """Keep the largest connected part, or among equals a negation, with its root in front."""
    if len(members) == 1:
        return members
    largest: list[int] = []
    rest = sorted(members, key=lambda node: graph.nodes[node].label != "-")
    while len(rest) > len(largest):
        part = sorted(extract(graph.nodes, graph.edges, rest)[1])
        largest = max(largest, part, key=len)
        rest = [node for node in rest if node not in part]
    worded = [node for node in largest if node not in alignment.implicit] or largest
    return [natural_root(graph.nodes, graph.edges, worded), *largest]


def _links(
    graph: Amr, alignment: Alignment, fragments: list[Fragment], origins: list[int]
) -> Links:
    flat = flatten(fragments)
    position = {node: i for i, node in enumerate(origins)}
    for span in alignment.spans:
        if span.duplicate:
            originals = {
                node: i
                for i, node in enumerate(flat.nodes)
                if fragments[flat.owners[i]].start == span.start and not node.constant
            }
            for copy in span.nodes:
                if graph.nodes[copy] in originals:
                    position[copy] = originals[graph.nodes[copy]]
    edges = dict.fromkeys(
        Edge(position[source], role, position[target])
        for source, role, target in graph.edges
        if source in position
        and target in position
        and flat.owners[position[source]] != flat.owners[position[target]]
    )
    concepts = (node for node in sorted(position) if not graph.nodes[node].constant)
    return Links(tuple(edges), position.get(next(concepts, -1), 0))
