"""Pair the entries of several files by position, and point out pairs that look wrong."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING

import click

from nerpp.cli.reporting import Problems
from nerpp.errors import NerppError

if TYPE_CHECKING:
    from nerpp.amr.record import Record

_log = logging.getLogger("nerpp")

gold_column_option = click.option(
    "--gold-column", metavar="NAME", help="The gold table's column of graphs. [default: --column]"
)


def entries(records: Iterable[Record], problems: Problems) -> Iterator[Record]:
    """Pass on the records that have a position, and report the loose text between them."""
    for record in records:
        if record.position:
            yield record
        else:
            problems.report(record.place, record.problem)


def paired(files: Sequence[tuple[str, Iterable[Record]]]) -> Iterator[tuple[Record, ...]]:
    """Give one entry from each named file in turn. The last file is the gold one."""
    names = [name for name, _ in files]
    if names.count("-") > 1:
        raise click.UsageError("Only one of the files can come from standard input.")
    counts = [0] * len(files)
    doubts: dict[str, tuple[int, str]] = {}  # what disagrees: in how many pairs, and first where
    for row in zip_longest(*(records for _, records in files)):
        counts = [count + (record is not None) for count, record in zip(counts, row, strict=True)]
        if all(row):
            *predictions, gold = row
            for record in predictions:
                if what := disagreement(record, gold):
                    count, first = doubts.get(what, (0, f"{record.place} and {gold.place}"))
                    doubts[what] = count + 1, first
            yield row
    for what, (count, first) in doubts.items():
        _log.warning("The %s of %d pairs disagree, first those of %s.", what, count, first)
    for name, count in zip(names, counts, strict=True):
        if count != counts[-1]:
            raise NerppError(
                f"The files are of unequal length: {name} has {count} graphs and {names[-1]} has "
                f"{counts[-1]}. Graphs are paired by position, so give one for each."
            )


def disagreement(record: Record, gold: Record) -> str | None:
    """Name what shows that two entries may not belong together: `ids`, or else `sentences`."""
    if record.metadata.get("id") and gold.metadata.get("id"):
        return "ids" if record.id != gold.id else None
    texts = {"".join(filter(str.isalnum, entry.sentence.lower())) for entry in (record, gold)}
    return "sentences" if len(texts) > 1 and all(texts) else None
