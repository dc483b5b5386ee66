"""`nerpp view`."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import click

from nerpp.cli import format_options, options
from nerpp.cli.pairing import disagreement, entries, gold_column_option, paired
from nerpp.cli.reporting import Problems
from nerpp.io.process import use_one_core

if TYPE_CHECKING:
    from nerpp.amr.record import Record
    from nerpp.view.entries import Entry

_log = logging.getLogger("nerpp")


@click.command("view")
@click.argument("file")
@click.option("-o", "--output", metavar="FILE", required=True, help="An .svg file, or else HTML.")
@click.option("--gold", metavar="BANK", help="Draw its graphs too, and mark the differences.")
@click.option(
    "--worst-first", is_flag=True, help="Sort by Smatch against --gold, or else by confidence."
)
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Draw only the first N.")
@format_options.column
@gold_column_option
@format_options.sentences
@options.encoding
def view_command(
    file: str,
    output: str,
    gold: str | None,
    worst_first: bool,
    limit: int | None,
    column: str | None,
    gold_column: str | None,
    sentences: str | None,
    encoding: str | None,
) -> int:
    """Draw graphs with their words.

    FILE is a bank, or the output of `parse --format json`, which also has probabilities.
    """
    use_one_core()
    from nerpp.formats.reading import read_bank
    from nerpp.io.output import open_output
    from nerpp.io.progress import progress
    from nerpp.view.documents import as_html, as_svg
    from nerpp.view.entries import Entry, Illustrator, sorted_worst_first, summary

    problems = Problems()
    illustrator = Illustrator(problems.report)
    with open_output(output) as stream:
        records = entries(read_bank(file, encoding, column=column, sentences=sentences), problems)
        shown: Iterable[Entry] = map(Entry, records)
        about = ""
        if gold:
            targets = read_bank(gold, encoding, column=gold_column or column)
            files = [(file, records), (gold, entries(targets, problems))]
            shown = list(progress(_compared(paired(files)), "Scoring"))
        if gold or worst_first:
            shown = sorted_worst_first(shown) if worst_first else list(shown)
            about = summary(shown, gold and Path(gold).name, worst_first, limit)
        figures = map(illustrator.figure, progress(islice(shown, limit), "Drawing"))
        if output.lower().removesuffix(".gz").endswith(".svg"):
            stream.writelines(as_svg(figures))
        else:
            stream.writelines(as_html(figures, Path(file).name, about, gold=bool(gold)))
    if illustrator.realigned:
        _log.warning(
            "Aligned %d of the graphs anew, since their stored alignments do not fit. First %s.",
            illustrator.realigned,
            illustrator.first_misfit,
        )
    return problems.exit_code()


def _compared(pairs: Iterable[tuple[Record, ...]]) -> Iterator[Entry]:
    from nerpp.view.entries import Entry

    for record, gold in pairs:
        yield Entry.against(record, gold, disagreement(record, gold))
