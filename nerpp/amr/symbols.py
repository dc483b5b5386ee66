"""Node labels: senses, strings, and spellings that PENMAN can read back."""

from __future__ import annotations

import re

_SENSE = re.compile(r"(?<=.)-[0-9]{2,3}$")
_UNSAFE = re.compile(r'[\s"()/:~#\\\x00-\x1f\x7f-\x9f]+')
_ESCAPE = re.compile(r'\\(["\\])')


def is_frame(concept: str) -> bool:
    """Tell whether a concept carries a sense number, as `run-02` does."""
    return _SENSE.search(concept) is not None


def strip_sense(concept: str) -> str:
    """Drop the sense number.

    >>> strip_sense("give-up-07"), strip_sense("dog")
    ('give-up', 'dog')
    """
    return _SENSE.sub("", concept)


def quote(text: str) -> str:
    """Make a string constant, keeping accents and other scripts as they are.

    A double quote becomes a single one, because the smatch package cannot read an escaped one.
    """
    return '"' + text.replace("\\", "\\\\").replace('"', "'") + '"'


def unquote(label: str) -> str:
    """Give the text of a string constant; other labels come back unchanged."""
    if len(label) > 1 and label[0] == label[-1] == '"':
        return _ESCAPE.sub(r"\1", label[1:-1])
    return label


def as_concept(word: str) -> str:
    """Spell a word as a concept; the result is empty when nothing of the word can stay.

    >>> as_concept("On/Off"), as_concept("(")
    ('on-off', '')
    """
    return word.lower() if word.isalpha() else _UNSAFE.sub("-", word.lower()).strip("-")
