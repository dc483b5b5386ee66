"""The nine actions exactly as Werling et al. (2015) define them in section 4.1."""

from __future__ import annotations

from collections import defaultdict
from functools import cache, lru_cache

import jellyfish

from nerpp.actions.names import name_parts, named
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import as_concept
from nerpp.lexicon.tables import lexicon
from nerpp.values.dates import Normaliser, normalise
from nerpp.values.numbers import read_number
from nerpp.values.timex import date_entity

RELIABILITY = {
    Action.IDENTITY: 1.0,
    Action.NONE: 1.0,
    Action.NAME: 1.0,
    Action.PERSON: 1.0,
    Action.VERB: 0.9,
    Action.VALUE: 0.9,
    Action.LEMMA: 0.9,
    Action.DATE: 0.9,
    Action.DICT: 0.67,
}
"""Figure 5, from the most reliable down. Of the four at 0.9, the text only says "0.90 or more"."""

TAKE_SPANS = frozenset({Action.NAME, Action.PERSON, Action.VALUE, Action.DATE, Action.DICT})


@cache
def _verbs_by_opening() -> dict[str, list[str]]:
    index = defaultdict(list)
    for verb in lexicon().senses:
        index[verb[:2]].append(verb)
    return dict(index)


@lru_cache(maxsize=1 << 14)
def closest_verb(lemma: str) -> tuple[str, float]:
    """Give the commonest sense of the PropBank verb that is closest by Jaro-Winkler, and how close.

    Only verbs with the same two first letters are compared, which the measure favours anyway.

    >>> closest_verb("marinate")
    ('marinate-01', 1.0)
    """
    senses = lexicon().senses
    if lemma in senses:
        return senses[lemma][0], 1.0
    verbs = _verbs_by_opening().get(lemma[:2], ())
    likeness, verb = max(
        ((jellyfish.jaro_winkler_similarity(lemma, v), v) for v in verbs), default=(0.0, "")
    )
    return senses[verb][0] if verb else "", likeness


def execute(
    action: Action, sentence: Sentence, start: int, end: int, normaliser: Normaliser = normalise
) -> Subgraph | None:
    """Run any action but DICT on a span. Give None if it yields nothing there."""
    if action in (Action.NAME, Action.PERSON):
        return named(name_parts(sentence, start, end), "person" if action is Action.PERSON else "")
    if action is Action.DATE:
        return date_entity(normaliser(sentence.spelling(start, end)))
    if action is Action.VALUE:
        number = read_number(sentence.spelling(start, end))
        return Subgraph.constant(number.label) if number and number.value.denominator == 1 else None
    if end != start + 1 or action in (Action.NONE, Action.DICT):
        return None
    concept = as_concept(
        sentence.lower[start] if action is Action.IDENTITY else sentence.lemmas[start]
    )
    if action is Action.VERB:
        concept = closest_verb(concept)[0]
    return Subgraph.concept(concept) if concept else None


def most_reliable(sentence: Sentence, start: int, end: int, subgraph: Subgraph) -> Action:
    """Name the most reliable action that gives this subgraph from this span; DICT always can."""
    actions = (a for a in RELIABILITY if execute(a, sentence, start, end) == subgraph)
    return next(actions, Action.DICT)
