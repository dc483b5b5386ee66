"""Lemmas from the suffix rule that the encoder picks, checked against known words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from os.path import commonprefix

from nerpp.frontend.irregular import IRREGULAR
from nerpp.lexicon.dictionary import Words, dictionary

Rule = tuple[str, str]  # the suffix to take off and the one to put on

_REGULAR: dict[str, list[Rule]] = {
    "NNS": [("s", ""), ("ies", "y"), ("es", ""), ("ves", "f"), ("ves", "fe"), ("men", "man")],
    "VBZ": [("s", ""), ("ies", "y"), ("es", "")],
    "VBD": [("ed", "e"), ("ed", ""), ("ied", "y")],
    "VBN": [("ed", "e"), ("ed", ""), ("ied", "y")],
    "VBG": [("ing", "e"), ("ing", ""), ("ying", "ie")],
    "JJR": [("er", "e"), ("er", ""), ("ier", "y")],
    "JJS": [("est", "e"), ("est", ""), ("iest", "y")],
}
_REGULAR["RBR"], _REGULAR["RBS"] = _REGULAR["JJR"], _REGULAR["JJS"]
_OF_ANY_VERB = [rule for tag in ("VBZ", "VBD", "VBG") for rule in _REGULAR[tag]]
_SINGULAR_ENDINGS = ("ss", "us", "is")
_DOUBLES_ITS_END = re.compile("(?:[^aeiou]*|s?qu)[aeiou][^aeiouwxy]")
_BEFORE_ES = ("s", "x", "z", "ch", "sh", "o", "i")
_ENDINGS_WITH_ES = ("ches", "shes", "sses", "xes")
_ENDINGS_FROM_Y = ("ied", "ities", "ries", "gies", "phies", "cies", "flies")  # but "selfies"


def rule_for(word: str, lemma: str) -> Rule:
    """Find the rule that turns a word into its lemma, ignoring case.

    >>> rule_for("Flies", "fly")
    ('ies', 'y')
    """
    word, lemma = word.lower(), lemma.lower()
    shared = len(commonprefix([word, lemma]))  # noqa: RUF071 - characters, not path parts
    return word[shared:], lemma[shared:]


class Lemmatizer:
    """Applies a predicted rule, unless it gives an unknown word where another gives a known one."""

    def __init__(self, rules: Sequence[Sequence[str]], known: Iterable[str]) -> None:
        self._rules = [(old, new) for old, new in rules]
        self._known = frozenset(known)
        self.lemma = lru_cache(maxsize=1 << 15)(self._lemma)

    def _lemma(self, word: str, tag: str, rule: int) -> str:
        if tag.startswith("NNP") or word == "I":
            return word
        lower = word.lower()
        if tag in _REGULAR and (irregular := IRREGULAR.get((tag[0], lower))):
            return irregular
        predicted = _apply(lower, [self._rules[rule]])
        regular = _apply(lower, _REGULAR.get(tag, []))
        undoubled = [stem[:-1] for stem in regular if len(stem) > 2 and stem[-1] == stem[-2]]
        # "Politics" and "measles" may be their own lemmas, but "dogs" is not.
        is_plain_plural = tag == "NNS" and not lower.endswith(("ics", "es"))
        is_rare = lower not in self._known and not lower.endswith(_SINGULAR_ENDINGS)
        is_inflected = tag[0] == "V" or (is_plain_plural and (is_rare or lower[:-1] in self._known))
        if predicted == [lower] and regular and is_inflected:
            predicted = []
        predicted, regular = (_well_spelt(lower, lemmas) for lemmas in (predicted, regular))
        candidates = [*predicted, *regular, *undoubled]
        if known := [lemma for lemma in dict.fromkeys(candidates) if lemma in self._known]:
            return known[0] if len(known) == 1 else _of_the_right_class(tag, known)
        if tag not in _REGULAR or candidates == [lower]:
            return lower
        return _listed(lower, tag, candidates) or _guessed(lower, tag, predicted, regular)


def _well_spelt(word: str, lemmas: Sequence[str]) -> list[str]:
    """Drop what cannot give this word: "hat" would give "hatted", and "war" no "wares"."""

    def gives(lemma: str) -> bool:
        ending = word.removeprefix(lemma)
        if ending == "es":
            return lemma.endswith(_BEFORE_ES)
        return ending not in ("ed", "ing", "er", "est") or not _DOUBLES_ITS_END.fullmatch(lemma)

    return list(filter(gives, lemmas))


def _words_for(tag: str) -> Words:
    return dictionary()["J" if tag[0] == "R" else tag[0]]


def _of_the_right_class(tag: str, known: Sequence[str]) -> str:
    """The verb "breathed" is of "breathe", though "breath" is a word too."""
    lemmas = _words_for(tag).lemmas if tag in _REGULAR else frozenset()
    return next((lemma for lemma in known if lemma in lemmas), known[0])


def _listed(word: str, tag: str, candidates: Sequence[str]) -> str | None:
    """Look a rare word up. It may be its own lemma, as "measles" is."""
    lemmas, irregular = _words_for(tag)
    # The tagger may have mistaken the tense.
    others = _well_spelt(word, _apply(word, _OF_ANY_VERB)) if tag[0] == "V" else []
    listed = (lemma for lemma in (*candidates, *others, word) if lemma in lemmas)
    is_an_adjective = word in dictionary()["J"].lemmas  # "ongoing" is of no verb
    return irregular.get(word) or next(listed, word if is_an_adjective else None)


def _guessed(word: str, tag: str, predicted: Sequence[str], regular: Sequence[str]) -> str:
    """Spell the lemma of a word that no table has, by a regular rule or not at all."""
    if tag in ("NNS", "VBZ") and word.endswith(_ENDINGS_WITH_ES):
        return word[:-2]
    if regular and word.endswith(_ENDINGS_FROM_Y):
        return word[:-3] + "y"
    if word.endswith("ss"):
        return word
    likely = [lemma for lemma in predicted if lemma == word or lemma in regular]
    return next(iter([*likely, *regular]), word)


def _apply(word: str, rules: Iterable[Rule]) -> list[str]:
    results = (word.removesuffix(old) + new for old, new in rules if word.endswith(old))
    return [result for result in results if result]
