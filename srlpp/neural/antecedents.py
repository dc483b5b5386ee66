"""What each pronoun without a node refers to: read from a gold graph, or from the network."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from nerpp.amr.graph import Edge
from nerpp.amr.roles import is_core
from nerpp.amr.sentence import Sentence
from nerpp.lexicon.morphology import PRONOUNS
from srlpp.neural.units import UNRESOLVED, Units

_REACH = 2  # steps in the tree from a pronoun to the word that it is an argument of
_LEAST_PROBABILITY = 0.2  # of an antecedent; below it, the pronoun is better off on its own


def gold_antecedents(sentence: Sentence, units: Units, edges: Sequence[Edge]) -> list[int]:
    """Give each unit's node. A pronoun's is one whose edge the pronoun explains best."""
    nodes = list(units.nodes)
    for mention, node in enumerate(units.nodes):
        if node == UNRESOLVED:
            ranked = min(_explained(sentence, units, edges, mention), default=None)
            nodes[mention] = ranked[-1] if ranked else UNRESOLVED
    return nodes


def _explained(
    sentence: Sentence, units: Units, edges: Sequence[Edge], mention: int
) -> Iterator[tuple[int, ...]]:
    """Rank the edges that leave a word near the pronoun for a node that is farther away."""
    unit_of = {node: unit for unit, node in enumerate(units.nodes[: units.distinct])}
    between = Counter((source, target) for source, _, target in edges)
    degrees = Counter(node for source, _, target in edges for node in (source, target))
    token = units.tokens[mention]
    is_subject = sentence.deps[token].startswith("nsubj")
    for source, role, target in edges:
        if source not in unit_of or target not in unit_of or degrees[target] < 2:
            continue
        governor, antecedent = unit_of[source], unit_of[target]
        near, far = units.distances[governor, mention], units.distances[governor, antecedent]
        is_closer = near < far or between[source, target] > 1
        if near <= _REACH and is_closer and _agrees(sentence, units, mention, antecedent):
            number = int(role[4:]) if is_core(role) else 1
            yield (
                int(near),
                units.labels[antecedent] != units.labels[mention],
                units.tokens[antecedent] > token,
                number if is_subject else -number,
                abs(token - units.tokens[antecedent]),
                target,
            )


def _agrees(sentence: Sentence, units: Units, mention: int, antecedent: int) -> bool:
    pronoun, node = units.labels[mention].label, units.labels[antecedent]
    token = units.tokens[antecedent]
    if node.constant or node.label in PRONOUNS:
        return node.label == pronoun
    if pronoun == "it":
        return node.label != "person" and sentence.tags[token] != "NNS"
    if node.label in ("and", "or"):
        return pronoun == "they"
    is_nominal = sentence.pos[token] in ("NOUN", "PROPN", "PRON", "NUM", "DET")
    return is_nominal and (pronoun == "they" or sentence.tags[token] != "NNS")


def predicted_antecedents(units: Units, same: np.ndarray) -> tuple[list[int], list[float]]:
    """Give each unit's node, and how sure that is. `same` is (unit, unit) probabilities."""
    nodes, certainty = list(units.nodes), [1.0] * len(units.nodes)
    for mention, node in enumerate(units.nodes):
        if node != UNRESOLVED:
            continue
        pronoun, labels = units.labels[mention], units.labels[: units.distinct]
        possible = [
            label == pronoun or not (label.constant or label.label in PRONOUNS) for label in labels
        ]
        chances = same[mention, : units.distinct] * possible
        chances[[token in units.subjects[mention] for token in units.tokens[: units.distinct]]] = 0
        best = int(chances.argmax())
        if chances[best] > _LEAST_PROBABILITY:
            nodes[mention], certainty[mention] = nodes[best], float(chances[best])
    return nodes, certainty
