"""Spans that plainly spell one value or one people. The banks hold too few to teach them all."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from nerpp.actions.known_names import peoples
from nerpp.actions.readers.amounts import may_subtract, units_at
from nerpp.actions.readers.spans import continues_a_code, tag_at, word_at
from nerpp.actions.readings import PLAIN_KINDS, Reading, value_readings
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.concepts.candidates import ACTIONS, Candidates
from nerpp.concepts.choices import INSIDE, OPEN_ENDED, Choice

_IS_VALUE = np.array([action in (Action.VALUE, Action.DATE) for action in ACTIONS])
_THREE_FIELDS = re.compile(r"\d+ ?([-/]) ?\d+ ?\1 ?\d+|\d+\.\d+\.\d{4}")
_ALSO_A_VERB = re.compile(r"\b(?:may|march|mar)\b(?!.*\d{4})")
_LIST = re.compile(r"\d+ ?, ?[^\d ]+$")  # "page 3, May"
_YEAR = re.compile(r"(?:1[0-9]|20)[0-9]{2}")
_CLOCK_OR_DECADE = re.compile(
    r"[0-9:.]+ ?(?:[ap]\.?m\.?|o'clock)|[0-9]+:[0-9]+ in the \w+|(?:1[0-9]|20)[0-9]0'?s"
    r"|[0-9]+(?:st|nd|rd|th) century"
)
_BEFORE_A_YEAR = frozenset("in since until till during born died b. d. c. ca. circa".split())
_OFTEN_BEFORE_A_YEAR = frozenset("from to by before after between and around ca (".split())
# The banks teach units of time well, and these are often no units.
_ALSO_A_WORD = frozenset({"temporal-quantity", "won", "cup", "knot", "barrel", "molar"})
_MINUS = frozenset({"minus", "negative"})
_TWO_NUMBERS = frozenset({"out", "over", "/"})


class _Span(NamedTuple):
    """Tokens that spell one value, and the subgraphs that it may have (any, if none is given)."""

    start: int
    end: int
    actions: frozenset[Action]
    subgraphs: frozenset[Subgraph] = frozenset()
    may_end_a_name: bool = False


def breaking_choices(sentence: Sentence, candidates: Candidates) -> list[int]:
    """List the choices that would cut such a span apart, or read it as no value.

    Elsewhere, a reading of a kind that the model never met is a last resort: with no weights, it
    would only blur the choice between the others.
    """
    unknown = (candidates.kinds == 0) & _IS_VALUE[candidates.actions]
    breaking = set(unknown.nonzero()[0].tolist())
    bounds = [*candidates.firsts.tolist(), len(candidates.choices)]
    for span in _plain_spans(sentence):
        for i in range(bounds[span.start], bounds[span.end]):
            if _keeps(span, candidates.choices[i], i < bounds[span.start + 1], sentence):
                breaking.discard(i)
            else:
                breaking.add(i)
    for token, word in enumerate(sentence.words):
        if word.isdecimal() and not _may_open_a_name(sentence, token):
            own = range(bounds[token], bounds[token + 1])
            breaking.update(i for i in own if candidates.choices[i].length == OPEN_ENDED)
    return sorted(breaking)


def _may_open_a_name(sentence: Sentence, token: int) -> bool:
    """A number does in "10 Downing Street", "14-3-3" and "the band 311", but not in "died 960"."""
    before, after = word_at(sentence, token - 1), "".join(sentence.words[token + 1 : token + 2])
    is_continued = after[:1].isupper() or (not sentence.spaces[token] and after in ("-", "/"))
    return is_continued or before == '"' or tag_at(sentence, token - 1).startswith("NN")


def _keeps(span: _Span, choice: Choice, is_first: bool, sentence: Sentence) -> bool:
    action, subgraph, length = choice
    if action is Action.NAME:
        titled = not span.subgraphs and sentence.words[span.end - 1].istitle()  # "Twenty One"
        return (titled and Action.VALUE in span.actions) or (
            span.may_end_a_name and length == INSIDE
        )
    if action not in span.actions:
        return False
    if not is_first:
        return length == INSIDE
    if span.subgraphs:
        return length == span.end - span.start and subgraph in span.subgraphs
    return length == INSIDE or length >= span.end - span.start


def _plain_spans(sentence: Sentence) -> list[_Span]:
    """Of two spans that overlap, the longer stays."""
    readings: dict[tuple[int, int], list[Reading]] = {}
    for reading in value_readings(sentence):
        readings.setdefault((reading.start, reading.end), []).append(reading)
    found = [span for same in readings.values() if (span := _plain_span(sentence, same))]
    for start, end, action, _, subgraph in peoples(sentence):
        found.append(_Span(start, end, frozenset({action}), frozenset({subgraph})))
    kept: list[_Span] = []
    for span in sorted(found, key=lambda span: (span.start - span.end, -span.start)):
        if all(span.end <= other.start or other.end <= span.start for other in kept):
            kept.append(span)
    # A part of a longer reading is in doubt: "Friday, 4/22" is one date.
    return [
        span._replace(subgraphs=frozenset())
        if span.subgraphs and _is_part_of_a_date(span, readings)
        else span
        for span in kept
    ]


def _is_part_of_a_date(span: _Span, readings: dict[tuple[int, int], list[Reading]]) -> bool:
    return Action.DATE in span.actions and any(
        start <= span.start and span.end <= end and end - start > span.end - span.start
        for (start, end), same in readings.items()
        if any(reading.kind == "date" for reading in same)
    )


def _plain_span(sentence: Sentence, readings: list[Reading]) -> _Span | None:
    """Judge the readings of one span."""
    start, end = readings[0].start, readings[0].end
    kinds = [reading.kind for reading in readings if reading.kind in PLAIN_KINDS]
    for _, _, action, kind, subgraph in readings:
        is_date = kind == "date" and _is_full_date(sentence, start, end, subgraph)
        if is_date and "code" not in kinds:
            return _Span(start, end, frozenset({action}))
    if kinds:
        kind = min(kinds, key=PLAIN_KINDS.index)
        plain = [reading for reading in readings if reading.kind == kind]
        subgraphs = frozenset(reading.subgraph for reading in plain)
        in_name = kind in ("code", "range") and _may_end_a_name(sentence, start, end)
        return _Span(start, end, frozenset({plain[0].action}), subgraphs, in_name)
    for _, _, action, kind, _ in readings:
        if kind in ("quantity", "percentage") and _has_a_clear_unit(sentence, readings):
            return _Span(start, end, frozenset({action}))
        if kind == "date" and _is_a_clear_time(sentence, start, end):
            return _Span(start, end, frozenset({action}), may_end_a_name=end == start + 1)
        if kind == "ordinal" and _is_a_clear_ordinal(sentence, start, end):
            return _Span(start, end, frozenset({Action.VALUE, Action.DATE}))
    if any(r.kind == "number" and _is_one_number(sentence, start, end) for r in readings):
        return _Span(start, end, frozenset({Action.VALUE, Action.DATE}))
    return None


def _may_end_a_name(sentence: Sentence, start: int, end: int) -> bool:
    """Spot "Boeing 737-800" and "ERK 1/2"."""
    if not start or sentence.words[start - 1].islower() or sentence.pos[start - 1] == "PUNCT":
        return False
    if "/" in sentence.words[start] and len(sentence.words[start]) > 4:  # "BP 135/85"
        return False
    is_noun = sentence.pos[start - 1] in ("PROPN", "NOUN")
    return is_noun and sentence.lower[end - 1][-1].isdigit()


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


def _has_a_clear_unit(sentence: Sentence, readings: list[Reading]) -> bool:
    """Spot "56 g" and "7%", but not "8 Mile", "in 2019 won" or "the 1998 cup"."""
    start, end = readings[0].start, readings[0].end
    phrase = sentence.spelling(start, end)
    if not phrase[0].isdigit() or sentence.words[end - 1].istitle() or phrase.isupper():
        return False
    if continues_a_code(sentence, start) or _YEAR.fullmatch(sentence.words[start]):
        return False
    labels = {node.label for reading in readings for node in reading.subgraph.nodes}
    measures_something = "volume-quantity" in labels and word_at(sentence, end) == "of"
    return measures_something or labels.isdisjoint(_ALSO_A_WORD)


def _is_a_clear_time(sentence: Sentence, start: int, end: int) -> bool:
    """Spot "9:30am", "1920s" and "died in 1732"."""
    phrase = sentence.spelling(start, end).lower()
    if _CLOCK_OR_DECADE.fullmatch(phrase):
        return True
    if not _YEAR.fullmatch(phrase):
        return False
    before, after = word_at(sentence, start - 1), end
    if before in ("a", "an") and int(phrase) % 50 and word_at(sentence, end) != "-":
        return not next(units_at(sentence, end), None)  # "a 1927 silent film"
    if word_at(sentence, end) in ("to", "and", "or") and word_at(sentence, end + 1).isdecimal():
        after += 2  # "from 1201 to 1567 points"
    if tag_at(sentence, after) in ("NNS", "JJ", "CD") or next(units_at(sentence, after), None):
        return False
    return before in _BEFORE_A_YEAR or (before in _OFTEN_BEFORE_A_YEAR and int(phrase) % 50 > 0)


def _is_a_clear_ordinal(sentence: Sentence, start: int, end: int) -> bool:
    """Spot "he finished 22nd", but not the name in "5th Avenue"."""
    beside = sentence.words[max(start - 1, 0) : start] + sentence.words[end : end + 1]
    return sentence.words[start][0].isdigit() and not any(word[:1].isupper() for word in beside)


def _is_one_number(sentence: Sentence, start: int, end: int) -> bool:
    words = sentence.lower[start:end]
    if words[0] in ("a", "-") or _TWO_NUMBERS.intersection(words):
        return False
    if len(words) == 1:
        return words[0].isnumeric() and not words[0].isdigit()  # "¾"
    if words[0] in _MINUS:
        return not may_subtract(sentence, start)
    # "One half" has a concept of its own, and "3 100" may be two numbers.
    return len(words) > 2
