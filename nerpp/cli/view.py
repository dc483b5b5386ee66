"""`nerpp view`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING

import click

from nerpp.cli import options
from nerpp.cli.reporting import Problems
from nerpp.errors import NerppError
from nerpp.io.process import use_one_core

if TYPE_CHECKING:
    from nerpp.result import Result
    from nerpp.view.picture import Note


@click.command("view")
@click.argument("file")
@click.option("-o", "--output", metavar="FILE", required=True, help="An .svg file, or else HTML.")
@click.option(
    "--gold", metavar="BANK", help="List the missing and extra triples against this bank."
)
@options.encoding
def view_command(file: str, output: str, gold: str | None, encoding: str | None) -> int:
    """Draw graphs with their words.

    FILE is a bank, or the output of `parse --format json`, which also has probabilities.
    """
    use_one_core()
    from nerpp.io.output import open_output
    from nerpp.io.progress import progress
    from nerpp.view.documents import as_html, as_svg
    from nerpp.view.loading import read_results

    problems = Problems()
    results = iter(progress(read_results(file, encoding, problems.report), "Drawing"))
    shown = _compared(results, gold, encoding, problems) if gold else ((r, []) for r in results)
    with open_output(output) as stream:
        is_svg = output.lower().endswith(".svg")
        stream.writelines(as_svg(shown) if is_svg else as_html(shown, Path(file).name))
    return problems.exit_code()


def _compared(
    results: Iterator[Result], gold: str, encoding: str | None, problems: Problems
) -> Iterator[tuple[Result, list[Note]]]:
    from nerpp.amr.bank import read_bank
    from nerpp.view.comparison import differences

    entries = (record for record in read_bank(gold, encoding) if record.position)
    for result, record in zip_longest(results, entries):
        if result is None or record is None:
            more = "more" if result is None else "fewer"
            raise NerppError(f"{gold} has {more} graphs than FILE. They are paired by position.")
        if record.graph is None:
            problems.report(record.place, record.problem)
        yield result, differences(result.amr, record.graph) if record.graph else []
