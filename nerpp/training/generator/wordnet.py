"""Nouns by class and verbs by pattern, from WordNet's database files."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from nerpp.training.tables.wordnet import read_rows

# The lexicographer files of animals, artifacts, foods, people and plants.
_FILE_OF_CLASS = {"animal": 5, "food": 13, "person": 18, "plant": 20}
_ARTIFACTS = 6


class Synset(NamedTuple):
    """`marked` senses are slang, slurs, regional words or trade names."""

    file: int
    parents: list[str]
    marked: bool
    patterns: frozenset[int]  # a verb's sentence frames: 8 is "Somebody ----s something"


def _synset(row: list[str]) -> Synset:
    start = 5 + 2 * int(row[3], 16)
    end = start + 4 * int(row[start - 1])
    pointers = [(row[i], row[i + 1]) for i in range(start, end, 4)]
    return Synset(
        file=int(row[1]),
        parents=[target for kind, target in pointers if kind == "@"],
        marked=any(kind in (";u", ";r") for kind, _ in pointers),
        patterns=frozenset(int(row[i]) for i in range(end + 2, len(row), 3) if row[i + 1] == "00"),
    )


class Words:
    """The words of one part of speech, "noun" or "verb"."""

    def __init__(self, wordnet: Path, part: str) -> None:
        self.synsets = {row[0]: _synset(row) for row in read_rows(wordnet / f"data.{part}")}
        self.senses: dict[str, list[str]] = {}
        self.attested: set[str] = set()  # seen in the corpus that WordNet's senses are ranked by
        for row in read_rows(wordnet / f"index.{part}"):
            count = int(row[2])
            self.senses[row[0]] = row[-count:]
            if row[-count - 1] != "0":
                self.attested.add(row[0])
        self.irregular: dict[str, set[str]] = defaultdict(set)
        for form, *bases in read_rows(wordnet / f"{part}.exc"):
            for base in bases:
                self.irregular[base].add(form)

    def first_sense(self, word: str) -> Synset:
        """Give the commonest sense."""
        return self.synsets[self.senses[word][0]]

    def kinds_of(self, ancestors: list[str], noun_class: str) -> list[str]:
        """List the attested simple nouns whose commonest sense lies under one of the ancestors."""
        file = _FILE_OF_CLASS.get(noun_class, _ARTIFACTS)
        roots = {
            next(sense for sense in self.senses[ancestor] if self.synsets[sense].file == file)
            for ancestor in ancestors
        }

        def is_under(sense: str) -> bool:
            return sense in roots or any(map(is_under, self.synsets[sense].parents))

        return [
            word
            for word in sorted(self.attested)
            if word.isalpha()
            and is_under(self.senses[word][0])
            and not any(self.synsets[sense].marked for sense in self.senses[word])
        ]
