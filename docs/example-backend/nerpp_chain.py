"""A back end that hangs each fragment from the one before, by the commonest role."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Self

from nerpp import Edge, Fragment, Links, Options, Sentence, Training, flatten


class Chain:
    def __init__(self, role: str) -> None:
        self.role = role

    @classmethod
    def train(cls, training: Training) -> Self:
        roles = Counter(edge.role for example in training.examples for edge in example.links.edges)
        return cls(roles.most_common(1)[0][0])

    def state(self) -> dict[str, Any]:
        return {"role": self.role}

    @classmethod
    def from_state(cls, state: dict[str, Any], options: Options) -> Self:
        return cls(state["role"])

    def connect(self, sentence: Sentence, fragments: Sequence[Fragment]) -> Links:
        roots = flatten(fragments).roots
        return Links(tuple(Edge(a, self.role, b) for a, b in pairwise(roots)), top=roots[0])
