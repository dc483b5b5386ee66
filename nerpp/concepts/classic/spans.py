"""The preprocessing of Rao et al. (2015, section 4.2): spans, k-best lists, forced alignments."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from nerpp.amr.alignment import AlignedSpan
from nerpp.amr.example import Example
from nerpp.amr.fragment import Action, Fragment, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import as_concept
from nerpp.concepts.classic import phrases
from nerpp.lexicon.tables import lexicon
from nerpp.values.dates import Normaliser, normalise

_K_BEST = 8


class Span(NamedTuple):
    """Tokens and their k-best list, in which None is the NULL concept."""

    start: int
    end: int
    candidates: list[Fragment | None]


def find_spans(
    sentence: Sentence, known: phrases.Lexicon, normaliser: Normaliser = normalise
) -> list[Span]:
    """Make a span of each entity, each date and each other word."""
    found = [*phrases.entity_fragments(sentence), *phrases.date_fragments(sentence, normaliser)]
    by_rule = {fragment.start: fragment for fragment in found}
    spans, start = [], 0
    while start < len(sentence):
        rule = by_rule.get(start)
        end = rule.end if rule else start + 1
        row = known.get(phrases.phrase(sentence, start, end))
        if row and (any(row) or not rule):
            keys = list(row)[:_K_BEST]
            candidates = [
                Fragment(start, end, Subgraph.from_key(key)) if key else None for key in keys
            ]
        else:
            candidates = [rule, None] if rule else [*_guesses(sentence, start), None]
        spans.append(Span(start, end, candidates))
        start = end
    return spans


def _guesses(sentence: Sentence, token: int) -> list[Fragment]:
    """Offer an unseen word its lemma, and a verb its frames first."""
    lemma = as_concept(sentence.lemmas[token])
    frames = lexicon().frames(lemma)[:3] if sentence.pos[token] == "VERB" else []
    guesses = [Fragment(token, token + 1, Subgraph.concept(frame), Action.VERB) for frame in frames]
    if any(map(str.isalnum, lemma)):
        make = Subgraph.constant if lemma.isdecimal() else Subgraph.concept
        guesses.append(Fragment(token, token + 1, make(lemma), Action.LEMMA))
    return guesses


def force_alignments(examples: Sequence[Example]) -> list[Example]:
    """Give each unaligned concept the free word that it meets most often in the whole bank."""

    def leftovers(example: Example) -> tuple[list[int], list[int]]:
        used = {token for span in example.alignment.spans for token in range(span.start, span.end)}
        words = example.sentence.lower
        free = [token for token, word in enumerate(words) if token not in used and word.isalpha()]
        loose = example.alignment.unaligned(example.graph)
        return [node for node in loose if not example.graph.nodes[node].constant], free

    meetings: Counter[tuple[str, str]] = Counter()
    for example in examples:
        nodes, tokens = leftovers(example)
        words = {example.sentence.lower[token] for token in tokens}
        meetings.update((example.graph.nodes[node].label, word) for node in nodes for word in words)
    forced = []
    for example in examples:
        (nodes, tokens), spans = leftovers(example), list(example.alignment.spans)
        for node in nodes[: len(tokens)]:
            label = example.graph.nodes[node].label
            token = max(tokens, key=lambda token: meetings[label, example.sentence.lower[token]])
            tokens.remove(token)
            spans.append(AlignedSpan(token, token + 1, (node,)))
        alignment = replace(example.alignment, spans=tuple(spans))
        forced.append(
            Example.cut(example.sentence, example.graph, alignment, silver=example.silver)
        )
    return forced
