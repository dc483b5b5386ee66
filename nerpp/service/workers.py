"""The service's worker processes, shared fairly among its requests."""

from __future__ import annotations

import asyncio
import logging
import math
from collections import deque
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from typing import NamedTuple, TypeVar

from nerpp.batch.jobs import ParseJob
from nerpp.batch.workers import interrupts_held, new_pool, stop_pool
from nerpp.errors import NerppError
from nerpp.io.parallel import usable_processes
from nerpp.service import tasks

T = TypeVar("T")
Task = Callable[[ParseJob, int, Sequence[T]], list[str]]
Work = Callable[[], list[str]]

_log = logging.getLogger("nerpp")
_CHUNK_ENTRIES = 8  # a short request waits for a chunk of a long one, and not for all of it
_SENDERS_PER_WORKER = 2  # so that a worker's next calls are already on their way
_ATTEMPTS = 2


class _Call(NamedTuple):
    work: Work
    entries: int
    answer: asyncio.Future[list[str]]


def _do_each(works: list[Work]) -> list[list[str] | Exception]:
    """Runs in a worker. A fault stays with the request that met it."""
    answers: list[list[str] | Exception] = []
    for work in works:
        try:
            answers.append(work())
        except Exception as error:
            answers.append(error)
    return answers


class Workers:
    """Processes that each hold the model. Parsing never stalls the server's own process."""

    def __init__(self, size: int) -> None:
        self._size = usable_processes(size)
        self._pool = new_pool(self._size)
        self._waiting: deque[_Call] = deque()
        self._senders: set[asyncio.Task[None] | None] = set()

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
        answer: asyncio.Future[list[str]] = asyncio.get_running_loop().create_future()
        self._waiting.append(_Call(partial(task, job, first, chunk), len(chunk), answer))
        if len(self._senders) < _SENDERS_PER_WORKER * self._size:
            self._senders.add(asyncio.create_task(self._send_waiting()))
        return await answer

    async def _send_waiting(self) -> None:
        """Send short calls together: a trip to a worker costs a good part of a short parse."""
        try:
            while calls := self._next_calls():
                try:
                    answers = await self._in_worker([call.work for call in calls])
                except Exception as error:
                    answers = [error] * len(calls)
                for call, answer in zip(calls, answers, strict=True):
                    if call.answer.cancelled():
                        continue
                    if isinstance(answer, Exception):
                        call.answer.set_exception(answer)
                    else:
                        call.answer.set_result(answer)
        finally:
            self._senders.discard(asyncio.current_task())

    def _next_calls(self) -> list[_Call]:
        """Take up to a chunk's worth, and leave the other workers their share."""
        calls: list[_Call] = []
        share, room = math.ceil(len(self._waiting) / self._size), _CHUNK_ENTRIES
        while self._waiting and len(calls) < share and self._waiting[0].entries <= room:
            call = self._waiting.popleft()
            if not call.answer.cancelled():
                calls.append(call)
                room -= call.entries
        return calls

    async def _in_worker(self, works: list[Work]) -> list[list[str] | Exception]:
        for _ in range(_ATTEMPTS):
            pool = self._pool
            try:
                with interrupts_held():
                    future = pool.submit(_do_each, works)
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
