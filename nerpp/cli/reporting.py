"""Write a run's output, report its bad records, and give its exit code."""

from __future__ import annotations

import logging
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from typing import TYPE_CHECKING

if TYPE_CHECKING:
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
    *,
    resume: bool = False,
    inputs: Sequence[str] = (),
    bom: bool = False,
    read_ahead: bool = False,
) -> int:
    """Run a job on so many processes or at a scheduler, and write each outcome as it comes.

    Args:
        watch: Is shown each outcome, but not those of an earlier run.
        resume: Carry on the run that last wrote to `output`, if it was stopped.
        inputs: The files that the items come from; they must be the same then.
        bom: Start with a byte-order mark.
        read_ahead: Work on several items at a time, since all are there already.

    Returns:
        The number of tokens that the results list as omitted.
    """
    from nerpp.batch.resuming import CheckedItems
    from nerpp.batch.running import run
    from nerpp.cli.destinations import open_destination
    from nerpp.io.progress import progress

    form = job.output_format()
    opening = "\ufeff" + form.opening if bom else form.opening
    with open_destination(job, output, resume, inputs) as destination:
        done = destination.progress
        problems.count += done.bad
        remaining, written = CheckedItems(items, done), done.size > 0
        if done.items:
            _log.info("Carrying on after %s finished results.", f"{done.items:,}")
        on_screen = output in (None, "-") and sys.stdout.isatty()
        with closing(run(job, remaining, *spread, read_ahead=read_ahead)) as outcomes:
            for outcome in outcomes if on_screen else progress(outcomes, "Sentences"):
                if outcome.problem:
                    problems.report(outcome.place, outcome.problem)
                elif not outcome.optimal:
                    _log.warning("%s: the result is not proven optimal.", outcome.place)
                done = done._replace(
                    items=done.items + 1,
                    input_crc=remaining.checksums.popleft(),
                    bad=done.bad + bool(outcome.problem),
                    omitted=done.omitted + outcome.omitted,
                )
                lead = form.between if written else opening
                destination.add(lead + outcome.text if outcome.text else "", done)
                written = written or bool(outcome.text)
                if watch:
                    watch(outcome)
        destination.finish(form.closing if written else opening + form.closing)
    return done.omitted
