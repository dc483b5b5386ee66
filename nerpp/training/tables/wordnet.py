"""Read the four data files of Princeton's WordNet 3.0, as Debian's `wordnet-base` installs them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from nerpp.errors import NerppError

HYPERNYM, INSTANCE_OF, MEMBER_OF, PERTAINS_TO, DERIVED = "@", "@i", "#m", "\\", "+"

Address = tuple[str, str]  # a part of speech, and an offset into its file

_FILES = {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}
_POSITION_MARK = re.compile(r"\([a-z]+\)$")  # as in "galore(ip)"


class Pointer(NamedTuple):
    """A link between synsets, or between one word of each. Words count from 1; 0 means all."""

    symbol: str
    target: Address
    from_word: int
    to_word: int


class Synset(NamedTuple):
    """Words of one meaning, with spaces between the parts of a phrase."""

    part_of_speech: str
    words: list[str]
    pointers: list[Pointer]


class WordNet:
    """All synsets, and each noun's senses from the commonest down."""

    def __init__(self, folder: Path) -> None:
        if not (folder / "data.noun").is_file():
            raise NerppError(f"{folder} holds no WordNet. Install it, as from `wordnet-base`.")
        self.synsets = {
            (part, fields[0]): _synset(part, fields)
            for part, name in _FILES.items()
            for fields in read_rows(folder / f"data.{name}")
        }
        self.noun_senses = {
            fields[0].replace("_", " "): [self.synsets["n", at] for at in fields[-int(fields[2]) :]]
            for fields in read_rows(folder / "index.noun")
        }

    def linked(self, synset: Synset, *symbols: str) -> list[Synset]:
        """Follow the pointers of these kinds."""
        return [self.synsets[p.target] for p in synset.pointers if p.symbol in symbols]

    def word_links(self, symbol: str) -> Iterator[tuple[Synset, str, Synset, str]]:
        """Give each link of one kind between two words, each word after its synset."""
        for synset in self.synsets.values():
            for pointer in synset.pointers:
                if pointer.symbol == symbol and pointer.from_word:
                    target = self.synsets[pointer.target]
                    word = synset.words[pointer.from_word - 1]
                    yield synset, word, target, target.words[pointer.to_word - 1]

    def ancestors(self, synset: Synset) -> Iterator[Synset]:
        """Give a synset and all that it is a kind or an instance of, nearest first."""
        queue = [synset]
        for current in queue:
            yield current
            queue += self.linked(current, HYPERNYM, INSTANCE_OF)


def read_rows(path: Path) -> Iterator[list[str]]:
    """Give the fields of each entry in one of the files, without its gloss."""
    for line in path.read_text("latin-1").splitlines():
        if not line.startswith(" "):  # the licence is indented
            yield line.partition("|")[0].split()


def _synset(part_of_speech: str, fields: list[str]) -> Synset:
    after_words = 4 + 2 * int(fields[3], 16)
    words = [_POSITION_MARK.sub("", word).replace("_", " ") for word in fields[4:after_words:2]]
    pointers = []
    for first in range(after_words + 1, after_words + 1 + 4 * int(fields[after_words]), 4):
        symbol, offset, part, ends = fields[first : first + 4]
        target = "a" if part == "s" else part, offset
        pointers.append(Pointer(symbol, target, int(ends[:2], 16), int(ends[2:], 16)))
    return Synset(part_of_speech, words, pointers)
