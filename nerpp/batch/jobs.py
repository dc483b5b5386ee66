"""Jobs: plain values that say what to do with each item, so that any process can do it."""

from __future__ import annotations

import threading
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from nerpp import formats, parser
from nerpp.aligning import align_record, graph_of, record_tokens
from nerpp.amr.alignment import Alignment
from nerpp.amr.fragment import Fragment, Links, Subgraph, flatten
from nerpp.amr.graph import Amr, Edge
from nerpp.batch.items import Item
from nerpp.concepts.gold import gold_fragments
from nerpp.errors import GraphError, LimitError
from nerpp.frontend.loading import front_end_of
from nerpp.frontend.sentence import Sentence
from nerpp.frontend.tokenizer import Tokens, split_on_spaces, tokenize
from nerpp.result import Result
from nerpp.stages import Aligner, Options, find_aligner
from nerpp.storage import Model

Worker = Callable[[Item], Result]

_STARTING = threading.Lock()


class Outcome(NamedTuple):
    """What an item gave: its output, and what the run's summary needs to know."""

    id: str
    place: str
    text: str
    problem: str | None = None
    optimal: bool = True
    aligned: tuple[Amr, Alignment] | None = None


@dataclass(frozen=True, kw_only=True)
class Job:
    """Settings that all jobs have. `run_id` keeps a lasting worker from reusing an older model."""

    format: str
    model: str | None = None
    pipeline: str | None = None
    keep_alignments: bool = False
    run_id: str = field(default_factory=lambda: uuid.uuid4().hex)

    def start(self) -> Worker:
        """Load what the work needs."""
        raise NotImplementedError

    def output_format(self) -> formats.Format:
        """Give the format that results are written in."""
        return formats.find_format(self.format)

    def refuse(self, item: Item, problem: str) -> Result:
        """Give what stands in the place of a bad item."""
        return Result.refused(item.text, problem)

    def run(self, items: Sequence[Item]) -> list[Outcome]:
        """Work on some items. A process starts each job only once."""
        with _STARTING:
            worker, write = _started(self)
        return [self._outcome(item, worker, write) for item in items]

    def _outcome(self, item: Item, worker: Worker, write: Callable[[Result], str]) -> Outcome:
        if item.record and not item.record.position:  # stray text holds no place in the output
            return Outcome(item.id, item.place, "", item.problem)
        try:
            result = self.refuse(item, item.problem) if item.problem else worker(item)
        except (GraphError, LimitError) as error:
            result = self.refuse(item, str(error))
        aligned = (result.amr, result.alignment) if self.keep_alignments else None
        text = write(replace(result, id=item.id, start=item.start))
        return Outcome(item.id, item.place, text, result.error, result.optimal, aligned)


@lru_cache(maxsize=2)
def _started(job: Job) -> tuple[Worker, Callable[[Result], str]]:
    worker = job.start()
    threadpool_limits(1)  # a job uses one core; more cores are more processes
    return worker, job.output_format().write


@dataclass(frozen=True, kw_only=True)
class ConceptJob(Job):
    """Run the first stage alone."""

    system: str | None = None
    concepts: str | None = None
    relations: str | None = None
    dates: str = "builtin"
    tokenised: bool = False
    alternatives: int = 0

    def output_format(self) -> formats.Format:
        return formats.find_concept_format(self.format)

    def start(self) -> Worker:
        model = Model.open(self.model)
        front_end = front_end_of(model, self.pipeline)
        name, relations = parser.stage_names(model, self.system, self.concepts, self.relations)
        if name != "gold":
            finish = self._from_sentence(model, name, relations)
            return lambda item: finish(front_end.analyse(self._tokens(item)))
        aligner, join = find_aligner("ilp")(), self._joiner(model, relations)

        def from_gold(item: Item) -> Result:
            assert item.record, "the command line only allows gold concepts with a bank"
            sentence = front_end.analyse(record_tokens(item.record))
            return join(sentence, gold_fragments(sentence, graph_of(item.record), aligner))

        return from_gold

    def _tokens(self, item: Item) -> Tokens:
        if item.record and not item.text:
            return record_tokens(item.record)  # refuses it
        only_tokens = item.record is not None and not item.record.metadata.get("snt")
        return split_on_spaces(item.text) if self.tokenised or only_tokens else tokenize(item.text)

    def _from_sentence(
        self, model: Model, name: str, relations: str
    ) -> Callable[[Sentence], Result]:
        stage = parser.load_concept_stage(model, name, Options(self.dates))
        return lambda sentence: _unjoined(
            sentence, parser.find_fragments(sentence, stage, self.alternatives)
        )

    def _joiner(self, model: Model, relations: str) -> Callable[[Sentence, list[Fragment]], Result]:
        return _unjoined


def _unjoined(sentence: Sentence, fragments: list[Fragment]) -> Result:
    """Hang the fragments from an unaligned filler, which JAMR discards when it reads them."""
    if not fragments:
        return Result.assembled(sentence, [], Links((), 0))
    padded = [*fragments, Fragment(0, 0, Subgraph.concept("multi-sentence"))]
    *roots, filler = flatten(padded).roots
    edges = tuple(Edge(filler, f":snt{i}", root) for i, root in enumerate(roots, 1))
    result = Result.assembled(sentence, padded, Links(edges, filler))
    alignment = replace(result.alignment, spans=result.alignment.spans[:-1])
    return replace(result, alignment=alignment, fragments=tuple(fragments))


@dataclass(frozen=True, kw_only=True)
class ParseJob(ConceptJob):
    """Run both stages."""

    def output_format(self) -> formats.Format:
        return formats.find_format(self.format)

    def _from_sentence(
        self, model: Model, name: str, relations: str
    ) -> Callable[[Sentence], Result]:
        first = parser.load_concept_stage(model, name, Options(self.dates))
        second = parser.load_relation_stage(model, relations)
        return lambda sentence: parser.parse(sentence, first, second)

    def _joiner(self, model: Model, relations: str) -> Callable[[Sentence, list[Fragment]], Result]:
        stage = parser.load_relation_stage(model, relations)
        return lambda sentence, fragments: parser.join(sentence, fragments, stage)


@dataclass(frozen=True, kw_only=True)
class AlignJob(Job):
    """Align each record's graph. A bad record is written back with its error."""

    aligner: Aligner = field(compare=False)

    def start(self) -> Worker:
        front_end = front_end_of(Model.open(self.model), self.pipeline)

        def align(item: Item) -> Result:
            assert item.record, "only banks are aligned"
            return align_record(item.record, front_end, self.aligner)

        return align

    def refuse(self, item: Item, problem: str) -> Result:
        refused = replace(super().refuse(item, problem), record=item.record)
        return (
            replace(refused, amr=item.record.graph)
            if item.record and item.record.graph
            else refused
        )
