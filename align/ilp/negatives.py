"""Words such as "never" and "nobody", which give a negation and a node that it does not touch."""

from __future__ import annotations

from collections.abc import Iterator

from align.ilp.conventions import NEGATED_CONCEPTS
from align.ilp.evidence import Evidence
from align.solving import Option


def negative_anchors(evidence: Evidence) -> Iterator[Option]:
    """Put a `-` on such a word, together with what the word negates in the same clause."""
    graph, words, weights = evidence.graph, evidence.sentence.lower, evidence.weights
    spans = [
        (start, end, concepts)
        for start in range(len(words))
        for end in range(start + 1, min(start + 2, len(words)) + 1)
        if (concepts := NEGATED_CONCEPTS.get(" ".join(words[start:end])))
    ]
    for start, end, concepts in spans:
        gain = weights.conventional + weights.longer_convention * (end - start - 1)
        for negated, role, negation in graph.edges:
            if role == ":polarity" and graph.nodes[negation].label == "-":
                for node in evidence.nodes:
                    if graph.nodes[node].label in concepts and evidence.are_near(negated, node):
                        yield Option(
                            (negation, node), (gain, gain + weights.whole_value), start, end
                        )
