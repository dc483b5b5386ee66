"""Fixed phrases: words without a node of their own that belong to a neighbour's span."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from align.ilp.evidence import Evidence, Span
from nerpp.lexicon.prepositions import COMPLEX_PREPOSITIONS

_PREPOSITIONAL_VERBS = (
    "account for, amount to, ask for, attend to, believe in, belong to, call for, care about, "
    "care for, come across, come up with, come upon, consist in, consist of, cope with, count on, "
    "deal with, depend on, depend upon, dispose of, do without, focus on, get along with, "
    "get rid of, get through, go through, hear of, insist on, keep up with, laugh at, listen to, "
    "look after, look at, look for, look forward to, look into, look like, put up with, refer to, "
    "rely on, run into, run out of, stand for, think about, think of, wait for"
)
_VERBAL_IDIOMS = (
    "catch sight of, change one's mind, come true, fall asleep, fall in love, "
    "give birth, give rise to, have a look, keep in mind, let go, lose sight of, make fun of, "
    "make sense, make sure, make up one's mind, make use of, pay attention, take a look, "
    "take advantage of, take care, take care of, take part, take place, thank you"
)
_ADVERBS = (
    "a bit, a lot, after all, all at once, all of a sudden, all right, all the same, any longer, "
    "any more, as well, at all, at best, at first, at last, at least, at most, at once, at times, "
    "by far, by the way, each other, for ever, for example, for good, for instance, for sure, "
    "from time to time, in fact, in general, in particular, in short, in the end, in vain, "
    "just the same, no doubt, no longer, no matter, no one, now and then, of course, "
    "on the contrary, on the other hand, once again, once in a while, once more, "
    "once upon a time, one another, one day, one evening, one morning, one night, right away, "
    "so far, some day, upside down"
)
_PARTICLES = frozenset("along around aside away back down forth off on out over up".split())
_BETWEEN_REPEATS = frozenset({"after", "and", "by", "to"})  # "day after day", "more and more"
_ANY_POSSESSIVE = "one's"


def _index() -> dict[str, list[tuple[list[str], int]]]:
    """From a word to each phrase that has it, and its place there."""
    index = defaultdict(list)
    listed = ", ".join((_PREPOSITIONAL_VERBS, _VERBAL_IDIOMS, _ADVERBS)).split(", ")
    for words in map(str.split, (*listed, *COMPLEX_PREPOSITIONS)):
        for place, word in enumerate(words):
            index[word].append((words, place))
    return dict(index)


PHRASES_OF_WORD = _index()


def wider_spans(evidence: Evidence, start: int, end: int, *, is_name: bool) -> list[Span]:
    """List the phrases that hold a span, the longest first."""
    found = list(_listed(evidence, start, end))
    if not is_name:
        found += _by_form(evidence, start, end)
    return sorted(found, key=lambda span: span[0] - span[1])


def _listed(evidence: Evidence, start: int, end: int) -> Iterator[Span]:
    sentence, lemmas = evidence.sentence, evidence.lemmas

    def fits(word: str, token: int) -> bool:
        if word == _ANY_POSSESSIVE:
            return sentence.tags[token] == "PRP$"
        return word in (lemmas[token], sentence.lower[token])

    for spelling in dict.fromkeys((lemmas[start], sentence.lower[start])):
        for words, place in PHRASES_OF_WORD.get(spelling, ()):
            first, last = start - place, start - place + len(words)
            inside = first >= 0 and end <= last <= len(lemmas)
            if inside and all(map(fits, words, range(first, last))):
                yield first, last


def _by_form(evidence: Evidence, start: int, end: int) -> Iterator[Span]:
    """Find a verb's particle, the rest of a hyphenated word, and a word said twice."""
    sentence, words = evidence.sentence, evidence.sentence.lower
    if end < len(words):
        # Taggers take many particles for adverbs, or for prepositions that have no object.
        adverbial = words[end] in _PARTICLES and sentence.heads[end] == end - 1
        if sentence.deps[end] in ("compound:prt", "prt") or (
            adverbial and sentence.pos[end - 1] == "VERB" and not sentence.children[end]
        ):
            yield start, end + 1
    for near, far, wider in (
        (start - 1, start - 2, (start - 2, end)),
        (end, end + 1, (start, end + 2)),
    ):
        if 0 <= far < len(words) and words[far].isalpha():
            repeats = words[near] in _BETWEEN_REPEATS and [words[far]] == words[start:end]
            if repeats or words[near] == "-":
                yield wider
