"""The root and relation policies of Rao et al. (2015), learned by search."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import asdict
from typing import Self

import numpy as np

from nerpp.amr.example import Example
from nerpp.amr.fragment import Fragment, Links, flatten
from nerpp.amr.graph import Edge
from nerpp.amr.sentence import Sentence
from nerpp.concepts.classic.searn import LONGEST_TRAINED, SearnConcepts
from nerpp.concepts.classic.spans import force_alignments
from nerpp.linear.perceptron import LinearModel, epochs
from nerpp.linear.searn import PASSES, Searcher, oracle_share
from nerpp.stages import Options, State, Training
from srlpp.nodes import between_fragments
from srlpp.projection import projected
from srlpp.roles import common_roles, numbered
from srlpp.searn.decisions import NO_EDGE, Decisions, Pair, RoleLists, fragment_roles
from srlpp.searn.repair import connected, without_cycles


class SearnRelations:
    """Chooses the root, then a role or NO-EDGE for each ordered pair that is near in the tree."""

    def __init__(
        self, roles: list[str], lists: RoleLists, root: LinearModel, relation: LinearModel
    ) -> None:
        self._roles, self._lists, self._root, self._relation = roles, lists, root, relation

    @classmethod
    def train(cls, training: Training) -> Self:
        """Roll in through the concept decisions too, so that the policies meet wrong concepts."""
        examples, concepts = force_alignments(training.examples), SearnConcepts.train(training)
        roles = ["", *common_roles((e.links.edges for e in examples), 1 + len(examples) // 1000)]
        root, relation = Searcher(1, training.seed), Searcher(len(roles), training.seed)
        stage = cls(roles, RoleLists.count(examples, roles), root.policy, relation.policy)
        short = [example for example in examples if len(example.sentence) <= LONGEST_TRAINED]
        rng = random.Random(training.seed)
        for done, example in epochs(short, PASSES, training.seed, "Fitting searn relations"):
            by_oracle = rng.random() < oracle_share(done)
            fragments = example.fragments if by_oracle else concepts.fragments(example.sentence)
            if fragments:
                stage._learn(example, fragments, root, relation, done)
        return cls(roles, stage._lists, root.policy.averaged(), relation.policy.averaged())

    def _learn(
        self,
        example: Example,
        fragments: Sequence[Fragment],
        root: Searcher,
        relation: Searcher,
        done: int,
    ) -> None:
        links, decisions = projected(example, fragments), Decisions(example.sentence, fragments)
        gold = fragment_roles(fragments, links)
        if links.top >= 0:
            top = flatten(fragments).owners[links.top]
            costs = [float(i != top) for i in range(len(fragments))]
            root.choose(decisions.root_features(), costs, done)
        if pairs := list(decisions.pairs()):
            directed = [ends for pair in pairs for ends in pair.ends]
            hamming = 1.0 + np.array([self._barriers(decisions, ends) for ends in directed])
            for row, role in enumerate(map(gold.get, directed)):
                hamming[row, self._roles.index(role) if role in self._roles else NO_EDGE] = 0
            relation.learn_labels(np.concatenate([pair.features for pair in pairs]), hamming)

    @classmethod
    def from_state(cls, state: State, options: Options) -> Self:
        policies = (LinearModel.from_state(state, name) for name in ("root", "relation"))
        return cls(state["roles"], RoleLists(**state["lists"]), *policies)

    def state(self) -> State:
        tables = {"roles": self._roles, "lists": asdict(self._lists)}
        return tables | self._root.state("root") | self._relation.state("relation")

    def connect(self, sentence: Sentence, fragments: Sequence[Fragment]) -> Links:
        """Join the fragments."""
        decisions, flat = Decisions(sentence, fragments), flatten(fragments)
        scores = self._root.scores(decisions.root_features())[:, 0]
        root = int(np.where(decisions.constant, -np.inf, scores).argmax())
        drawn = [found for pair in decisions.pairs() for found in self._edges(decisions, pair)]
        edges = without_cycles(edge for _, edge in sorted(drawn, reverse=True))

        def commonest_role(node: int) -> str:
            concepts = decisions.concepts[root], decisions.concepts[node]
            return self._roles[self._lists.k_best(*concepts, len(self._roles))[0]]

        edges = connected(edges, len(fragments), root, commonest_role)
        return Links(
            numbered((between_fragments(flat, *edge) for edge in edges), flat), flat.roots[root]
        )

    def _barriers(self, decisions: Decisions, ends: tuple[int, int]) -> np.ndarray:
        """Give 0 for NO-EDGE and the roles of a pair's k-best list, and infinity for the rest."""
        barriers = np.full(len(self._roles), np.inf)
        source, target = (decisions.concepts[end] for end in ends)
        barriers[[NO_EDGE, *self._lists.k_best(source, target, len(self._roles))]] = 0
        return barriers

    def _edges(self, decisions: Decisions, pair: Pair) -> list[tuple[float, Edge]]:
        """Give a pair's edges with their leads over NO-EDGE; adjacent words get at least one."""
        scores = self._relation.scores(pair.features)
        barriers = [self._barriers(decisions, ends) for ends in pair.ends]
        leads = scores - scores[:, NO_EDGE, None] - barriers
        leads[:, NO_EDGE] = -np.inf
        best = [
            (float(row.max()), Edge(source, self._roles[row.argmax()], target))
            for row, (source, target) in zip(leads, pair.ends, strict=True)
        ]
        drawn = [(lead, edge) for lead, edge in best if lead > 0]
        return [max(best)] if pair.adjacent and not drawn else drawn
