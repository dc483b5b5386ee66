"""List each relation of a predicate, with what PropBank says that it means."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from nerpp.amr.graph import Amr, Edge
from nerpp.amr.roles import writing_order
from nerpp.amr.symbols import is_frame, unquote
from nerpp.lexicon.meanings import concept_meaning, role_meaning
from nerpp.predicates.phrases import Phrases

if TYPE_CHECKING:
    from nerpp.result import Result


class Role(NamedTuple):
    """One relation of a predicate. The fields are the columns of `--format roles`.

    Attributes:
        id: The result's id.
        predicate: A frame, such as `buy-01`.
        predicate_words: The words that gave it.
        meaning: The frame's meaning; empty if PropBank gives none.
        negated: Whether the predicate, or a coordination that it is part of, is negated.
        role: Such as `:ARG0` or `:time`, always in its plain direction.
        role_meaning: What the role stands for in this frame, such as "buyer".
        argument: The concept or the value that fills the role.
        argument_words: Its whole phrase; empty if it has no words, as the `you` of a command.
        start: Where the phrase begins in the text or its document, in characters, or None.
        end: Where it ends there, or None.
        probability: Of the relation, or of the fragment that holds both its ends, if known.
    """

    id: str
    predicate: str
    predicate_words: str
    meaning: str
    negated: bool
    role: str
    role_meaning: str
    argument: str
    argument_words: str
    start: int | None
    end: int | None
    probability: float | None


def roles_of(result: Result) -> list[Role]:
    """List the relations, predicate by predicate in the order of the text."""
    graph = result.amr
    phrases = Phrases(graph, result.alignment, result.sentence)
    negated, probabilities = _negated(graph), _probabilities(result)

    def order(edge: Edge) -> tuple[int, int, tuple[int, int]]:
        return phrases.own(edge.source).start, edge.source, writing_order(edge.role)

    rows = []
    for edge in sorted(filter(lambda edge: _is_listed(graph, edge), graph.edges), key=order):
        predicate = graph.nodes[edge.source].label
        words, start, end = _placed(result, phrases.whole(edge.target, edge.source))
        rows.append(
            Role(
                id=result.id,
                predicate=predicate,
                predicate_words=_placed(result, phrases.own(edge.source))[0],
                meaning=concept_meaning(predicate),
                negated=edge.source in negated,
                role=edge.role,
                role_meaning=role_meaning(predicate, edge.role),
                argument=unquote(graph.nodes[edge.target].label),
                argument_words=words,
                start=start,
                end=end,
                probability=probabilities.get(edge),
            )
        )
    return rows


def _is_negation(graph: Amr, edge: Edge) -> bool:
    return edge.role == ":polarity" and graph.nodes[edge.target].label == "-"


def _is_listed(graph: Amr, edge: Edge) -> bool:
    is_predicate = is_frame(graph.nodes[edge.source].label)
    return is_predicate and edge.role != ":wiki" and not _is_negation(graph, edge)


def _negated(graph: Amr) -> set[int]:
    own = {edge.source for edge in graph.edges if _is_negation(graph, edge)}
    coordinations = {node for node in own if graph.nodes[node].label in ("and", "or")}
    members = (e.target for e in graph.edges if e.source in coordinations and e.role[:3] == ":op")
    return own.union(members)


def _probabilities(result: Result) -> dict[Edge, float | None]:
    found = {Edge(r.source, r.role, r.target): r.probability for r in result.relations}
    for fragment, span in zip(result.fragments, result.alignment.spans, strict=False):
        if len(span.nodes) > 1:
            for edge in result.amr.edges:
                if edge.source in span.nodes and edge.target in span.nodes:
                    found[edge] = fragment.probability
    return {edge: None if p is None else round(p, 4) for edge, p in found.items()}


def _placed(result: Result, tokens: range) -> tuple[str, int | None, int | None]:
    if not tokens:
        return "", None, None
    offsets = result.tokens.offsets
    last = tokens[-1]
    if result.tokens.words[last + 1 : last + 2] == ["n't"]:  # or "can't" would read "ca"
        last += 1
    start, end = offsets[tokens[0]][0], offsets[last][1]
    return result.text[start:end], result.start + start, result.start + end
