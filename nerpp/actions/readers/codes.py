"""Strings with digits that are no amounts: addresses, telephone numbers, versions and codes."""

from __future__ import annotations

import re
from collections.abc import Iterator

from nerpp.actions.readers.spans import (
    DASHES,
    Reading,
    continues_a_code,
    is_near,
    phrases,
    runs_on,
    tag_at,
    word_at,
)
from nerpp.amr.fragment import Action
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import quote
from nerpp.values.intervals import read_date
from nerpp.values.measures import DASH
from nerpp.values.numbers import read_number
from nerpp.values.subgraphs import string, valued

_ADDRESSES = {
    "email-address-entity": re.compile(r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+"),
    "url-entity": re.compile(
        r"(?:(?:https?|ftp)://|www\.)\S+|(?:[\w-]{1,63}\.){1,6}(?:com|org|net|edu|gov|io)(?:/\S*)?",
        re.IGNORECASE,
    ),
}
_IN_A_PHONE_NUMBER = re.compile(r"[-\u2013+().0-9]+")
_SHORTEST_PHONE = 7  # characters
_PHONE = re.compile(
    r"(?:\+?1 ?[-.]? ?)?(?:\( ?[0-9]{3} ?\) ?-?|[0-9]{3}(?: ?[-.] ?| ))[0-9]{3} ?[-.] ?[0-9]{4}"
    r"|[0-9]{3} [0-9]{3} [0-9]{4}"
    r"|\+ ?[1-9][0-9]{0,2}(?:[ .-]{0,3}(?:\([0-9]{1,4}\)|[0-9])){7,12}"
    r"|\(?0[1-9][0-9]{1,3}\)?[ -][0-9]{3,4}[ -]?[0-9]{3,4}"
)
_MAY_BE_A_PHONE = re.compile(r"\(?[0-9](?:[ ().-]{0,3}[0-9]){6,13}")
_NO_PHONE = re.compile(r"[0-9]+00-[0-9]+00|[12][0-9]{3}-[12][0-9]{3}|[0-9]+\.[0-9]+|.* 000")
_PHONE_WORDS = frozenset("call dial phone telephone tel fax ring text hotline mobile cell".split())
_LOCAL_PHONE = re.compile(r"[2-9][0-9]{2}-[0-9]{4}")
_DOTTED = re.compile(r"v?[0-9]+(?:\.[0-9]+){2,}(?:[:/][0-9]+|[a-z]+[0-9]*)?|v[0-9]+\.[0-9]+", re.I)
_DOTTED_DATE = re.compile(r"[0-9]{2}\.[0-9]{2}\.[0-9]{2}|.*[0-9]{4}.*")
_POWER = re.compile(r"-?[0-9.]+\^[-+]*[0-9]+")
_COUNT = re.compile("[1-9][0-9]{0,8}")
_LEADING_ZERO = re.compile(r"0[0-9]{2,}")
_IN_A_CHAIN = re.compile(r"[-\u2013\u20140-9x]+")
_CHAIN = re.compile(rf"[0-9]+(?:{DASH.pattern}[0-9]+){{2,}}(?:-[Xx])?")
_LABELS = frozenset(
    "version ver v v. release build firmware update section § clause article rule figure fig "
    "fig. table exhibit code pin zip id isbn serial ref no. # flight room model "
    "chapter paragraph passage step item form".split()
)


def addresses(sentence: Sentence, token: int) -> Iterator[Reading]:
    """Read a URL or an e-mail address."""
    word = sentence.words[token]
    for concept, pattern in _ADDRESSES.items():
        if pattern.fullmatch(word):
            yield Reading(token, token + 1, Action.VALUE, "address", valued(concept, quote(word)))
            return


def phone_numbers(sentence: Sentence, start: int) -> Iterator[Reading]:
    """Read a telephone number, with hyphens between its groups as the guidelines have it."""
    for end, phrase in phrases(sentence, start, _IN_A_PHONE_NUMBER.fullmatch):
        if len(phrase) < _SHORTEST_PHONE:
            continue
        if continues_a_code(sentence, start) or is_labelled(sentence, start):
            return
        phrase = phrase.replace("\u2013", "-")
        if runs_on(sentence, end) or phrase.count("(") != phrase.count(")"):
            continue
        if _PHONE.fullmatch(phrase) or _is_said_to_be_a_phone(sentence, start, phrase):
            digits = "-".join(re.findall(r"\+?[0-9]+", phrase.replace("+ ", "+")))
            yield Reading(
                start, end, Action.VALUE, "phone", valued("phone-number-entity", quote(digits))
            )


def _is_said_to_be_a_phone(sentence: Sentence, start: int, phrase: str) -> bool:
    if not _MAY_BE_A_PHONE.fullmatch(phrase) or _NO_PHONE.fullmatch(phrase) or read_date(phrase):
        return False
    if _LOCAL_PHONE.fullmatch(phrase):
        return is_near(sentence, start, _PHONE_WORDS | {"number", "reach", "contact"}, 8, 0)
    return is_near(sentence, start, _PHONE_WORDS, 3, 0)


def is_labelled(sentence: Sentence, token: int) -> bool:
    """Tell whether a word such as "version" or "figure" says that a code comes next."""
    before = token - 1
    while word_at(sentence, before) in (":", ".", "is", "was", "number"):
        before -= 1
    return word_at(sentence, before) in _LABELS


def codes(sentence: Sentence, start: int) -> Iterator[Reading]:
    """Read what would lose its spelling as a number: "2.14.1", "0731", "Python 3.10", "4-4-2"."""
    if continues_a_code(sentence, start):
        return
    if _is_a_code(sentence, start):
        yield Reading(start, start + 1, Action.VALUE, "code", string(sentence.words[start]))
    if "-" in sentence.lower[start] or word_at(sentence, start + 1) in DASHES:
        for end, phrase in phrases(sentence, start, _IN_A_CHAIN.fullmatch):
            if not _CHAIN.fullmatch(phrase) or runs_on(sentence, end):
                continue
            if not read_date(phrase) or is_labelled(sentence, start):
                yield Reading(start, end, Action.VALUE, "code", string(DASH.sub("-", phrase)))


def numbered(sentence: Sentence, token: int) -> Iterator[Reading]:
    """Read "No. 1" from its digits back, so that the "No" negates nothing."""
    start = token - 1 - (word_at(sentence, token - 1) == ".")
    digits = sentence.lower[token]
    if word_at(sentence, start) not in ("no", "no.", "№") or not _COUNT.fullmatch(digits):
        return
    has_a_mark = sentence.spelling(start, token).lower() != "no"
    is_capitalised = start > 0 and sentence.words[start] == "No"
    counts = tag_at(sentence, token + 1) == "NNS"  # "I said no. 3 people left."
    if is_capitalised or (has_a_mark and not counts):
        yield Reading(start, token + 1, Action.VALUE, "code", valued("number", digits))


def _is_a_code(sentence: Sentence, token: int) -> bool:
    word = sentence.lower[token]
    after_a_name = tag_at(sentence, token - 1) == "NNP" or (
        token > 1 and sentence.words[token - 1].istitle()
    )
    if _DOTTED.fullmatch(word):
        is_date = _DOTTED_DATE.fullmatch(word) and read_date(word)
        return not is_date or is_labelled(sentence, token)
    if _POWER.fullmatch(word):
        return True
    if _LEADING_ZERO.fullmatch(word):
        return not word_at(sentence, token - 1).isdecimal()  # "5 000"
    if word[-1] == "0" and word.count(".") == 1 and read_number(word):
        is_amount = word_at(sentence, token + 1).isalnum() and sentence.pos[token + 1] != "AUX"
        return is_labelled(sentence, token) or (after_a_name and not is_amount)
    return False
