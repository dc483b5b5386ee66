"""Two numbers with a mark between them. The words around them tell what they are."""

from __future__ import annotations

import re
from collections.abc import Iterator

from nerpp.actions.readers.amounts import units_at
from nerpp.actions.readers.codes import is_labelled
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
from nerpp.values.intervals import read_date
from nerpp.values.measures import DASH, read_ranges
from nerpp.values.numbers import may_be_in_number, read_number
from nerpp.values.subgraphs import string, with_operands
from nerpp.values.timex import WEEKDAYS
from nerpp.values.units import CURRENCIES, may_be_in_unit

_TWO_COUNTS = re.compile(rf"(0|[1-9][0-9]{{0,2}}){DASH.pattern}(0|[1-9][0-9]{{0,2}})")
_SET = re.compile(rf"\b([0-7]){DASH.pattern}([0-7])\b")
_TWO_INTEGERS = re.compile(r"([0-9]+)[-\u2013]([0-9]+)")
_SLASHED = re.compile(r"([0-9]{1,4})/([0-9]{1,4})")
_COLON = re.compile(r"([0-9][0-9,]{0,8}(?:\.[0-9]+)?):([0-9][0-9,]{0,8}(?<!,))")
_GAME_WORDS = frozenset(
    "win won beat beaten lose lost loss defeat victory draw drew tie lead led trail score "
    "scoreline thrash rout edge upset vote ruling decision verdict majority record aggregate "
    "fell penalties halftime overtime match final".split()
)
_RESULTS = frozenset("wins victories defeats losses draws points goals votes".split())
_BEFORE_A_DAY = frozenset(("on", "until", "till", "since", "due", "dated", *WEEKDAYS))
_BEFORE_A_TIME = frozenset("by from before after through thru for starting effective".split())
_HAS_A_DATE = frozenset("date deadline birthday meeting appointment schedule".split())
_MEASURED = frozenset("get mark grade rate rating shoot vision size split pressure".split())
_RATIO_WORDS = frozenset("ratio dilute dilution odds scale mix mixture split".split())
_COMMON_DENOMINATORS = frozenset({2, 3, 4, 5, 6, 8, 10})
_OF_HOURS = frozenset("open work hour shift job".split())  # "open 9-5"
_MONTHS = 12
_LONGEST_RANGE = 10  # tokens


def dashed(sentence: Sentence, start: int) -> Iterator[Reading]:
    """Read ranges and scores, and keep other numbers with a dash as they are written."""
    if continues_a_code(sentence, start):
        return
    if not DASH.search("".join(sentence.lower[start : start + 5]), 1):
        return
    in_digits = sentence.lower[start] in CURRENCIES or not sentence.lower[start].isalpha()
    for end, phrase in phrases(sentence, start, _may_be_in_range, _LONGEST_RANGE):
        last = sentence.lower[end - 1]
        if last in DASHES or last == "." or not DASH.search(phrase, 1) or runs_on(sentence, end):
            continue
        counts = _TWO_COUNTS.fullmatch(phrase)
        if counts and (date := _day_of(sentence, start, end, *counts.groups())):
            yield Reading(start, end, Action.DATE, "plain date", date)
            return
        if counts and _is_a_score(sentence, start, end, int(counts[1]), int(counts[2])):
            score = with_operands("score-entity", *map(Subgraph.constant, counts.groups()))
            yield Reading(start, end, Action.VALUE, "score", score)
            return
        ranges = read_ranges(phrase)
        if tag_at(sentence, end) == "NNS":  # "5-10m people" are no metres
            ranges = tuple(ends for ends in ranges if ends[1].scale > 1) or ranges
        if _TWO_INTEGERS.fullmatch(phrase) and (not ranges or _has_leading_zero(phrase)):
            yield Reading(start, end, Action.VALUE, "code", string(phrase))
            continue
        for low, high in ranges:
            if in_digits or high.unit:
                between = with_operands("between", low.subgraph, high.subgraph)
                first = start - (word_at(sentence, start - 1) == "between")
                yield Reading(first, end, Action.VALUE, "range", between)


def _may_be_in_range(word: str) -> bool:
    is_mark = word in CURRENCIES or DASH.fullmatch(word)
    return bool(is_mark) or has_digit(word) or may_be_in_number(word) or may_be_in_unit(word)


def _day_of(sentence: Sentence, start: int, end: int, month: str, day: str) -> Subgraph | None:
    """Read "due 4-22", but not "on 4-6 legs" or "on Sunday 3-1"."""
    if word_at(sentence, start - 1) not in ("on", "due", "dated") or int(day) <= _MONTHS:
        return None
    if tag_at(sentence, end).startswith(("NN", "JJ")) or word_at(sentence, end) in ("of", "%"):
        return None
    return read_date(f"{month}/{day}")


def _has_leading_zero(phrase: str) -> bool:
    return any(len(side) > 1 and side[0] == "0" for side in DASH.split(phrase))


def _is_a_score(sentence: Sentence, start: int, end: int, first: int, second: int) -> bool:
    if is_labelled(sentence, start) or word_at(sentence, start - 1) in CURRENCIES:
        return False
    counted = tag_at(sentence, end) == "NNS" and word_at(sentence, end) not in _RESULTS
    after = end + (word_at(sentence, end) == "-")
    units = [unit for _, unit in units_at(sentence, after) if unit.name not in ("second", "cup")]
    scaled = read_number(f"2 {word_at(sentence, end)}")
    if units or (scaled and scaled.value > 2):
        return False
    if first < second:
        ranges = counted or word_at(sentence, start - 1) in ("aged", "ages", "[")
        in_a_game = is_near(sentence, start, _GAME_WORDS, 6, end - start + 1)
        return not ranges and (in_a_game or _is_a_set(sentence, start, end))
    if is_near(sentence, start, _GAME_WORDS, 12, 6):
        return True
    return first < 100 and not is_near(sentence, start, _OF_HOURS, 2, 3)


def _is_a_set(sentence: Sentence, start: int, end: int) -> bool:
    """Spot the lost set in "6-1, 3-6, 6-4"."""
    around = sentence.spelling(max(start - 8, 0), min(end + 8, len(sentence)))
    falls = any(int(first) > int(second) for first, second in _SET.findall(around))
    won = is_near(sentence, start, ("lost", "won", "beat", "defeated"), 15, 0)
    return falls or (won and word_at(sentence, end) in (",", "."))


def slashed(sentence: Sentence, token: int) -> Iterator[Reading]:
    """Read "4/22" as a date where the words call for one, and else keep it as it is."""
    word = sentence.lower[token]
    match = _SLASHED.fullmatch(word)
    if not match or next(units_at(sentence, token + 1), None):
        return
    if word_at(sentence, token - 1).isdecimal() and len(word) == 3:  # "2 1/2"
        return
    date = read_date(word)
    if date and (len(word) > 5 or _calls_for_a_date(sentence, token, int(match[1]), int(match[2]))):
        yield Reading(token, token + 1, Action.DATE, "plain date", date)
    else:
        yield Reading(token, token + 1, Action.VALUE, "code", string(word))


def _calls_for_a_date(sentence: Sentence, token: int, above: int, below: int) -> bool:
    before = word_at(sentence, token - 1 - (word_at(sentence, token - 1) == ","))
    if word_at(sentence, token + 1) == "of" or tag_at(sentence, token + 1) == "NNS":
        return False
    if (above, below) in ((24, 7), (20, 20)):
        return False
    fraction = above < below and below in _COMMON_DENOMINATORS
    if before in _BEFORE_A_DAY or (before in _BEFORE_A_TIME and not fraction):
        return True
    if fraction or is_near(sentence, token, _GAME_WORDS | _MEASURED, 5, 0):
        return False
    # Few things but days are counted out of 22, or written with a leading zero.
    odd = below > _MONTHS and below % 5 and below not in (16, 24)
    padded = any(side[0] == "0" for side in sentence.lower[token].split("/"))
    return bool(odd) or padded or is_near(sentence, token, _HAS_A_DATE, 4, 0)


def ratios(sentence: Sentence, token: int) -> Iterator[Reading]:
    """Read "3:1" as a ratio or a score. After a name, as in "Genesis 1:1", it is a reference."""
    match = _COLON.fullmatch(sentence.lower[token])
    if not match:
        return
    sides = [number.label for side in match.groups() if (number := read_number(side))]
    said = is_near(sentence, token, _RATIO_WORDS, 3, 2) and word_at(sentence, token - 1) != "at"
    is_reference = token > 0 and tag_at(sentence, token - 1) == "NNP"
    in_a_game = is_near(sentence, token, _GAME_WORDS, 2, 1) and not read_date(match[0])
    if len(sides) == 2 and in_a_game and not said:
        score = with_operands("score-entity", *map(Subgraph.constant, sides))
        yield Reading(token, token + 1, Action.VALUE, "score", score)
    elif len(sides) == 2 and (said or not (is_reference or read_date(match[0]))):
        ratio = with_operands("ratio-of", *map(Subgraph.constant, sides))
        yield Reading(token, token + 1, Action.VALUE, "ratio", ratio)


def shares(sentence: Sentence, start: int) -> Iterator[Reading]:
    """Read "page 3 of 5". Before a noun, "3 of 5 hens" are two groups of hens."""
    part, link, whole = (word_at(sentence, start + i) for i in range(3))
    if link != "of" or not (part.isdecimal() and whole.isdecimal() and len(part) <= len(whole) < 4):
        return
    if int(part) <= int(whole) and tag_at(sentence, start + 3)[:2] not in ("NN", "JJ", "CD", "HY"):
        yield Reading(start, start + 3, Action.VALUE, "share", string(f"{part}/{whole}"))
