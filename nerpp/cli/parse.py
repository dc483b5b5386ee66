"""`nerpp parse` and `nerpp concepts`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nerpp.cli import options
from nerpp.cli.reporting import Problems, write_run
from nerpp.formats import CONCEPT_FORMATS, GRAPH_FORMATS
from nerpp.io.process import use_one_core

if TYPE_CHECKING:
    from nerpp.batch.items import Item

_common = options.combined(
    click.argument("file", required=False),
    click.option("--text", help="Take this text, not a file."),
    click.option(
        "--input",
        "kind",
        type=click.Choice(["lines", "tokens", "document", "amr"]),
        help="A raw sentence a line (the default), tokens between spaces, running text, or a bank.",
    ),
    options.model,
    options.stages,
    click.option("--dates", type=click.Choice(["builtin", "sutime"]), default="builtin"),
    options.spread,
    options.encoding,
    options.output,
)


@click.command("parse")
@click.option("--format", type=click.Choice(GRAPH_FORMATS), default="penman", show_default=True)
@_common
def parse_command(**arguments: Any) -> int:
    """Parse English into AMR graphs.

    Reads FILE, or standard input. With --input amr, --concepts gold gives oracle figures.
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

    Reads FILE, or standard input.
    """
    return _run(concepts_only=True, **arguments)


def _run(
    *,
    file: str | None,
    text: str | None,
    kind: str | None,
    model: str | None,
    jobs: int,
    scheduler: str | None,
    encoding: str | None,
    output: str | None,
    **settings: Any,
) -> int:
    use_one_core()
    from nerpp.batch.jobs import ParseJob

    if file is not None and text is not None:
        raise click.UsageError("Give FILE or --text, not both.")
    if settings["concepts"] == "gold" and kind != "amr":
        raise click.UsageError("--concepts gold needs the graphs of a bank: add --input amr.")
    folder = str(Path(model).absolute()) if model and scheduler else model
    job = ParseJob(model=folder, tokenised=kind == "tokens", **settings)
    problems = Problems()
    write_run(job, _items(file or "-", text, kind, encoding), output, (jobs, scheduler), problems)
    return problems.exit_code()


def _items(file: str, text: str | None, kind: str | None, encoding: str | None) -> Iterator[Item]:
    from nerpp.amr.bank import records_of
    from nerpp.batch import items
    from nerpp.io.lines import argument_lines, read_lines, source_name

    name = source_name(file) if text is None else "--text"
    lines = read_lines(file, encoding) if text is None else argument_lines(text)
    if kind == "amr":
        yield from items.record_items(records_of(lines, name))
        return
    if kind != "lines" and text is None:
        lines = items.unless_a_bank(lines, name)
    yield from (items.document_items if kind == "document" else items.line_items)(lines, name)
