"""Dates, clock times and ranges of them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from nerpp.actions.readers.amounts import units_at
from nerpp.actions.readers.spans import (
    DASHES,
    Reading,
    continues_a_code,
    has_digit,
    is_near,
    phrases,
    runs_on,
    tag_at,
    word_at,
)
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.values.dates import MONTHS, may_be_in_date
from nerpp.values.intervals import read_date, read_interval
from nerpp.values.measures import DASH
from nerpp.values.subgraphs import with_operands, with_roles
from nerpp.values.units import CURRENCIES

NO_START = frozenset("of the at on in , and to . / : an out -- \u2013 \u2014".split())
PARTS_OF_A_DECADE = ("early", "mid", "late")
_PAGES = frozenset("p p. pp pp. page pages line lines verse verses nos. numbers".split())

_NO_END = NO_START | {"-", "a"}
_LINKS = {"from": ("to", "through", "until", "till"), "between": ("and",)}
_ALL_LINKS = frozenset(link for links in _LINKS.values() for link in links)
_BARE_END = re.compile(r"[0-9]{1,2}(?:st|nd|rd|th|[:.][0-9]{2})?")
_ORDINAL = re.compile("[0-9]{1,2}(?:st|nd|rd|th)|[a-z]+th|first|second|third")
_TWO_NUMBERS = re.compile("[0-9]+ to [0-9]+")
_BEFORE_A_CLOCK = frozenset("at by until till since 's".split())
_DOTTED_CLOCK = re.compile(r"[012]?[0-9]\.[0-5][0-9]")
_TIMED = frozenset(
    "leave depart arrive meet come wake call train bus flight meeting breakfast lunch dinner class "
    "appointment bed".split()
)
_IN_A_LIST = frozenset(", and or to the early late".split())
_ROUND_NUMBERS = re.compile(r"[0-9]+[05]0 ?\D ?[0-9]+[05]0")
_LIFE = re.compile(r"([1-9][0-9]{2}) ?[-\u2013] ?([1-9][0-9]{2}|10[0-9]{2})")
_POSSESSIVES = frozenset({"my", "your", "his", "her", "our", "their"})
_ERA_IN_CAPITALS = re.compile(r"B\.?C|A\.?D|C\.?E|b\.?c|a\.d")
_LONGEST_LIFE = 110  # years
_LONGEST_INTERVAL, _LONGEST_END = 15, 8  # tokens


def dates(sentence: Sentence, start: int) -> Iterator[Reading]:
    """Read the dates and times that begin at a token."""
    if sentence.lower[start] in _NO_END:
        return
    if clock := _dotted_clock(sentence, start):
        yield Reading(start, start + 1, Action.DATE, "plain date", clock)
    if century := _one_of_several_centuries(sentence, start):
        yield century
    for end, phrase in phrases(sentence, start, may_be_in_date):
        if sentence.lower[end - 1] in _NO_END or not (date := read_date(phrase)):
            continue
        if _TWO_NUMBERS.fullmatch(phrase) and word_at(sentence, start - 1) not in _BEFORE_A_CLOCK:
            continue  # "12 to 15" is seldom twelve minutes to three
        roles = {edge.role for edge in date.edges}
        if ":year2" in roles or (":era" in roles and _ERA_IN_CAPITALS.search(phrase)):
            yield Reading(start, end, Action.DATE, "plain date", date)
        elif not _takes_a_count(sentence, start, end) and not (
            ":decade" in roles and is_an_age(sentence, start)
        ):
            yield Reading(start, end, Action.DATE, "date", date)


def _dotted_clock(sentence: Sentence, token: int) -> Subgraph | None:
    """Read "leaves at 6.30", but not "closed at 6.30", which may be a price."""
    word = sentence.lower[token]
    if not _DOTTED_CLOCK.fullmatch(word) or word_at(sentence, token - 1) not in ("at", "till"):
        return None
    goes_on = tag_at(sentence, token + 1)[:2] in ("NN", "JJ", "CD", "HY", "SY")
    if goes_on or word_at(sentence, token + 1) == "times":
        return None
    is_timed = is_near(sentence, token, _TIMED, 6, 0)
    return read_date(word.replace(".", ":")) if is_timed else None


def _one_of_several_centuries(sentence: Sentence, token: int) -> Reading | None:
    """Read each ordinal of "the 18th and 19th centuries"."""
    if not _ORDINAL.fullmatch(sentence.lower[token]):
        return None
    noun = token + 1
    while _ORDINAL.fullmatch(word_at(sentence, noun)) or word_at(sentence, noun) in _IN_A_LIST:
        noun += 1
    is_last = noun == token + 1
    if word_at(sentence, noun) not in (("centuries",) if is_last else ("centuries", "century")):
        return None
    is_cut = word_at(sentence, token - 1) in DASHES or word_at(sentence, token + 1) in DASHES
    century = None if is_cut else read_date(f"{sentence.lower[token]} century")
    return century and Reading(token, token + 1 + is_last, Action.DATE, "plain date", century)


def _takes_a_count(sentence: Sentence, start: int, end: int) -> bool:
    """Spot "one May morning", "on May 3, 15 people left" and "in May 20 people left"."""
    words = sentence.lower[start:end]
    if len(words) > 1 and words[0] == "one" and words[1] in MONTHS:
        return True
    if len(words) < 2 or len(words[-1]) > 2 or tag_at(sentence, end) != "NNS":
        return False
    return words[-2] == "," or (words[0] in MONTHS and word_at(sentence, start - 1) == "in")


def is_an_age(sentence: Sentence, start: int) -> bool:
    """Spot "in her early 70s", which are not the 1970s."""
    before = start - 1
    while word_at(sentence, before) in (*PARTS_OF_A_DECADE, "-"):
        before -= 1
    return word_at(sentence, before) in _POSSESSIVES and not sentence.lower[start][:3].isdigit()


def intervals(sentence: Sentence, start: int) -> Iterator[Reading]:
    """Read the ranges of dates and times that begin at a token."""
    if sentence.lower[start] in _NO_END or continues_a_code(sentence, start):
        return
    before = word_at(sentence, start - 1)
    if word_at(sentence, start - 1 - (before == ".")) in _PAGES or before in CURRENCIES:
        return
    links = _LINKS[before] if before in _LINKS and _is_a_bare_end(sentence, start) else ()
    if not links and not DASH.search("".join(sentence.lower[start : start + _LONGEST_END]), 1):
        return

    def may_be_in(word: str) -> bool:
        return word in links or (word not in _ALL_LINKS and may_be_in_date(word))

    for end, phrase in phrases(sentence, start, may_be_in, _LONGEST_INTERVAL):
        linked = any(word in links for word in sentence.lower[start:end])
        if sentence.lower[end - 1] in _NO_END or not (linked or DASH.search(phrase)):
            continue
        if (life := _LIFE.fullmatch(phrase)) and _follows_a_name(sentence, start, end):
            if 0 < int(life[2]) - int(life[1]) < _LONGEST_LIFE:
                yield _years(start, end, life[1], life[2])
        elif (interval := read_interval(phrase)) and _is_of_dates(sentence, start, end, phrase):
            first = start - (linked or before == "between")
            yield Reading(first, end, Action.DATE, "interval", interval)


def _is_a_bare_end(sentence: Sentence, start: int) -> bool:
    """Spot "from 6 to 9 May", "from May 6 to 9" and "from 221 to 210 BC".

    Ends that are whole dates by themselves are joined by the relation stage.
    """
    word, last = sentence.lower[start], "".join(sentence.words[start + 3 : start + 4])
    if word in MONTHS:
        return bool(_BARE_END.fullmatch(last.lower()))
    return bool(_BARE_END.fullmatch(word) or (word.isdecimal() and _ERA_IN_CAPITALS.match(last)))


def _years(start: int, end: int, *years: str) -> Reading:
    ends = (with_roles("date-entity", {":year": Subgraph.constant(year)}) for year in years)
    return Reading(start, end, Action.DATE, "interval", with_operands("date-interval", *ends))


def _follows_a_name(sentence: Sentence, start: int, end: int) -> bool:
    """Spot "Augustine (354-430)" and "c. 840-874"."""
    if word_at(sentence, start - 1) in ("c.", "ca.", "r.", "fl.", "circa"):
        return True
    bracketed = (word_at(sentence, start - 1), word_at(sentence, end)) == ("(", ")")
    return bracketed and start > 1 and sentence.tags[start - 2] == "NNP"


def _is_of_dates(sentence: Sentence, start: int, end: int, phrase: str) -> bool:
    """Rule out "1500-2000 metres", "May 3 - 15 people left" and the start of "2009-10-07"."""
    if runs_on(sentence, end) or (not DASH.search(phrase) and not has_digit(phrase)):
        return False
    if not sentence.lower[end - 1][-1].isdigit():
        return True
    counts = tag_at(sentence, end) == "NNS"
    if _ROUND_NUMBERS.fullmatch(phrase):
        return not counts and not next(units_at(sentence, end), None)
    return not (counts and sentence.spaces[end - 2] and len(sentence.lower[end - 1]) < 3)
