"""Derive the table of word spellings from WordNet."""

from __future__ import annotations

from pathlib import Path

from nerpp.training.tables.wordnet import read_index, read_irregular_forms

_PARTS = {"N": "n", "V": "v", "J": "a"}


def build_dictionary(wordnet: Path) -> dict[str, dict[str, object]]:
    """Give the single words of each part of speech, as one string, which is quick to load."""
    table: dict[str, dict[str, object]] = {}
    for part, letter in _PARTS.items():
        lemmas = set(filter(str.isalpha, read_index(wordnet, letter)))
        irregular: dict[str, str] = {}
        for lemma, form in read_irregular_forms(wordnet, letter):
            if lemma in lemmas and form.isalpha():
                irregular.setdefault(form, lemma)
        table[part] = {"lemmas": " ".join(sorted(lemmas)), "irregular": irregular}
    return table
