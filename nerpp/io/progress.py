"""Progress bars for long work."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def progress(items: Iterable[T], description: str, total: int | None = None) -> Iterable[T]:
    """Show a bar on standard error, if that is a terminal and the work takes over a second."""
    from tqdm import tqdm

    return tqdm(items, description, total, leave=False, disable=None, delay=1.0)
