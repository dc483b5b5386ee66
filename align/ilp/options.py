"""State one sentence's alignment as a program."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from align.ilp.anchors import name_anchors, value_anchors, word_anchors
from align.ilp.evidence import SURE, Evidence
from align.ilp.groups import Grouper
from align.ilp.nearness import nearness
from align.solving import Option, Program
from nerpp.amr.symbols import is_frame
from nerpp.lexicon.morphology import PRONOUNS

_SPANS_PER_NODE = 8
_GUESSES_PER_NODE = 3
_GUESS_GAINS = {"NOUN": 0.3, "VERB": 0.3, "ADJ": 0.3, "PROPN": 0.0, "ADV": 0.0, "INTJ": -0.3}
_GUESS_GAINS |= {"NUM": -0.3, "X": -0.3, "SCONJ": -0.9, "ADP": -1.0, "AUX": -1.2, "PRON": -1.2}
_NEVER_GUESSED = frozenset({"multi-sentence", "person", "thing"})
_LIGHT_WORDS = {"be": -1.3, "have": -0.5, "do": -0.5}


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
    best: dict[tuple[frozenset[int], int, int], Option] = {}
    for anchor in _strongest([*anchors, *_guesses(evidence, anchors, near)], evidence, near):
        for option in grouper.grown(anchor):
            key = frozenset(option.nodes), option.start, option.end
            if key not in best or option.gain > best[key].gain:
                best[key] = option
    return Program([*best.values(), *options])


def all_anchors(evidence: Evidence) -> list[Option]:
    """List the anchors that the words themselves support."""
    return [*name_anchors(evidence), *value_anchors(evidence), *word_anchors(evidence)]


def _strongest(anchors: Sequence[Option], evidence: Evidence, near: np.ndarray) -> Iterator[Option]:
    sentence, graph = evidence.sentence, evidence.graph
    copies = Counter(graph.nodes)
    bonuses = near.tolist()
    placed: dict[int, list[Option]] = {}
    for nodes, gains, start, end in anchors:
        node = nodes[0]
        bonus = bonuses[node][sentence.head_of(start, end)]
        along = start / len(sentence)
        if graph.nodes[node].label in PRONOUNS and copies[graph.nodes[node]] == 1:
            bonus = 1.5 + 0.1 * bonus - 1.5 * along  # one entity: its first mention has the node
        # Among equals, nodes and words keep their order, and the earlier word wins.
        bonus -= 0.1 * (along - node / len(graph.nodes)) ** 2 + 0.15 * along
        placed.setdefault(node, []).append(
            Option(nodes, (gains[0] + bonus, *gains[1:]), start, end)
        )
    for options in placed.values():
        options.sort(key=lambda option: -option.gain)
        yield from options[:_SPANS_PER_NODE]


def _guesses(evidence: Evidence, anchors: Sequence[Option], near: np.ndarray) -> Iterator[Option]:
    """Offer the nodes that nothing speaks for the free words near their neighbours."""
    sentence, graph = evidence.sentence, evidence.graph
    gains = np.array([_GUESS_GAINS.get(pos, -9.0) for pos in sentence.pos]) - 0.9
    gains += [_LIGHT_WORDS.get(lemma, 0.0) for lemma in evidence.lemmas]
    sure = {source for source, role, _ in graph.edges if role == ":name"}
    for anchor in anchors:
        if anchor.gains[0] >= SURE:
            sure.update(anchor.nodes)
            gains[anchor.start : anchor.end] = -9.0
    for node in evidence.nodes:
        label, constant = graph.nodes[node]
        if node in sure or constant or label in PRONOUNS or label in _NEVER_GUESSED:
            continue
        totals = gains + near[node]
        for token in np.argsort(-totals, kind="stable")[:_GUESSES_PER_NODE].tolist():
            if totals[token] > 0:
                fits = is_frame(label) == (sentence.pos[token] == "VERB")
                yield Option((node,), (float(gains[token]) + 0.3 * fits,), token, token + 1)
