"""Make the recipe's examples, in several processes. A front end is named by its state's file."""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

import numpy as np

from nerpp.amr.example import Example
from nerpp.amr.record import Record
from nerpp.frontend.bundled import BundledFrontEnd
from nerpp.io.process import claim_process
from nerpp.io.progress import progress
from nerpp.model.storage import unpack
from nerpp.parser import Parser
from nerpp.stages import find_aligner
from nerpp.training.banks import align_all, analyse
from nerpp.training.corpora.cleaning import is_faithful
from nerpp.training.teaching import relabelled, taught

T = TypeVar("T")

_log = logging.getLogger("nerpp")
_CHUNK = 200  # sentences that one worker takes at a time


def aligned(records: Sequence[Record], silver: bool, front_end: Path, jobs: int) -> list[Example]:
    """Analyse and align records."""
    return _in_chunks(partial(_align, silver, front_end), records, "Aligning", jobs)


def labelled(texts: Sequence[str], teacher: Parser, front_end: Path, jobs: int) -> list[Example]:
    """Let the teacher label raw sentences."""
    return _in_chunks(partial(_label, teacher, front_end), texts, "Labelling text", jobs)


def checked(examples: Sequence[Example], teacher: Parser, jobs: int) -> list[Example]:
    """Let the teacher relabel the doubtful ones among silver examples."""
    return _in_chunks(partial(_check, teacher), examples, "Checking silver", jobs)


@cache
def load_front_end(path: Path) -> BundledFrontEnd:
    """Load a front end's state from a file, once in each process."""
    return BundledFrontEnd(unpack(path.read_bytes()))


def without_vectors(example: Example) -> Example:
    """Drop what fine-tuning computes anew, which is nine tenths of an example's size."""
    none = np.zeros((0, 0), np.float32)
    return replace(example, sentence=replace(example.sentence, vectors=none, static_vectors=none))


def _in_chunks(
    work: Callable[[Sequence[T]], list[Example]], items: Sequence[T], task: str, jobs: int
) -> list[Example]:
    chunks = [items[first : first + _CHUNK] for first in range(0, len(items), _CHUNK)]
    if jobs == 1 or len(chunks) < 2:
        done = list(map(work, progress(chunks, task)))
    else:
        with ProcessPoolExecutor(jobs, get_context("spawn"), claim_process) as pool:
            done = list(progress(pool.map(work, chunks), task, len(chunks)))
    return [example for chunk in done for example in chunk]


def _align(silver: bool, front_end: Path, records: Sequence[Record]) -> list[Example]:
    def report(place: str, problem: object) -> None:
        _log.debug("%s: %s", place, problem)

    bank = analyse(records, load_front_end(front_end), report, silver=silver)
    examples = align_all(bank, find_aligner("ilp")(), report)
    return [without_vectors(example) for example in examples if not silver or is_faithful(example)]


def _label(teacher: Parser, front_end: Path, texts: Sequence[str]) -> list[Example]:
    return list(map(without_vectors, taught(teacher, texts, load_front_end(front_end))))


def _check(teacher: Parser, examples: Sequence[Example]) -> list[Example]:
    return list(relabelled(teacher, examples))
