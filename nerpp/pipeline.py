"""Run the two stages on an analysed sentence, and put the result together."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any, NamedTuple, cast

from nerpp import limits
from nerpp.amr.fragment import Fragment, Links, flatten
from nerpp.amr.graph import Edge
from nerpp.amr.mending import mended
from nerpp.amr.sentence import Sentence, Tokens
from nerpp.concepts.keeping import own_nodes
from nerpp.frontend.bundled import BundledFrontEnd
from nerpp.frontend.documents import has_content, sentence_starts
from nerpp.frontend.loading import FrontEnd
from nerpp.multi_sentence import Parse, as_one, shifted
from nerpp.result import Result
from nerpp.stages import ConceptStage, Rating, RatingStage, RelationStage, WholeParser

Step = Callable[[Any], Any]
"""Takes the value of the step before it.

Many sentences go faster through one step at a time, whose code and weights stay in the cache.
"""


def _through(steps: Iterable[Step], value: Any) -> Any:
    for step in steps:
        value = step(value)
    return value


def analyse(front_end: FrontEnd, tokens: Tokens) -> Sentence:
    """Run the front end on a line. Each of several sentences is read without the others."""
    return _through(analysing_steps(front_end), tokens)


def analysing_steps(front_end: FrontEnd) -> list[Step]:
    """Give the steps from a line's `Tokens` to its `Sentence`."""
    own: list[Step] = [front_end.analyse]
    if isinstance(front_end, BundledFrontEnd):
        own = [front_end.embed, front_end.encode, front_end.annotate]
    return [_split_line, *(partial(_for_each_part, step) for step in own), _join_line]


def _split_line(tokens: Tokens) -> tuple[str, list[Tokens]]:
    text, words, offsets = tokens
    bounds = pairwise([*sentence_starts(tokens), len(words)])
    return text, [Tokens(text, words[start:end], offsets[start:end]) for start, end in bounds]


def _for_each_part(step: Step, line: tuple[str, list[Any]]) -> tuple[str, list[Any]]:
    text, parts = line
    return text, list(map(step, parts))


def _join_line(line: tuple[str, list[Sentence]]) -> Sentence:
    text, parts = line
    if len(parts) > 1:
        return Sentence.joined(parts)
    return parts[0] if parts else Sentence.empty(text)


def find_fragments(
    sentence: Sentence, stage: ConceptStage, alternatives: int = 0
) -> list[Fragment]:
    """Run a concept stage, and note where each fragment stands in the text."""
    if sentence.parts:
        return shifted(sentence, [find_fragments(p, stage, alternatives) for p in sentence.parts])
    if not has_content(sentence.words):
        return []
    return _placed(sentence, stage.fragments(sentence, alternatives))


def _placed(sentence: Sentence, fragments: Iterable[Fragment]) -> list[Fragment]:
    offsets = sentence.offsets
    return [f._replace(characters=(offsets[f.start][0], offsets[f.end - 1][1])) for f in fragments]


class _Part(NamedTuple):
    """One sentence of a line. It has `links` if the first stage did the second's work too."""

    sentence: Sentence
    fragments: list[Fragment]
    links: Links | None = None


def parse(sentence: Sentence, concepts: ConceptStage, relations: RelationStage) -> Result:
    """Run both stages."""
    return _through(parsing_steps(concepts, relations), sentence)


def parsing_steps(concepts: ConceptStage, relations: RelationStage) -> list[Step]:
    """Give the steps from a `Sentence` to its `Result`."""

    def find_concepts(line: Sentence) -> tuple[Sentence, list[_Part]]:
        return line, [_first_stage(part, concepts, relations) for part in line.parts or [line]]

    def connect(found: tuple[Sentence, list[_Part]]) -> tuple[Sentence, Parse]:
        line, parts = found
        parses = [_second_stage(part, relations) for part in parts]
        return line, as_one(line, parses) if line.parts else parses[0]

    return [find_concepts, connect, lambda parsed: _result(*parsed)]


def join(sentence: Sentence, fragments: Sequence[Fragment], stage: RelationStage) -> Result:
    """Run a relation stage on given fragments."""
    return _result(sentence, Parse(list(fragments), _rated(sentence, fragments, stage)))


def _first_stage(sentence: Sentence, concepts: ConceptStage, relations: RelationStage) -> _Part:
    """Use one pass, if the first stage is built to do the second's work too."""
    if (
        getattr(concepts, "includes", None) is type(relations)  # spares the slow check below
        and isinstance(concepts, WholeParser)
        and has_content(sentence.words)
    ):
        fragments, links = concepts.parse(sentence)
        return _Part(sentence, _placed(sentence, fragments), links)
    return _Part(sentence, find_fragments(sentence, concepts))


def _second_stage(part: _Part, relations: RelationStage) -> Parse:
    sentence, fragments, links = part
    rating = Rating(links, {}, None) if links else _rated(sentence, fragments, relations)
    if pronouns := own_nodes(sentence, rating.unresolved):
        fragments = sorted(fragments + _placed(sentence, pronouns), key=lambda f: f.start)
        rating = _rated(sentence, fragments, relations)
    fragments, links, origins = mended(sentence.lower, fragments, rating.links)
    rated = rating.probabilities
    probabilities = {edge: rated[old] for edge, old in origins.items() if old in rated}
    return Parse(fragments, Rating(links, probabilities, rating.confidence))


def _rated(sentence: Sentence, fragments: Sequence[Fragment], stage: RelationStage) -> Rating:
    if not fragments:
        return Rating(Links((), 0), {}, None)
    if len(fragments) > limits.JOINED_FRAGMENTS:
        return Rating(_connected_in_runs(sentence, fragments, stage), {}, None)
    if _can_rate(type(stage)):
        return cast(RatingStage, stage).rate(sentence, fragments)
    return Rating(stage.connect(sentence, fragments), {}, None)


@lru_cache(maxsize=16)  # checking a protocol is slow
def _can_rate(stage: type) -> bool:
    return issubclass(stage, RatingStage)


def _connected_in_runs(
    sentence: Sentence, fragments: Sequence[Fragment], stage: RelationStage
) -> Links:
    """A relation stage's cost grows with the square, so very many fragments go in runs."""
    roots = flatten(fragments).roots
    edges, tops = [], []
    for first in range(0, len(fragments), limits.JOINED_FRAGMENTS):
        links = stage.connect(sentence, fragments[first : first + limits.JOINED_FRAGMENTS])
        base = roots[first]
        edges += [Edge(base + source, role, base + target) for source, role, target in links.edges]
        tops.append(base + links.top)
    edges += [Edge(tops[0], ":mod", top) for top in tops[1:]]
    return Links(tuple(edges), tops[0], optimal=False)


def _result(sentence: Sentence, parsed: Parse) -> Result:
    links, probabilities, confidence, _ = parsed.rating
    rated = None if confidence is None else probabilities
    return Result.assembled(sentence, parsed.fragments, links, rated, confidence)
