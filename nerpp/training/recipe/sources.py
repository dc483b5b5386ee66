"""Read the sentences and graphs that the recipe's sources name."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from pathlib import Path

from nerpp.amr.example import Example
from nerpp.amr.record import Record
from nerpp.errors import NerppError
from nerpp.formats.reading import read_bank
from nerpp.frontend.documents import sentence_starts, sentences_in
from nerpp.frontend.tokenizer import tokenize
from nerpp.io.lines import read_lines
from nerpp.lexicon.tables import lexicon
from nerpp.training.corpora import splits
from nerpp.training.corpora.cleaning import (
    fingerprint,
    modernised,
    with_plain_negations,
)
from nerpp.training.corpora.examples import own_examples
from nerpp.training.generator import generate
from nerpp.training.recipe.settings import Source
from nerpp.training.tables.propbank import Usage, read_usages

_COMMON_SENSE = 15  # sightings, from which a sense needs no examples from PropBank


class Corpora:
    """Reads the sources. No sentence of a dev or test split passes, and no silver one twice."""

    def __init__(self, data: Path, wordnet: Path, seed: int, sample: int | None) -> None:
        self._data, self._wordnet, self._seed, self._sample = data, wordnet, seed, sample
        self._held_out = _held_out(data)
        self._seen: set[str] = set()
        self._concepts: Counter[str] = Counter()

    def note(self, examples: Sequence[Example]) -> None:
        """Keep these examples' sentences out of later sources, and count their concepts."""
        self._seen.update(fingerprint(example.sentence.text) for example in examples)
        self._concepts.update(node.label for example in examples for node in example.graph.nodes)

    def records(self, source: Source) -> list[Record]:
        """Give a source's graphs, in the conventions of AMR 3.0 as far as rules can see to that."""
        records = [record for record in self._read(source) if record.graph]
        by_sentence = {record.sentence: record for record in reversed(records)}
        chosen = self._choose([record.sentence for record in records], source)
        return [with_plain_negations(modernised(by_sentence[sentence])) for sentence in chosen]

    def text(self, source: Source) -> list[str]:
        """Give a source's raw sentences."""
        lines = [line for path in self._files(source.text) for line in _raw_sentences(path)]
        return self._choose(lines, source)

    def usages(self, source: Source) -> list[Usage]:
        """Give PropBank's examples of the senses that are rare so far, of words with several."""
        rare = {
            " ".join(usage.words): usage
            for usage in read_usages(self._data / "lexicon")
            if usage.frame in lexicon().roles
            and self._concepts[usage.frame] < _COMMON_SENSE
            and _has_rivals(usage.frame)
        }
        return [rare[sentence] for sentence in self._choose(list(rare), source)]

    def _read(self, source: Source) -> Iterator[Record]:
        for name in source.splits:
            yield from splits.read_split(name, self._data)
        for path in self._files(source.banks):
            yield from islice(read_bank(path), self._sample)
        if source.generated:
            count = min(source.generated, self._sample or source.generated)
            yield from generate(count, self._seed, self._data, self._wordnet)
        if source.own_examples:
            yield from own_examples()

    def _files(self, patterns: Sequence[str]) -> Iterator[Path]:
        for pattern in patterns:
            if not (paths := sorted(self._data.glob(pattern))):
                raise NerppError(f"{self._data} has no file like {pattern}. Check NERPP_DATA.")
            yield from paths

    def _choose(self, sentences: list[str], source: Source) -> list[str]:
        random.Random(self._seed).shuffle(sentences)
        most = min(filter(None, (source.most, self._sample, len(sentences))), default=0)
        chosen: dict[str, str] = {}
        for sentence in sentences:
            if len(chosen) == most:
                break
            key = fingerprint(sentence)
            if key in self._held_out or key in self._seen or key in chosen:
                continue
            if source.longest and len(sentence.split()) > source.longest:
                continue
            # The parser reads sentences one by one, so a line of several would teach it little.
            if not source.silver or len(sentence_starts(tokenize(sentence))) == 1:
                chosen[key] = sentence
        return list(chosen.values())


def _raw_sentences(path: Path) -> Iterator[str]:
    """Give a text's lines, or the sentences of a bank's records, where one may hold several."""
    if ".amr" in path.suffixes:
        return _split(record.sentence for record in read_bank(path))
    return (line.text for line in islice(read_lines(path), splits.HELD_OUT_LINES, None))


def _split(texts: Iterable[str]) -> Iterator[str]:
    return (sentence.text for text in texts for sentence in sentences_in(text))


def _has_rivals(frame: str) -> bool:
    """Tell whether the frame's first word, such as the "give" of `give-up-07`, has other senses."""
    return any(sense != frame for sense in lexicon().senses.get(frame.partition("-")[0], ()))


@cache
def _held_out(data: Path) -> frozenset[str]:
    texts = [r.sentence for name in splits.HELD_OUT for r in splits.read_split(name, data)]
    return frozenset(map(fingerprint, ["", *texts, *_split(texts)]))
