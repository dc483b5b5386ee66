"""The graphs of a file on their way to a page: compared with gold, put in order, and drawn."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from nerpp.amr.record import Record
from nerpp.errors import GraphError, LimitError, NerppError, Report
from nerpp.formats.restoring import Restorer
from nerpp.formats.stored import stored_result
from nerpp.result import Result
from nerpp.scoring.counts import Counts
from nerpp.scoring.differences import Differences, differences
from nerpp.view.comparison import compared
from nerpp.view.documents import Figure
from nerpp.view.picture import picture


class Entry(NamedTuple):
    """A record to draw. `doubt` says why it may not belong with its `gold` record."""

    record: Record
    gold: Record | None = None
    found: Differences | None = None
    doubt: str | None = None

    @classmethod
    def against(cls, record: Record, gold: Record, disagreement: str | None) -> Entry:
        """Compare two records, whose `ids` or `sentences` may disagree."""
        doubt = None
        if disagreement:
            other = gold.id if disagreement == "ids" else gold.sentence
            doubt = f"The {disagreement} disagree: the gold graph's is “{other[:200]}”."
        found = differences(record.graph, gold.graph) if gold.graph else None
        return cls(record, gold, found, doubt)


def sorted_worst_first(entries: Iterable[Entry]) -> list[Entry]:
    """Sort by Smatch and then by the number of errors, or without gold graphs by confidence."""
    ranked = [(_rank(entry), entry) for entry in entries]
    known = sorted((pair for pair in ranked if pair[0]), key=lambda pair: pair[0])
    if not known and ranked and ranked[0][1].gold is None:
        raise NerppError(
            "--worst-first needs --gold, or graphs with a confidence, as in `parse --format json`."
        )
    return [entry for _, entry in known] + [entry for rank, entry in ranked if not rank]


def _rank(entry: Entry) -> tuple[float, ...]:
    """Give a key that is lower for a worse graph, and empty if nothing tells."""
    if entry.found:
        counts = entry.found.counts
        return counts.f1, 2 * counts.matched - counts.predicted - counts.gold
    with suppress(GraphError):  # drawing it will report it
        result = stored_result(entry.record)
        if entry.gold is None and result and result.confidence is not None:
            return (result.confidence,)
    return ()


def summary(
    entries: Sequence[Entry], gold: str | None, worst_first: bool, limit: int | None
) -> str:
    """Say what a page shows. The score is that of all the entries, whatever the limit."""
    sentences = []
    scores = [entry.found.counts for entry in entries if entry.found]
    if gold:
        sentences.append(
            f"Smatch against {gold} is {100 * sum(scores, Counts()).f1:.1f}, without :wiki. "
            f"{sum(counts.f1 == 1 for counts in scores):,} of {len(scores):,} graphs match exactly."
        )
    if doubts := sum(entry.doubt is not None for entry in entries):
        sentences.append(
            f"The ids or sentences of {doubts:,} pairs disagree; graphs are paired by position."
        )
    if worst_first:
        sentences.append(f"The {'worst' if gold else 'least confident'} graphs come first.")
    if limit and limit < len(entries):
        sentences.append(f"This page shows {limit:,} of {len(entries):,}.")
    return " ".join(sentences)


class Illustrator:
    """Draws entries. A bad one is reported, and stands as an empty graph."""

    def __init__(self, report: Report) -> None:
        self._report, self._misfits = report, list[str]()
        self._restore = Restorer(on_misfit=lambda _, reason: self._misfits.append(reason))
        self.realigned, self.first_misfit = 0, ""

    def figure(self, entry: Entry) -> Figure:
        """Draw one entry, beside its gold graph if it has one."""
        record, gold, found, doubt = entry
        result, notes = self._result(record, gold)
        if doubt:
            notes.append(doubt)
        if gold and gold.graph and found:
            canvas = compared(result, gold.graph, found, notes)
        else:
            if gold:
                self._report(gold.place, gold.problem)
                notes.append(f"The gold graph is unreadable: {gold.problem}.")
            canvas = picture(result, notes)
        name = record.metadata.get("id") or (gold or record).id
        return Figure(record.position, name, canvas)

    def _result(self, record: Record, gold: Record | None) -> tuple[Result, list[str]]:
        try:
            result = self._restore(record, gold)
        except (GraphError, LimitError) as error:
            self._report(record.place, error)
            refused = Result.refused(record.sentence, str(error))
            return replace(refused, amr=record.graph or refused.amr), []
        if not self._misfits:
            return result, []
        misfit = self._misfits.pop()
        self.realigned += 1
        self.first_misfit = self.first_misfit or f"{record.place}: {misfit}"
        return result, [f"Aligned anew. The stored alignment does not fit: {misfit}."]
