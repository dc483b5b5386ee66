"""Learn associations and reliabilities from sentences and graphs alone."""

from __future__ import annotations

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from align.ilp.anchors import name_of
from align.ilp.evidence import Evidence
from align.ilp.groups import Grouper
from align.ilp.nearness import nearness
from align.ilp.options import all_anchors, build_program
from align.ilp.statistics import Statistics
from align.ilp.weights import WEIGHTS
from align.solving import solve
from nerpp.amr.fragment import Action
from nerpp.amr.graph import Amr
from nerpp.amr.sentence import Sentence

_ITERATIONS = 8
_RELIABILITY_SAMPLE = 2_000


def estimate(pairs: Iterable[tuple[Sentence, Amr]], known: Statistics) -> Statistics:
    """Count a bank. Associations come from EM over the nodes that no word's spelling explains."""
    spelling_only = replace(known, pairs={})
    candidates = _Candidates()
    offered: Counter[str] = Counter()
    taken: Counter[str] = Counter()
    for seen, (sentence, graph) in enumerate(pairs):
        if len(sentence):
            evidence = Evidence(sentence, graph, spelling_only)
            candidates.add(evidence)
            if seen < _RELIABILITY_SAMPLE:
                _count_derivations(evidence, offered, taken)
    return Statistics(*candidates.counts(), dict(offered), dict(taken))


def _count_derivations(evidence: Evidence, offered: Counter[str], taken: Counter[str]) -> None:
    """A derivation proved right if the best alignment of the whole sentence uses it."""
    for option in solve(build_program(evidence)).chosen:
        for node in option.nodes:
            clues = evidence.clues[node]
            actions = {clue.action for clue in clues.values()} - {Action.DICT}
            offered.update(action.value for action in sorted(actions))
            for action in sorted(actions):
                spans = (span for span, clue in clues.items() if clue.action is action)
                taken[action.value] += any(option.start <= s < option.end for s, _ in spans)


class _Candidates:
    """Every (unexplained node, word) pair of a bank, in flat arrays."""

    def __init__(self) -> None:
        self._words: Counter[str] = Counter()
        self._pair_ids: dict[tuple[str, str], int] = {}
        self._pairs, self._nodes, self._priors = array("i"), array("i"), array("f")
        self._node_count = 0

    def add(self, evidence: Evidence) -> None:
        graph, lemmas = evidence.graph, evidence.lemmas
        self._words.update(lemmas)
        anchors = all_anchors(evidence)
        owners: dict[int, set[int]] = defaultdict(set)
        for anchor in anchors:
            if anchor.gains[0] >= WEIGHTS.sure:
                for token in range(anchor.start, anchor.end):
                    owners[token].update(anchor.nodes)
        explained = set().union(*owners.values())
        explained |= {s for s, role, _ in graph.edges if role == ":name"}
        grouper = Grouper(evidence)
        for anchor in anchors:
            if anchor.gains[0] >= WEIGHTS.sure:
                companions = grouper.companions(anchor)
                explained.update(node for _, node, gain in companions if gain >= WEIGHTS.bound)
        explained |= {t for _, role, t in graph.edges if role == ":mode"}
        names = [node for node in sorted(evidence.name_strings) if not graph.nodes[node].constant]
        unexplained = [node for node in (*evidence.nodes, *names) if node not in explained]
        near = np.exp(nearness(evidence, anchors)) if unexplained else np.zeros(0)
        for node in unexplained:
            concept = " ".join(name_of(graph, node)) if node in names else graph.nodes[node].label
            neighbours = {graph.parents[node], *(branch.child for branch in graph.children[node])}
            priors = near[node] / near[node].mean()
            for token, lemma in enumerate(lemmas):
                free = token not in owners or not neighbours.isdisjoint(owners[token])
                self._pairs.append(self._pair_ids.setdefault((lemma, concept), len(self._pair_ids)))
                self._nodes.append(self._node_count)
                self._priors.append(priors[token] * (1.0 if free else WEIGHTS.taken_word))
            self._node_count += 1

    def counts(self) -> tuple[dict[str, float], dict[str, dict[str, float]]]:
        pairs, nodes, priors = map(np.asarray, (self._pairs, self._nodes, self._priors))
        occurrences = np.array([self._words[word] + 1.0 for word, _ in self._pair_ids])
        probabilities = np.full(len(occurrences), WEIGHTS.em_floor)
        counts = np.zeros(len(occurrences))
        for _ in range(_ITERATIONS if len(pairs) else 0):
            weights = probabilities[pairs] * priors
            shares = weights / (np.bincount(nodes, weights)[nodes] + WEIGHTS.no_word)
            counts[:] = np.bincount(pairs, shares)
            discounted = np.maximum(counts - WEIGHTS.em_discount, 0.0)
            probabilities = (discounted + WEIGHTS.em_floor * counts) / occurrences
        table: dict[str, dict[str, float]] = defaultdict(dict)
        for (word, concept), count in zip(self._pair_ids, counts.tolist(), strict=True):
            if count >= WEIGHTS.least_count:
                table[word][concept] = round(count, 1)
        return dict(self._words), dict(table)
