"""What a token can be labelled with: an action, and one way to execute it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from nerpp.actions.derivations import Derivation, derivations, word_class
from nerpp.actions.known_names import name_readings, origin_derivations
from nerpp.actions.readings import Reading, value_readings
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.lexicon.spellings import PHRASES, PLAIN_WORDS, plain_spelling
from nerpp.lexicon.tables import lexicon

INSIDE, OPEN_ENDED = 0, -1
_PARTICLE_REACH = 6  # tokens after the verb
_PARTICLE_TAGS = frozenset({"RP", "RB", "IN"})


class Choice(NamedTuple):
    """`length` counts the tokens that the choice covers from its own on.

    It is `INSIDE` for a token that continues a span, and `OPEN_ENDED` for the first of a name.
    Such choices, and NONE, have no subgraph.
    """

    action: Action
    subgraph: Subgraph | None = None
    length: int = 1


NOTHING = Choice(Action.NONE)


def word_of(sentence: Sentence, token: int) -> tuple[str, str, str]:
    """Give all that a token's derivations depend on: its spelling, its lemma and its class."""
    word = sentence.lower[token]
    if word in PLAIN_WORDS:
        word = plain_spelling(sentence.words[token]).lower()
    return word, sentence.lemmas[token], word_class(sentence.tags[token])


def word_derivations(word: str, lemma: str, kind_of_word: str) -> list[Derivation]:
    """List what rules and tables derive from one word."""
    found = [*derivations(word, lemma, kind_of_word), *origin_derivations(word)]
    if word in PHRASES:
        found.append(Derivation(Action.DICT, "listed", Subgraph.parse(PHRASES[word][1])))
    return found


def span_readings(sentence: Sentence) -> list[Reading]:
    """List what rules derive from spans: values, known names, compounds and phrasal verbs."""
    readings = value_readings(sentence)
    if len(readings) > 1:
        spans = {(reading.start, reading.end) for reading in readings}
        inner = {s for s in spans if any(o != s and o[0] <= s[0] and s[1] <= o[1] for o in spans)}
        readings = [
            reading._replace(kind=f"part of {reading.kind}")
            if (reading.start, reading.end) in inner
            else reading
            for reading in readings
        ]
    readings += _phrasal_verbs(sentence)
    readings += name_readings(sentence)
    if "-" in sentence.words:
        readings += _compounds(sentence)
    return readings


def _phrasal_verbs(sentence: Sentence) -> Iterator[Reading]:
    phrasal = lexicon().phrasal
    for verb, lemma in enumerate(sentence.lemmas):
        if particles := phrasal.get(lemma):
            for token in range(verb + 1, min(verb + _PARTICLE_REACH + 1, len(sentence))):
                for frame in particles.get(sentence.lower[token], ()):
                    near = "adjacent" if token == verb + 1 else "distant"
                    tag = sentence.tags[token] if sentence.tags[token] in _PARTICLE_TAGS else "word"
                    kind = f"phrasal with {near} {tag}"
                    yield Reading(verb, verb + 1, Action.VERB, kind, Subgraph.concept(frame))


def _compounds(sentence: Sentence) -> Iterator[Reading]:
    words = sentence.lower
    for start in range(len(words) - 2):
        end = start + 1
        while words[end : end + 1] == ["-"] and words[end + 1 : end + 2] and end < start + 7:
            end += 2
            if not all(map(str.isalpha, words[start:end:2])):
                break
            stem = "".join(words[start : end - 1])
            kind_of_word = word_class(sentence.tags[end - 1])
            whole = stem + words[end - 1], stem + sentence.lemmas[end - 1]
            for _, kind, subgraph in derivations(*whole, kind_of_word):
                yield Reading(start, end, Action.DICT, f"compound {kind}", subgraph)
