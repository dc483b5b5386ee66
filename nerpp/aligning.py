"""Align a bank's records with any aligner, and name the action of each span."""

from __future__ import annotations

from dataclasses import replace

from nerpp.amr.alignment import Alignment, Status
from nerpp.amr.example import fragments_of
from nerpp.amr.graph import Amr
from nerpp.amr.record import Record, graph_of
from nerpp.amr.sentence import Sentence, Tokens
from nerpp.concepts.choices import span_readings
from nerpp.concepts.implicit import split_addition
from nerpp.concepts.targets import explain
from nerpp.errors import GraphError
from nerpp.frontend.loading import FrontEnd
from nerpp.frontend.tokenizer import is_tokenised, split_on_spaces, tokenize
from nerpp.result import Relation, Result
from nerpp.stages import Aligner


def sentence_tokens(text: str) -> Tokens:
    """Keep a sentence's own tokens if it is already tokenised, and else tokenise it."""
    tokens = split_on_spaces(text)  # also refuses a text that is too long to look at
    return tokens if is_tokenised(text) else tokenize(text)


def record_tokens(record: Record) -> Tokens:
    """Give the tokens that a record's alignment refers to: its own, else those of `::snt`."""
    if not record.sentence:
        raise GraphError("the record has no sentence; add a `# ::snt` line, or pass --sentences")
    tokenised = record.tokenised
    return split_on_spaces(tokenised) if tokenised else sentence_tokens(record.sentence)


def align_record(record: Record, front_end: FrontEnd, aligner: Aligner) -> Result:
    """Align one record."""
    graph, sentence = graph_of(record), front_end.analyse(record_tokens(record))
    result = aligned(sentence, graph, aligner.align(sentence, graph))
    return replace(result, id=record.id, record=record)


def aligned(sentence: Sentence, graph: Amr, alignment: Alignment) -> Result:
    """Describe an aligned graph as the parser describes its own."""
    readings = span_readings(sentence)
    fragments = []
    for fragment in fragments_of(graph, alignment):
        worded = fragment._replace(subgraph=split_addition(fragment)[0])
        action = explain(sentence, worded, readings).choice.action
        characters = sentence.offsets[fragment.start][0], sentence.offsets[fragment.end - 1][1]
        fragments.append(fragment._replace(action=action, characters=characters))
    optimal = alignment.status not in (Status.LIMIT, Status.RELAXED)
    owners = {node: i for i, span in enumerate(alignment.spans) for node in span.nodes}
    relations = tuple(
        Relation(*edge)
        for edge in graph.edges
        if edge.role != ":wiki" and owners.get(edge.source, -1) != owners.get(edge.target)
    )
    return Result(
        sentence.tokens,
        graph,
        alignment,
        tuple(fragments),
        optimal=optimal,
        sentence=sentence,
        relations=relations,
    )
