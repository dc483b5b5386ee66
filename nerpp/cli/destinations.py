"""Where a run's output goes: a stream, or a file that a stopped run can be carried on in."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TextIO

import click

from nerpp.batch.drafts import Draft, Progress
from nerpp.batch.jobs import Job
from nerpp.batch.resuming import check_same_run, run_identity
from nerpp.errors import NerppError
from nerpp.io.output import cannot_write, check_output, is_stream, open_output
from nerpp.io.tables.opening import suffix_of

_log = logging.getLogger("nerpp")
# These do not change the output, or are known by their content.
_FREE_OPTIONS = frozenset({"jobs", "scheduler", "output", "resume", "model"})
_JSON = ("json", "leamr", "mrp")
_BANKS = ("penman", "jamr", "isi", "ibm")
_FORMATS_OF_SUFFIX = {
    ".csv": ("csv", "roles"),
    ".json": _JSON,
    ".jsonl": _JSON,
    ".ndjson": _JSON,
    ".amr": _BANKS,
    ".penman": _BANKS,
    ".mrp": ("mrp",),
    ".dot": ("dot",),
    ".gv": ("dot",),
}
_FOR_TABLES = "--format csv gives a table that any spreadsheet opens"
_FOR_PICTURES = "`nerpp view` draws graphs"
_OTHER_SUFFIXES = {
    **dict.fromkeys((".tsv", ".xlsx", ".xls", ".ods", ".parquet"), _FOR_TABLES),
    **dict.fromkeys((".html", ".svg", ".png", ".pdf"), _FOR_PICTURES),
}


class _Stream:
    """Passes on each result at once, since another program may be waiting for it."""

    progress = Progress()

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def add(self, text: str, progress: Progress) -> None:
        self._stream.write(text)
        self._stream.flush()

    def finish(self, ending: str) -> None:
        self._stream.write(ending)


@contextmanager
def open_destination(
    job: Job, output: str | None, resume: bool, inputs: Sequence[str]
) -> Iterator[Draft | _Stream]:
    """Open the output. Whatever stops the run is given a note on how to go on."""
    check_output(output)
    if output is None or is_stream(output):
        if resume:
            raise click.UsageError("--resume needs the file of the stopped run: add -o FILE.")
        with open_output(output) as stream:
            yield _Stream(stream)
        return
    _note_suffix(output, job.format)
    identity = run_identity(_options(), job.model, inputs)
    try:
        with closing(Draft(Path(output).resolve(), identity)) as draft:
            if draft.earlier and resume:
                check_same_run(draft.earlier, identity)
                draft.carry_on()
            elif draft.earlier:
                _log.warning("%s: starting again; --resume would carry on the last run.", output)
            elif resume:
                _log.info("%s: there is no stopped run, so this one starts anew.", output)
            with _kept_work_noted(draft, output):
                yield draft
    except OSError as error:
        raise NerppError(cannot_write(output, error)) from None


@contextmanager
def _kept_work_noted(draft: Draft, output: str) -> Iterator[None]:
    try:
        try:
            yield
        except OSError as error:
            raise NerppError(cannot_write(output, error)) from None
    except BaseException as error:
        if draft.progress.items and not draft.earlier:
            error.add_note(
                f"the finished results ({draft.progress.items:,}) are kept in {draft.part}. "
                "To go on, run the same command with --resume."
            )
        raise


def _options() -> dict[str, object]:
    context = click.get_current_context()
    options = {
        max(option.opts, key=len): context.params.get(option.name or "")
        for option in context.command.params
        if isinstance(option, click.Option) and option.name not in _FREE_OPTIONS
    }
    return {"the command": context.command.name} | options


def _note_suffix(output: str, written: str) -> None:
    suffix = suffix_of(output)
    advice = _OTHER_SUFFIXES.get(suffix)
    suggested = _FORMATS_OF_SUFFIX.get(suffix)
    if suggested and not written.startswith(suggested):
        advice = f"did you mean --format {suggested[0]}?"
    if advice:
        note = "%s: the name ends in %s, but the format is %s; %s"
        _log.warning(note, output, suffix, written, advice if "?" in advice else f"{advice}.")
