"""From the chosen options to an alignment: whole phrases, duplicates, and nodes with no word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from align.ilp.anchors import name_of
from align.ilp.conventions import FIXED_PHRASES, GENERIC
from align.ilp.evidence import Evidence
from align.solving import Option, Solution
from nerpp.amr.alignment import AlignedSpan, Alignment, Status
from nerpp.amr.graph import Amr
from nerpp.lexicon.morphology import PRONOUNS


def finish(evidence: Evidence, solution: Solution) -> Alignment:
    """Build the alignment; duplicates come last."""
    placed = sorted((o for o in solution.chosen if o.end), key=lambda option: option.start)
    used = {token for option in placed for token in range(option.start, option.end)}
    spans = [_widened(evidence, option, used) for option in placed]
    loose = {option.nodes[0] for option in solution.chosen if not option.end}
    spans += list(_duplicates(evidence, spans, loose))
    status = Status.OPTIMAL if solution.proven else Status.LIMIT
    return Alignment(tuple(spans), status, frozenset(_implicit(evidence, placed)))


def _widened(evidence: Evidence, option: Option, used: set[int]) -> AlignedSpan:
    """Take in a free particle, the rest of a fixed phrase, or the rest of a hyphenated word."""
    sentence, lemmas = evidence.sentence, evidence.lemmas
    start, end = option.start, option.end
    wider = []
    if end < len(sentence) and sentence.deps[end] in ("compound:prt", "prt"):
        wider.append((start, end + 1))
    for first, last in ((start - 1, end + 1), (start, end + 1), (start - 1, end)):
        if first >= 0 and last <= len(lemmas) and tuple(lemmas[first:last]) in FIXED_PHRASES:
            wider.append((first, last))
    if option.nodes[0] not in evidence.name_strings:
        if start > 1 and lemmas[start - 1] == "-" and lemmas[start - 2].isalpha():
            wider.append((start - 2, end))
        if end + 1 < len(lemmas) and lemmas[end] == "-" and lemmas[end + 1].isalpha():
            wider.append((start, end + 2))
    for first, last in wider:
        added = {*range(first, start), *range(end, last)}
        if used.isdisjoint(added):
            used |= added
            start, end = first, last
            break
    return AlignedSpan(start, end, tuple(sorted(option.nodes)))


def _duplicates(
    evidence: Evidence, spans: Sequence[AlignedSpan], loose: set[int]
) -> Iterator[AlignedSpan]:
    """Tie an unaligned copy of an aligned subgraph, as in ellipsis, to the words of the first."""
    graph = evidence.graph
    for node in sorted(loose):
        is_name = node in evidence.name_strings and not graph.nodes[node].constant
        has_word = is_name or evidence.best_gain(node) >= evidence.weights.conventional
        if node not in loose or not has_word:
            continue
        twins = (
            span
            for span in spans
            for twin in span.nodes
            if graph.nodes[twin] == graph.nodes[node]
            and (name_of(graph, twin) == name_of(graph, node) if is_name else True)
            and (is_name or graph.nodes[node].label not in GENERIC or len(span.nodes) == 1)
        )
        if span := next(twins, None):
            copy = _copy_around(graph, node, span, loose)
            loose -= set(copy)
            yield AlignedSpan(span.start, span.end, tuple(sorted(copy)), duplicate=True)


def _copy_around(graph: Amr, node: int, original: AlignedSpan, loose: set[int]) -> list[int]:
    wanted = [graph.nodes[member] for member in original.nodes]
    wanted.remove(graph.nodes[node])
    copy = [node]
    for member in copy:
        for other in (graph.parents[member], *(b.child for b in graph.children[member])):
            if other in loose and other not in copy and graph.nodes[other] in wanted:
                wanted.remove(graph.nodes[other])
                copy.append(other)
    return copy


def _implicit(evidence: Evidence, placed: Sequence[Option]) -> Iterator[int]:
    """Name the nodes that only a mood puts on a word: `:mode`, and an imperative's `you`."""
    graph = evidence.graph
    modes = {target for _, role, target in graph.edges if role == ":mode"}
    for option in placed:
        for node in option.nodes[1:]:
            unsaid = evidence.sentence.lower[option.start] not in PRONOUNS
            if node in modes or (graph.nodes[node].label == "you" and unsaid):
                yield node
