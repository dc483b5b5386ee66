"""Keep a command's process and its workers light. A library call leaves its process as it is."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_OWN_PROCESS = "_NERPP_OWN_PROCESS"  # in the environment, so that workers inherit it


def run_light() -> None:
    """Keep numerical libraries from starting threads, and spaCy from torch. Call before imports."""
    threads = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
    os.environ.update(dict.fromkeys((*threads, _OWN_PROCESS), "1"))


@contextmanager
def torch_hidden() -> Iterator[None]:
    """After `run_light`, make torch look absent: spaCy would spend seconds and 500 MB on it."""
    if _OWN_PROCESS not in os.environ or "torch" in sys.modules:
        yield
        return
    sys.modules["torch"] = None  # type: ignore[assignment]
    try:
        yield
    finally:
        del sys.modules["torch"]
