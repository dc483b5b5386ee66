"""From the chosen options to an alignment: whole phrases, duplicates, and nodes with no word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from align.ilp.anchors import name_of
from align.ilp.conventions import GENERIC
from align.ilp.evidence import Evidence, Span
from align.ilp.phrases import wider_spans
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
    copies = list(_duplicates(evidence, spans, loose))
    spans = [*(_with_sharers(evidence, span, loose) for span in spans), *copies]
    status = Status.OPTIMAL if solution.proven else Status.LIMIT
    return Alignment(tuple(spans), status, frozenset(_implicit(evidence, placed)))


def _widened(evidence: Evidence, option: Option, used: set[int]) -> AlignedSpan:
    """Take in the longest fixed phrase whose other words are free."""
    start, end = option.start, option.end
    is_name = option.nodes[0] in evidence.name_strings
    for first, last in wider_spans(evidence, start, end, is_name=is_name):
        added = {*range(first, start), *range(end, last)}
        if used.isdisjoint(added):
            used |= added
            start, end = first, last
            break
    return AlignedSpan(start, end, tuple(sorted(option.nodes)))


def _with_sharers(evidence: Evidence, span: AlignedSpan, loose: set[int]) -> AlignedSpan:
    """Take in the unaligned nodes close by that the span's words also speak for.

    They need not touch its nodes: "impossible to say" can negate `say-01`.
    """
    graph, words = evidence.graph, (span.start, span.end)
    nodes = list(span.nodes)
    if nodes[-1] in evidence.name_strings:
        return span
    spelled = any(evidence.stems[node] == evidence.lemmas[span.start] for node in nodes)
    for node in sorted(loose):
        label, clue = graph.nodes[node].label, evidence.clues[node].get(words)
        said = label in evidence.parts.get(words, ()) and not spelled
        said |= clue is not None and clue.gain >= evidence.weights.weak_cue
        new = all(graph.nodes[member].label != label for member in nodes)
        if said and new and any(evidence.are_near(node, member) for member in span.nodes):
            nodes.append(node)
            loose.remove(node)
    return span._replace(nodes=tuple(sorted(nodes)))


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
            start, end = _own_nor(evidence, node, span, spans) or (span.start, span.end)
            yield AlignedSpan(start, end, tuple(sorted(copy)), duplicate=True)


def _own_nor(
    evidence: Evidence, node: int, original: AlignedSpan, spans: Sequence[AlignedSpan]
) -> Span | None:
    """Find the "nor" that repeats a negation. Its span is taken, since it also gives the `and`."""
    graph, words = evidence.graph, evidence.sentence.lower
    if graph.nodes[node].label != "-":
        return None
    negated = (span.start for span in spans if graph.parents[node] in span.nodes)
    before = reversed(range(original.end, next(negated, len(words))))
    return next(((token, token + 1) for token in before if words[token] == "nor"), None)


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
