"""Spread a library call over processes, from a script or a notebook alike."""

from __future__ import annotations

import logging
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

_WINDOWS_WORKERS = 61  # it can wait on 64 handles, of which a pool needs three itself
_CHUNK_ITEMS = 16
_CHUNKS_PER_WORKER = 16  # in a round; workers idle only at a round's end


def usable_processes(wanted: int) -> int:
    """Lower a number of workers to what the system can run in one pool, and say so."""
    if sys.platform == "win32" and wanted > _WINDOWS_WORKERS:
        note = "Windows allows %d worker processes, so that many are used and not %d."
        logging.getLogger("nerpp").warning(note, _WINDOWS_WORKERS, wanted)
        return _WINDOWS_WORKERS
    return wanted


def map_in_order(work: Callable[[T], R], items: Iterable[T], jobs: int) -> Iterator[R]:
    """Do as `map` does on `jobs` processes, or on all cores for -1, reading only a little ahead."""
    if jobs == 1:
        yield from map(work, items)
        return
    # joblib's workers do not run the caller's script again, so that needs no `__main__` guard.
    from joblib import Parallel, delayed, effective_n_jobs

    jobs, rest = usable_processes(effective_n_jobs(jobs)), iter(items)
    chunks = iter(lambda: list(islice(rest, _CHUNK_ITEMS)), [])
    with Parallel(jobs, batch_size=1, max_nbytes=None) as pool:
        # In rounds, since joblib on its own would go on reading while the caller is busy.
        while batch := list(islice(chunks, jobs * _CHUNKS_PER_WORKER)):
            for done in pool(delayed(_map_chunk)(work, chunk) for chunk in batch):
                yield from done


def _map_chunk(work: Callable[[T], R], chunk: list[T]) -> list[R]:
    return list(map(work, chunk))
