"""One word, two nodes: "the old one", "two of the five hens", "and so did the mule".

The second node is a placeholder on a word that stands in for it, or beside it. The ranker also
says which word is copied, and decoding puts that word's concept in the placeholder's place.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nerpp.actions.literals import literals
from nerpp.amr.alignment import AlignedSpan
from nerpp.amr.example import Example
from nerpp.amr.fragment import Fragment, Subgraph, natural_root
from nerpp.amr.graph import NEGATION, Node
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import as_concept

THING, EVENT = Node("<copied thing>"), Node("<copied event>")
SOURCES = ["", THING.label, EVENT.label]
"""What each token may be: not copied, or the source of one kind of placeholder."""

_PLACEHOLDERS = {"NOUN": THING, "VERB": EVENT, "ADJ": EVENT}
_STAND_INS = {
    THING: frozenset("one ones that those mine yours hers ours theirs".split()),
    EVENT: frozenset("do does did done is are was were am has have had will would to".split()),
}
_HOSTS = frozenset({"include-91", "and", "or", "contrast-01", "have-degree-91", "instead-of-91"})
_NEAR = 3  # tokens between a stand-in and the words of a node that the copy touches


def with_copies(example: Example) -> Example:
    """Move each second copy of a word's concept to its stand-in, or else to a neighbour."""
    alignment = example.alignment
    spans = [span for span in alignment.spans if not span.duplicate]
    if len(spans) == len(alignment.spans):
        return example
    graph, implicit, left = example.graph, set(alignment.implicit), []
    for span in (span for span in alignment.spans if span.duplicate):
        if [graph.nodes[node] for node in span.nodes] == [NEGATION]:  # "neither ... nor"
            negated = graph.parents[span.nodes[0]]
            spans = [
                other._replace(nodes=other.nodes + span.nodes) if negated in other.nodes else other
                for other in spans
            ]
            implicit.update(span.nodes)
            continue
        placeholder = _placeholder(example.sentence, span.start, span.end)
        if placeholder is None or any(graph.nodes[node].label == "name" for node in span.nodes):
            left.append(span)
            continue
        copy = natural_root(graph.nodes, graph.edges, span.nodes)
        touched = {s if t == copy else t for s, _, t in graph.edges if copy in (s, t)}
        beside = [other for other in spans if touched.intersection(other.nodes)]
        stand_in = _stand_in(example.sentence, placeholder, span, spans, beside)
        hosts = [other for other in beside if _host_rank(example, other) < 2]
        if stand_in is not None:
            spans.append(AlignedSpan(stand_in, stand_in + 1, (copy,)))
        elif hosts:
            host = min(hosts, key=lambda other: _host_rank(example, other))
            spans[spans.index(host)] = host._replace(nodes=(*host.nodes, copy))
            implicit.add(copy)
        else:
            left.append(span)
    moved = replace(alignment, spans=(*sorted(spans), *left), implicit=frozenset(implicit))
    return Example.cut(example.sentence, graph, moved, silver=example.silver)


def _placeholder(sentence: Sentence, start: int, end: int) -> Node | None:
    return _PLACEHOLDERS.get(sentence.pos[sentence.head_of(start, end)])


def _stand_in(
    sentence: Sentence,
    placeholder: Node,
    original: AlignedSpan,
    spans: Sequence[AlignedSpan],
    beside: Sequence[AlignedSpan],
) -> int | None:
    used = {token for span in spans for token in range(span.start, span.end)}
    distances = {
        token: min((abs(token - span.start) for span in beside), default=len(sentence))
        for token in range(original.end, len(sentence))
        if token not in used
        and sentence.lower[token] in _STAND_INS[placeholder]
        and sentence.deps[token].partition(":")[0] not in ("mark", "case", "cop", "det")
    }
    near = [token for token, distance in distances.items() if distance <= _NEAR]
    return min(near, key=distances.__getitem__, default=None)


def _host_rank(example: Example, span: AlignedSpan) -> int:
    """A concept that joins the copy with its original is the best host; a constant is none."""
    nodes = [example.graph.nodes[node] for node in span.nodes]
    if any(node.label in _HOSTS for node in nodes):
        return 0
    return 2 if all(node.constant for node in nodes) else 1


def with_placeholders(example: Example, fragment: Fragment) -> tuple[Subgraph, dict[int, Node]]:
    """Hide the nodes that repeat another word's concept. Also give those words' tokens."""
    sentence, nodes = example.sentence, list(fragment.subgraph.nodes)
    word = sentence.lower[fragment.start]
    stands_in = fragment.end == fragment.start + 1 and any(word in s for s in _STAND_INS.values())
    if not fragment.implicit and not stands_in:
        return fragment.subgraph, {}
    sources = {}
    for i in (*fragment.implicit, *([0] if stands_in else [])):
        for other in example.fragments:
            placeholder = _placeholder(sentence, other.start, other.end)
            is_same = other.subgraph.nodes[0] == nodes[i] and not nodes[i].constant
            if placeholder and is_same and sentence.lower[other.start] != word:
                nodes[i] = sources[other.start] = placeholder
                break
    return fragment.subgraph._replace(nodes=tuple(nodes)), sources


def is_placeholder(node: Node) -> bool:
    """Tell a placeholder from a concept."""
    return node in (THING, EVENT)


def has_placeholders(fragments: Sequence[Fragment]) -> bool:
    """Tell whether there is anything to fill."""
    nodes = [node for fragment in fragments for node in fragment.subgraph.nodes]
    return THING in nodes or EVENT in nodes


def filled(sentence: Sentence, fragments: list[Fragment], sources: np.ndarray) -> list[Fragment]:
    """Fill the placeholders. `sources` is (token, kind of `SOURCES`), as the ranker scored it."""
    waiting = [any(map(is_placeholder, fragment.subgraph.nodes)) for fragment in fragments]
    originals = [
        fragment
        for fragment, waits in zip(fragments, waiting, strict=True)
        if not waits
        and not literals(fragment.subgraph)
        and not fragment.subgraph.nodes[0].constant
        and _placeholder(sentence, fragment.start, fragment.end)
    ]

    def fill(fragment: Fragment, node: Node) -> Node:
        if not is_placeholder(node):
            return node
        if not originals:  # what is meant was said in another sentence
            own = as_concept(sentence.lemmas[fragment.start].lower())
            return Node("do-02" if node == EVENT else own if own == "one" else "thing")
        odds = sources[:, SOURCES.index(node.label)] - sources[:, 0]
        return max(originals, key=lambda original: odds[original.start]).subgraph.nodes[0]

    return [
        f._replace(subgraph=f.subgraph._replace(nodes=tuple(fill(f, n) for n in f.subgraph.nodes)))
        for f in fragments
    ]
