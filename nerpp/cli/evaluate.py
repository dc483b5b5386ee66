"""`nerpp eval`."""

from __future__ import annotations

import json
import logging
from contextlib import ExitStack
from typing import TYPE_CHECKING

import click

from nerpp.cli import format_options, options
from nerpp.cli.pairing import entries, gold_column_option, paired
from nerpp.cli.reporting import Problems
from nerpp.errors import GraphError
from nerpp.io.process import use_one_core

if TYPE_CHECKING:
    from nerpp.amr.graph import Amr
    from nerpp.amr.record import Record
    from nerpp.scoring.corpus import Scorer
    from nerpp.scoring.counts import Counts

_log = logging.getLogger("nerpp")


@click.command("eval")
@click.argument("predicted")
@click.argument("gold")
@click.option("--against", metavar="OTHER", help="Test PREDICTED against a second parser's graphs.")
@click.option("--per-sentence", metavar="FILE", help="Also write each pair's score, as CSV.")
@click.option(
    "--method",
    type=click.Choice(["exact", "hill-climb"]),
    default="exact",
    show_default=True,
    help="hill-climb is the smatch package's figure, which varies from run to run.",
)
@click.option("--ignore-wiki", is_flag=True, help="Leave :wiki out of both sides.")
@click.option("--smatch-only", is_flag=True, help="Skip the fine-grained scores, for speed.")
@format_options.column
@gold_column_option
@click.option("--against-column", metavar="NAME", help="Likewise for --against.")
@options.as_json
@options.encoding
def eval_command(
    predicted: str,
    gold: str,
    against: str | None,
    per_sentence: str | None,
    method: str,
    ignore_wiki: bool,
    smatch_only: bool,
    column: str | None,
    gold_column: str | None,
    against_column: str | None,
    as_json: bool,
    encoding: str | None,
) -> int:
    """Score graphs against gold ones with Smatch.

    The graphs of the files are paired by position.
    """
    use_one_core()
    from nerpp.cli import score_reports as reports
    from nerpp.formats.reading import read_bank
    from nerpp.io.output import open_output
    from nerpp.io.progress import progress
    from nerpp.scoring.corpus import Scorer

    if per_sentence == "-":
        raise click.UsageError("--per-sentence needs a file: the scores go to standard output.")
    if against_column and not against:
        raise click.UsageError("--against-column needs --against, which may name the same table.")
    problems = Problems()
    sources = [(predicted, column), (gold, gold_column or column)]
    if against:
        sources.insert(1, (against, against_column or column))
    files = [
        (name, entries(read_bank(name, encoding, column=own), problems)) for name, own in sources
    ]
    names = [f"{name} ({own})" if own else name for name, own in sources[:-1]]
    scorers = [Scorer(method, ignore_wiki, fine_grained=not smatch_only) for _ in names]
    with ExitStack() as stack:
        rows = None
        if per_sentence:
            rows = reports.SentenceRows(
                stack.enter_context(open_output(per_sentence)), bool(against)
            )
        for *predictions, target in progress(paired(files), "Scoring"):
            counts = []
            if target.graph is None:
                problems.report(target.place, f"{target.problem}; the pair is left out")
            else:
                for scorer, record in zip(scorers, predictions, strict=True):
                    counts.append(_add(scorer, record, target.graph, problems))
            if rows:
                rows.write(predictions[0], target, counts)
    for name, scorer in zip(names, scorers, strict=True):
        if scorer.lacks_wiki:
            _log.info("%s has :wiki and %s has none. --ignore-wiki leaves it out.", gold, name)
    figures = reports.figures_of(*scorers)
    with open_output(None) as stream:
        stream.write(json.dumps(figures) + "\n" if as_json else reports.as_text(figures, names))
    return problems.exit_code()


def _add(scorer: Scorer, record: Record, gold: Amr, problems: Problems) -> Counts:
    if record.graph is None:
        problems.report(record.place, f"{record.problem}; it scores as empty")
    try:
        match = scorer.add(record.graph, gold)
    except GraphError as error:
        problems.report(record.place, f"{error}; it scores as empty")
        match = scorer.add(None, gold)
    if not match.proven:
        _log.warning("%s: the match is not proven optimal.", record.place)
    return match.counts
