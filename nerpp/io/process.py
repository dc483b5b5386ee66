"""Keep a command's process and its workers light. A library call leaves its process as it is."""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_OWN_PROCESS = "_NERPP_OWN_PROCESS"  # in the environment, so that workers inherit it


def claim_process() -> None:
    """Note that no other program shares this process, or those that it starts, and tune it."""
    os.environ[_OWN_PROCESS] = "1"
    # The model is many objects and no garbage: search it seldom, and not at all on the way out.
    gc.set_threshold(50_000)
    atexit.register(_skip_last_collection)


def _skip_last_collection() -> None:
    if "torch" not in sys.modules:  # its extensions would report what is left as leaked
        gc.freeze()


def use_one_core() -> None:
    """Keep numerical libraries from starting threads, here and in workers. Call before imports."""
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")


@contextmanager
def torch_hidden() -> Iterator[None]:
    """In a claimed process, make torch look absent: spaCy would spend seconds and 500 MB on it."""
    if _OWN_PROCESS not in os.environ or "torch" in sys.modules:
        yield
        return
    sys.modules["torch"] = None  # type: ignore[assignment]
    try:
        yield
    finally:
        del sys.modules["torch"]
