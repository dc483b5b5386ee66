"""The gold span graph, and the oracle that leads a configuration to it."""

from __future__ import annotations

from nerpp.amr.example import Example
from nerpp.amr.fragment import flatten
from nerpp.amr.roles import invert
from nerpp.scoring.counts import Counts
from srlpp.camr.state import NO_ROLE, ROOT, Configuration, Kind, Transition
from srlpp.roles import unnumbered


class Oracle:
    """Each gold fragment is a collapsed node, and edges run as the graph is written.

    With `limited`, k obeys the paper's limits. `concepts` names each fragment's label.
    """

    def __init__(self, example: Example, concepts: list[str], limited: bool = True) -> None:
        self._concepts, self._limited, self._fragments = concepts, limited, example.fragments
        self._at = {t: i for i, f in enumerate(example.fragments) for t in range(f.start, f.end)}
        owners, origins = flatten(example.fragments).owners, example.origins
        written = {
            (branch.parent, branch.child): branch.defines for branch in example.graph.branches
        }
        self.roles: dict[tuple[int, int], str] = {}
        self._first_parent: dict[int, int] = {}
        for source, role, target in unnumbered(example.links.edges):
            forward = origins[source], origins[target]
            if forward[::-1] in written and forward not in written:
                source, role, target = target, invert(role), source
            self.roles[owners[source], owners[target]] = role
            if written.get((origins[source], origins[target])):
                self._first_parent.setdefault(owners[target], owners[source])

    def _holders(self, state: Configuration) -> dict[int, int]:
        """For each gold fragment, the highest node that is left of its span."""
        depths = {
            node: len(list(state.ancestors(node))) for node in state.parent if node in self._at
        }
        return {
            self._at[node]: node for node in sorted(depths, key=depths.__getitem__, reverse=True)
        }

    def next(self, state: Configuration) -> Transition:
        """Give the first rule that applies."""
        node, child, holders = state.node, state.child, self._holders(state)
        own = {holder: fragment for fragment, holder in holders.items()}
        if child is None:
            if node in own:
                return Transition(Kind.NEXT_NODE, self._concepts[own[node]])
            stays = state.children(node) or self._in_one_span(node, state.parent[node])
            return Transition(Kind.NEXT_NODE if stays else Kind.DELETE_NODE)
        if self._in_one_span(node, child):
            return Transition(Kind.MERGE)
        if child not in own:
            return Transition(Kind.NEXT_EDGE)
        if node not in own:
            return Transition(Kind.REPLACE_HEAD)
        above, below = own[node], own[child]
        if frozenset((node, child)) not in state.swapped and self._rises(below, above):
            return Transition(Kind.SWAP, self.roles.get((below, above), NO_ROLE))
        parents = [holders[source] for source, target in self.roles if target == below]
        parents.sort(key=lambda k: own[k] != self._first_parent.get(below))
        home = (
            node
            if node in parents
            else next(iter(self._allowed(state, parents, Kind.REATTACH)), node)
        )
        for k in self._allowed(state, parents, Kind.REENTRANCE):
            if k != home and k != node and (k, child) not in state.reentrances:
                return Transition(Kind.REENTRANCE, self.roles[own[k], below], k)
        role = self.roles.get((own[home], below), NO_ROLE)
        return (
            Transition(Kind.NEXT_EDGE, role)
            if home == node
            else Transition(Kind.REATTACH, role, home)
        )

    def _in_one_span(self, node: int, other: int) -> bool:
        return node in self._at and self._at[node] == self._at.get(other)

    def _rises(self, below: int, above: int) -> bool:
        """Tell whether the gold graph has the child somewhere over the parent."""
        seen = {above}
        while (above := self._first_parent.get(above, ROOT)) != ROOT and above not in seen:
            if above == below:
                return True
            seen.add(above)
        return False

    def _allowed(self, state: Configuration, nodes: list[int], kind: Kind) -> list[int]:
        assert state.child is not None
        if self._limited:
            near = state.reattachments() if kind is Kind.REATTACH else state.reentrants()
            return [k for k in nodes if k in near]
        return [k for k in nodes if kind is Kind.REENTRANCE or not state.is_under(k, state.child)]

    def compare(self, state: Configuration) -> Counts:
        """Count the concepts and the labelled edges that a finished configuration has right."""
        own = {node: self._at.get(node) for node in state.parent}
        edges = {(parent, node): state.role.get(node) for node, parent in state.parent.items()}
        found: set[tuple[object, ...]] = {
            (own.get(source), role, own[target])
            for (source, target), role in (edges | state.reentrances).items()
            if role and source != ROOT
        }
        found |= {(state.span[node], label) for node, label in state.concept.items() if label}
        gold: list[tuple[object, ...]] = [
            (source, role, target) for (source, target), role in self.roles.items()
        ]
        gold += [(f[:2], label) for f, label in zip(self._fragments, self._concepts, strict=True)]
        return Counts.of_bags(found, gold)


def oracle_counts(example: Example, limited: bool) -> Counts:
    """Follow the oracle from the dependency tree, and score the span graph that it reaches."""
    oracle = Oracle(example, [fragment.subgraph.key for fragment in example.fragments], limited)
    state = Configuration(example.sentence)
    while not state.finished:
        state.apply(oracle.next(state))
    return oracle.compare(state)
