"""From a file's record to a result that can be drawn, aligning it where that is needed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, dropwhile
from typing import NamedTuple

from nerpp.aligning import aligned, record_tokens
from nerpp.amr.alignment import Alignment
from nerpp.amr.bank import records_of
from nerpp.amr.graph import Amr
from nerpp.amr.record import Record, graph_of
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import strip_sense, unquote
from nerpp.errors import GraphError, NerppError
from nerpp.formats import jsonl
from nerpp.formats.reading import alignment_in
from nerpp.frontend.loading import FrontEnd, front_end_of
from nerpp.io.lines import Line, Source, read_lines, source_name
from nerpp.model.storage import Model
from nerpp.result import Result
from nerpp.stages import Aligner, find_aligner

_FEWEST_ANCHORS = 2  # one node on an unlikely word is an aligner's slip, not a shifted sentence


@dataclass(frozen=True)
class _ParsedRecord(Record):
    result: Result | None = None


def stored_result(record: Record) -> Result | None:
    """Give the whole result of a record that came from the parser's JSON."""
    return record.result if isinstance(record, _ParsedRecord) else None


def read_records(source: Source, encoding: str | None) -> Iterator[Record]:
    """Read the parser's JSON, or a bank."""
    name = source_name(source)
    lines = dropwhile(lambda line: not line.text.strip(), read_lines(source, encoding))
    first = next(lines, Line(1, 0, ""))
    if not first.text.lstrip().startswith("{"):
        yield from records_of(chain([first], lines), name)
        return
    any_read = False
    for position, line in enumerate((x for x in chain([first], lines) if x.text.strip()), 1):
        try:
            if line.problem:
                raise GraphError(line.problem)
            result, any_read = jsonl.read(line.text), True
        except GraphError as error:
            yield Record(name, line.number, position, (), "", None, str(error))
        else:
            comments = f"# ::id {result.id}", f"# ::snt {result.text}"
            yield _ParsedRecord(name, line.number, position, comments, "", result.amr, None, result)
    if not any_read:
        raise NerppError(f"{name} is not from `nerpp parse --format json`. Give that, or a bank.")


class Loaded(NamedTuple):
    """A result, and why its stored alignment was not used if it was not."""

    result: Result
    misfit: str | None = None


class Loader:
    """Loads the front end and the aligner when a record first needs them."""

    @cached_property
    def _front_end(self) -> FrontEnd:
        return front_end_of(Model.open())

    @cached_property
    def _aligner(self) -> Aligner:
        return find_aligner("ilp")()

    def load(self, record: Record, gold: Record | None = None) -> Loaded:
        """Trace a record's graph to its sentence, or to the gold record's if it has none."""
        if stored_whole := stored_result(record):
            return Loaded(stored_whole)
        graph = graph_of(record)
        worded = record if record.sentence or gold is None else gold
        sentence, alignment, misfit = Sentence.empty(""), Alignment(()), None
        if worded.sentence:
            sentence, stored = self._front_end.analyse(record_tokens(worded)), None
            try:
                stored = _stored_alignment(record, graph, sentence)
            except GraphError as error:
                misfit = str(error).partition(";")[0]  # without its remedy, which is to realign
            alignment = stored or self._aligner.align(sentence, graph)
        result = aligned(sentence, graph, alignment)
        return Loaded(replace(result, id=record.id, record=record), misfit)


def _stored_alignment(record: Record, graph: Amr, sentence: Sentence) -> Alignment | None:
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
