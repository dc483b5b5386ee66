"""What a concept or a role means, in a few words: from PropBank, or after the AMR guidelines."""

from __future__ import annotations

import re

from nerpp.amr.roles import is_core
from nerpp.lexicon.frames import frames

_CONCEPTS = {
    "amr-choice": "a question that offers a choice",
    "amr-empty": "no content",
    "amr-unintelligible": "words that could not be understood",
    "amr-unknown": "what a question asks for",
    "be-destined-for-91": "have a destination",
    "be-from-91": "come from somewhere",
    "be-located-at-91": "be at a place",
    "be-temporally-at-91": "be at a time",
    "have-concession-91": "hold in spite of something",
    "have-condition-91": "hold if something else does",
    "have-degree-91": "have a quality to some degree, as in a comparison",
    "have-org-role-91": "hold a role in an organization",
    "have-polarity-91": "be true or not",
    "have-purpose-91": "have a purpose",
    "have-quant-91": "have a quantity, as in a comparison",
    "have-rel-role-91": "stand in a personal relation to someone",
    "include-91": "be part of a larger group",
    "instead-of-91": "take the place of something",
    "multi-sentence": "several sentences, each with its own graph",
    "rate-entity-91": "a rate, or something that recurs",
    "request-confirmation-91": "ask whether something is so, as a tag question does",
    "truth-value": "whether something is so",
}
_ROLES = {
    ":accompanier": "with whom or what",
    ":age": "how old",
    ":beneficiary": "for whom",
    ":calendar": "the calendar of a date",
    ":cause": "why",
    ":century": "the century",
    ":concession": "in spite of what",
    ":condition": "on what condition",
    ":consist-of": "what it is made of",
    ":day": "the day of the month",
    ":dayperiod": "the part of the day",
    ":decade": "the decade",
    ":degree": "to what degree",
    ":destination": "where to",
    ":direction": "in which direction",
    ":domain": "what this is said of",
    ":duration": "for how long",
    ":era": "the era",
    ":example": "an example",
    ":extent": "how far",
    ":frequency": "how often",
    ":instrument": "with what tool",
    ":li": "its place in a list",
    ":location": "where",
    ":manner": "how",
    ":medium": "in what medium or language",
    ":mod": "what kind, or which",
    ":mode": "a command or an exclamation",
    ":month": "the month",
    ":name": "its name",
    ":ord": "its place in an order",
    ":part": "a part of it",
    ":path": "by what way",
    ":polarity": "negation, or a yes-or-no question",
    ":polite": "politeness",
    ":poss": "whose",
    ":purpose": "what for",
    ":quant": "how many, or how much",
    ":quarter": "the quarter of the year",
    ":range": "within what period or group",
    ":scale": "on what scale",
    ":season": "the season",
    ":source": "where from",
    ":subevent": "an event within it",
    ":subset": "a part of the group",
    ":time": "when",
    ":timezone": "the time zone",
    ":topic": "about what",
    ":unit": "in what unit",
    ":value": "its value",
    ":weekday": "the day of the week",
    ":wiki": "its Wikipedia page",
    ":year": "the year",
    ":year2": "the second year, as of a school year",
}
_NUMBERED = {":op": "item", ":snt": "sentence"}
_NUMBERED_ROLE = re.compile(r"(:op|:snt)([0-9]+)")
_WORD_ROLE = re.compile(r":(?:prep|conj)-(.+)")


def concept_meaning(concept: str) -> str:
    """Explain a frame or one of AMR's own concepts. An ordinary word gives an empty string.

    >>> concept_meaning("want-01"), concept_meaning("river")
    ('want, desire', '')
    """
    frame = frames().get(concept)
    return _CONCEPTS.get(concept) or (_unescaped(frame.meaning) if frame else "")


def role_meaning(concept: str, role: str) -> str:
    """Explain a role, in its plain direction, of a node with this concept; empty if unknown.

    >>> role_meaning("run-02", ":ARG0"), role_meaning("run-02", ":time")
    ('runner', 'when')
    """
    if is_core(role):
        frame = frames().get(concept)
        return _unescaped(frame.roles.get(role, "")) if frame else ""
    if numbered := _NUMBERED_ROLE.fullmatch(role):
        return f"{'word' if concept == 'name' else _NUMBERED[numbered[1]]} {numbered[2]}"
    if worded := _WORD_ROLE.fullmatch(role):
        return f"as the words “{worded[1].replace('-', ' ')}” say"
    return _ROLES.get(role, "")


def _unescaped(text: str) -> str:
    """AMR's list of frames writes a backslash before each quotation mark."""
    return text.replace("\\", "")
