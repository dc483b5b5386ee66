"""The input's own columns, which `--format csv` gives back in front of its results."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Mapping, Sequence

from nerpp.batch.items import Item
from nerpp.formats.rows import TEXT_COLUMNS
from nerpp.io.tables.table import folded

_log = logging.getLogger("nerpp")


class CarriedColumns:
    """The columns of all the files together. Those of the same name in two files are one."""

    def __init__(self, files: Mapping[str, list[str] | None], several: bool, split: bool) -> None:
        """`files` gives each one's columns, or None for text; `split` cells give many sentences."""
        has_table = any(columns is not None for columns in files.values())
        self._before = ["file"] if several and has_table else []
        self._after = ["sentence"] if split and has_table else []
        self._names: list[str] = []
        self._places: dict[str, list[int]] = {}
        known: dict[tuple[str, int], int] = {}
        for path, columns in files.items():
            seen: Counter[str] = Counter()
            self._places[path] = []
            for name in TEXT_COLUMNS if columns is None else columns:
                seen[folded(name)] += 1
                place = known.setdefault((folded(name), seen[folded(name)]), len(self._names))
                if place == len(self._names):
                    self._names.append(name)
                self._places[path].append(place)

    def header(self, added: Sequence[str]) -> tuple[str, ...]:
        """Name the columns. One that has the name of an `added` column gives way, with a note."""
        reserved = {*self._before, *self._after, *added}
        names = list(self._names)
        for i, name in enumerate(self._names):
            if folded(name) in reserved:
                while names[i] in self._names:
                    names[i] = f"input_{names[i]}"
                _log.info("The input's column %r is written as %r.", name, names[i])
        return (*self._before, *names, *self._after)

    def cells(self, path: str, name: str, item: Item) -> tuple[str, ...]:
        """Give an item's cell for each column. It is from the file at `path`, known as `name`."""
        cells = [""] * len(self._names)
        for place, cell in zip(self._places[path], item.cells or (item.id, item.text), strict=True):
            cells[place] = cell
        return (*(name for _ in self._before), *cells, *(item.text for _ in self._after))
