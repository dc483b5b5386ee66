"""`nerpp convert`."""

from __future__ import annotations

import click

from nerpp.cli import format_options, options
from nerpp.cli.reporting import Problems, write_run
from nerpp.formats import GRAPH_FORMATS
from nerpp.io.process import use_one_core


@click.command("convert")
@click.argument("file")
@click.option("--format", type=click.Choice(GRAPH_FORMATS), default="penman", show_default=True)
@format_options.variants
@format_options.bank
@options.model
@options.spread
@options.encoding
@options.output
@options.resume
def convert_command(
    file: str,
    format: str,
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
    """Write a bank's graphs in another format.

    FILE is PENMAN, JSON from NER++, MRP, a table, ISI's XML or plain layout, or the pointer form.
    Its alignments are kept. Where the new format needs some that it lacks, the graph is aligned.
    """
    use_one_core()
    from nerpp.batch.converting import ConvertJob, bank_items
    from nerpp.formats.reading import read_bank

    records = read_bank(file, encoding, column=column, id_column=id_column, sentences=sentences)
    job, problems = ConvertJob(format=format, model=model, pipeline=pipeline), Problems()
    inputs = [file, sentences] if sentences else [file]
    items = bank_items(records, format)
    write_run(job, items, output, (jobs, scheduler), problems, resume=resume, inputs=inputs)
    return problems.exit_code()
