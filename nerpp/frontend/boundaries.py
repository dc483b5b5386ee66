"""Find where sentences start in a paragraph, raw or with its tokens between spaces.

Each place that might be a boundary (a stop, a line break, the number of a list item) is judged by
the words on its two sides. In doubt there is none: half a sentence parses worse than two do.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from nerpp.frontend import abbreviations as known

_CANDIDATE = re.compile(
    r"(?P<stop>[.?!…]++(?: [.?!…]++(?!\w))*+)|(?P<line>[\r\n]\s*+)"
    r"|(?<=\s)(?P<item>\d{1,2}(?= ?[.)]\s)|•)"
)
# What stays with the sentence that it follows: brackets, footnote marks, end tags and smileys.
_CLOSER = re.compile(
    r"""["'”’»*_]|\s*[)\]”»]|\s''?(?=\s|$)|\[\d{1,3}\]|\s*</\w+>|\s*[:;=]-?[()DP]+(?!\w)"""
    r"|\s*[\u2600-\u27bf\ufe0f\U0001f300-\U0001faff]+"
)
_LONE_QUOTE = re.compile(r'\s+"(?=\s|$)')
_CONTINUATION = re.compile(r"[.?!,;:]|(?:--|—) ?[a-z]")
_SPACE = re.compile(r"\s*")
_NEXT_WORD = re.compile(r"""(?:["'“‘«(\[*_`\s]|<\w[^<>]{0,200}>){0,12}+(\w*)(\.?)""")
_LAST_WORD = re.compile(r"[\w.&'’]*")  # matched against the reversed text
_DOTTED = re.compile(r"(?:[^\W\d]{1,2}\.)+[^\W\d]")  # "U.S", "p.m"
_MARKER = re.compile(r"(?:\(?(?P<number>\d{1,3})(?:\.\d{1,2})* ?[.)]|\(?[a-z][.)]|[-*+•‣◦–])\s")
_HEADING = re.compile(r"#{1,6} ")
_CODE = re.compile(r"[@/\\_=(]|\..*\.\w|www\.")
_BRACKET = re.compile(r"[()]")
_LABEL = re.compile(r"[A-Z]?\d|[IVX]+$|[A-Z]$")
_REACH = 60  # characters to look at on either side; a longer word decides nothing
_LONGEST_ASIDE = 200  # characters in brackets that are kept with the sentence around them


class _Gap(NamedTuple):
    """A stop and what surrounds it. `end` is where the next sentence would start."""

    before: str
    stop: str
    closers: str
    after: str
    end: int


def sentence_offsets(text: str) -> list[int]:
    """Give the offset of each sentence's first character.

    >>> sentence_offsets("See fig. 4 of Li et al. (2004). It froze.Nobody came.")
    [0, 32, 41]
    """
    starts = [_after_space(text, 0)]
    for candidate in _CANDIDATE.finditer(text):
        start = starts[-1]
        if candidate.start() <= start:
            continue
        if candidate["stop"]:
            following = _after_stop(text, start, candidate)
        elif candidate["line"]:
            following = candidate.end() if _line_ends(text, start, candidate) else None
        else:
            following = candidate.start() if _item_begins(text, start, candidate) else None
        if following is not None and following < len(text):
            starts.append(following)
    return starts if starts[0] < len(text) else []


def _after_space(text: str, position: int) -> int:
    space = _SPACE.match(text, position)
    return space.end() if space else position


def _word_at(text: str, position: int) -> str:
    """Give the next word, past any opening marks. An initial keeps its dot."""
    found = _NEXT_WORD.match(text, position)
    assert found, "the pattern also matches nothing"
    return found[0][found.start(1) - position :] if len(found[1]) == 1 else found[1]


def _opens(word: str) -> bool:
    return word[:1].isupper() and word.lower() in known.OPENERS


def _after_stop(text: str, start: int, stop: re.Match[str]) -> int | None:
    """Give the start of the next sentence, if this stop ends the one that began at `start`."""
    closed = _after_closers(text, stop.end())
    end = _after_space(text, closed)
    if end == len(text) or _CONTINUATION.match(text, end):
        return None
    marker = _MARKER.match(text, start)
    if (marker and stop.end() <= marker.end()) or _in_aside(text, start, closed):
        return None
    behind = text[max(start, stop.start() - _REACH) : stop.start()].rstrip(" ")
    last = _LAST_WORD.match(behind[::-1])
    before = last[0][::-1].lstrip(".'’") if last else ""
    gap = _Gap(before, stop[0], text[stop.end() : closed], _word_at(text, end), end)
    if end == closed and not _space_is_missing(text, gap):
        return None
    if gap.stop == ".":
        ends = _full_stop_ends(text, start, gap)
    elif "?" in gap.stop or "!" in gap.stop:
        ends = _mark_ends(text, start, gap)
    else:  # an ellipsis is as often a pause
        ends = gap.after[:1].isupper() and (gap.after != "I" or gap.stop == "..")
    return end if ends else None


def _after_closers(text: str, position: int) -> int:
    while True:
        closer = _CLOSER.match(text, position)
        if not closer and (quote := _LONE_QUOTE.match(text, position)):
            # Between spaces, only the count or what follows tells a closing quote from an opening.
            following = text[quote.end() : quote.end() + 2].strip()
            if not following or following.islower() or text.count('"', 0, position) % 2:
                closer = quote
        if not closer:
            return position
        position = closer.end()


def _in_aside(text: str, start: int, position: int) -> bool:
    """Tell whether a bracket that was opened within the sentence closes shortly after."""
    opened = text.rfind("(", max(start + 1, position - _LONGEST_ASIDE), position)
    if opened < 0 or ")" in text[opened:position]:
        return False
    bracket = _BRACKET.search(text, position, opened + _LONGEST_ASIDE)
    return bracket is not None and bracket[0] == ")"


def _space_is_missing(text: str, gap: _Gap) -> bool:
    """Tell "in March.Nobody" from "John.Smith", "pandas.DataFrame" and "3.14"."""
    if not (gap.after.istitle() and gap.after.isalpha() and gap.before[-1:].isalnum()):
        return False
    behind = text[max(0, gap.end - _REACH) : gap.end].split()[-1]
    if _CODE.search(behind + text[gap.end : gap.end + _REACH].split()[0]):
        return False
    if len(gap.before) < 2 or gap.after.lower() in known.NAME_ENDINGS:
        return False
    return _opens(gap.after) or (gap.before.islower() and len(gap.after) > 1)


def _full_stop_ends(text: str, start: int, gap: _Gap) -> bool:
    word, after = gap.before.lower(), gap.after
    if word in known.LEADING and not (word == "ms" and gap.before != "Ms"):  # milliseconds
        return False
    if word in known.NUMBERING and not gap.closers and _LABEL.match(after) and after != "I":
        return False
    if _is_abbreviation(gap.before):
        return _opens(after)
    if not after[:1].islower():
        return True
    if gap.closers.strip() and not text[start].islower():
        return False
    # A writer who uses no capitals; but a short word, or one without a vowel, may be cut short.
    return text[start].islower() or (len(word) > 1 and any(vowel in word for vowel in "aeiouy"))


def _is_abbreviation(word: str) -> bool:
    lower = word.lower()
    if len(word) == 1:
        return word.isalpha() and word != "I"
    if lower in known.GENERAL or _DOTTED.fullmatch(word):
        return True
    return word.istitle() and lower in known.CAPITALISED


def _mark_ends(text: str, start: int, gap: _Gap) -> bool:
    """Judge "?" and "!", which also end quoted speech, interjections and names within sentences."""
    if not gap.closers.strip():
        return not gap.after[:1].islower() or text[start].islower() or gap.stop != "!"
    if gap.after[:1].islower():
        return False
    reported = [word.strip(".,") for word in text[gap.end : gap.end + _REACH].split()[:3]]
    quoted = any(quote in gap.closers for quote in "\"'”’»")
    return not (quoted and text[gap.end].isalpha() and known.SPEECH_VERBS.intersection(reported))


def _line_ends(text: str, start: int, line_break: re.Match[str]) -> bool:
    """Text may be wrapped anywhere, so only a heading or a list makes a line break count."""
    following = line_break.end()
    if _HEADING.match(text, start) or _HEADING.match(text, following):
        return True
    in_list, marker = _MARKER.match(text, start), _MARKER.match(text, following)
    if marker is None:
        indented = line_break[0][-1] not in "\r\n"
        return bool(in_list) and not indented and _opens(_word_at(text, following))
    if in_list or text[start : line_break.start()].rstrip().endswith(":"):
        return True
    return marker["number"] == "1" or len(marker[0]) == len("- ")


def _item_begins(text: str, start: int, item: re.Match[str]) -> bool:
    """Find the items of a list that runs on in one line: "Steps: 1. Rinse it 2. Fill it"."""
    marker = _MARKER.match(text, item.start())
    if marker is None or not _word_at(text, marker.end())[:1].isupper():
        return False
    if marker["number"] is None:
        return True
    number, previous = int(marker["number"]), _MARKER.match(text, start)
    if previous and previous["number"]:
        # "1. Set it to 2. Then wait." ends with a number that only happens to be the next.
        return number == int(previous["number"]) + 1 and not _opens(_word_at(text, marker.end()))
    return number == 1 and text[start : item.start()].rstrip().endswith(":")
