"""The bundled word tables, derived from PropBank and the AMR project's lists."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property

from nerpp.amr.symbols import strip_sense
from nerpp.model.resources import read_table

LEXICON_FILE = "lexicon.json.gz"


@dataclass(frozen=True, eq=False)
class Lexicon:
    """Words are in lower case, with hyphens between their parts."""

    roles: dict[str, str]  # frame -> the digits of its core roles; commoner senses come first
    aliases: dict[str, list[str]]  # word -> frames that are spelled otherwise
    verbs_of_nouns: dict[str, list[str]]
    verbs_of_actors: dict[str, list[str]]
    verbalizations: dict[str, list[str]]  # word -> subgraph keys
    role_frames: dict[str, str]  # "mayor" -> "have-org-role-91"
    words: list[str]  # lemmas known to exist
    bases: dict[str, list[str]]  # what WordNet derives a word from: "lunar" -> "moon"

    @cached_property
    def senses(self) -> dict[str, list[str]]:
        """From a stem, such as `give-up`, to its frames."""
        senses = defaultdict(list)
        for frame in self.roles:
            senses[strip_sense(frame)].append(frame)
        return dict(senses)

    @cached_property
    def phrasal(self) -> dict[str, dict[str, list[str]]]:
        """From a verb and its particle to their frames."""
        phrasal: dict[str, dict[str, list[str]]] = defaultdict(dict)
        for table in (self.senses, self.aliases):
            for phrase, frames in table.items():
                verb, _, particle = phrase.partition("-")
                if particle and "-" not in particle:
                    phrasal[verb][particle] = [*phrasal[verb].get(particle, []), *frames]
        return dict(phrasal)

    @cached_property
    def known(self) -> frozenset[str]:
        """Every word of every table."""
        tables = (self.senses, self.aliases, self.verbs_of_nouns, self.verbs_of_actors)
        return frozenset(self.words).union(*tables)

    def frames(self, word: str) -> list[str]:
        """List the frames that a word can evoke, those of its own spelling first."""
        return [*self.senses.get(word, ()), *self.aliases.get(word, ())]


@cache
def lexicon() -> Lexicon:
    """Load the tables, once."""
    return Lexicon(**read_table(LEXICON_FILE))
