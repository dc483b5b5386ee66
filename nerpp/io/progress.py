"""The progress of long work: a bar on a terminal, and during training also lines in the log."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_log = logging.getLogger("nerpp")
_LOG_SECONDS = 60.0
_logged = ContextVar("progress is logged", default=False)


def progress(items: Iterable[T], description: str, total: int | None = None) -> Iterable[T]:
    """Show a bar on standard error, if that is a terminal and the work takes over a second."""
    from tqdm import tqdm

    if total is None and isinstance(items, Sized):
        total = len(items)
    if _logged.get():
        items = _with_log_lines(items, description, total)
    return tqdm(items, description, total, leave=False, disable=None, delay=1.0)


@contextmanager
def progress_logged() -> Iterator[None]:
    """Also log a line each minute, so that a run that writes to a file can be followed."""
    before = _logged.set(True)
    try:
        yield
    finally:
        _logged.reset(before)


def _with_log_lines(items: Iterable[T], description: str, total: int | None) -> Iterator[T]:
    started = last_line = time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        now = time.monotonic()
        if now - last_line < _LOG_SECONDS:
            continue
        last_line = now
        if total:
            minutes = (now - started) / done * (total - done) / 60
            _log.info("%s: %d of %d, about %.0f minutes to go", description, done, total, minutes)
        else:
            _log.info("%s: %d done", description, done)
