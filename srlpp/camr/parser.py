"""CAMR's greedy parser and its averaged perceptron (algorithms 1 and 2)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nerpp.amr.fragment import Fragment
from nerpp.amr.sentence import Sentence
from nerpp.linear.perceptron import LinearModel, Perceptron, conjoined, epochs, hashed
from nerpp.stages import State, Training
from srlpp.camr.features import Describer
from srlpp.camr.labels import label_of, labels_by_lemma, labels_on_offer
from srlpp.camr.oracle import Oracle
from srlpp.camr.state import NO_ROLE, Configuration, Kind, Transition
from srlpp.nodes import concept_of

GIVEN = "given"  # the label of a node whose fragment came from a concept stage

_EPOCHS = 6
_MARGIN = 30.0  # about one update's worth
_STEPS_PER_TOKEN = 12  # after so many, only transitions that move on are offered
_MOST_SIBLINGS = 8
_SENTENCES_PER_ROLE = 600  # a role that is rarer than one in so many is not learned
_WITH_ROLE = (Kind.NEXT_EDGE, Kind.SWAP, Kind.REATTACH, Kind.REENTRANCE)


class _Offers(NamedTuple):
    """The transitions of one step, each under every role if it takes one."""

    features: np.ndarray  # a row for each, padded with 0 where there is no k
    roleless: np.ndarray

    def best(self, scores: np.ndarray) -> tuple[int, int]:
        """Give the row and the role with the highest score."""
        scores[self.roleless, 1:] = -np.inf
        return divmod(int(scores.argmax()), scores.shape[1])


class TransitionParser:
    """Labels its own concepts if it has `concepts` to choose from, and else is given fragments."""

    def __init__(
        self, roles: list[str], concepts: dict[str, list[str]] | None, model: LinearModel
    ) -> None:
        self._roles, self._concepts, self._model = roles, concepts, model

    @classmethod
    def train(cls, training: Training, own_concepts: bool) -> TransitionParser:
        """Follow the oracle through each sentence, and update wherever the model disagrees."""
        examples = [example for example in training.examples if example.fragments]
        oracles = [
            Oracle(e, [label_of(e.sentence, f) if own_concepts else GIVEN for f in e.fragments])
            for e in examples
        ]
        counts = Counter(role for oracle in oracles for role in oracle.roles.values())
        too_few = len(examples) // _SENTENCES_PER_ROLE
        roles = [NO_ROLE, *(role for role, n in counts.most_common() if n > too_few)]
        learner = Perceptron(len(roles))
        parser = cls(roles, labels_by_lemma(examples) if own_concepts else None, learner)
        prepared = [
            parser._decisions(e.sentence, e.fragments, o)
            for e, o in zip(examples, oracles, strict=True)
        ]
        for _, decisions in epochs(prepared, _EPOCHS, training.seed, "Fitting camr"):
            for offers, right in decisions:
                scores = learner.scores(offers.features)
                scores[right] -= _MARGIN
                if (found := offers.best(scores)) != right:
                    rows = (offers.features[row] for row, _ in (right, found))
                    learner.update([row[row > 0] for row in rows], [right[1], found[1]], [1, -1])
                learner.tick()
        return cls(roles, parser._concepts, learner.averaged())

    def _decisions(
        self, sentence: Sentence, fragments: Sequence[Fragment], oracle: Oracle
    ) -> list[tuple[_Offers, tuple[int, int]]]:
        """Record the oracle's path, which is the same in every epoch."""
        state, given = self._start(sentence, fragments)
        decisions = []
        while not state.finished:
            gold, allowed = oracle.next(state), self._allowed(state, given)
            role = gold.label if gold.kind in _WITH_ROLE else NO_ROLE
            wanted = gold._replace(label=NO_ROLE) if role else gold
            if wanted in allowed and role in self._roles and not _forced(allowed):
                right = allowed.index(wanted), self._roles.index(role)
                decisions.append((_offers(state, given, allowed), right))
            state.apply(gold)
        return decisions

    @classmethod
    def from_state(cls, state: State) -> TransitionParser:
        return cls(state["roles"], state["concepts"], LinearModel.from_state(state, "transitions"))

    def state(self) -> State:
        return {"roles": self._roles, "concepts": self._concepts} | self._model.state("transitions")

    def parse(self, sentence: Sentence, fragments: Sequence[Fragment] = ()) -> Configuration:
        """Take the best transition until the buffers are empty."""
        state, given = self._start(sentence, fragments)
        steps = _STEPS_PER_TOKEN * len(sentence)
        while not state.finished:
            allowed, steps = self._allowed(state, given), steps - 1
            if steps < 0 or _forced(allowed):
                state.apply(allowed[0])
                continue
            offers = _offers(state, given, allowed)
            best, role = offers.best(self._model.scores(offers.features))
            state.apply(allowed[best]._replace(label=self._roles[role]) if role else allowed[best])
        return state

    def _start(
        self, sentence: Sentence, fragments: Sequence[Fragment]
    ) -> tuple[Configuration, dict[int, str]]:
        if self._concepts is not None:
            return Configuration(sentence), {}
        state = Configuration(sentence, [(f.start, f.end) for f in fragments])
        nodes = {span: node for node, span in state.span.items()}
        return state, {nodes[f.start, f.end]: concept_of(f) for f in fragments}

    def _allowed(self, state: Configuration, given: dict[int, str]) -> list[Transition]:
        """List the transitions that the constraints allow. The first always moves on."""
        child = state.child
        return self._at_node(state, given) if child is None else self._at_edge(state, given, child)

    def _at_node(self, state: Configuration, given: dict[int, str]) -> list[Transition]:
        node = state.node
        nothing = Transition(Kind.NEXT_NODE if state.children(node) else Kind.DELETE_NODE)
        if self._concepts is None:
            return [Transition(Kind.NEXT_NODE, GIVEN) if node in given else nothing]
        labels = labels_on_offer(self._concepts, state.sentence, node)
        if labels and not state.children(node):
            labels = [*labels, ""]  # a leaf may stay without a concept, for its parent to merge
        return [*(Transition(Kind.NEXT_NODE, label) for label in labels), nothing]

    def _at_edge(self, state: Configuration, given: dict[int, str], child: int) -> list[Transition]:
        node, own_concepts = state.node, self._concepts is not None
        if not own_concepts and node not in given:
            return [Transition(Kind.REPLACE_HEAD)]
        transitions = [Transition(Kind.NEXT_EDGE)]
        if frozenset((node, child)) not in state.swapped:
            transitions.append(Transition(Kind.SWAP))
        if own_concepts:
            transitions.append(Transition(Kind.REPLACE_HEAD))
            ends = state.span[node] + state.span[child]
            between = (other for other in state.span if min(ends) <= other < max(ends))
            if all(other in (node, child) or state.parent[other] == node for other in between):
                transitions.append(Transition(Kind.MERGE))
        for kind, nodes in (
            (Kind.REATTACH, state.reattachments()),
            (Kind.REENTRANCE, state.reentrants()[:_MOST_SIBLINGS]),
        ):
            transitions += [
                Transition(kind, NO_ROLE, k) for k in nodes if own_concepts or k in given
            ]
        return transitions


def _forced(allowed: Sequence[Transition]) -> bool:
    return len(allowed) == 1 and allowed[0].kind not in _WITH_ROLE


def _offers(state: Configuration, given: dict[int, str], allowed: Sequence[Transition]) -> _Offers:
    describer, child = Describer(state, given), state.child
    shared = hashed(describer.node_features() if child is None else describer.edge_features(child))
    others = {
        row: hashed(describer.other_features(transition.node, child))
        for row, transition in enumerate(allowed)
        if transition.node is not None and child is not None
    }
    atoms = np.zeros(
        (len(allowed), len(shared) + max(map(len, others.values()), default=0)), np.int64
    )
    atoms[:, : len(shared)] = shared
    for row, features in others.items():
        atoms[row, len(shared) :] = features
    names = hashed(f"{kind} {label}" for kind, label, _ in allowed)
    features = (conjoined(names[:, None], atoms) * (atoms > 0)).astype(np.uint32)
    return _Offers(
        features, np.array([transition.kind not in _WITH_ROLE for transition in allowed])
    )
