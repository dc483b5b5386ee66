"""`nerpp eval`."""

from __future__ import annotations

import json
import logging
from collections.abc import Iterator
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

import click

from nerpp.cli import options
from nerpp.cli.reporting import Problems
from nerpp.errors import GraphError, NerppError
from nerpp.io.process import use_one_core

if TYPE_CHECKING:
    from nerpp.amr.record import Record

_log = logging.getLogger("nerpp")
_TITLES = {"no_wsd": "No WSD", "srl": "SRL"}


@click.command("eval")
@click.argument("predicted")
@click.argument("gold")
@click.option(
    "--method",
    type=click.Choice(["exact", "hill-climb"]),
    default="exact",
    show_default=True,
    help="hill-climb is the smatch package's figure, which varies from run to run.",
)
@click.option("--ignore-wiki", is_flag=True, help="Leave :wiki out of both sides.")
@click.option("--smatch-only", is_flag=True, help="Skip the fine-grained scores, for speed.")
@options.as_json
@options.encoding
def eval_command(
    predicted: str,
    gold: str,
    method: str,
    ignore_wiki: bool,
    smatch_only: bool,
    as_json: bool,
    encoding: str | None,
) -> int:
    """Score graphs against gold ones with Smatch.

    The graphs of the two banks are paired by position.
    """
    use_one_core()
    from nerpp.io.output import open_output
    from nerpp.io.progress import progress
    from nerpp.scoring.corpus import Scorer

    scorer, problems = Scorer(method, ignore_wiki, fine_grained=not smatch_only), Problems()
    for ours, theirs in progress(paired(predicted, gold, encoding, problems), "Scoring"):
        if theirs.graph is None:
            problems.report(theirs.place, f"{theirs.problem}; the pair is left out")
            continue
        if ours.graph is None:
            problems.report(ours.place, f"{ours.problem}; it scores as empty")
        try:
            if not scorer.add(ours.graph, theirs.graph):
                _log.warning("%s: the match is not proven optimal.", ours.place)
        except GraphError as error:
            problems.report(ours.place, f"{error}; it scores as empty")
            scorer.add(None, theirs.graph)
    with open_output(None) as stream:
        figures = scorer.as_json()
        stream.write(json.dumps(figures) + "\n" if as_json else _report(figures))
    return problems.exit_code()


def paired(
    predicted: str, gold: str, encoding: str | None, problems: Problems
) -> Iterator[tuple[Record, Record]]:
    """Pair the entries of two banks, and point out ids that disagree."""
    from nerpp.amr.bank import read_bank

    def entries(source: str) -> Iterator[Record]:
        for record in read_bank(source, encoding):
            if record.position:
                yield record
            else:
                problems.report(record.place, record.problem)

    if predicted == gold == "-":
        raise click.UsageError("Only one of the two banks can come from standard input.")
    counts, differing, first = [0, 0], 0, ""
    for ours, theirs in zip_longest(entries(predicted), entries(gold)):
        counts = [counts[0] + (ours is not None), counts[1] + (theirs is not None)]
        if ours and theirs:
            if "id" in ours.metadata and "id" in theirs.metadata and ours.id != theirs.id:
                differing += 1
                first = first or f"{ours.place} and {theirs.place}"
            yield ours, theirs
    if differing:
        _log.warning("The ids of %d pairs disagree, first those of %s.", differing, first)
    if counts[0] != counts[1]:
        raise NerppError(
            f"The files are of unequal length: {predicted} has {counts[0]} graphs and {gold} has "
            f"{counts[1]}. Graphs are paired by position, so give one for each."
        )


def _report(figures: dict[str, Any]) -> str:
    from nerpp.formats.table import table

    rows = [["", "Precision", "Recall", "F1"]]
    for name, scores in {"smatch": figures["smatch"], **figures["fine_grained"]}.items():
        title = _TITLES.get(name) or name.replace("_", " ").capitalize()
        counted = scores["predicted"] or scores["gold"]
        rows.append(
            [
                title,
                *(
                    f"{100 * scores[k]:.1f}" if counted else "-"
                    for k in ("precision", "recall", "f1")
                ),
            ]
        )
    low, high = figures["smatch"]["interval"]
    method = figures["method"] + ", without :wiki" * figures["ignore_wiki"]
    summary = f"Smatch F1 is {100 * low:.1f} to {100 * high:.1f} with 95% confidence"
    return (
        f"{table(rows, numeric=(1, 2, 3))}\n{summary} ({figures['sentences']} graphs; {method}).\n"
    )
