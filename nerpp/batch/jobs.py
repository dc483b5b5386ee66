"""Jobs: plain values that say what to do with each item, so that any process can do it."""

from __future__ import annotations

import threading
import uuid
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeVar

from threadpoolctl import threadpool_limits

from nerpp import formats, loading, pipeline
from nerpp.aligning import align_record, record_tokens
from nerpp.amr.alignment import Alignment
from nerpp.amr.fragment import Fragment, Links, Subgraph, flatten
from nerpp.amr.graph import Amr, Edge
from nerpp.amr.record import graph_of
from nerpp.amr.sentence import Sentence, Tokens
from nerpp.batch.items import Item
from nerpp.concepts.gold import gold_fragments
from nerpp.errors import GraphError, LimitError, NerppError
from nerpp.formats import rows
from nerpp.frontend.loading import FrontEnd, front_end_of
from nerpp.frontend.tokenizer import split_on_spaces, tokenize
from nerpp.io.tables.writing import csv_line
from nerpp.model.storage import Model
from nerpp.pipeline import Step
from nerpp.result import Result
from nerpp.stages import Aligner, Options, RelationStage, find_aligner

T = TypeVar("T")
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
    omitted: int = 0


class _Refusal(NamedTuple):
    problem: str


@dataclass(frozen=True, kw_only=True)
class Job:
    """Settings that all jobs have. `run_id` keeps a lasting worker from reusing an older model."""

    format: str
    model: str | None = None
    pipeline: str | None = None
    keep_alignments: bool = False
    run_id: str = field(default_factory=lambda: uuid.uuid4().hex)

    def start(self) -> Worker:
        """Load what the work needs, if it is one step."""
        raise NotImplementedError

    def steps(self) -> Sequence[Step]:
        """Load the work as steps, the first of which takes an item and the last gives a result."""
        return [self.start()]

    def output_format(self) -> formats.Format:
        """Give the format that results are written in."""
        return formats.find_format(self.format)

    def refuse(self, item: Item, problem: str) -> Result:
        """Give what stands in the place of a bad item."""
        return Result.refused(item.text, problem)

    def run(self, items: Sequence[Item]) -> list[Outcome]:
        """Work on some items, all through one step before the next. A process starts a job once."""
        with _STARTING:
            steps, write = self.once(self, self._started)
        values: list[Any] = [_Refusal(item.problem) if item.problem else item for item in items]
        for step in steps:
            values = [_after(step, value) for value in values]
        return [self._outcome(*pair, write) for pair in zip(items, values, strict=True)]

    def once(self, key: Hashable, load: Callable[[], T]) -> T:
        """Load something once in a process, for all the jobs with this `run_id` and its model."""
        loaded = _loaded(self.run_id)
        if key not in loaded:
            loaded[key] = load()
        return loaded[key]

    def front_end(self) -> FrontEnd:
        """Give the model's front end."""
        return self.once("front end", lambda: front_end_of(Model.open(self.model), self.pipeline))

    def _started(self) -> tuple[Sequence[Step], Callable[[Result], str]]:
        steps = self.steps()
        threadpool_limits(1)  # a job uses one core; more cores are more processes
        return steps, self.output_format().write

    def _outcome(
        self, item: Item, value: Result | _Refusal, write: Callable[[Result], str]
    ) -> Outcome:
        if item.record and not item.record.position:  # stray text holds no place in the output
            return Outcome(item.id, item.place, "", item.problem)
        result = self.refuse(item, value.problem) if isinstance(value, _Refusal) else value
        aligned = (result.amr, result.alignment) if self.keep_alignments else None
        text = write(replace(result, id=item.id, start=item.start or result.start))
        if item.cells:  # they are only there for a format that gives them back
            text = csv_line(item.cells).removesuffix("\n") + "," + text
        omitted = len(result.omitted)
        return Outcome(item.id, item.place, text, result.error, result.optimal, aligned, omitted)


def _after(step: Step, value: Any) -> Any:
    if isinstance(value, _Refusal):
        return value
    try:
        return step(value)
    except (GraphError, LimitError) as error:
        return _Refusal(str(error))
    except NerppError:
        raise
    except Exception as error:  # a bug that one record meets must not end a long run
        return _Refusal(f"internal error, please report it: {error!r}"[:200])


@lru_cache(maxsize=2)
def _loaded(run_id: str) -> dict[Hashable, Any]:
    return {}


@dataclass(frozen=True, kw_only=True)
class ParseJob(Job):
    """Run both stages, or the first alone."""

    concepts_only: bool = False
    system: str | None = None
    concepts: str | None = None
    relations: str | None = None
    dates: str = "builtin"
    tokenised: bool = False
    alternatives: int = 0
    columns: tuple[str, ...] = ()  # of the items' cells, for the format `csv`

    def output_format(self) -> formats.Format:
        if self.columns:
            write = rows.write_concept_cells if self.concepts_only else rows.write_graph_cells
            header = (*self.columns, *rows.added_columns(self.concepts_only))
            return formats.find_format("csv")._replace(write=write, opening=csv_line(header))
        find = formats.find_concept_format if self.concepts_only else formats.find_format
        return find(self.format)

    def steps(self) -> Sequence[Step]:
        model = Model.open(self.model)
        front_end = self.front_end()
        concepts, relations = loading.stage_names(model, self.system, self.concepts, self.relations)
        load_second = partial(loading.load_relation_stage, model, relations)
        second = None if self.concepts_only else self.once(("relations", relations), load_second)
        if concepts == "gold":
            return [partial(_from_gold, front_end, find_aligner("ilp")(), second)]
        load_first = partial(loading.load_concept_stage, model, concepts, Options(self.dates))
        first = self.once(("concepts", concepts, self.dates), load_first)
        reading: list[Step] = [self._tokens, *pipeline.analysing_steps(front_end)]
        if second:
            return reading + pipeline.parsing_steps(first, second)
        find = partial(pipeline.find_fragments, stage=first, alternatives=self.alternatives)
        return [*reading, lambda sentence: _unjoined(sentence, find(sentence))]

    def _tokens(self, item: Item) -> Tokens:
        if item.record and not item.record.metadata.get("snt"):
            return record_tokens(item.record)
        return split_on_spaces(item.text) if self.tokenised else tokenize(item.text)


def _from_gold(
    front_end: FrontEnd, aligner: Aligner, stage: RelationStage | None, item: Item
) -> Result:
    assert item.record, "the command line only allows gold concepts with a bank"
    sentence = front_end.analyse(record_tokens(item.record))
    fragments = gold_fragments(sentence, graph_of(item.record), aligner)
    return pipeline.join(sentence, fragments, stage) if stage else _unjoined(sentence, fragments)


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
class BankJob(Job):
    """Work on a bank's records. A bad one is written back with its error."""

    def refuse(self, item: Item, problem: str) -> Result:
        refused = replace(super().refuse(item, problem), record=item.record)
        graph = item.record.graph if item.record else None
        return replace(refused, amr=graph or refused.amr)


@dataclass(frozen=True, kw_only=True)
class AlignJob(BankJob):
    """Align each record's graph."""

    aligner: Aligner = field(compare=False)

    def start(self) -> Worker:
        front_end = self.front_end()

        def align(item: Item) -> Result:
            assert item.record, "only banks are aligned"
            return align_record(item.record, front_end, self.aligner)

        return align
