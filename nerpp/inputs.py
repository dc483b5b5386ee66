"""What a caller may give as a sentence, and the slips that are easy to make in giving it."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias

from nerpp.amr.sentence import Tokens
from nerpp.frontend.docs import tokens_of
from nerpp.frontend.tokenizer import from_words, tokenize

if TYPE_CHECKING:
    from spacy.tokens import Doc, Span

Input: TypeAlias = "str | Sequence[str] | Doc | Span | Tokens"

_ENDS_SENTENCE = re.compile(r"""[^\W\d_]{2}[.?!]+["'”’)]*$|\s[.?!]$""")
_LONGEST_TOKEN = 3  # in words; a caller's tokeniser may keep "New York City" whole


def as_tokens(sentence: Input) -> Tokens:
    """Tokenise raw text; take the caller's own tokens as they are."""
    if isinstance(sentence, Tokens):
        return sentence
    if isinstance(sentence, str):
        return tokenize(sentence)
    if hasattr(sentence, "vocab"):
        return tokens_of(sentence)  # type: ignore[arg-type]
    if isinstance(sentence, Sequence) and all(isinstance(word, str) for word in sentence):
        return from_words(sentence)  # type: ignore[arg-type]
    advice = " For many sentences, use `parser.pipe`." if isinstance(sentence, Iterable) else ""
    kind = type(sentence).__name__
    raise TypeError(
        f"A sentence is a string, a list of strings, a Doc or a Span, not {kind}.{advice}"
    )


def is_missing(value: Any) -> bool:
    """Tell an empty cell of a data frame: None, NaN, or pandas' `NA` or `NaT`."""
    if isinstance(value, Real):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def warn_of_sentences(sentence: Any) -> None:
    """Warn the caller of a parser's method who gave several sentences as the tokens of one."""
    if not isinstance(sentence, list | tuple) or isinstance(sentence, Tokens):
        return
    words = [word for word in sentence if isinstance(word, str)]
    ended = [word for word in words if _ENDS_SENTENCE.search(word)]
    phrases = [word for word in words if " " in word.strip()]
    if (
        any(len(word.split()) > _LONGEST_TOKEN or word in ended for word in phrases)
        or len(words) == len(ended) > 1
        or len(words) == len(phrases) > 1
    ):
        warnings.warn(
            "A list is read as the tokens of one sentence, but these look like sentences: "
            f"{(phrases or ended)[0][:60]!r}. Use `parser.pipe(sentences)` to parse each.",
            stacklevel=3,
        )


def many(sentences: Iterable[Input]) -> Iterable[Input]:
    """Refuse what can be iterated over, but would give letters, tokens or the names of columns."""
    if isinstance(sentences, str):
        raise TypeError("Give a list of sentences, not one string.")
    if hasattr(sentences, "columns") or isinstance(sentences, Mapping):
        raise TypeError('Give one column of sentences, such as table["text"], not a whole table.')
    if hasattr(sentences, "vocab"):
        raise TypeError("Give a list of sentences, such as doc.sents, not one Doc or Span.")
    return sentences
