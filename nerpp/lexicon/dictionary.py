"""WordNet's words and irregular forms, to spell the stems that the lexicon is too small for.

A part of speech is the first letter of a Penn tag: `N`, `V` or `J`.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from nerpp.model.resources import read_table

DICTIONARY_FILE = "dictionary.json.gz"


class Words(NamedTuple):
    """The words of one part of speech, in lower case."""

    lemmas: frozenset[str]
    irregular: dict[str, str]  # "vertices" -> "vertex"


@cache
def dictionary() -> dict[str, Words]:
    """Load the table, once."""
    return {
        part: Words(frozenset(entry["lemmas"].split()), entry["irregular"])
        for part, entry in read_table(DICTIONARY_FILE).items()
    }
