"""Spans that plainly spell one value. The banks hold too few to teach the ranker every spelling."""

from __future__ import annotations

import re

import numpy as np

from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.concepts.candidates import ACTIONS, Candidates
from nerpp.concepts.choices import INSIDE

_IS_VALUE = np.array([action in (Action.VALUE, Action.DATE) for action in ACTIONS])
_THREE_FIELDS = re.compile(r"\d+ ?([-/]) ?\d+ ?\1 ?\d+|\d+\.\d+\.\d{4}")
_ALSO_A_VERB = re.compile(r"\b(?:may|march|mar)\b(?!.*\d{4})")
_LIST = re.compile(r"\d+ ?, ?[^\d ]+$")  # "page 3, May"
_MINUS = frozenset({"minus", "negative"})
_TWO_NUMBERS = frozenset({"out", "over", "/"})


def breaking_choices(sentence: Sentence, candidates: Candidates) -> list[int]:
    """List the choices that would cut such a span apart, or read it as no value."""
    breaking: list[int] = []
    bounds = [*candidates.firsts.tolist(), len(candidates.choices)]
    for (start, end), actions in _plain_spans(sentence, candidates).items():
        titled = Action.VALUE in actions and sentence.words[end - 1].istitle()  # "Twenty One"
        for i in range(bounds[start], bounds[end]):
            action, _, length = candidates.choices[i]
            covers = length == INSIDE or (i < bounds[start + 1] and length >= end - start)
            if not (covers and action in actions) and not (titled and action is Action.NAME):
                breaking.append(i)
    return breaking


def _plain_spans(sentence: Sentence, candidates: Candidates) -> dict[tuple[int, int], set[Action]]:
    """Give each span with the actions that may read it. Of two that overlap, the longer stays."""
    found: dict[tuple[int, int], set[Action]] = {}
    for i in _IS_VALUE[candidates.actions].nonzero()[0].tolist():
        action, subgraph, length = candidates.choices[i]
        start = int(candidates.tokens[i])
        span = start, start + length
        if subgraph and action is Action.DATE and _is_full_date(sentence, *span, subgraph):
            found[span] = {Action.DATE}
        elif subgraph and action is Action.VALUE and _is_one_number(sentence, *span, subgraph):
            found.setdefault(span, {Action.VALUE, Action.DATE})
    kept: dict[tuple[int, int], set[Action]] = {}
    for start, end in sorted(found, key=lambda span: (span[0] - span[1], -span[0])):
        if all(end <= other_start or other_end <= start for other_start, other_end in kept):
            kept[start, end] = found[start, end]
    return kept


def _is_full_date(sentence: Sentence, start: int, end: int, date: Subgraph) -> bool:
    roles, phrase = {edge.role for edge in date.edges}, sentence.spelling(start, end)
    if not {":month", ":day"} <= roles <= {":year", ":month", ":day"}:
        return False
    if not any(map(str.isalpha, phrase)):
        return bool(_THREE_FIELDS.fullmatch(phrase))
    if _ALSO_A_VERB.search(phrase) or _LIST.match(phrase):
        return False
    following = sentence.tags[end] if end < len(sentence) else ""
    return ":year" in roles or following not in ("NNS", "VBD", "VBZ")  # "Jan first saw it"


def _is_one_number(sentence: Sentence, start: int, end: int, value: Subgraph) -> bool:
    words = sentence.lower[start:end]
    if any(node.label == "between" for node in value.nodes):
        return True
    if not value.nodes[0].constant or words[0] in ("a", "-") or _TWO_NUMBERS.intersection(words):
        return False
    if len(words) == 1:
        return words[0].isnumeric() and not words[0].isdigit()  # "¾"
    if words[0] in _MINUS:  # not "ten minus five"
        return not start or sentence.tags[start - 1][:2] in ("VB", "IN", "TO", "CC")
    # "One half" has a concept of its own, and "3 100" may be two numbers.
    return len(words) > 2
