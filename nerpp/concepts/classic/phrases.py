"""The memorised lexicon of the classic stages, and the fragments that their rules add to it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from nerpp.actions.names import name_parts, named
from nerpp.actions.readings import value_readings
from nerpp.amr.example import Example
from nerpp.amr.fragment import Action, Fragment
from nerpp.amr.sentence import Sentence
from nerpp.values.dates import Normaliser, normalise, redated

Lexicon = dict[str, dict[str, int]]
"""From a phrase to its subgraphs' keys and counts, commonest first. The empty key is no concept."""

LONGEST_PHRASE = 6
_ENTITY_TYPES = {"PERSON": "person", "ORG": "organization", "GPE": "country", "LOC": "location"}


def phrase(sentence: Sentence, start: int, end: int) -> str:
    """Give the key of a span."""
    return " ".join(sentence.lower[start:end])


def count_phrases(examples: Sequence[Example]) -> Lexicon:
    """Count what each aligned phrase, and each single word, evoked wherever it occurred."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    known = {phrase(e.sentence, f.start, f.end) for e in examples for f in e.fragments}
    for example in examples:
        keys = {(f.start, f.end): f.subgraph.key for f in example.fragments}
        for start, end in all_spans(example.sentence):
            words = phrase(example.sentence, start, end)
            if end == start + 1 or words in known:
                counts[words][keys.get((start, end), "")] += 1
    return {words: dict(row.most_common()) for words, row in counts.items()}


def all_spans(sentence: Sentence) -> Iterator[tuple[int, int]]:
    """List the spans that are short enough to be phrases."""
    for start in range(len(sentence)):
        for end in range(start + 1, min(start + LONGEST_PHRASE, len(sentence)) + 1):
            yield start, end


def entity_fragments(sentence: Sentence) -> list[Fragment]:
    """Give a name for each entity that the front end found."""
    return [
        Fragment(
            start,
            end,
            named(name_parts(sentence, start, end), _ENTITY_TYPES.get(label, "thing")),
            Action.PERSON if label == "PERSON" else Action.NAME,
        )
        for start, end, label in sentence.entities
    ]


def date_fragments(sentence: Sentence, normaliser: Normaliser = normalise) -> list[Fragment]:
    """Give a `date-entity` for each longest time expression that has a digit or a proper noun."""
    dates = [reading for reading in value_readings(sentence) if reading.action is Action.DATE]
    fragments: list[Fragment] = []
    for start, end, action, _, subgraph in sorted(dates, key=lambda date: (date.start, -date.end)):
        marked = {"PROPN", "NUM"} & set(sentence.pos[start:end])
        if marked and (not fragments or fragments[-1].end <= start):
            subgraph = redated(subgraph, sentence.spelling(start, end), normaliser)
            fragments.append(Fragment(start, end, subgraph, action))
    return fragments
