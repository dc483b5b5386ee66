"""CAMR (Wang, Xue and Pradhan 2015): turn the dependency tree into a graph by transitions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from nerpp.amr.fragment import Fragment, Links, flatten
from nerpp.amr.graph import Edge
from nerpp.amr.roles import invert, is_inverse
from nerpp.amr.sentence import Sentence
from nerpp.stages import Options, RelationStage, State, Training
from nerpp.values.dates import find_normaliser
from srlpp.camr.labels import restore
from srlpp.camr.parser import TransitionParser
from srlpp.camr.state import Configuration
from srlpp.nodes import between_fragments
from srlpp.roles import numbered


class CamrRelations:
    """Takes the fragments of any concept stage as span nodes, already merged and labelled."""

    def __init__(self, parser: TransitionParser) -> None:
        self._parser = parser

    @classmethod
    def train(cls, training: Training) -> Self:
        """Learn the edge transitions on gold fragments."""
        return cls(TransitionParser.train(training, own_concepts=False))

    @classmethod
    def from_state(cls, state: State, options: Options) -> Self:
        return cls(TransitionParser.from_state(state))

    def state(self) -> State:
        return self._parser.state()

    def connect(self, sentence: Sentence, fragments: Sequence[Fragment]) -> Links:
        """Join the fragments."""
        state = self._parser.parse(sentence, fragments)
        nodes = {span: node for node, span in state.span.items()}
        return _links(state, {nodes[f.start, f.end]: f for f in fragments})


class CamrConcepts:
    """The paper's whole parser. With `--relations camr` its own edges are kept too."""

    includes: type[RelationStage] = CamrRelations

    def __init__(self, parser: TransitionParser, dates: str = "builtin") -> None:
        self._parser, self._normaliser = parser, find_normaliser(dates)

    @classmethod
    def train(cls, training: Training) -> Self:
        """Learn all eight transitions."""
        return cls(TransitionParser.train(training, own_concepts=True))

    @classmethod
    def from_state(cls, state: State, options: Options) -> Self:
        return cls(TransitionParser.from_state(state), options.dates)

    def state(self) -> State:
        return self._parser.state()

    def fragments(self, sentence: Sentence, alternatives: int = 0) -> list[Fragment]:
        """Parse, and keep the concepts alone."""
        return self.parse(sentence)[0]

    def parse(self, sentence: Sentence) -> tuple[list[Fragment], Links]:
        """Give the fragments and their links."""
        state = self._parser.parse(sentence)
        fragments: dict[int, Fragment] = {}
        free = 0
        for node, (start, end) in sorted(state.span.items(), key=lambda item: item[1]):
            span = max(start, free), end  # a MERGE across another word leaves spans overlapping
            label = state.concept.get(node, "") if span[0] < end else ""
            if fragment := restore(label, sentence, span, node, self._normaliser):
                fragments[node], free = fragment, end
        return list(fragments.values()), _links(state, fragments)


def _links(state: Configuration, fragments: dict[int, Fragment]) -> Links:
    """Read the edges off a span graph, passing over the nodes that have no concept."""
    flat, index = flatten(list(fragments.values())), {node: i for i, node in enumerate(fragments)}
    heads = [node for node in fragments if not fragments[node].subgraph.nodes[0].constant]
    above = {
        node: next((a for a in state.ancestors(node) if a in heads), None) for node in fragments
    }
    written = {
        (parent, node): state.role.get(node) for node, parent in above.items() if parent is not None
    }
    edges: list[Edge] = []
    for (source, target), role in (state.reentrances | written).items():
        if source in index and target in index and (role or (source, target) in written):
            constant = target not in heads
            is_negation = flat.nodes[flat.roots[index[target]]].label == "-"
            role = role or (":polarity" if is_negation else ":mod")
            if is_inverse(role) and not constant:
                source, role, target = target, invert(role), source
            edges.append(between_fragments(flat, index[source], role, index[target]))
    top = next((flat.roots[index[node]] for node in heads if above[node] is None), 0)
    return Links(numbered(edges, flat), top)
