"""Nouns by class and verbs by pattern, chosen from WordNet."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path

from nerpp.training.tables.wordnet import (
    HYPERNYM,
    REGION,
    USAGE,
    Address,
    Synset,
    read_index,
    read_irregular_forms,
    read_synsets,
)

# The lexicographer files of animals, foods, people and plants. Other classes are artifacts.
_FILE_OF_CLASS = {"animal": 5, "food": 13, "person": 18, "plant": 20}
_ARTIFACTS = 6


def is_marked(sense: Synset) -> bool:
    """Tell slang, slurs, regional words and trade names."""
    return any(pointer.symbol in (USAGE, REGION) for pointer in sense.pointers)


class Words:
    """The words of one part of speech, `n` or `v`."""

    def __init__(self, wordnet: Path, part: str) -> None:
        self._synsets, self._index = read_synsets(wordnet, part), read_index(wordnet, part)
        self.attested = {word for word, entry in self._index.items() if entry.attested}
        self.irregular: dict[str, set[str]] = defaultdict(set)
        for base, form in read_irregular_forms(wordnet, part):
            self.irregular[base].add(form)

    def first_sense(self, word: str) -> Synset:
        """Give the commonest sense."""
        return self._synsets[self._index[word].senses[0]]

    def kinds_of(self, ancestors: list[str], noun_class: str) -> list[str]:
        """List the attested simple nouns whose commonest sense lies under one of the ancestors."""
        file = _FILE_OF_CLASS.get(noun_class, _ARTIFACTS)
        entries = (self._index[ancestor.replace("_", " ")] for ancestor in ancestors)
        roots = {
            next(sense for sense in entry.senses if self._synsets[sense].file == file)
            for entry in entries
        }

        def is_under(sense: Address) -> bool:
            parents = (p.target for p in self._synsets[sense].pointers if p.symbol == HYPERNYM)
            return sense in roots or any(map(is_under, parents))

        return [
            word
            for word in sorted(self.attested)
            if word.isalpha()
            and is_under(self._index[word].senses[0])
            and not any(is_marked(self._synsets[sense]) for sense in self._index[word].senses)
        ]
