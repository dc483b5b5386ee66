"""Run the two stages on an analysed sentence, and put the result together."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from nerpp import limits
from nerpp.amr.fragment import Fragment, Links, flatten
from nerpp.amr.graph import Edge
from nerpp.amr.sentence import Sentence
from nerpp.result import Result
from nerpp.stages import ConceptStage, RelationStage, WholeParser


def find_fragments(
    sentence: Sentence, stage: ConceptStage, alternatives: int = 0
) -> list[Fragment]:
    """Run a concept stage, and note where each fragment stands in the text."""
    if not any(map(str.isalnum, sentence.text)):
        return []
    return _placed(sentence, stage.fragments(sentence, alternatives))


def _placed(sentence: Sentence, fragments: Iterable[Fragment]) -> list[Fragment]:
    offsets = sentence.offsets
    return [f._replace(characters=(offsets[f.start][0], offsets[f.end - 1][1])) for f in fragments]


def parse(sentence: Sentence, concepts: ConceptStage, relations: RelationStage) -> Result:
    """Run both stages: in one pass, if the first is built to do the second's work too."""
    has_words = any(map(str.isalnum, sentence.text))
    if has_words and isinstance(concepts, WholeParser) and concepts.includes is type(relations):
        fragments, links = concepts.parse(sentence)
        return Result.assembled(sentence, _placed(sentence, fragments), links)
    return join(sentence, find_fragments(sentence, concepts), relations)


def join(sentence: Sentence, fragments: Sequence[Fragment], stage: RelationStage) -> Result:
    """Run a relation stage. Its cost grows with the square, so very many fragments go in runs."""
    if len(fragments) <= limits.JOINED_FRAGMENTS:
        links = stage.connect(sentence, fragments) if fragments else Links((), 0)
        return Result.assembled(sentence, fragments, links)
    roots = flatten(fragments).roots
    edges, tops = [], []
    for first in range(0, len(fragments), limits.JOINED_FRAGMENTS):
        links, base = (
            stage.connect(sentence, fragments[first:][: limits.JOINED_FRAGMENTS]),
            roots[first],
        )
        edges += [Edge(base + source, role, base + target) for source, role, target in links.edges]
        tops.append(base + links.top)
    edges += [Edge(tops[0], ":mod", top) for top in tops[1:]]
    return Result.assembled(sentence, fragments, Links(tuple(edges), tops[0], optimal=False))
