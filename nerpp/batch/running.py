"""Run a job here, on several processes or on a Dask cluster, with the same outcomes in order."""

from __future__ import annotations

import logging
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, suppress
from itertools import islice
from typing import Any, Protocol

from nerpp.batch.items import Item
from nerpp.batch.jobs import Job, Outcome
from nerpp.batch.workers import interrupts_held, new_pool, stop_pool
from nerpp.errors import NerppError
from nerpp.io.parallel import usable_processes

_log = logging.getLogger("nerpp")
_CHUNK_ITEMS, _CHUNK_CHARACTERS = 48, 20_000  # the vectors of a chunk are all held at once
_CHUNKS_PER_WORKER = 3
_RESTARTS = 2  # in a row, without a chunk being finished in between


def run(
    job: Job,
    items: Iterable[Item],
    processes: int = 1,
    scheduler: str | None = None,
    *,
    read_ahead: bool = False,
) -> Generator[Outcome, None, None]:
    """Stream the outcomes. Close the iterator to stop the workers early.

    One process answers each item before it reads the next, unless it may `read_ahead`, which is
    faster. That is for items that never keep it waiting.
    """
    faults: list[NerppError] = []
    readable = _until_a_fault(items, faults)
    if scheduler is None and processes == 1:
        yield from _run_here(job, readable, read_ahead)
    else:
        pool = _Cluster(job, scheduler) if scheduler else _Processes(job, processes)
        with closing(pool):
            yield from _run_on(pool, readable)
    if faults:
        raise faults[0]


def _until_a_fault(items: Iterable[Item], faults: list[NerppError]) -> Iterator[Item]:
    """End at a file's damaged part, so that all that was read before it is still worked on."""
    try:
        yield from items
    except NerppError as error:
        faults.append(error)


def _run_here(job: Job, items: Iterator[Item], read_ahead: bool) -> Iterator[Outcome]:
    job.run([])  # a bad model is refused before any input is read
    if read_ahead:
        for first in islice(items, 1):  # alone, so that output starts at once
            yield from job.run([first])
        for chunk in _chunks(items):
            yield from job.run(chunk)
    else:
        for item in items:
            yield from job.run([item])


def _run_on(pool: _Processes | _Cluster, items: Iterator[Item]) -> Iterator[Outcome]:
    pending = 0
    for chunk in _chunks(items):
        pool.submit(chunk)
        pending += 1
        if pending > _CHUNKS_PER_WORKER * pool.size:
            pending -= 1
            yield from pool.next_outcomes()
    for _ in range(pending):
        yield from pool.next_outcomes()


def _chunks(items: Iterable[Item]) -> Iterator[list[Item]]:
    chunk, size = [], 0
    for item in items:
        chunk.append(item)
        size += len(item.text) + sum(map(len, item.cells))
        size += len(item.record.text) if item.record else 0
        if len(chunk) == _CHUNK_ITEMS or size > _CHUNK_CHARACTERS:
            yield chunk
            chunk, size = [], 0
    yield chunk  # even if empty, so that a run without input still checks its model


class _Future(Protocol):
    def result(self) -> list[Outcome]: ...


class _Processes:
    """Local worker processes. If one dies, all are started anew on the unfinished chunks."""

    def __init__(self, job: Job, size: int) -> None:
        self.size, self._job = usable_processes(size), job
        self._chunks: deque[list[Item]] = deque()
        self._futures: deque[_Future] = deque()
        self._executor = new_pool(self.size)

    def submit(self, chunk: list[Item]) -> None:
        self._chunks.append(chunk)
        self._start(chunk)

    def _start(self, chunk: list[Item]) -> None:
        # After a death nothing can be submitted; `next_outcomes` then starts the chunk again.
        with interrupts_held(), suppress(BrokenProcessPool):
            self._futures.append(self._executor.submit(self._job.run, chunk))

    def next_outcomes(self) -> list[Outcome]:
        for attempt in range(_RESTARTS + 1):
            if attempt:
                _log.warning("A worker process died; its work is being done again.")
                self.close()
                self._executor, self._futures = new_pool(self.size), deque()
                for chunk in self._chunks:
                    self._start(chunk)
            try:
                if self._futures:
                    outcomes = self._futures.popleft().result()
                    self._chunks.popleft()
                    return outcomes
            except BrokenProcessPool:
                continue
        raise NerppError("Worker processes keep dying. Check the free memory, or lower --jobs.")

    def close(self) -> None:
        stop_pool(self._executor)


class _Cluster:
    """An existing Dask cluster, which itself repeats the work of a worker that dies."""

    def __init__(self, job: Job, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise NerppError('--scheduler needs Dask: pip install ".[dask]".') from None
        try:
            self._client = Client(address, set_as_default=False, timeout=10)
        except (OSError, ValueError) as error:
            raise NerppError(
                f"No Dask scheduler answers at {address}: {error}. Check it."
            ) from None
        self._job = job
        self._futures: deque[Any] = deque()
        self.size = max(sum(self._client.nthreads().values()), 1)

    def submit(self, chunk: list[Item]) -> None:
        # As one opaque callable, since Dask would rebuild the named tuples in a plain argument.
        self._futures.append(self._client.submit(_Task(self._job, chunk), pure=False))

    def next_outcomes(self) -> list[Outcome]:
        from concurrent.futures import CancelledError

        from distributed import KilledWorker

        try:
            return self._futures.popleft().result()
        except (KilledWorker, CancelledError, OSError, ImportError) as error:
            cause = str(error)[:200] or type(error).__name__
            raise NerppError(f"The cluster failed: {cause}. Check its workers' logs.") from None

    def close(self) -> None:
        self._client.close()


class _Task:
    def __init__(self, job: Job, chunk: list[Item]) -> None:
        self._job, self._chunk = job, chunk

    def __call__(self) -> list[Outcome]:
        return self._job.run(self._chunk)
