"""Worker processes that leave signals to their parent, and end when it does."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager

from nerpp.io.process import claim_process


def new_pool(size: int) -> ProcessPoolExecutor:
    """Make a pool. Its workers start as work comes: submit that under `interrupts_held`."""
    return ProcessPoolExecutor(size, multiprocessing.get_context("spawn"), _serve_parent)


def stop_pool(pool: ProcessPoolExecutor) -> None:
    """End a pool at once."""
    for process in list((pool._processes or {}).values()):
        process.terminate()  # `shutdown` alone would wait for the chunks in hand
    pool.shutdown(cancel_futures=True)


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Delay Ctrl-C. A worker spawned meanwhile inherits that, and so leaves it to its parent."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve_parent() -> None:
    """End a worker when its parent is gone, and let it clean up when it is told to stop."""
    claim_process()
    parent = multiprocessing.parent_process()

    def stop(*_: object) -> None:
        threading.Timer(1.0, os._exit, [1]).start()
        raise SystemExit(1)  # unwinds through a running solver, which removes its files

    def watch() -> None:
        if parent:
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, stop)
    threading.Thread(target=watch, daemon=True).start()
