"""Read the graphs in a column of a table, with the ids and sentences beside them."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from nerpp.amr.dialects import has_graphs, unread_notation
from nerpp.amr.record import Record
from nerpp.errors import NerppError
from nerpp.formats.entries import record_of
from nerpp.formats.rows import GRAPH_COLUMNS
from nerpp.io.tables import columns
from nerpp.io.tables.table import Table, folded
from nerpp.io.tables.writing import safe_cell

_log = logging.getLogger("nerpp")
_OPENS_AS_A_GRAPH = re.compile(r"\s*(?:[(#`]|<s>|<AMR>|Ġ)")


def records(table: Table, column: str | None, id_column: str | None) -> Iterator[Record]:
    """Give a record for each row; an empty cell gives a bad one, which keeps its place."""
    graphs = table.find(column) if column else _graph_column(table)
    places = {"id": table.find(id_column) if id_column else columns.id_column(table)}
    if _is_own_output(table):
        places["error"] = len(table.columns) - 1
    places["snt"] = _sentence_column(table, {graphs, *places.values()})
    for note in table.notes:
        _log.warning("%s: %s.", table.name, note)
    for position, (line, cells, problem) in enumerate(table.rows, 1):
        fields = {key: _as_typed(cells[i]) for key, i in places.items() if i is not None}
        record = record_of(table.name, line, position, fields, cells[graphs])
        yield replace(record, graph=None, problem=problem) if problem else record


def _is_own_output(table: Table) -> bool:
    return tuple(map(folded, table.columns[-len(GRAPH_COLUMNS) :])) == GRAPH_COLUMNS


def _graph_column(table: Table) -> int:
    if _is_own_output(table):
        return len(table.columns) - len(GRAPH_COLUMNS)
    found = []
    for column in range(len(table.columns)):
        cells = [row.cells[column] for row in table.sample if row.cells[column].strip()]
        graphs = sum(bool(_OPENS_AS_A_GRAPH.match(c)) and has_graphs(c) for c in cells)
        if graphs > len(cells) / 4:  # the rest may be failed parses
            found.append(column)
    if len(found) == 1:
        return found[0]
    if found:
        doubt = f"{' and '.join(map(table.label, found[:5]))} hold graphs. Name one with --column"
    else:
        cells = [cell for row in table.sample[:1] for cell in row.cells]
        notation = next(filter(None, map(unread_notation, cells)), None)
        doubt = "no column holds graphs in PENMAN notation"
        doubt += f": it has {notation}, which is not read" if notation else ""
    raise NerppError(
        f"{table.name} is a table or JSON, and {doubt}. Its columns: {table.listing()}."
    )


def _sentence_column(table: Table, taken: set[int | None]) -> int | None:
    """Find the sentences as `parse` would. A table need not have them."""
    free = [i for i in range(len(table.columns)) if i not in taken]
    sample = [row._replace(cells=[row.cells[i] for i in free]) for row in table.sample]
    rest = replace(table, columns=[table.columns[i] for i in free], sample=sample)
    if len(free) == 1:  # the only column that is left may as well be a score
        is_text = any(columns.is_prose(row.cells[0]) for row in sample)
        return free[0] if is_text or columns.is_known_name(rest.columns[0]) else None
    with suppress(NerppError):
        return free[columns.text_column(rest)]
    return None


def _as_typed(cell: str) -> str:
    """Take off the apostrophe that keeps a spreadsheet from running a cell."""
    return cell[1:] if cell[:1] == "'" and safe_cell(cell[1:]) == cell else cell
