"""`nerpp parse` and `nerpp concepts`."""

from __future__ import annotations

import logging
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nerpp.cli import format_options, options
from nerpp.cli.reporting import Problems, write_run
from nerpp.formats import CONCEPT_FORMATS, GRAPH_FORMATS
from nerpp.io.process import use_one_core

if TYPE_CHECKING:
    from nerpp.batch.sources import Reading

_log = logging.getLogger("nerpp")
_OMITTED = (
    "nerpp: %s %s omitted from the graphs (numbers, names or negations); "
    "--format json lists each under `omitted`."
)

_common = options.combined(
    click.argument("file", nargs=-1),
    click.option("--text", help="Take this text, not a file."),
    click.option(
        "--input",
        "kind",
        type=click.Choice(["lines", "tokens", "document", "amr"]),
        help="A raw sentence a line or a cell (the default, but `lines` never sees a table), "
        "tokens between spaces, running text, or a bank.",
    ),
    click.option("--column", metavar="NAME", help="A table's column of texts, if in doubt."),
    click.option("--id-column", metavar="NAME", help="Its column of ids. [default: id, if any]"),
    click.option("--sheet", metavar="NAME", help="Of a workbook. [default: the first that fits]"),
    options.model,
    options.stages,
    options.dates,
    options.spread,
    options.encoding,
    options.output,
    click.option("--bom", is_flag=True, help="Mark CSV as UTF-8, which Excel needs for accents."),
    options.resume,
)


@click.command("parse")
@click.option("--format", type=click.Choice(GRAPH_FORMATS), default="penman", show_default=True)
@format_options.variants
@_common
def parse_command(**arguments: Any) -> int:
    """Parse English into AMR graphs.

    Reads each FILE or folder, or standard input: text, or a table as CSV, TSV, JSON, Parquet or
    xlsx. --format csv gives a table's rows back with their graphs, and --format roles says who did
    what. With --input amr, --concepts gold gives oracle figures.
    """
    return _run(**arguments)


@click.command("concepts")
@click.option("--format", type=click.Choice(CONCEPT_FORMATS), default="table", show_default=True)
@click.option(
    "--alternatives",
    type=click.IntRange(0),
    default=3,
    show_default=True,
    metavar="K",
    help="Other readings to give with each fragment.",
)
@_common
def concepts_command(**arguments: Any) -> int:
    """Find each word's graph fragment: the first stage alone.

    Reads each FILE or folder, or standard input, as `parse` does.
    """
    return _run(concepts_only=True, **arguments)


def _run(
    *,
    file: tuple[str, ...],
    text: str | None,
    kind: str | None,
    column: str | None,
    id_column: str | None,
    sheet: str | None,
    model: str | None,
    jobs: int,
    scheduler: str | None,
    encoding: str | None,
    output: str | None,
    bom: bool,
    resume: bool,
    **settings: Any,
) -> int:
    use_one_core()
    from nerpp.batch.items import with_distinct_ids
    from nerpp.batch.jobs import ParseJob
    from nerpp.batch.sources import Reading, Sources, text_items
    from nerpp.formats.rows import TEXT_COLUMNS, added_columns
    from nerpp.io.lines import is_live
    from nerpp.model.storage import Model

    gold, as_csv = settings["concepts"] == "gold", settings["format"] == "csv"
    reading = Reading(kind, encoding, column, id_column, sheet, needs_graphs=gold)
    _check_usage(file, text, reading)
    if bom and settings["format"] not in ("csv", "roles"):
        raise click.UsageError("--bom is for --format csv or roles.")
    if scheduler is None:
        Model.open(model)  # a wrong path is refused before any input is awaited
    folder = str(Path(model).absolute()) if model and scheduler else model
    job = ParseJob(model=folder, tokenised=kind == "tokens", **settings)
    problems = Problems()
    if text is None:
        sources = Sources(file or ["-"], reading, output, problems.report)
        items, inputs = sources.items(with_cells=as_csv), sources.files
        if as_csv:
            job = replace(job, columns=sources.carried.header(added_columns(job.concepts_only)))
    else:
        items, inputs = text_items(text, reading), []
        if as_csv:
            items = (item._replace(cells=(item.id, item.text)) for item in items)
            job = replace(job, columns=TEXT_COLUMNS)
    if job.format.startswith("leamr"):
        items = with_distinct_ids(items)
    spread = jobs, scheduler
    omitted = write_run(
        job,
        items,
        output,
        spread,
        problems,
        resume=resume,
        inputs=inputs,
        bom=bom,
        read_ahead=not any(map(is_live, inputs)),
    )
    code = problems.exit_code()
    if omitted and not job.concepts_only:
        _log.warning(_OMITTED, f"{omitted:,}", "token was" if omitted == 1 else "tokens were")
    return code


def _check_usage(files: tuple[str, ...], text: str | None, reading: Reading) -> None:
    if files and text is not None:
        raise click.UsageError("Give FILE or --text, not both.")
    if reading.needs_graphs and reading.kind != "amr":
        raise click.UsageError("--concepts gold needs the graphs of a bank: add --input amr.")
    for_tables = reading.wanted or reading.sheet is not None
    if for_tables and (text is not None or reading.kind == "lines"):
        other = "--text" if text is not None else f"--input {reading.kind}"
        raise click.UsageError(f"--column, --id-column and --sheet are for a table, not {other}.")
