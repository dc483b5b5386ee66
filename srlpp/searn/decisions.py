"""The root and relation decisions of one sentence (Rao et al. 2015, tables 2 and 3)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nerpp.amr.example import Example
from nerpp.amr.fragment import Fragment, Links, flatten
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import strip_sense
from nerpp.frontend.trees import tree_distances
from nerpp.linear.perceptron import hashed
from srlpp.nodes import concept_of
from srlpp.paths import Paths
from srlpp.roles import unnumbered

NO_EDGE = 0
_NEAR = 2  # arcs in the dependency tree; pairs farther apart get no edge


def fragment_roles(fragments: Sequence[Fragment], links: Links) -> dict[tuple[int, int], str]:
    """Give the links as roles between whole fragments."""
    owners = flatten(fragments).owners
    return {
        (owners[source], owners[target]): role for source, role, target in unnumbered(links.edges)
    }


@dataclass(frozen=True)
class RoleLists:
    """For each concept, the roles that left it and entered it in training, commonest first.

    The paper's third list, of roles between the two concepts, lies within either of these.
    """

    outgoing: dict[str, list[int]]
    incoming: dict[str, list[int]]

    @classmethod
    def count(cls, examples: Sequence[Example], roles: Sequence[str]) -> RoleLists:
        """Gather the lists; roles are numbered as in `roles`."""
        tables: list[dict[str, Counter[int]]] = [defaultdict(Counter), defaultdict(Counter)]
        for example in examples:
            for ends, role in fragment_roles(example.fragments, example.links).items():
                for table, end in zip(tables, ends, strict=True) if role in roles else ():
                    table[concept_of(example.fragments[end])][roles.index(role)] += 1
        return cls(
            *({c: [r for r, _ in row.most_common()] for c, row in t.items()} for t in tables)
        )

    def k_best(self, source: str, target: str, count: int) -> list[int]:
        """List the roles on offer for a pair: all of them if neither concept was seen."""
        seen = [*self.incoming.get(target, ()), *self.outgoing.get(source, ())]
        return seen or list(range(1, count))


class Pair(NamedTuple):
    """Two fragments that are near in the tree. If `adjacent`, an edge must join them."""

    ends: list[tuple[int, int]]  # the directions that may have an edge
    features: np.ndarray
    adjacent: bool


class Decisions:
    """The features of every decision, given the concepts."""

    def __init__(self, sentence: Sentence, fragments: Sequence[Fragment]) -> None:
        self.concepts = list(map(concept_of, fragments))
        self.constant = [fragment.subgraph.nodes[0].constant for fragment in fragments]
        self._sentence, self._paths = sentence, Paths(sentence)
        self._heads = [sentence.head_of(f.start, f.end) for f in fragments]
        self._distances = tree_distances(sentence)[np.ix_(self._heads, self._heads)].tolist()

    def root_features(self) -> np.ndarray:
        """Give a row for each fragment."""
        rows = []
        for concept, head in zip(self.concepts, self._heads, strict=True):
            frame, sentence = strip_sense(concept), self._sentence
            names = [f"concept {concept}", f"frame {frame}", f"sense {concept[len(frame) :]}"]
            names += [f"word {sentence.lower[head]}", f"tag {sentence.tags[head]}"]
            rows.append(hashed([*names, f"root {sentence.heads[head] < 0}"]))
        return np.array(rows)

    def pairs(self) -> Iterator[Pair]:
        """Go through the pairs in the order of algorithm 1."""
        for i in range(len(self.concepts)):
            for j in range(i):
                ends = [(a, b) for a, b in ((i, j), (j, i)) if not self.constant[a]]
                if ends and self._distances[i][j] <= _NEAR:
                    features = np.array([self._relation_features(*pair) for pair in ends])
                    yield Pair(ends, features, self._distances[i][j] == 1)

    def _relation_features(self, source: int, target: int) -> np.ndarray:
        one, other = self._heads[source], self._heads[target]
        path = self._paths.between(one, other, tags=False)
        names = ["bias", f"forward {source < target}", f"path {path}"]
        for kind, first, second in (
            ("concept", self.concepts[source], self.concepts[target]),
            ("word", self._sentence.lower[one], self._sentence.lower[other]),
            ("tag", self._sentence.tags[one], self._sentence.tags[other]),
        ):
            names += [f"{kind} from {first}", f"{kind} to {second}", f"{kind}s {first} {second}"]
        return hashed(names)
