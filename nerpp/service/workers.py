"""The service's worker processes, shared fairly among its requests."""

from __future__ import annotations

import asyncio
import logging
from collections import deque
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar

from nerpp.batch.jobs import ParseJob
from nerpp.batch.workers import interrupts_held, new_pool, stop_pool
from nerpp.errors import NerppError
from nerpp.io.parallel import usable_processes
from nerpp.service import tasks

T = TypeVar("T")
Task = Callable[[ParseJob, int, Sequence[T]], list[str]]

_log = logging.getLogger("nerpp")
_CHUNK_ENTRIES = 8  # a short request waits for a chunk of a long one, and not for all of it
_ATTEMPTS = 2


class Workers:
    """Processes that each hold the model. Parsing never stalls the server's own process."""

    def __init__(self, size: int) -> None:
        self._size = usable_processes(size)
        self._pool = new_pool(self._size)

    def warm_up(self, job: ParseJob) -> None:
        """Start every worker, and wait until the model has been seen to work."""
        with interrupts_held():
            started = [self._pool.submit(tasks.parse, job, 1, ["Hi."]) for _ in range(self._size)]
        try:
            for future in started:
                future.result()
        except BrokenProcessPool:
            raise NerppError("A worker died. Check the free memory, or lower --jobs.") from None

    async def run(
        self,
        task: Task[T],
        job: ParseJob,
        entries: Sequence[T],
        abandoned: Callable[[], Awaitable[bool]],
    ) -> list[str]:
        """Do a task on all the entries, but stop early once its client has `abandoned` it."""
        if len(entries) <= _CHUNK_ENTRIES:
            return await self._call(task, job, 1, entries)
        done: list[str] = []
        running: deque[asyncio.Task[list[str]]] = deque()
        try:
            for start in range(0, len(entries), _CHUNK_ENTRIES):
                chunk = entries[start : start + _CHUNK_ENTRIES]
                running.append(asyncio.create_task(self._call(task, job, start + 1, chunk)))
                if len(running) > self._size:
                    done += await running.popleft()
                    if await abandoned():
                        return []
            while running:
                done += await running.popleft()
        finally:
            for unfinished in running:
                unfinished.cancel()
        return done

    async def _call(
        self, task: Task[T], job: ParseJob, first: int, chunk: Sequence[T]
    ) -> list[str]:
        for _ in range(_ATTEMPTS):
            pool = self._pool
            try:
                with interrupts_held():
                    future = pool.submit(task, job, first, chunk)
                return await asyncio.wrap_future(future)
            except (BrokenProcessPool, SystemExit):  # the second, if it was sent SIGTERM
                if pool is self._pool:
                    _log.warning("A worker process died; its work is being done again.")
                    self._pool = new_pool(self._size)
                    pool.shutdown(wait=False)
        raise NerppError("Worker processes keep dying. Check the free memory, or lower --jobs.")

    def close(self) -> None:
        """End the processes."""
        stop_pool(self._pool)
