"""Let a model label raw text, to teach another or to remind itself."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from nerpp.amr.example import Example
from nerpp.amr.record import Record
from nerpp.formats.reading import read_bank
from nerpp.frontend.loading import FrontEnd
from nerpp.io.progress import progress
from nerpp.model.resources import resource
from nerpp.parser import Parser
from nerpp.training.banks import LONGEST_SENTENCE

_LEAST_CONFIDENCE = 0.6


def own_examples() -> Iterator[Record]:
    """Read the model-labelled everyday sentences that come with NER++."""
    for path in sorted(resource("examples").glob("*.amr")):
        yield from read_bank(path)


def taught(teacher: Parser, texts: Iterable[str], front_end: FrontEnd) -> list[Example]:
    """Make silver examples of the parses that the teacher is sure enough of.

    Its own nodes come with their words, so no aligner is needed. `front_end` is the pupil's.
    """
    examples = []
    for result in map(teacher, progress(texts, "Labelling text")):
        is_doubtful = result.confidence is not None and result.confidence < _LEAST_CONFIDENCE
        if result.fragments and len(result.tokens.words) <= LONGEST_SENTENCE and not is_doubtful:
            sentence = front_end.analyse(result.tokens)
            examples.append(Example.cut(sentence, result.amr, result.alignment, silver=True))
    return examples
