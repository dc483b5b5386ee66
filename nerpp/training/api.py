"""`nerpp.train`: the `train` command as a function."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable
from pathlib import Path

from nerpp.amr.record import Record, readable
from nerpp.errors import NerppError, Report
from nerpp.formats.reading import read_bank
from nerpp.io.lines import Source, read_lines
from nerpp.training.banks import Banks
from nerpp.training.command import run_plan
from nerpp.training.plan import Plan

Files = Source | Iterable[Source]

_log = logging.getLogger("nerpp")


def _warn(place: str, problem: object) -> None:
    _log.warning("%s: %s", place, problem)


def train(
    banks: Files,
    output: Source,
    *,
    dev: Source | None = None,
    silver: Files = (),
    text: Files = (),
    teacher: Source | None = None,
    model: Source | None = None,
    encoder: Source | None = None,
    system: str | None = None,
    aligner: str | None = None,
    concepts: str | None = None,
    relations: str | None = None,
    pipeline: Source | None = None,
    checkpoint: Source | None = None,
    seed: int = 0,
    encoding: str | None = None,
    report: Report = _warn,
) -> float | None:
    """Train a model and write its folder. Each keyword is the `train` option of that name.

    Args:
        banks: One file of gold graphs, or several.
        output: The model folder to write, which `nerpp.load` then takes.
        report: Called with the place and the problem of each record that is left out. By default
            that is a warning to the logger `nerpp`, which also gets the progress.

    Returns:
        The Smatch on `dev` from 0 to 1, without `:wiki`, if there is a `dev`.

    Example:
        `nerpp.train("contracts.amr", "legal-model", dev="more-contracts.amr")`
    """
    gold, modelled, raw = _listed(banks), _listed(silver), _listed(text)
    if bool(raw) != bool(teacher):
        raise NerppError("--text and --teacher go together: the teacher labels the text.")
    plan = Plan.make(
        os.fspath(output),
        system=system,
        aligner=aligner,
        concepts=concepts,
        relations=relations,
        model=_named(model),
        pipeline=_named(pipeline),
        encoder=_named(encoder),
        teacher=_named(teacher),
        checkpoint=_named(checkpoint),
        seed=seed,
    )

    def records(paths: Iterable[Source]) -> list[Record]:
        return [r for path in paths for r in readable(read_bank(path, encoding), report)]

    lines = [line.text for path in raw for line in read_lines(path, encoding) if line.text.strip()]
    read = Banks(records(gold), records(modelled), records([dev] if dev else []), lines)
    return run_plan(plan, read, [Path(path).name for path in (*gold, *modelled, *raw)], report)


def _listed(files: Files) -> list[Source]:
    return [files] if isinstance(files, str | os.PathLike) else list(files)


def _named(source: Source | None) -> str | None:
    return None if source is None else os.fspath(source)
