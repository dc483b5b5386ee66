"""What `nerpp view` reads: the parser's JSON, or a bank, which is aligned if it is not yet."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import chain, dropwhile

from nerpp.aligning import aligned, record_tokens
from nerpp.amr.bank import records_of
from nerpp.amr.record import Record, graph_of
from nerpp.amr.sentence import Sentence
from nerpp.errors import GraphError, LimitError, NerppError
from nerpp.formats import jsonl
from nerpp.formats.reading import alignment_in
from nerpp.frontend.loading import FrontEnd, front_end_of
from nerpp.io.lines import Line, Source, read_lines, source_name
from nerpp.model.storage import Model
from nerpp.result import Result
from nerpp.stages import find_aligner

Report = Callable[[str, object], None]


def read_results(source: Source, encoding: str | None, report: Report) -> Iterator[Result]:
    """Give a result for each entry. A bad one is reported, and stands as an empty graph."""
    name, lines = (
        source_name(source),
        dropwhile(lambda line: not line.text.strip(), read_lines(source, encoding)),
    )
    first = next(lines, Line(1, 0, ""))
    if first.text.lstrip().startswith("{"):
        yield from _from_json(chain([first], lines), name, report)
        return
    front_end = cache(lambda: front_end_of(Model.open()))
    for record in records_of(chain([first], lines), name):
        try:
            yield replace(_from_record(record, front_end), id=record.id, record=record)
        except (GraphError, LimitError) as error:
            report(record.place, error)
            if record.position:
                yield replace(Result.refused(record.sentence, str(error)), id=record.id)


def _from_json(lines: Iterator[Line], name: str, report: Report) -> Iterator[Result]:
    any_read = False
    for line in (line for line in lines if line.text.strip()):
        try:
            if line.problem:
                raise GraphError(line.problem)
            result, any_read = jsonl.read(line.text), True
        except GraphError as error:
            report(f"{name}:{line.number}", error)
            result = replace(Result.refused("", str(error)), id=f"line {line.number}")
        yield result
    if not any_read:
        raise NerppError(f"{name} is not from `nerpp parse --format json`. Give that, or a bank.")


def _from_record(record: Record, front_end: Callable[[], FrontEnd]) -> Result:
    graph, alignment = graph_of(record), alignment_in(record)
    sentence = front_end().analyse(record_tokens(record)) if record.sentence else Sentence.empty("")
    alignment = alignment or find_aligner("ilp")().align(sentence, graph)
    alignment.check(len(sentence))
    return aligned(sentence, graph, alignment)
