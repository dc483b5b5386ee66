"""Run the two stages on an analysed sentence, and put the result together."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from nerpp import limits
from nerpp.amr.fragment import Fragment, Links, flatten
from nerpp.amr.graph import Edge
from nerpp.amr.mending import mended
from nerpp.amr.sentence import Sentence, Tokens
from nerpp.concepts.keeping import own_nodes
from nerpp.frontend.documents import sentence_starts
from nerpp.frontend.loading import FrontEnd
from nerpp.multi_sentence import Parse, as_one, shifted
from nerpp.result import Relation, Result
from nerpp.stages import ConceptStage, Rating, RatingStage, RelationStage, WholeParser


def analyse(front_end: FrontEnd, tokens: Tokens) -> Sentence:
    """Run the front end on a line. Each of several sentences is read without the others."""
    starts = sentence_starts(tokens)
    if len(starts) < 2:
        return front_end.analyse(tokens)
    parts = [
        front_end.analyse(Tokens(tokens.text, tokens.words[start:end], tokens.offsets[start:end]))
        for start, end in pairwise([*starts, len(tokens.words)])
    ]
    return Sentence.joined(parts)


def find_fragments(
    sentence: Sentence, stage: ConceptStage, alternatives: int = 0
) -> list[Fragment]:
    """Run a concept stage, and note where each fragment stands in the text."""
    if sentence.parts:
        return shifted(sentence, [find_fragments(p, stage, alternatives) for p in sentence.parts])
    if not _has_words(sentence):
        return []
    return _placed(sentence, stage.fragments(sentence, alternatives))


def _has_words(sentence: Sentence) -> bool:
    return any(character.isalnum() for word in sentence.words for character in word)


def _placed(sentence: Sentence, fragments: Iterable[Fragment]) -> list[Fragment]:
    offsets = sentence.offsets
    return [f._replace(characters=(offsets[f.start][0], offsets[f.end - 1][1])) for f in fragments]


def parse(sentence: Sentence, concepts: ConceptStage, relations: RelationStage) -> Result:
    """Run both stages."""
    if not sentence.parts:
        return _result(sentence, _parse(sentence, concepts, relations))
    parses = [_parse(part, concepts, relations) for part in sentence.parts]
    return _result(sentence, as_one(sentence, parses))


def join(sentence: Sentence, fragments: Sequence[Fragment], stage: RelationStage) -> Result:
    """Run a relation stage on given fragments."""
    return _result(sentence, Parse(list(fragments), _rated(sentence, fragments, stage)))


def _parse(sentence: Sentence, concepts: ConceptStage, relations: RelationStage) -> Parse:
    """Use one pass, if the first stage is built to do the second's work too."""
    if (
        isinstance(concepts, WholeParser)
        and concepts.includes is type(relations)
        and _has_words(sentence)
    ):
        fragments, links = concepts.parse(sentence)
        fragments, rating = _placed(sentence, fragments), Rating(links, {}, None)
    else:
        fragments = find_fragments(sentence, concepts)
        rating = _rated(sentence, fragments, relations)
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
    if isinstance(stage, RatingStage):
        return stage.rate(sentence, fragments)
    return Rating(stage.connect(sentence, fragments), {}, None)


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
    result = Result.assembled(sentence, parsed.fragments, links)
    if confidence is None:
        return result
    placed = [node for span in result.alignment.spans for node in span.nodes]
    in_graph = {(placed[s], role, placed[t]): p for (s, role, t), p in probabilities.items()}
    relations = (
        Relation(source, role, target, in_graph.get((source, role, target), 0.0))
        for source, role, target, _ in result.relations
    )
    return replace(result, relations=tuple(relations), confidence=confidence)
