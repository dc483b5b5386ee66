"""The span that expresses each edge between two subgraphs.

A predicate takes its arguments. Any other edge goes to the preposition or conjunction that
introduces its target, and without one to the target's own words.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from nerpp.frontend.trees import path_between
from nerpp.layers.mentions import Mention
from nerpp.layers.placement import Placement, Span
from nerpp.lexicon.prepositions import COMPLEX_PREPOSITIONS

_ARGUMENT = re.compile(r":(?:ARG|op|snt)[0-9]+")
_NEVER_MARKED = frozenset(":polarity :mode :polite :unit :li :value :name :ord :domain".split())
_MOSTLY_MARKED = frozenset(
    ":accompanier :beneficiary :concession :condition :destination :duration :instrument "
    ":location :medium :path :purpose :source :time :topic".split()
)
_ADVERBIAL_RELATIVES = frozenset({"when", "whenever", "where", "wherever", "while", "how", "why"})
_CONNECTIVES = {
    ":concession": {"but", "yet", "however", "though", "although", "despite"},
    ":condition": {"if", "unless"},
}
_COMPLEX = frozenset(COMPLEX_PREPOSITIONS)
_LONGEST_COMPLEX = 3
_BEFORE_A_NOUN = frozenset({"DET", "ADJ", "NOUN", "PROPN", "NUM"})


def is_argument(role: str) -> bool:
    """Tell whether a role, in its plain direction, belongs to the frame or list that it leaves."""
    return _ARGUMENT.fullmatch(role) is not None


def relation_spans(placement: Placement, mentions: Mapping[int, Mention]) -> dict[int, Span]:
    """Give a span for each branch that is not inside a subgraph."""
    spans: dict[int, Span] = {}
    offers: list[tuple[int, int, Span]] = []
    for branch, (source, role, target) in enumerate(placement.edges):
        if placement.is_inner(branch):
            continue
        if is_argument(role):
            spans[branch] = placement.spans[source]
            continue
        words = {node: placement.words[node] for node in (source, target)}
        spans[branch] = placement.spans[target]
        if (mention := mentions.get(branch)) and mention.kind != "primary":
            mentioned = placement.graph.branches[branch].child
            words[mentioned] = mention.token
            if mentioned == target or placement.sentence.tags[mention.token] == "PRP$":
                spans[branch] = mention.token, mention.token + 1
        elif role == ":part" and placement.sentence.heads[words[source]] == words[target]:
            spans[branch] = placement.spans[source]  # the modifier, in "his hand" or "door knob"
        if _NEVER_MARKED.isdisjoint((role, placement.graph.branches[branch].role)):
            markers = _markers(placement, words[source], role, words[target])
            offers += [(rank, branch, _whole_phrase(placement, span)) for rank, span in markers]
    marked, taken = set(), set()
    for _, branch, span in sorted(offers):  # a preposition expresses one edge
        if branch not in marked and span not in taken:
            spans[branch] = span
            marked.add(branch)
            taken.add(span)
    return spans


def _markers(
    placement: Placement, source: int, role: str, target: int
) -> Iterator[tuple[int, Span]]:
    """List the function words that could link two tokens, the likeliest with the lowest rank."""
    sentence = placement.sentence
    above_target, down_to_source = path_between(sentence.heads, target, source)
    length = len(above_target) + len(down_to_source)
    for steps, word in enumerate(above_target):
        if span := _marker_of(placement, word, clauses=True):
            yield length + steps, span
    if not above_target and down_to_source:
        # The target heads the phrase: "the top of the hill", "the day when it fell".
        if span := _marker_of(placement, down_to_source[0], clauses=False):
            yield length, span
        is_predicate = any(sentence.deps[child] == "cop" for child in sentence.children[target])
        if is_predicate and role != ":mod" and (span := _marker_of(placement, target, False)):
            yield length, span  # "it is on the table"
        following = sentence.lower[target + 1 : target + 2]
        if _ADVERBIAL_RELATIVES.intersection(following) and placement.is_free(target + 1):
            yield length, (target + 1, target + 2)
    if role in _CONNECTIVES:  # "but" stands with the other clause
        for token, spelled in enumerate(sentence.lower):
            if spelled in _CONNECTIVES[role] and placement.is_free(token):
                yield len(sentence) + abs(token - target), (token, token + 1)
    if role in _MOSTLY_MARKED or role.startswith(":prep-"):  # in case the tree is wrong
        token = target - 1
        while token > 0 and token != source and sentence.pos[token] in _BEFORE_A_NOUN:
            token -= 1
        nominal = sentence.pos[target] in ("NOUN", "PROPN", "PRON", "NUM")
        if nominal and token >= 0 and sentence.pos[token] == "ADP" and placement.is_free(token):
            yield len(sentence) + length, (token, token + 1)


def _whole_phrase(placement: Placement, span: Span) -> Span:
    """Widen "of" to "in spite of", where the other words evoke nothing."""
    words = placement.sentence.lower
    for length in range(_LONGEST_COMPLEX, span[1] - span[0], -1):
        for start in range(max(0, span[1] - length), min(span[0], len(words) - length) + 1):
            tokens = range(start, start + length)
            phrase = " ".join(words[token] for token in tokens)
            if phrase in _COMPLEX and all(map(placement.is_free, tokens)):
                return start, start + length
    return span


def _marker_of(placement: Placement, word: int, clauses: bool) -> Span | None:
    """Find the words that introduce a phrase, such as "in", "as if" or "in order to"."""
    sentence = placement.sentence
    tokens = [word] if sentence.deps[word] in ("prep", "agent") else []  # in a Stanford tree
    for child in sentence.children[word]:
        function = sentence.deps[child]
        relative = function == "advmod" and sentence.lower[child] in _ADVERBIAL_RELATIVES
        if function == "case" or relative or (clauses and function == "mark"):
            tokens += [child, *(t for t in sentence.children[child] if sentence.deps[t] == "fixed")]
    # "Without" gives a negation, and still introduces its phrase.
    usable = sorted(t for t in tokens if set(placement.labels_on(t)) <= {"-"})
    if not usable:
        return None
    end = usable[0] + 1
    while end in usable:
        end += 1
    return usable[0], end
