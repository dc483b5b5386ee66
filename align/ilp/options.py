"""State one sentence's alignment as a program."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from align.ilp.anchors import name_anchors, value_anchors, word_anchors
from align.ilp.conventions import ELLIPTICAL_POSSESSIVES
from align.ilp.evidence import Evidence
from align.ilp.groups import Grouper
from align.ilp.nearness import nearness
from align.ilp.negatives import negative_anchors
from align.solving import Option, Program
from nerpp.amr.symbols import is_frame
from nerpp.lexicon.morphology import PRONOUNS

_SPANS_PER_NODE = 8
_GUESSES_PER_NODE = 3
_NEVER_GUESSED = frozenset({"multi-sentence", "person", "thing"})
_LIGHT_VERBS = ("have", "do")


def build_program(evidence: Evidence) -> Program:
    """List every option, with nearness added to its anchor's gain."""
    graph = evidence.graph
    options = [
        Option((node,), (0.0,)) for node in range(len(graph.nodes)) if node not in graph.wiki_nodes
    ]
    if not len(evidence.sentence):
        return Program(options)
    anchors = all_anchors(evidence)
    near = nearness(evidence, anchors)
    grouper = Grouper(evidence)
    guesses = [*_guesses(evidence, anchors, near), *_elided_nouns(evidence)]
    best: dict[tuple[frozenset[int], int, int], Option] = {}
    for anchor in _strongest([*anchors, *guesses], evidence, near):
        for option in grouper.grown(anchor):
            key = frozenset(option.nodes), option.start, option.end
            if key not in best or option.gain > best[key].gain:
                best[key] = option
    return Program([*best.values(), *options])


def all_anchors(evidence: Evidence) -> list[Option]:
    """List the anchors that the words themselves support."""
    return [
        *name_anchors(evidence),
        *value_anchors(evidence),
        *word_anchors(evidence),
        *negative_anchors(evidence),
    ]


def _strongest(anchors: Sequence[Option], evidence: Evidence, near: np.ndarray) -> Iterator[Option]:
    sentence, graph, weights = evidence.sentence, evidence.graph, evidence.weights
    copies = Counter(graph.nodes)
    bonuses = near.tolist()
    placed: dict[int, list[Option]] = {}
    for nodes, gains, start, end in anchors:
        node = nodes[0]
        bonus = bonuses[node][sentence.head_of(start, end)]
        along = start / len(sentence)
        if graph.nodes[node].label in PRONOUNS and copies[graph.nodes[node]] == 1:
            bonus = weights.first_mention * (1 - along) + weights.pronoun_nearness * bonus
        bonus -= weights.same_order * (along - node / len(graph.nodes)) ** 2
        bonus -= weights.earlier_word * along
        placed.setdefault(node, []).append(
            Option(nodes, (gains[0] + bonus, *gains[1:]), start, end)
        )
    for options in placed.values():
        options.sort(key=lambda option: -option.gain)
        yield from options[:_SPANS_PER_NODE]


def _elided_nouns(evidence: Evidence) -> Iterator[Option]:
    """Offer "yours" to what is owned, for when the pronoun's node has an earlier word."""
    graph, weights = evidence.graph, evidence.weights
    for token, word in enumerate(evidence.sentence.lower):
        if word in ELLIPTICAL_POSSESSIVES:
            for owned, role, owner in graph.edges:
                fits = role == ":poss" and graph.nodes[owner].label == PRONOUNS[word]
                if fits and owned in evidence.nodes and evidence.best_gain(owned) < weights.sure:
                    yield Option((owned,), (weights.elided_noun,), token, token + 1)


def _guesses(evidence: Evidence, anchors: Sequence[Option], near: np.ndarray) -> Iterator[Option]:
    """Offer the nodes that nothing speaks for the free words near their neighbours."""
    sentence, graph, weights = evidence.sentence, evidence.graph, evidence.weights
    by_pos = dict(weights.guess_by_pos)
    by_lemma = dict.fromkeys(_LIGHT_VERBS, weights.guess_light_verb) | {"be": weights.guess_copula}
    gains = np.array([by_pos.get(pos, -np.inf) for pos in sentence.pos]) + weights.guess
    gains += [by_lemma.get(lemma, 0.0) for lemma in evidence.lemmas]
    sure = {source for source, role, _ in graph.edges if role == ":name"}
    for anchor in anchors:
        if anchor.gains[0] >= weights.sure:
            sure.update(anchor.nodes)
            gains[anchor.start : anchor.end] = -np.inf
    for node in evidence.nodes:
        label, constant = graph.nodes[node]
        if node in sure or constant or label in PRONOUNS or label in _NEVER_GUESSED:
            continue
        totals = gains + near[node]
        for token in np.argsort(-totals, kind="stable")[:_GUESSES_PER_NODE].tolist():
            if totals[token] > 0:
                fits = is_frame(label) == (sentence.pos[token] == "VERB")
                gain = float(gains[token]) + weights.guess_fits * fits
                yield Option((node,), (gain,), token, token + 1)
