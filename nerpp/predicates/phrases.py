"""Find the whole phrase of an argument: "the three brown hens", where its node has only "hens".

The graph says which words are the argument's core, and the dependency tree what belongs with them.
"""

from __future__ import annotations

from collections.abc import Iterable

from nerpp.amr.alignment import Alignment
from nerpp.amr.graph import Amr
from nerpp.amr.sentence import Sentence

# Dependents that stand beside their head, and are no part of its phrase.
_SIBLINGS = frozenset({"conj", "parataxis", "list", "discourse", "vocative"})
# Dependents that make a clause of a noun or an adjective, as in "Mia is a doctor".
_CLAUSE_PARTS = frozenset({"nsubj", "csubj", "cop", "aux", "expl", "advcl"})
_WITHIN_NOUN_PHRASE = frozenset({"amod", "compound"})
_LINKS = frozenset({"case", "mark", "cc", "cop"})
_PAIRS = {"(": ")", "[": "]", '"': '"'}


class Phrases:
    """The tokens of a graph's nodes. Without a `sentence`, the graph alone must tell phrases."""

    def __init__(self, graph: Amr, alignment: Alignment, sentence: Sentence | None) -> None:
        self._graph, self._sentence, self._implicit = graph, sentence, alignment.implicit
        self._spans: dict[int, range] = {}
        for span in reversed(alignment.spans):  # a node's first span is its own
            self._spans |= dict.fromkeys(span.nodes, range(span.start, span.end))
        self._targets: list[list[tuple[str, int]]] = [[] for _ in graph.nodes]
        for source, role, target in graph.edges:
            self._targets[source].append((role, target))

    def own(self, node: int) -> range:
        """Give the tokens that evoked a node; none if it is unaligned."""
        return self._spans.get(node, range(0))

    def whole(self, node: int, predicate: int) -> range:
        """Give the phrase of a node as an argument of `predicate`."""
        core = self._core(node, predicate)
        if not core:
            return range(0)
        if self._sentence is None:
            return self._from_graph(node, core, self.own(predicate))
        tree = _Tree(self._sentence, core, set(self.own(predicate)) - core)
        return tree.phrase(kept={t for _, other in self._targets[node] for t in self.own(other)})

    def _core(self, node: int, predicate: int) -> set[int]:
        """Take a node's tokens and those of its operands: "after" needs "the war"."""
        core: set[int] = set()
        pending, seen = [node], {node, predicate}
        for current in pending:
            if current not in self._implicit:
                core.update(self.own(current))
            for role, target in self._targets[current]:
                if target not in seen and role.startswith((":op", ":snt", ":name")):
                    seen.add(target)
                    pending.append(target)
        return core

    def _from_graph(self, node: int, core: set[int], predicate: range) -> range:
        """Take what is written below the node, as far as it is on its side of the predicate."""
        below = [node]
        for current in below:
            below += [branch.child for branch in self._graph.children[current] if branch.defines]
        tokens = {token for current in below for token in self.own(current)}
        if predicate and predicate[-1] < min(core):
            tokens = {token for token in tokens if token > predicate[-1]}
        elif predicate and predicate[0] > max(core):
            tokens = {token for token in tokens if token < predicate[0]}
        return range(min(tokens | core), max(tokens | core) + 1)


class _Tree:
    """Grows a phrase from its core tokens, and keeps it clear of the predicate's own phrase."""

    def __init__(self, sentence: Sentence, core: set[int], predicate: set[int]) -> None:
        self._sentence, self._core, self._predicate = sentence, core, predicate

    def phrase(self, kept: set[int]) -> range:
        """Give the phrase. The graph ties the `kept` tokens to its core."""
        tokens = set(self._core)
        for head in self._core:
            for child in self._sentence.children[head]:
                branch = self._branch(child)
                if self._belongs(child, branch, kept):
                    tokens |= branch
        start, end = min(self._core), max(self._core) + 1
        while start - 1 in tokens:
            start -= 1
        while end in tokens:
            end += 1
        return self._trimmed(start, end)

    def _label(self, token: int) -> str:
        return self._sentence.deps[token].partition(":")[0]

    def _branch(self, token: int) -> set[int]:
        branch = [token]
        for current in branch:
            branch += self._sentence.children[current]
        return set(branch)

    def _belongs(self, child: int, branch: set[int], kept: set[int]) -> bool:
        label = self._label(child)
        if child in self._core:
            return False  # its own dependents are judged in their turn
        if label in _SIBLINGS:
            return child in kept
        if branch & self._predicate:
            return label in _WITHIN_NOUN_PHRASE or self._is_inside_clause(child)
        return not (label in _CLAUSE_PARTS and self._is_described(self._sentence.heads[child]))

    def _is_inside_clause(self, child: int) -> bool:
        """In "Mia can swim", what is possible is the whole, with "can" in its middle."""
        head = self._sentence.heads[child]
        subjects = (t for t in self._sentence.children[head] if self._label(t) == "nsubj")
        return self._label(child) in ("aux", "advmod") and any(t < child < head for t in subjects)

    def _is_described(self, head: int) -> bool:
        """In "Mia is a good doctor", what is good is the doctor and not the clause."""
        if self._sentence.pos[head] == "VERB":
            return False
        if not self._predicate:
            return True
        describing = (*_WITHIN_NOUN_PHRASE, "acl", "nmod")
        children = (t for t in self._sentence.children[head] if self._label(t) in describing)
        return any(self._branch(child) & self._predicate for child in children)

    def _is_link(self, token: int) -> bool:
        """Tell whether a token only ties the phrase to the rest, as "in" or "in front of" do."""
        label, head = self._label(token), self._sentence.heads[token]
        if token in self._core:
            return False
        if label == "fixed" and head < token:
            return self._is_link(head)
        return label == "punct" or (label in _LINKS and head in self._core)

    def _trimmed(self, start: int, end: int) -> range:
        """Drop linking words and punctuation at both ends, but no half of a pair of marks."""
        words, first, last = self._sentence.words, start, end
        while self._is_link(first):
            first += 1
        while self._is_link(last - 1):
            last -= 1
        for opening, closing in _PAIRS.items():
            if _is_unbalanced(words[first:last], opening, closing):
                if last < end and words[last] == closing:
                    last += 1
                elif first > start and words[first - 1] == opening:
                    first -= 1
        return range(first, last)


def _is_unbalanced(words: Iterable[str], opening: str, closing: str) -> bool:
    return sum(word in (opening, closing) for word in words) % 2 == 1
