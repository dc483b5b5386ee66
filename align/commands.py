"""`nerpp align`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import click

from nerpp.cli import format_options, options
from nerpp.cli.reporting import Problems, write_run
from nerpp.errors import GraphError, LimitError
from nerpp.formats import GRAPH_FORMATS
from nerpp.io.process import use_one_core

if TYPE_CHECKING:
    from nerpp.amr.graph import Amr
    from nerpp.amr.record import Record
    from nerpp.amr.sentence import Sentence


@click.command("align")
@click.argument("bank")
@options.aligner
@click.option(
    "--solver",
    type=click.Choice(["auto", "cbc"]),
    default="auto",
    help="cbc hands each whole program to CBC: the same optimum, more slowly.",
)
@click.option("--adapt", is_flag=True, help="First learn from this bank too; holds it in memory.")
@click.option("--format", type=click.Choice(GRAPH_FORMATS), default="jamr", show_default=True)
@format_options.variants
@click.option(
    "--gold",
    metavar="FILE",
    multiple=True,
    help="Also print scores on each layer that this file has; may repeat.",
)
@format_options.bank
@options.model
@options.spread
@options.encoding
@options.output
@options.resume
def align_command(
    bank: str,
    aligner: str,
    solver: str,
    adapt: bool,
    format: str,
    gold: tuple[str, ...],
    column: str | None,
    id_column: str | None,
    sentences: str | None,
    model: str | None,
    pipeline: str | None,
    jobs: int,
    scheduler: str | None,
    encoding: str | None,
    output: str | None,
    resume: bool,
) -> int:
    """Find the words of each node, relation and re-entrancy in a bank's graphs."""
    use_one_core()
    from align.gold import Comparison, ScoredAlignJob, read_gold
    from nerpp.batch.converting import bank_items
    from nerpp.batch.jobs import AlignJob
    from nerpp.formats.reading import read_bank
    from nerpp.stages import find_aligner

    if gold and resume:
        raise click.UsageError("--gold scores a whole run, so it cannot go with --resume.")
    chosen, problems = find_aligner(aligner)(solver=solver), Problems()
    comparison = Comparison([read_gold(path, encoding) for path in gold], problems.report)
    records: Iterable[Record]
    records = read_bank(bank, encoding, column=column, id_column=id_column, sentences=sentences)
    if adapt:
        records = list(records)
        chosen = chosen.adapt(_pairs(records, model, pipeline))
    kind = ScoredAlignJob if gold else AlignJob
    write_run(
        kind(aligner=chosen, format=format, model=model, pipeline=pipeline),
        bank_items(records, format),
        output,
        (jobs, scheduler),
        problems,
        comparison.add,
        resume=resume,
        inputs=[bank, sentences] if sentences else [bank],
    )
    if gold:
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
