"""Split text into words with spaCy's English rules, keeping offsets into the text as given."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import accumulate
from typing import Any

from nerpp import limits
from nerpp.amr.sentence import Tokens
from nerpp.errors import LimitError
from nerpp.frontend.affixes import RULES_FILE, Splitter
from nerpp.frontend.markup import without_markup
from nerpp.model.resources import read_table

_STRAIGHT = str.maketrans("‘’‚‛ʼ“”„‟\u2010\u2011\u2212", "'''''\"\"\"\"---")
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
_GAPS = r"\s\x00-\x1f\x7f-\x9f\u200b\u200e\u200f\u2060\ufeff"
_CHUNK = re.compile(f"[^{_GAPS}]+")
_UNWRITTEN = re.compile("[\xad\ud800-\udfff]")
_BOUND_PREFIX = re.compile(r"(?:^|\W)(?:e|x|t|re|co)$", re.IGNORECASE)
_ENDINGS = ("am", "pm", "AM", "PM", "st", "nd", "rd", "th", "s", "bn", "m", "k", "kg", "km", "cm")
_AFTER_AN_ENDING = "|".join(f"(?<=[0-9]{ending})" for ending in _ENDINGS)  # "1pm-6pm"
_QUALIFIERS = ("mid", "early", "late", "pre", "post", "over", "under", "top")
_AFTER_A_QUALIFIER = "|".join(f"(?<=^(?i:{word}))" for word in _QUALIFIERS)  # "mid-1990s"
_MORE_INFIXES = (
    r"(?<=\w)[;(){}\[\]!?]+(?=\w)",
    r"(?<=\w)[\"')\]!?,](?=--|\u2014)|(?<=[\"')\]!?,.])(?:--+|\u2014)",  # 'Eden"--were'
    r"(?:--+|\u2014)(?=[\"'(\[])|(?:(?<=--)|(?<=\u2014))[\"'(\[](?=\w)",
    r"(?<=[0-9]),(?=(?:[0-9]{1,2},)+[0-9]{1,2}$)|(?:(?<=,[0-9])|(?<=,[0-9]{2})),(?=[0-9]{1,2}$)",
    r"(?<=[0-9%])[\u2013\u2014](?=\w)|(?<=\w)[\u2013\u2014](?=[0-9])",
    r"(?<=[\w%.])[-\u2013](?=[$£€¥₹])",
    rf"(?:{_AFTER_AN_ENDING}|(?<=%)|(?<=[ap]\.m\.))-(?=[0-9])",
    rf"(?:{_AFTER_A_QUALIFIER})-(?=[0-9])",
    r"(?<=^[0-9]{4})\.(?=[A-Z][a-z]+$)",  # "2003.Then"
    r"(?<=[\w)])(?:[<>]=?|[≤≥=])(?=-?\.?[0-9])",
)
_MORE_PREFIXES = (
    r"[-+](?=[A-Z]{0,3}[$£€¥₹])",
    r"[≤≥~≈](?=[-.$£€¥₹]?[0-9])",
    r"(?:[A-Z]{1,3}|U\.S\.)\$(?=[0-9])",
    r"(?:No|Rs|Fig|Vol|ca?|pp?|[bdr])\.(?=[0-9])",
)
_STOP_AFTER_SCALE = r"(?<=[0-9][A-Z$¢£€¥₹])\."  # "10M."
# Most chunks are a word or a number and at most one mark, and need none of spaCy's patterns.
_SIMPLE_CHUNK = re.compile(r"([A-Za-z]+[a-z]|[0-9]+|[A-Za-z]+$)([.,;]?)")
_UNIT_AND_STOP = re.compile(r"[0-9][a-z]\.$")
_SLASHED_WORDS = ("w/", "b/c", "y/o", "n/a", "c/o")
_UNTOKENISED = re.compile(r"\w[,;:?!)\]\"]$|^[(\[\"$]\w|\w(?:n't|'(?:s|m|re|ve|ll|d))$")
_LONGEST_SPLIT_CHUNK = 300  # the rules' time grows with the square of a chunk's length


def plain(word: str) -> str:
    """Compose accents, straighten quotes, and spell out the ligatures of typeset text."""
    if word.isascii():
        return word
    composed = unicodedata.normalize("NFC", _UNWRITTEN.sub("", word))
    return composed.translate(_STRAIGHT).translate(_LIGATURES) or "\ufffd"


def tokenize(text: str) -> Tokens:
    """Split one raw sentence. Inline markup such as `<i>` gives no token.

    >>> tokenize("Zoë didn’t pay $5.").words
    ['Zoë', 'did', "n't", 'pay', '$', '5', '.']
    """
    _check_length(text)
    return checked(tokenize_document(text))


def tokenize_document(text: str) -> Tokens:
    """Split text of any length."""
    words, offsets = [], []
    for chunk in _CHUNK.finditer(without_markup(text)):
        base = chunk.start()
        for word, start, end in _split_chunk(chunk[0]):
            words.append(word)
            offsets.append((base + start, base + end))
    return Tokens(text, words, offsets)


def split_on_spaces(text: str) -> Tokens:
    """Take a sentence that is already tokenised."""
    _check_length(text)
    chunks = list(_CHUNK.finditer(text))
    tokens = Tokens(text, [plain(c[0]) for c in chunks], [c.span() for c in chunks])
    return hide_markup(checked(tokens))


def from_words(words: Sequence[str], spaces: Sequence[bool] | None = None) -> Tokens:
    """Take the caller's own tokens, one for one."""
    parts, offsets, start = [], [], 0
    for word, space in zip(words, spaces or [True] * len(words), strict=True):
        parts.append(word + " " * space)
        offsets.append((start, start + len(word)))
        start += len(parts[-1])
    text = "".join(parts)[: offsets[-1][1]] if words else ""
    return hide_markup(checked(Tokens(text, list(map(_visible, words)), offsets)))


def hide_markup(tokens: Tokens) -> Tokens:
    """Take markup out of given tokens. One that is all markup keeps its place, as an empty word.

    >>> split_on_spaces('<sec level="2"> Cell <i>growth</i> </sec>').words
    ['', '', 'Cell', 'growth', '']
    """
    text = without_markup(tokens.text)
    if text == tokens.text:
        return tokens
    words = list(tokens.words)
    for token, (start, end) in enumerate(tokens.offsets):
        if text[start:end] != tokens.text[start:end]:
            # ISI's tokeniser writes "@" on the side where a tag touched a word.
            words[token] = _visible(text[start:end].strip("@")).replace(" ", "")
    return tokens._replace(words=words)


def _visible(word: str) -> str:
    return " ".join(_CHUNK.findall(plain(word)))


def is_tokenised(text: str) -> bool:
    """Tell whether punctuation and clitics already stand apart.

    >>> is_tokenised("Mr. Li did n't see a well-known man ."), is_tokenised("He left.")
    (True, False)
    """
    chunks = _CHUNK.findall(plain(text))
    if not chunks or without_markup(text) != text or any(map(_UNTOKENISED.search, chunks)):
        return False
    return not any(
        chunk[-1] == "." and chunk[0] != "." and len(_split_chunk(chunk)) > 1 for chunk in chunks
    )


def _check_length(text: str) -> None:
    if len(text) > limits.SENTENCE_CHARACTERS:
        raise LimitError(_too_long(limits.SENTENCE_CHARACTERS, "characters"))


def checked(tokens: Tokens) -> Tokens:
    """Refuse a sentence that is beyond the limits."""
    _check_length(tokens.text)
    if len(tokens.words) > limits.SENTENCE_TOKENS:
        raise LimitError(_too_long(limits.SENTENCE_TOKENS, "tokens"))
    return tokens


def _too_long(limit: int, unit: str) -> str:
    return f"the sentence has more than {limit:,} {unit}; split it, or use --input document"


@lru_cache(maxsize=1 << 15)
def _split_chunk(chunk: str) -> tuple[tuple[str, int, int], ...]:
    spelled = plain(chunk)
    if len(chunk) > _LONGEST_SPLIT_CHUNK:
        return ((spelled, 0, len(chunk)),)
    words = _words_of(spelled)
    if _UNIT_AND_STOP.search(spelled) and len(words[-1]) == 2:  # spaCy takes "m." for an initial
        words = [*words[:-1], *words[-1]]
    if len(words) == 1:
        return ((spelled, 0, len(chunk)),)
    if spelled == chunk:
        starts = list(accumulate(map(len, words), initial=0))
        return tuple(zip(words, starts, starts[1:], strict=False))
    # For each length of the plain spelling, the longest prefix of the chunk that gives it.
    ends = {0: 0} | {len(plain(chunk[:end])): end for end in range(1, len(chunk) + 1)}
    parts, length, start = [], 0, 0
    for word in words:
        length += len(word)
        end = max(ends.get(length, start), start)
        parts.append((word, start, end))
        start = end
    return tuple(parts)


def _words_of(chunk: str) -> list[str]:
    simple, exceptions = _SIMPLE_CHUNK.fullmatch(chunk), _exceptions()
    if simple and chunk not in exceptions and simple[1] not in exceptions:
        return list(filter(None, simple.groups()))
    return exceptions.get(chunk) or _splitter().split(chunk)


@cache
def _rules() -> dict[str, Any]:
    return read_table(RULES_FILE)


@cache
def _exceptions() -> dict[str, list[str]]:
    exceptions = dict(_rules()["exceptions"])
    for word in ("id", "Id", "wed", "Wed"):  # more often whole words than "I'd" and "we'd"
        exceptions.pop(word, None)
    for face in ("=3", ":3", "8)", "8-)", "(-8"):  # more often numbers
        exceptions.pop(face, None)
    for word in _SLASHED_WORDS:
        exceptions |= {spelling: [spelling] for spelling in (word, word.upper())}
    return exceptions | {"ca.": ["ca."]}  # "circa", where a bare "ca" is calcium or "can"


@cache
def _splitter() -> Splitter:
    rules = _rules()
    prefixes = "|".join([*_MORE_PREFIXES, *rules["prefixes"]])
    suffixes = "|".join([*rules["suffixes"], _STOP_AFTER_SCALE])
    infixes = re.compile("|".join([*rules["infixes"], *_MORE_INFIXES]))

    def find_infixes(text: str) -> list[re.Match[str]]:
        """Keep words such as "e-mail" and "co-author" whole, and powers such as "10^6"."""
        found = (match for match in infixes.finditer(text) if match[0] != "^")
        return [m for m in found if not (m[0] == "-" and _BOUND_PREFIX.search(text[: m.start()]))]

    prefix, suffix = re.compile(f"^(?:{prefixes})"), re.compile(f"(?:{suffixes})$")
    return Splitter(_exceptions(), prefix, suffix, find_infixes, re.compile(rules["url"]))
