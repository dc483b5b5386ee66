"""Let a model label raw text and check silver graphs, to teach another or to remind itself."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from nerpp.amr.example import Example
from nerpp.amr.sentence import Sentence
from nerpp.frontend.loading import FrontEnd
from nerpp.parser import Parser
from nerpp.result import Result
from nerpp.scoring.matching import best_match
from nerpp.scoring.triples import Triples
from nerpp.training.banks import LONGEST_SENTENCE

_LEAST_CONFIDENCE = 0.6
_DOUBT = 0.25  # how far a silver graph's Smatch with the teacher's may be below `confidence`


@dataclass(frozen=True)
class Lesson(Example):
    """An example with the teacher's vector of each word, which a pupil's encoder learns from."""

    teacher_vectors: np.ndarray = field(kw_only=True)


def taught(teacher: Parser, texts: Iterable[str], front_end: FrontEnd) -> Iterator[Lesson]:
    """Make silver examples of the parses that the teacher is sure enough of.

    Its own nodes come with their words, so no aligner is needed. `front_end` is the pupil's.
    """
    for parse in filter(_is_usable, map(teacher, texts)):
        yield _lesson(_example(front_end.analyse(parse.tokens), parse), parse)


def remembered(model: Parser, texts: Iterable[str], front_end: FrontEnd) -> Iterator[Example]:
    """Do as `taught`, without the vectors."""
    for parse in filter(_is_usable, map(model, texts)):
        yield _example(front_end.analyse(parse.tokens), parse)


def relabelled(teacher: Parser, examples: Iterable[Example]) -> Iterator[Example]:
    """Make lessons of silver examples. Where a graph is doubtful, the teacher's replaces it."""
    for example in examples:
        parse = teacher(example.sentence.tokens)
        if _is_usable(parse):
            is_doubtful = _smatch(parse, example) < (parse.confidence or 0) - _DOUBT
            yield _lesson(_example(example.sentence, parse) if is_doubtful else example, parse)
        else:
            yield example


def _is_usable(parse: Result) -> bool:
    is_sure = parse.confidence is None or parse.confidence >= _LEAST_CONFIDENCE
    return is_sure and bool(parse.fragments) and len(parse.tokens.words) <= LONGEST_SENTENCE


def _smatch(parse: Result, example: Example) -> float:
    return best_match(Triples.of(parse.amr), Triples.of(example.graph, ignore_wiki=True))[0].f1


def _example(sentence: Sentence, parse: Result) -> Example:
    return Example.cut(sentence, parse.amr, parse.alignment, silver=True)


def _lesson(example: Example, parse: Result) -> Lesson:
    assert parse.sentence
    return Lesson(**vars(example), teacher_vectors=parse.sentence.vectors.astype(np.float16))
