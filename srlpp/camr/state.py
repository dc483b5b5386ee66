"""CAMR's configurations and its eight transitions (Wang, Xue and Pradhan 2015, section 3.1)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from nerpp.amr.sentence import Sentence
from nerpp.frontend.trees import with_prepositions_as_heads

ROOT = -1
NO_ROLE = ""


class Kind(IntEnum):
    """The transitions. The first four take a role, and NEXT_NODE a concept."""

    NEXT_EDGE = 0
    SWAP = 1
    REATTACH = 2
    REENTRANCE = 3
    REPLACE_HEAD = 4
    MERGE = 5
    NEXT_NODE = 6
    DELETE_NODE = 7


class Transition(NamedTuple):
    """`node` is the k of REATTACH and REENTRANCE."""

    kind: Kind
    label: str = NO_ROLE
    node: int | None = None


class Configuration:
    """A span graph that starts as the dependency tree, and the buffers σ and β.

    A node is numbered by a token of its span. Each has one parent in the tree; the edges that
    REENTRANCE adds are kept beside it.
    """

    def __init__(self, sentence: Sentence, spans: Sequence[tuple[int, int]] = ()) -> None:
        self.sentence = sentence
        heads, self.deps = with_prepositions_as_heads(sentence)
        self.parent = dict(enumerate(heads))
        self.span = {token: (token, token + 1) for token in range(len(sentence))}
        self.role: dict[int, str] = {}  # of the edge from the parent
        self.concept: dict[int, str] = {}
        self.reentrances: dict[tuple[int, int], str] = {}
        self.swapped: set[frozenset[int]] = set()
        self.swaps = dict.fromkeys(self.span, 0)
        self.replaced = dict.fromkeys(self.span, "")
        for start, end in spans:  # given fragments start out merged
            top = min(range(start, end), key=lambda token: len(list(self.ancestors(token))))
            for token in range(start, end):
                if token != top:
                    self._absorb(top, token)
            self.span[top] = start, end
        self._sigma = self._top_down()  # σ0 is last
        self._enter()

    @property
    def finished(self) -> bool:
        return not self._sigma

    @property
    def node(self) -> int:
        """σ0."""
        return self._sigma[-1]

    @property
    def child(self) -> int | None:
        """β0, or None when all the edges of σ0 are done."""
        return self._beta[0] if self._beta else None

    def children(self, node: int) -> list[int]:
        """List a node's children in the tree, from left to right."""
        return [child for child, parent in self.parent.items() if parent == node]

    def ancestors(self, node: int) -> Iterator[int]:
        """Go up the tree from a node's parent, stopping below the root."""
        while (node := self.parent[node]) != ROOT:
            yield node

    def is_under(self, node: int, other: int) -> bool:
        """Tell whether a node is the other, or stands below it."""
        return node == other or other in self.ancestors(node)

    def apply(self, transition: Transition) -> None:
        """Make one transition."""
        kind, label, other = transition
        node = self.node
        if kind is Kind.NEXT_NODE or kind is Kind.DELETE_NODE:
            self._sigma.pop()
            if kind is Kind.NEXT_NODE:
                self.concept[node] = label
            else:
                self._absorb(self.parent[node], node, keep_edges=False)
            self._enter()
            return
        child = self._beta[0]
        if kind is Kind.REENTRANCE:
            assert other is not None
            self.reentrances[other, child] = label
            return
        del self._beta[0]
        if kind is Kind.MERGE:
            self._beta += self.children(child)
            ends = self.span[node] + self.span[child]
            self.span[node] = min(ends), max(ends)
            self._absorb(node, child)
        elif kind is Kind.REPLACE_HEAD:
            self.parent[child] = self.parent[node]
            self.replaced[child] = self.sentence.lower[node]
            self._absorb(child, node)
            self._sigma[-1] = child
            self._enter()
        elif kind is Kind.SWAP:
            self.parent[child], self.parent[node] = self.parent[node], child
            self.role[node] = label
            self.swapped.add(frozenset((node, child)))
            self.swaps[child] += 1
            self._sigma.insert(-1, child)
        else:
            self.parent[child], self.role[child] = node if other is None else other, label

    def _enter(self) -> None:
        self._beta = self.children(self.node) if self._sigma else []

    def _absorb(self, heir: int, gone: int, keep_edges: bool = True) -> None:
        """Remove a node; its heir takes over its edges."""
        del self.parent[gone], self.span[gone]
        self.concept.pop(gone, None)
        for child in self.children(gone):
            self.parent[child] = heir
        for ends in [ends for ends in self.reentrances if gone in ends]:
            role = self.reentrances.pop(ends)
            source, target = (heir if end == gone else end for end in ends)
            if keep_edges and source != target:
                self.reentrances[source, target] = role

    def _top_down(self) -> list[int]:
        """Give the reverse of a post-order traversal."""
        order, pending = [], self.children(ROOT)
        while pending:
            order.append(pending.pop())
            pending += self.children(order[-1])
        return order

    def reattachments(self) -> list[int]:
        """The paper's limit on k for REATTACH: the nearest three ancestors of σ0."""
        return list(self.ancestors(self.node))[:3]

    def reentrants(self) -> list[int]:
        """The paper's limit on k for REENTRANCE: the siblings of β0 that are not yet linked."""
        siblings = (node for node in self.children(self.node) if node != self.child)
        return [
            k
            for k in siblings
            if (k, self.child) not in self.reentrances and (self.child, k) not in self.reentrances
        ]
