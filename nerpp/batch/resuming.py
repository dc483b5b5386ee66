"""Tell whether a run is the same as one that was stopped, and skip what that one finished."""

from __future__ import annotations

import hashlib
import json
import zlib
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib.metadata import version
from itertools import islice
from pathlib import Path
from typing import Any

from nerpp.batch.drafts import Progress
from nerpp.batch.items import Item
from nerpp.errors import ModelError, NerppError
from nerpp.model.storage import Model

_START_AGAIN = "Restore it, or leave out --resume to start again."


def run_identity(
    options: Mapping[str, object], model: str | None, inputs: Sequence[str]
) -> dict[str, Any]:
    """Describe all that a run's output depends on. Files count by their content, not their path."""
    return {
        "options": {flag: str(value)[:200] for flag, value in options.items()},
        "the model": _model_digest(model),
        "the input": _digest([_file_digest(path) for path in inputs]),
        "the version of nerpp": version("nerpp"),
        "the version of onnxruntime": version("onnxruntime"),
    }


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def _model_digest(model: str | None) -> str:
    try:
        return _digest(Model.open(model).manifest)  # which holds each part's checksum
    except ModelError:  # only a cluster's workers may be able to read it
        return _digest(model)


def _file_digest(path: str) -> str | None:
    """A pipe cannot be read twice. Its finished items are compared as they come again."""
    if path == "-" or not Path(path).is_file():
        return None
    try:
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None  # reading it will say why


def check_same_run(earlier: Mapping[str, Any], now: Mapping[str, Any]) -> None:
    """Refuse to join the results of two different runs, and name what differs."""
    options = earlier.get("options")
    for flag, value in now["options"].items():
        before = options.get(flag) if isinstance(options, dict) else None
        if before != value:
            raise NerppError(
                f"Cannot resume: {flag} has changed, from {_shown(before)} to "
                f"{_shown(value)}. {_START_AGAIN}"
            )
    for name, value in now.items():
        if earlier.get(name) != value:
            raise NerppError(f"Cannot resume: {name} has changed. {_START_AGAIN}")


def _shown(value: object) -> str:
    return {"None": "unset", "False": "unset", "True": "set"}.get(str(value), repr(value))


class CheckedItems:
    """The items that are still to do. `checksums` holds that of the input up to each one given."""

    def __init__(self, items: Iterable[Item], finished: Progress) -> None:
        self._items, self._crc = iter(items), 0
        self.checksums: deque[int] = deque()
        for item in islice(self._items, finished.items):
            self._count(item)
        if self._crc != finished.input_crc:
            raise NerppError(f"Cannot resume: the input has changed. {_START_AGAIN}")

    def __iter__(self) -> Iterator[Item]:
        for item in self._items:
            self._count(item)
            self.checksums.append(self._crc)
            yield item

    def _count(self, item: Item) -> None:
        content = (item.id, item.text, str(item.start), *item.cells, str(item.record or ""), "")
        self._crc = zlib.crc32("\0".join(content).encode("utf-8", "replace"), self._crc)
