"""Numbers in digits, in words and in both: "1,200", "forty-two", "2.5 million", "two thirds"."""

from __future__ import annotations

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from nerpp.amr.symbols import quote

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_CARDINALS = {word: i for i, word in enumerate(_SMALL.split())} | {"nought": 0, "naught": 0}
_CARDINALS |= {word: 10 * i for i, word in enumerate(_TENS.split(), 2)}
_SCALES = {"dozen": 12, "hundred": 100, "thousand": 10**3, "lakh": 10**5, "million": 10**6}
_SCALES |= {"crore": 10**7, "billion": 10**9, "trillion": 10**12}
PLURAL_SCALES = {f"{word}s": size for word, size in {"ten": 10, **_SCALES}.items()}
_SHORT_SCALES = {"k": 10**3, "m": 10**6, "mm": 10**6, "mil": 10**6, "mln": 10**6, "b": 10**9}
_SHORT_SCALES |= {"bn": 10**9, "bln": 10**9, "t": 10**12, "tn": 10**12, "tln": 10**12}
_ODD_ORDINALS = {"one": "first", "two": "second", "three": "third", "five": "fifth"}
_ODD_ORDINALS |= {"eight": "eighth", "nine": "ninth", "twelve": "twelfth"}
_ORDINALS = {
    _ODD_ORDINALS.get(word, re.sub("y$", "ie", word) + "th"): word
    for word in (*_CARDINALS, *_SCALES)
}
_NUMBER_WORDS = frozenset({*_CARDINALS, *_SCALES, *_ORDINALS})
_PARTS = {"half": 2, "halves": 2, "quarter": 4, "quarters": 4}
_LINKING = frozenset(
    {"a", "an", "and", "-", "/", "point", "minus", "negative", "over", "of", "out"}
)
_VOCABULARY = _LINKING.union(
    _SHORT_SCALES, _PARTS, (word + s for word in (*_NUMBER_WORDS, "doz", "dz") for s in ("", "s"))
)

_LETTERS = re.compile("[a-z]+")
_INTEGER = re.compile("[0-9]{1,30}")
_DIGITS = re.compile(
    r"(?:[0-9]{1,3}(?:,[0-9]{2,3}){0,8},[0-9]{3}|[0-9]{1,30})?(?:\.[0-9]{1,30})?(?:e[-+]?[0-9]{1,2})?"
)
_DIGIT_ORDINAL = re.compile(r"([0-9][0-9,]{0,20})(?:st|nd|rd|th)")
_WORD = re.compile(r"[0-9.][0-9,.]*(?:e[-+]?[0-9]+|(?:st|nd|rd|th)\b)?|[a-z]+|\S")
_SPACED_THOUSANDS = re.compile(r"[0-9]{1,3}(?: [0-9]{3})+(?:\.[0-9]+)?")
_POWER = re.compile(r"([0-9.]+) ?[x×] ?10 ?\^ ?([-+]?[0-9]{1,2})")
_DOZENS = re.compile(r"\b(?:dozen|doz|dz)s?\b")
_PLAIN = str.maketrans("⁄０１２３４５６７８９", "/0123456789")
_VULGAR = re.compile("[¼-¾⅐-⅞]")

_PAIR = re.compile(r"(.+?) (?:/|over|out of) (.+)")
_WITH_SLASH = re.compile(
    r"(?:- |minus |negative )?(?:[0-9]+ (?:- |and )?(?=[0-9]+ / [0-9]+\b(?![.,])))?"
    r"(?:[0-9.,]+ / [0-9.,]+|[1-9] / [1-9] (?:[mb]illion|dozen))"
)
_LONGEST_DECIMAL = 20


class Number(NamedTuple):
    """A value, and how it was said."""

    value: Fraction
    ordinal: bool = False
    fraction: bool = False
    pair: str = ""  # "120/80" or "1 2/4" as it was given, for it may be no fraction at all

    @property
    def label(self) -> str:
        """The value as an AMR constant: a decimal, or a quoted fraction where it was one."""
        if self.pair:
            return quote(self.pair)
        if self.value.denominator == 1:
            return str(self.value.numerator)
        is_mixed = abs(self.value) > 1 and len(self.decimal) < _LONGEST_DECIMAL  # "two and a half"
        if self.fraction and not is_mixed:
            return quote(str(self.value))
        return self.decimal

    @property
    def decimal(self) -> str:
        """The value in decimal digits."""
        return format(Decimal(self.value.numerator) / self.value.denominator, "f")

    @property
    def amount(self) -> str:
        """The value before a unit: a decimal, unless that would round it or reduce a pair."""
        if self.pair:
            below = self.pair.partition("/")[2]
            is_proper = abs(self.value) < 1 or " " in self.pair
            if not is_proper or below != str(self.value.denominator):
                return self.label
        return self.decimal if len(self.decimal) < _LONGEST_DECIMAL else self.label


def scale_of(text: str) -> int:
    """Give what the last word of a number multiplies it by: 1000 for "5k", 1 for "5"."""
    words = _WORD.findall(text.lower())
    if len(words) < 2:
        return 1
    return _SCALES.get(words[-1]) or _SHORT_SCALES.get(words[-1], 1)


def is_scale(word: str) -> bool:
    """Tell whether a lower-case word multiplies the number before it, as "million" does."""
    return word in _SCALES


@lru_cache(maxsize=1 << 14)
def may_be_in_number(word: str) -> bool:
    """Tell whether a lower-case token can be part of a number."""
    if _LETTERS.fullmatch(word):
        return word in _VOCABULARY
    if _POWER.fullmatch(word):
        return True
    return bool(word) and all(
        part in _VOCABULARY
        or (part == "+" and word != "+")
        or part[-1].isnumeric()
        or part[0].isdigit()
        for part in _WORD.findall(word)
    )


@lru_cache(maxsize=1 << 14)
def read_number(text: str) -> Number | None:
    """Read a whole phrase as one number, or give None.

    >>> [read_number(text).label for text in ("2.5 million", "forty-two", "two thirds", "23rd")]
    ['2500000', '42', '"2/3"', '23']
    """
    if _INTEGER.fullmatch(text):  # by far the commonest
        return Number(Fraction(int(text)))
    text = _VULGAR.sub(lambda m: f" {unicodedata.normalize('NFKC', m[0])} ", text.lower())
    text = " ".join(text.translate(_PLAIN).split())
    if text[:1] == "+" and text[1:2].isdigit():
        text = text[1:]
    text = _DOZENS.sub("dozen", text)
    if power := _POWER.fullmatch(text):
        text = f"{power[1]}e{power[2]}"
    if _SPACED_THOUSANDS.fullmatch(text):
        text = text.replace(" ", "")
    words = _WORD.findall(text)
    if not words or words[-1] in _LINKING or len(words) > 40:
        return None
    if "/" in words and not _WITH_SLASH.fullmatch(" ".join(words)):
        return None
    negative = words[0] in ("-", "minus", "negative")
    if "-" in words[1:] and sum(word[0].isdigit() for word in words) > 1 and "/" not in words:
        return None  # a range or a score
    words = [word for word in words[negative:] if word != "-"]
    if (value := _cardinal(words)) is not None:
        return Number(-value if negative else value)
    if not negative and (value := _ordinal(words)) is not None:
        return Number(value, ordinal=True)
    if (value := _mixed(words)) is not None:
        pair = _pair(words)
        if negative:
            return Number(-value, fraction=True, pair=pair and f"-{pair}")
        return Number(value, fraction=True, pair=pair)
    return None


def _pair(words: list[str]) -> str:
    match = _PAIR.fullmatch(" ".join(words))
    if not match:
        return ""
    if "/" in words:
        return "/".join(match.groups()).replace(" and ", " ")
    above, below = (_cardinal(side.split()) for side in match.groups())
    if above is None or below is None:
        return ""
    return f"{Number(above).label}/{Number(below).label}"


def _digits(word: str) -> Fraction | None:
    readable = word[0] != "e" and _DIGITS.fullmatch(word)
    return Fraction(word.replace(",", "")) if readable else None


def _cardinal(words: list[str]) -> Fraction | None:
    if not words or "over" in words or "out" in words:
        return None
    if len(words) == 2 and words[1] in _SHORT_SCALES and (value := _digits(words[0])) is not None:
        return value * _SHORT_SCALES[words[1]]
    scales = [(_SCALES[word], i) for i, word in enumerate(words) if word in _SCALES]
    if scales and "point" not in words[max(scales)[1] :]:
        scale, at = max(scales)
        before, after = words[:at], words[at + 1 :]
        if words[at] in before and "and" in before:
            return None  # "three hundred and two hundred"
        if scale >= 10**6 and after[:1] == ["and"] and after[-1][0].isdigit():
            return None  # "5 million and 142,000"
        times = Fraction(1) if before in ([], ["a"]) else _cardinal(before) or _times(before)
        rest = _cardinal(after[after[0] == "and" :]) if after else Fraction(0)
        may_add_a_part = scale >= 10**6 and after[:1] == ["and"] and len(after) < 4
        if may_add_a_part and (part := _fraction(after[1:])):
            rest = part * scale  # "two million and a half"
        return None if times is None or rest is None or rest >= scale else times * scale + rest
    if "point" in words:
        return _with_point(words[: words.index("point")], words[words.index("point") + 1 :])
    if len(words) == 1:
        return Fraction(_CARDINALS[words[0]]) if words[0] in _CARDINALS else _digits(words[0])
    tens, units = _CARDINALS.get(words[0], 0), _CARDINALS.get(words[1], 0)
    return Fraction(tens + units) if len(words) == 2 and tens >= 20 and 0 < units < 10 else None


def _times(words: list[str]) -> Fraction | None:
    """Read the fraction before a scale, as in "half a million" and "a quarter of a billion"."""
    while words and words[-1] in ("a", "of"):
        words = words[:-1]
    return _mixed(["a", *words] if words == ["quarter"] else words)


def _with_point(before: list[str], after: list[str]) -> Fraction | None:
    whole = _cardinal(before) if before else Fraction(0)
    if after and all(_CARDINALS.get(word, 10) < 10 for word in after):
        digits = "".join(str(_CARDINALS[word]) for word in after)
    else:
        digits = str(_cardinal(after))
    return whole + Fraction(f"0.{digits}") if whole is not None and digits.isdigit() else None


def _ordinal(words: list[str]) -> Fraction | None:
    if not words or words[0] == "a":
        return None
    if len(words) == 1 and (match := _DIGIT_ORDINAL.fullmatch(words[0])):
        return _digits(match[1])
    return _cardinal([*words[:-1], _ORDINALS[words[-1]]]) if words[-1] in _ORDINALS else None


def _mixed(words: list[str]) -> Fraction | None:
    """Read a fraction, with or without a whole number in front."""
    for at in reversed(range(len(words))):
        if words[at] == "and":
            whole, part = _cardinal(words[:at]), _fraction(words[at + 1 :])
            if whole is not None and part is not None and part < 1:
                return whole + part
    if len(words) == 4 and words[2] == "/":
        whole, part = _cardinal(words[:1]), _fraction(words[1:])
        return None if whole is None or part is None or part >= 1 else whole + part
    return _fraction(words)


def _fraction(words: list[str]) -> Fraction | None:
    if words == ["half"]:
        return Fraction(1, 2)
    cuts = range(1, len(words))
    is_plural = bool(words) and words[-1].endswith("s")  # "fifty-four hundredths" are 54/100
    for at in reversed(cuts) if is_plural else cuts:
        above = Fraction(1) if words[:at] in (["a"], ["an"]) else _cardinal(words[:at])
        rest = words[at:]
        if rest[0] in ("/", "over") or rest[:2] == ["out", "of"]:
            below = _cardinal(rest[1 + (rest[0] == "out") :])
        elif len(rest) == 1 and rest[0] in _PARTS:
            below = Fraction(_PARTS[rest[0]])
        else:
            below = _ordinal([*rest[:-1], rest[-1].removesuffix("s")])
            in_words = not rest[-1][0].isdigit()  # "12 3rd" is not four
            below = below if below and below > 2 and in_words else None
        must_be_proper = rest[0] == "out" or rest[0] in _PARTS  # "two halves" are two things
        if above is not None and below and (above < below or not must_be_proper):
            return above / below
    return None
