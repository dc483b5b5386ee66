"""A seeded generator of sentences with exact graphs, for constructions that the banks lack."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from random import Random

from nerpp.amr.graph import Amr
from nerpp.amr.record import Record
from nerpp.training.generator.clauses import Clause
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.families import (
    coordination,
    degrees,
    ellipsis,
    embedding,
    imperatives,
    mentions,
    questions,
    titles,
)
from nerpp.training.generator.nodes import written
from nerpp.training.generator.vocabulary import load_vocabulary

_FAMILIES = (coordination, degrees, ellipsis, embedding, imperatives, mentions, questions, titles)
_CONSTRUCTIONS = {
    construction: weight
    for family in _FAMILIES
    for construction, weight in family.SENTENCES.items()
}


def _sentence(clause: Clause) -> str:
    text = re.sub(r" ?,[ ,]*", ", ", " ".join(clause.text.split())).rstrip(", ")
    return text[0].upper() + text[1:] + clause.end


def generate(count: int, seed: int, data: Path, wordnet: Path) -> Iterator[Record]:
    """Make distinct sentences with their graphs, as the records of a bank.

    Args:
        count: how many. A longer run starts with the records of a shorter one.
        seed: the same seed and word lists give the same records.
        data: the folder of the training data, whose `lexicon` holds AMR's list of frames.
        wordnet: the folder of WordNet's database files.

    Example:
        `for record in generate(3, 0, data, Path("/usr/share/wordnet")): print(record)`
    """
    rng, vocabulary = Random(seed), load_vocabulary(data, wordnet)
    seen: set[str] = set()
    while len(seen) < count:
        [construction] = rng.choices(list(_CONSTRUCTIONS), list(_CONSTRUCTIONS.values()))
        clause = construction(Draw(rng, vocabulary))
        sentence = _sentence(clause)
        if sentence in seen:
            continue
        seen.add(sentence)
        position, graph = len(seen), written(clause.node)
        comments = (f"# ::id generated-{seed}.{position}", f"# ::snt {sentence}")
        yield Record("generator", position, position, comments, graph, Amr.parse(graph))
