"""The bundled facts about names, derived from WordNet and from Unicode's CLDR."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from nerpp.model.resources import read_table

NAMES_FILE = "names.json.gz"
COMMON_NOUN = "common noun"  # the type of a word such as "MRI", which only looks like a name
LONGEST_NAME = 5  # tokens


@dataclass(frozen=True, eq=False)
class KnownNames:
    """Each table is keyed by `name_key`.

    Attributes:
        types: The entity types of a well-known name, the likeliest first.
        origins: For a word such as "Polish" or "Calif.", the entity type and then the names of
            what it stands for, the usual one first.
    """

    types: dict[str, list[str]]
    origins: dict[str, list[str]]


def name_key(text: str) -> str:
    """Reduce a name to what all its spellings and tokenisations share.

    >>> name_key("St. Lawrence"), name_key("X - ray")
    ('stlawrence', 'xray')
    """
    lower = text.lower()
    return lower if lower.isalnum() else "".join(filter(str.isalnum, lower))


@cache
def known_names() -> KnownNames:
    """Load the tables, once."""
    return KnownNames(**read_table(NAMES_FILE))
