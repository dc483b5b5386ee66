"""The aligner of Werling et al. (2015), section 5: every node goes to exactly one token."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import log
from typing import Self

import jellyfish

from align.solving import Option, Program, solve
from nerpp.actions import plain
from nerpp.amr.alignment import AlignedSpan, Alignment, Status
from nerpp.amr.fragment import Action, Subgraph, extract
from nerpp.amr.graph import Amr
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import strip_sense, unquote

_ALPHA = 0.8
_BREAKING_COST = 1000.0  # of a node that ignores constraint 3
_LONGEST_SPAN = 10
_NEGATIONS = frozenset({"no", "not", "n't", "never"})
_ON_ONE_TOKEN = (Action.IDENTITY, Action.VERB, Action.VALUE, Action.LEMMA)
_STRUCTURED = {"name": Action.NAME, "date-entity": Action.DATE}


class PaperAligner:
    """Equations 1 to 3. A `name` with its strings, or a date with its constants, is one node."""

    def __init__(self, *, solver: str = "auto") -> None:
        self.solver = solver

    def adapt(self, pairs: Iterable[tuple[Sentence, Amr]]) -> Self:
        """The paper's reliabilities are fixed."""
        return self

    def align(self, sentence: Sentence, graph: Amr) -> Alignment:
        """Align one graph. If the program is infeasible, the fewest nodes break constraint 3."""
        if not len(sentence):
            return Alignment((), Status.RELAXED)
        program = build_program(sentence, graph)
        solution = solve(program, self.solver)
        placed = [
            option
            if option.end
            else max((o for o in program.options if o.nodes == option.nodes), key=lambda o: o.gain)
            for option in solution.chosen
        ]
        relaxed = placed != solution.chosen
        status = (
            Status.LIMIT if not solution.proven else Status.RELAXED if relaxed else Status.OPTIMAL
        )
        placed = _onto_negations(placed, program, sentence, graph)
        return Alignment(tuple(_spans(placed, _units(graph))), status)


def build_program(sentence: Sentence, graph: Amr) -> Program:
    """State the program whole: a variable for every node and token."""
    units = _units(graph)
    derived = [
        [(action, plain.execute(action, sentence, token, token + 1)) for action in _ON_ONE_TOKEN]
        for token in range(len(sentence))
    ]
    options = []
    for node, members in units.items():
        subgraph = extract(graph.nodes, graph.edges, members)[0]
        strings = [unquote(part.label) for part in subgraph.nodes[1:]]
        title = " ".join(strings or [strip_sense(unquote(subgraph.nodes[0].label))]).lower()
        places = {
            (token, token + 1): next(
                (action for action, result in row if result == subgraph), Action.DICT
            )
            for token, row in enumerate(derived)
        }
        for (start, end), action in (places | dict(_generating_spans(sentence, subgraph))).items():
            likeness = jellyfish.jaro_winkler_similarity(
                title, sentence.spelling(start, end).lower()
            )
            options.append(
                Option((node,), (log(plain.RELIABILITY[action]) + _ALPHA * likeness,), start, end)
            )
        options.append(Option((node,), (-_BREAKING_COST,)))
    adjacent = {(s, t) for s, _, t in graph.edges} | {(t, s) for s, _, t in graph.edges}

    def may_share(one: int, other: int) -> bool:
        alone = len(units[one]) == len(units[other]) == 1
        return (one, other) in adjacent or (alone and graph.nodes[one] == graph.nodes[other])

    return Program(options, may_share)


def _onto_negations(
    placed: Sequence[Option], program: Program, sentence: Sentence, graph: Amr
) -> list[Option]:
    """`-` is like no word, so all words tie for it. Take a free negation, at the same objective."""
    negations = {token for token, word in enumerate(sentence.lower) if word in _NEGATIONS}
    moved = list(placed)
    for i, option in enumerate(placed):
        if graph.nodes[option.nodes[0]].label == "-" and option.start not in negations:
            free = negations - {token for o in moved for token in range(o.start, o.end)}
            tied = (o for o in program.options if o[:2] == option[:2] and o.start in free)
            moved[i] = next(tied, option)
    return moved


def _units(graph: Amr) -> dict[int, list[int]]:
    units = {node: [node] for node in range(len(graph.nodes)) if node not in graph.wiki_nodes}
    for parent, _, child, _ in graph.branches:
        if (
            graph.nodes[parent].label in _STRUCTURED
            and graph.nodes[child].constant
            and child in units
        ):
            units[parent] += units.pop(child)
    return units


def _generating_spans(
    sentence: Sentence, subgraph: Subgraph
) -> Iterator[tuple[tuple[int, int], Action]]:
    action = _STRUCTURED.get(subgraph.nodes[0].label)
    if action and len(subgraph.nodes) > 1:
        first = unquote(subgraph.nodes[1].label)
        for start, word in enumerate(sentence.words):
            if action is Action.DATE or first.startswith(word):
                for end in range(start + 1, min(start + _LONGEST_SPAN, len(sentence)) + 1):
                    if plain.execute(action, sentence, start, end) == subgraph:
                        yield (start, end), action


def _spans(placed: Sequence[Option], units: dict[int, list[int]]) -> list[AlignedSpan]:
    spans: list[AlignedSpan] = []
    for (node,), _, start, end in sorted(placed, key=lambda option: (option.start, option.nodes)):
        nodes = units[node]
        if spans and start < spans[-1].end:
            start, last, earlier, _ = spans.pop()
            end, nodes = max(end, last), [*earlier, *nodes]
        spans.append(AlignedSpan(start, end, tuple(sorted(nodes))))
    return spans
