"""Read Princeton's WordNet 3.0, as Debian's `wordnet-base` installs them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from nerpp.errors import NerppError

HYPERNYM, INSTANCE_OF, MEMBER_OF, PERTAINS_TO, DERIVED = "@", "@i", "#m", "\\", "+"
USAGE, REGION = ";u", ";r"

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
    file: int  # the lexicographer's: 5 holds the animals, 38 the verbs of motion
    patterns: tuple[int, ...]  # that all its verbs fit: 8 is "Somebody ----s something"


class Entry(NamedTuple):
    """A word's senses, from the commonest down. It is `attested` if they were ranked by use."""

    senses: list[Address]
    attested: bool


class WordNet:
    """All synsets, and each noun's senses from the commonest down."""

    def __init__(self, folder: Path) -> None:
        self.synsets = {at: s for part in _FILES for at, s in read_synsets(folder, part).items()}
        self.noun_senses = {
            noun: [self.synsets[address] for address in entry.senses]
            for noun, entry in read_index(folder, "n").items()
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


def read_synsets(folder: Path, part: str) -> dict[Address, Synset]:
    """Read the synsets of one part of speech: `n`, `v`, `a` or `r`."""
    rows = _rows(folder / f"data.{_FILES[part]}")
    return {(part, fields[0]): _synset(part, fields) for fields in rows}


def read_index(folder: Path, part: str) -> dict[str, Entry]:
    """Read the words of one part of speech."""
    index = {}
    for fields in _rows(folder / f"index.{_FILES[part]}"):
        ranked, *offsets = fields[-int(fields[2]) - 1 :]
        senses = [(part, offset) for offset in offsets]
        index[fields[0].replace("_", " ")] = Entry(senses, attested=ranked != "0")
    return index


def read_irregular_forms(folder: Path, part: str) -> Iterator[tuple[str, str]]:
    """Give pairs such as "goose" and "geese"."""
    for form, *bases in _rows(folder / f"{_FILES[part]}.exc"):
        yield from ((base, form) for base in bases)


def _rows(path: Path) -> Iterator[list[str]]:
    """Give the fields of each entry in one of the files, without its gloss."""
    if not path.is_file():
        raise NerppError(f"{path.parent} holds no WordNet. Install it, as from `wordnet-base`.")
    for line in path.read_text("latin-1").splitlines():
        if not line.startswith(" "):  # the licence is indented
            yield line.partition("|")[0].split()


def _synset(part_of_speech: str, fields: list[str]) -> Synset:
    after_words = 4 + 2 * int(fields[3], 16)
    words = [_POSITION_MARK.sub("", word).replace("_", " ") for word in fields[4:after_words:2]]
    after_pointers = after_words + 1 + 4 * int(fields[after_words])
    pointers = []
    for first in range(after_words + 1, after_pointers, 4):
        symbol, offset, part, ends = fields[first : first + 4]
        target = "a" if part == "s" else part, offset
        pointers.append(Pointer(symbol, target, int(ends[:2], 16), int(ends[2:], 16)))
    # A verb's patterns follow their count, each as "+", its number, and its word or 00 for all.
    numbered = zip(fields[after_pointers + 2 :: 3], fields[after_pointers + 3 :: 3], strict=True)
    patterns = tuple(int(number) for number, word in numbered if word == "00")
    return Synset(part_of_speech, words, pointers, int(fields[1]), patterns)
