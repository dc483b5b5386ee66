"""The embedded date normaliser: from a phrase to TIMEX3 values, with no reference date."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from nerpp.amr.fragment import Subgraph
from nerpp.errors import NerppError
from nerpp.values.numbers import may_be_in_number, read_number
from nerpp.values.timex import DAY_PERIODS, SEASONS, WEEKDAYS, Normaliser, date_entity

_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), 1)
    for spelling in (name, name[:3])
} | {"sept": 9}
_WEEKDAYS = {
    spelling: number
    for number, name in enumerate(WEEKDAYS, 1)
    for spelling in (name, name + "s", name[:3])
} | {"tues": 2, "weds": 3, "thur": 4, "thurs": 4}
_SEASONS = {name: code for code, name in SEASONS.items()} | {"autumn": "FA"}
_PERIODS = {name + s: code for code, name in DAY_PERIODS.items() for s in ("", "s")}
_DECADE_NAMES = "twenties thirties forties fifties sixties seventies eighties nineties"
_DECADES = {name: str(tens) for tens, name in enumerate(_DECADE_NAMES.split(), 2)}
_NAMED_TIMES = {"noon": "12", "midday": "12", "midnight": "0"}
_FILLER_WORDS = (
    "of the at on in , - / . ' : am pm a.m p.m o'clock oclock past to century s 's "
    "bc b.c bce b.c.e ad a.d ce c.e centuries \u2013 \u2014"
)
_VOCABULARY = frozenset(_FILLER_WORDS.split()).union(
    MONTHS, _WEEKDAYS, _SEASONS, _PERIODS, _DECADES, _NAMED_TIMES
)


def _any_of(words: Iterable[str]) -> str:
    return "|".join(sorted(words, key=len, reverse=True))


_MONTH = rf"(?P<month>{_any_of(MONTHS)})\.?"
_DAY = r"(?P<day>3[01]|[12][0-9]|0?[1-9])(?: ?(?:st|nd|rd|th))?"
_YEAR = r"(?P<year>[12][0-9]{3})"
_ANY_YEAR = r"'?(?P<year>[12][0-9]{3}|[0-9]{2})(?![:0-9]| ?[ap]\.?m| o'?clock)"
# After a month's name, two digits are a year only with an apostrophe: "August 12-14" has none.
_CLEAR_YEAR = rf"(?='|[0-9]{{4}}){_ANY_YEAR}"
_MONTH_NUMBER = r"(?P<month>1[0-2]|0?[1-9])"
_GAP = r"[ ,./-]*"
_FIRST_MARK, _SAME_MARK = r" ?(?P<mark>[-/.]) ?", r" ?(?P=mark) ?"
_CLOCK = r"(?P<hour>2[0-4]|[01]?[0-9])"
_MINUTES = r"(?P<minute>[0-5][0-9])(?::(?P<second>[0-5][0-9]))?"
_HALF_DAY = rf"(?P<half>[ap]\.? ?m\.?|(?:in the|at) (?:{_any_of(_PERIODS)}))"
_PATTERNS = [
    re.compile(rf"(?:{pattern})(?![a-z0-9])")
    for pattern in (
        rf"{_YEAR}{_FIRST_MARK}{_MONTH_NUMBER}{_SAME_MARK}{_DAY}",
        rf"{_MONTH_NUMBER}{_FIRST_MARK}{_DAY}{_SAME_MARK}{_ANY_YEAR}",
        rf"{_DAY}{_FIRST_MARK}{_MONTH_NUMBER}{_SAME_MARK}{_ANY_YEAR}",
        rf"{_DAY}(?P<mark>[-/.]?){_MONTH}(?P=mark){_ANY_YEAR}",
        rf"{_MONTH}(?P<mark>[-/]){_DAY}(?P=mark){_ANY_YEAR}",
        rf"{_YEAR}{_GAP}{_MONTH}{_GAP}{_DAY}",
        rf"{_MONTH}{_GAP}(?:the )?{_DAY}(?:[ ,./-]+(?:of |in )?{_CLEAR_YEAR})?",
        rf"{_DAY}{_GAP}(?:day )?(?:of )?{_MONTH}(?:{_GAP}(?:of |in )?{_CLEAR_YEAR})?",
        rf"{_CLOCK}(?:[:. ]{_MINUTES})?(?: o'?clock)? ?{_HALF_DAY}",
        rf"{_CLOCK}(?: ?: ?{_MINUTES}| o'?clock)",
        rf"(?P<offset>half|quarter|[1-5]?[0-9]) (?P<way>past|to) {_CLOCK}"
        rf"(?: o'?clock)?(?: ?{_HALF_DAY})?",
        rf"(?:12 )?(?P<hour>{_any_of(_NAMED_TIMES)})",
        rf"{_MONTH_NUMBER} ?/ ?{_YEAR}",
        rf"{_MONTH_NUMBER} ?/ ?{_DAY}",
        rf"{_DAY} ?/ ?{_MONTH_NUMBER}",
        rf"'?(?P<decade>(?:[12][0-9])?[0-9])0 ?'?s|(?P<named_decade>{_any_of(_DECADES)})",
        r"(?P<century>[12]?[0-9])(?:st|nd|rd|th)[ -]+century",
        r"q(?P<quarter>[1-4])",
        r"(?P<quarter>[1-4])(?:st|nd|rd|th)[ -]+quarter",
        r"(?P<year_bc>[0-9]{1,4}) ?bce?",
        r"(?P<year_ad>[0-9]{1,4}) ?ad",
        rf"(?P<weekday>{_any_of(_WEEKDAYS)})\.?(?:,? (?:the )?{_DAY}(?=$))?",
        rf"(?P<season>{_any_of(_SEASONS)})",
        rf"(?P<period>{_any_of(_PERIODS)})",
        rf"(?P<day>3[01]|[12][0-9]|[1-9])(?:st|nd|rd|th)(?! (?:{_any_of(_WEEKDAYS)}))",
        _MONTH,
        _YEAR,
    )
]
_BETWEEN = re.compile(r"(?:[ ,()-]|\b(?:of|the|at|on|in)\b)*")
_HYPHEN = re.compile(r"(?<=[a-z]) ?- ?(?=[a-z])")
_SPOKEN_YEAR = re.compile(r"\b(1[5-9]|20) (?:(?:oh|0) ([1-9])|([1-9][0-9]))$")


def find_normaliser(name: str) -> Normaliser:
    """Give the normaliser that `--dates` names."""
    if name == "builtin":
        return normalise
    if name == "sutime":
        from nerpp.values.sutime import start_sutime

        return start_sutime()
    raise NerppError(f"There is no date normaliser named {name!r}. Choose builtin or sutime.")


def redated(embedded: Subgraph, phrase: str, normaliser: Normaliser) -> Subgraph:
    """Give another normaliser's reading of a phrase; the embedded one stays if it has none."""
    beyond_timex = any(edge.role in (":op1", ":era", ":year2") for edge in embedded.edges)
    if normaliser is normalise or beyond_timex:
        return embedded
    return date_entity(normaliser(phrase)) or embedded


@lru_cache(maxsize=1 << 14)
def may_be_in_date(word: str) -> bool:
    """Tell whether a lower-case token can be part of a date or a time."""
    return (
        word in _VOCABULARY
        or word.rstrip(".") in _VOCABULARY
        or (not word.isalpha() and any(map(str.isdigit, word)))
        or may_be_in_number(word)
    )


@lru_cache(maxsize=1 << 14)
def normalise(phrase: str) -> tuple[str, ...]:
    """Read a whole phrase as TIMEX3 values; give none unless every word has a part in them.

    Month comes before day where digits allow both.

    >>> normalise("Thursday, Oct. 9 at 6:45pm")
    ('XXXX-10-09T18:45', 'XXXX-WXX-4')
    """
    text = _with_digits(phrase.lower().strip())
    fields: dict[str, str] = {}
    position = 4 if text.startswith("the ") else 0
    while True:
        for pattern in _PATTERNS:
            match = pattern.match(text, position)
            if match:
                found = {key: value for key, value in match.groupdict().items() if value}
                if found.keys().isdisjoint(fields):
                    break
        else:
            return ()
        fields |= found
        if match.end() == len(text):
            return _timex(fields)
        position = match.end() + len(_BETWEEN.findall(text, match.end())[0])


def _with_digits(text: str) -> str:
    """Turn number words into digits: "may twenty-first" gives "may 21th", which reads as well."""
    words, done = _HYPHEN.sub(" ", text).split(), []
    while words:
        longest = min(len(words), 6) if may_be_in_number(words[0].rstrip(",")) else 0
        for length in range(longest, 0, -1):
            phrase = " ".join(words[:length])
            bare = phrase.rstrip(",")
            number = read_number(bare) if bare.replace(" ", "").isalpha() else None
            if number and not number.fraction:
                ending = "th" if number.ordinal else ""
                done.append(number.label + ending + phrase[len(bare) :])
                break
        else:
            done.append(words[0])
            length = 1
        del words[:length]
    spelled = " ".join(done)
    if any(map(str.isdigit, text[-4:])):
        return spelled
    return _SPOKEN_YEAR.sub(lambda m: m[1] + (m[3] or "0" + m[2]), spelled)


def _timex(fields: dict[str, str]) -> tuple[str, ...]:
    year = _year(fields)
    month = fields.get("month", "")
    date = year
    if month or "day" in fields:
        date += f"-{MONTHS.get(month) or int(month):02}" if month else "-XX"
        date += f"-{int(fields['day']):02}" if "day" in fields else ""
    elif "quarter" in fields:
        date += f"-Q{fields['quarter']}"
    elif "season" in fields:
        date += f"-{_SEASONS[fields['season']]}"
    values = [date.removesuffix("XXXX") + _time(fields)]
    if "weekday" in fields:
        values.append(f"XXXX-WXX-{_WEEKDAYS[fields['weekday']]}")
    return tuple(filter(None, values))


def _year(fields: dict[str, str]) -> str:
    if year := fields.get("year"):
        return year if len(year) == 4 else ("20" if int(year) < 40 else "19") + year
    if decade := fields.get("decade") or _DECADES.get(fields.get("named_decade", "")):
        return (decade if len(decade) == 3 else "19" + decade) + "X"
    if int(fields.get("century", 0)):
        return f"{int(fields['century']) - 1:02}XX"
    if int(fields.get("year_bc", 0)):
        return f"-{int(fields['year_bc']) - 1:04}"
    return fields["year_ad"].zfill(4) if "year_ad" in fields else "XXXX"


def _time(fields: dict[str, str]) -> str:
    if "hour" not in fields:
        return f"T{_PERIODS[fields['period']]}" if "period" in fields else ""
    hour = int(_NAMED_TIMES.get(fields["hour"], fields["hour"]))
    half = fields.get("half") or fields.get("period")
    if half and hour <= 12:
        small_hours = "night" in half and hour % 12 < 5
        early = half[:2] in ("am", "a.", "a ") or "morning" in half or small_hours
        hour = hour % 12 + (0 if early else 12)
    offset = fields.get("offset", "0")
    shift = {"half": 30, "quarter": 15}.get(offset) or int(offset)
    minutes = (
        60 * hour + int(fields.get("minute", 0)) + (-shift if fields.get("way") == "to" else shift)
    )
    seconds = f":{fields['second']}" if "second" in fields else ""
    return f"T{minutes // 60 % 24:02}:{minutes % 60:02}{seconds}"
