"""Sentence boundaries against those of UD English EWT, beside two libraries if they are installed.

Each paragraph of the treebank is put back together with single spaces. Only the boundaries within
a paragraph count. Many follow a greeting or a heading with no stop, and no splitter finds those.
"""

from __future__ import annotations

import gzip
import time
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from itertools import accumulate

from benchmarks.common import SAMPLE, percent, show
from nerpp.frontend.boundaries import sentence_offsets
from nerpp.scoring.counts import Counts
from nerpp.training.corpora.splits import data_folder

Splitter = Callable[[str], list[int]]


def paragraphs(split: str) -> list[list[str]]:
    """Read the sentences of each paragraph."""
    path = data_folder() / f"syntax/en_ewt-ud-{split}.conllu.gz"
    found: list[list[str]] = []
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        for line in lines:
            if line.startswith(("# newpar", "# newdoc")):
                found.append([])
            elif line.startswith("# text = "):
                found[-1].append(line.removeprefix("# text = ").strip())
    return list(filter(None, found))[:SAMPLE]


def splitters() -> Iterator[tuple[str, Splitter]]:
    """Name each splitter that can be had."""
    yield "NER++", sentence_offsets
    if find_spec("sentencex"):
        from sentencex import get_sentence_boundaries

        yield "sentencex", lambda t: [s["start_index"] for s in get_sentence_boundaries("en", t)]
    if find_spec("pysbd"):
        from pysbd import Segmenter

        segmenter = Segmenter(char_span=True)
        yield "pySBD", lambda text: [span.start for span in segmenter.segment(text)]


def row(name: str, splitter: Splitter, split: str) -> list[str]:
    """Score one splitter on one split."""
    matched = predicted = gold = characters = 0
    seconds = 0.0
    for sentences in paragraphs(split):
        text = " ".join(sentences)
        right = set(accumulate(len(sentence) + 1 for sentence in sentences[:-1]))
        began = time.process_time()
        offsets = splitter(text)
        seconds += time.process_time() - began
        found = {len(text) - len(text[offset:].lstrip()) for offset in offsets} - {0, len(text)}
        matched, predicted = matched + len(found & right), predicted + len(found)
        gold, characters = gold + len(right), characters + len(text)
    counts = Counts(matched, predicted, gold)
    scores = map(percent, (counts.precision, counts.recall, counts.f1))
    return [name, split, *scores, f"{characters / max(seconds, 1e-9) / 1e6:.2f}"]


if __name__ == "__main__":
    show(
        ["Splitter", "Split", "Precision", "Recall", "F1", "Million characters a CPU second"],
        (row(name, splitter, split) for split in ("dev", "test") for name, splitter in splitters()),
    )
