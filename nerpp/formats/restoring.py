"""From a bank's record to a result: with its own alignment where that fits, else with a new one."""

from __future__ import annotations

import logging
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from nerpp.aligning import aligned, record_tokens
from nerpp.amr.alignment import Alignment
from nerpp.amr.graph import Amr
from nerpp.amr.record import Record, graph_of
from nerpp.amr.sentence import Sentence, Tokens
from nerpp.amr.symbols import strip_sense, unquote
from nerpp.errors import GraphError
from nerpp.formats.stored import alignment_in, stored_result
from nerpp.frontend.loading import FrontEnd, front_end_of
from nerpp.frontend.tokenizer import checked, plain
from nerpp.model.storage import Model
from nerpp.result import Result
from nerpp.stages import Aligner, find_aligner

_FEWEST_ANCHORS = 2  # one node on an unlikely word is an aligner's slip, not a shifted sentence


def _log_misfit(record: Record, reason: str) -> None:
    logging.getLogger("nerpp").warning("%s: aligned anew, since %s.", record.place, reason)


@dataclass
class Restorer:
    """Call it with a record. The model loads when a record first needs it.

    Attributes:
        model: The folder of the model whose front end is used.
        pipeline: Its spaCy pipeline, if it has one.
        on_misfit: Told of each record whose own alignment is not used, and why.
    """

    model: str | None = None
    pipeline: str | None = None
    on_misfit: Callable[[Record, str], None] = _log_misfit

    @cached_property
    def front_end(self) -> FrontEnd:
        """What analyses the sentences."""
        return front_end_of(Model.open(self.model), self.pipeline)

    @cached_property
    def _aligner(self) -> Aligner:
        return find_aligner("ilp")()

    def __call__(self, record: Record, lender: Record | None = None) -> Result:
        """Trace a record's graph to its sentence, or to the `lender`'s if it has none.

        Without any sentence, no node has words.
        """
        worded = lender if lender and not record.sentence else record
        graph = graph_of(record)
        whole = stored_result(record)
        if whole and (whole.alignment.spans or whole.error or not worded.sentence):
            return whole
        if not worded.sentence:
            return unaligned(record)
        sentence, alignment = self.front_end.analyse(record_tokens(worded)), None
        try:
            alignment = _fitting_alignment(record, graph, sentence)
        except GraphError as error:
            self.on_misfit(record, str(error).partition(";")[0])  # the remedy was to realign
        result = aligned(sentence, graph, alignment or self._aligner.align(sentence, graph))
        return replace(result, id=record.id, record=record, error=record.metadata.get("error"))

    def with_analysis(self, record: Record) -> Result:
        """Do the same, and also give a result from JSON its tree, which JSON does not hold."""
        result = self(record)
        if result.sentence is None and result.alignment.spans:
            words = list(map(plain, result.tokens.words))
            tokens = checked(result.tokens._replace(words=words))
            return replace(result, sentence=self.front_end.analyse(tokens))
        return result


def unaligned(record: Record) -> Result:
    """Give a record's graph and sentence alone."""
    tokens = Tokens(record.sentence, [], [])
    error = record.metadata.get("error")
    return Result(tokens, graph_of(record), Alignment(()), id=record.id, error=error, record=record)


def _fitting_alignment(record: Record, graph: Amr, sentence: Sentence) -> Alignment | None:
    alignment = alignment_in(record)
    if alignment is None or not alignment.spans:
        return None
    alignment.check(len(sentence))
    if _is_shifted(alignment, graph, sentence):
        raise GraphError("most nodes stand on other words than the ones that spell them")
    return alignment


def _is_shifted(alignment: Alignment, graph: Amr, sentence: Sentence) -> bool:
    """Spot spans that count another tool's tokens: they miss the words that spell their nodes."""
    spellings = [
        {word, lemma.lower()} for word, lemma in zip(sentence.lower, sentence.lemmas, strict=True)
    ]
    anchors = hits = 0
    for span in alignment.spans:
        stems = {strip_sense(unquote(graph.nodes[node].label)).lower() for node in span.nodes}
        places = [token for token, spelled in enumerate(spellings) if spelled & (stems - {"-"})]
        anchors += bool(places)
        hits += any(span.start <= token < span.end for token in places)
    return anchors >= _FEWEST_ANCHORS and hits < anchors / 2
