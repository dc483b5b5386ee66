"""Write a run's output, report its bad records, and give its exit code."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from nerpp.amr.record import Record
    from nerpp.batch.items import Item
    from nerpp.batch.jobs import Job, Outcome

_log = logging.getLogger("nerpp")


class Problems:
    """Reports bad records as they come, and counts them."""

    def __init__(self) -> None:
        self.count = 0

    def report(self, place: str, problem: object) -> None:
        """Name one bad record."""
        self.count += 1
        _log.error("%s: %s", place, problem)

    def readable(self, records: Iterable[Record]) -> Iterator[Record]:
        """Pass on the records that have a graph, and report the others."""
        for record in records:
            if record.graph is None:
                self.report(record.place, record.problem)
            else:
                yield record

    def exit_code(self) -> int:
        """Give 0, or 1 after a closing line if any record was bad."""
        if self.count:
            _log.error("nerpp: finished, with %d bad record%s.", self.count, "s" * (self.count > 1))
        return int(self.count > 0)


def write_run(
    job: Job,
    items: Iterable[Item],
    output: str | None,
    spread: tuple[int, str | None],
    problems: Problems,
    watch: Callable[[Outcome], None] | None = None,
) -> None:
    """Run a job on so many processes or at a scheduler, and write each outcome as it comes."""
    from nerpp.batch.running import run
    from nerpp.io.output import open_output
    from nerpp.io.progress import progress

    _, opening, between, ending = job.output_format()
    written = False
    with open_output(output) as stream, closing(run(job, items, *spread)) as outcomes:
        for outcome in outcomes if stream.isatty() else progress(outcomes, "Sentences"):
            if outcome.problem:
                problems.report(outcome.place, outcome.problem)
            elif not outcome.optimal:
                _log.warning("%s: the result is not proven optimal.", outcome.place)
            if outcome.text:
                stream.write((between if written else opening) + outcome.text)
                written = True
            if output is None:
                stream.flush()  # another program may be waiting for this answer
            if watch:
                watch(outcome)
        stream.write(ending if written else opening + ending)
