"""`nerpp align`."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import click

from nerpp.cli import options
from nerpp.cli.reporting import Problems, write_run
from nerpp.errors import GraphError, LimitError, NerppError
from nerpp.formats import GRAPH_FORMATS
from nerpp.io.process import use_one_core

if TYPE_CHECKING:
    from nerpp.amr.graph import Amr
    from nerpp.amr.record import Record
    from nerpp.amr.sentence import Sentence
    from nerpp.batch.items import Item
    from nerpp.batch.jobs import Outcome

_log = logging.getLogger("nerpp")


@click.command("align")
@click.argument("bank")
@click.option("--aligner", metavar="NAME", default="ilp", help="ilp (default), paper or rules.")
@click.option(
    "--solver",
    type=click.Choice(["auto", "cbc"]),
    default="auto",
    help="cbc hands each whole program to CBC: the same optimum, more slowly.",
)
@click.option("--adapt", is_flag=True, help="First learn from this bank too; holds it in memory.")
@click.option("--format", type=click.Choice(GRAPH_FORMATS), default="jamr", show_default=True)
@click.option("--gold", metavar="FILE", help="Also print scores against these alignments.")
@options.model
@options.spread
@options.encoding
@options.output
def align_command(
    bank: str,
    aligner: str,
    solver: str,
    adapt: bool,
    format: str,
    gold: str | None,
    model: str | None,
    pipeline: str | None,
    jobs: int,
    scheduler: str | None,
    encoding: str | None,
    output: str | None,
) -> int:
    """Find the words of each node in a bank's graphs."""
    use_one_core()
    from nerpp.amr.bank import read_bank
    from nerpp.batch.items import record_items
    from nerpp.batch.jobs import AlignJob
    from nerpp.stages import find_aligner

    chosen, problems = find_aligner(aligner)(solver=solver), Problems()
    comparison = _Comparison(gold, encoding, problems) if gold else None
    records: Iterable[Record] = read_bank(bank, encoding)
    if adapt:
        records = list(records)
        chosen = chosen.adapt(_pairs(records, model, pipeline))
    job = AlignJob(
        aligner=chosen, format=format, model=model, pipeline=pipeline, keep_alignments=bool(gold)
    )
    items = (
        _with_distinct_ids(record_items(records)) if format == "leamr" else record_items(records)
    )
    write_run(
        job, items, output, (jobs, scheduler), problems, comparison.add if comparison else None
    )
    if comparison:
        # The scores are the result when the alignments went to a file, and else a message.
        click.echo(comparison.report(), nl=False, err=output in (None, "-"))
    return problems.exit_code()


def _pairs(
    records: Iterable[Record], model: str | None, pipeline: str | None
) -> Iterator[tuple[Sentence, Amr]]:
    from nerpp.aligning import record_tokens
    from nerpp.amr.record import graph_of
    from nerpp.frontend.loading import front_end_of
    from nerpp.io.progress import progress
    from nerpp.model.storage import Model

    front_end = front_end_of(Model.open(model), pipeline)
    for record in progress(records, "Adapting"):
        try:
            yield front_end.analyse(record_tokens(record)), graph_of(record)
        except (GraphError, LimitError):
            continue  # the second pass reports it


def _with_distinct_ids(items: Iterable[Item]) -> Iterator[Item]:
    """LEAMR's JSON is keyed by id, so a repeated id would hide the earlier graph."""
    seen = set()
    for item in items:
        if item.id in seen and item.record and item.record.position:
            item = item._replace(id=f"{item.id}#{item.record.position}")
            _log.warning("%s: the id repeats, and is written as %s.", item.place, item.id)
        seen.add(item.id)
        yield item


class _Comparison:
    """Scores the graphs whose ids are in the gold file."""

    def __init__(self, source: str, encoding: str | None, problems: Problems) -> None:
        from align.scoring import AlignmentScores
        from nerpp.formats.reading import read_gold

        self._source, self._problems = source, problems
        self._gold, self._scores, self._count = read_gold(source, encoding), AlignmentScores(), 0

    def add(self, outcome: Outcome) -> None:
        if outcome.id in self._gold and outcome.aligned and not outcome.problem:
            graph, alignment = outcome.aligned
            try:
                if gold := self._gold[outcome.id](graph):
                    self._scores.add(alignment, gold)
                    self._count += 1
            except GraphError as error:
                self._problems.report(outcome.place, f"in {self._source}, {error}")

    def report(self) -> str:
        from nerpp.formats.table import table

        if not self._count:
            raise NerppError(f"{self._source} has no alignment for any id of the bank. Check it.")
        rows = [["", "Precision", "Recall", "F1"]]
        for title, counts in (("Exact", self._scores.exact), ("Partial", self._scores.partial)):
            rows.append(
                [title, *(f"{100 * x:.1f}" for x in (counts.precision, counts.recall, counts.f1))]
            )
        accuracy = (
            f"Node accuracy is {100 * self._scores.node_accuracy:.1f} ({self._count} graphs)."
        )
        return f"{table(rows, numeric=(1, 2, 3))}\n{accuracy}\n"
