"""CSV for spreadsheets: a row for each result, or for each relation of a predicate."""

from __future__ import annotations

from typing import TYPE_CHECKING

from nerpp.formats import Format
from nerpp.io.tables.writing import csv_line
from nerpp.predicates.rows import Role

if TYPE_CHECKING:
    from nerpp.result import Result

TEXT_COLUMNS = ("id", "text")  # stand in for the input's own columns, where it has none
GRAPH_COLUMNS = ("amr", "confidence", "error")
_CONCEPT_COLUMNS = ("concepts", "error")
HEADER = csv_line((*TEXT_COLUMNS, *GRAPH_COLUMNS))
ROLES_HEADER = csv_line(Role._fields)


def added_columns(concepts_only: bool) -> tuple[str, ...]:
    """Name the columns that follow the input's own."""
    return _CONCEPT_COLUMNS if concepts_only else GRAPH_COLUMNS


def write(result: Result) -> str:
    """Write a result's whole row."""
    return csv_line([result.id, result.text, *_graph_cells(result)])


def write_graph_cells(result: Result) -> str:
    """Write the end of a row: what `parse` adds to the input's cells."""
    return csv_line(_graph_cells(result))


def write_concept_cells(result: Result) -> str:
    """Write the end of a row: each fragment's words and its subgraph."""
    words = result.tokens.words
    parts = (f"{' '.join(words[f.start : f.end])}: {f.subgraph}" for f in result.fragments)
    return csv_line([" | ".join(parts), result.error])


def _graph_cells(result: Result) -> list[object]:
    confidence = None if result.confidence is None else round(result.confidence, 4)
    return [result.amr.write(one_line=True), confidence, result.error]


def write_roles(result: Result) -> str:
    """Write a result's roles; a graph without a predicate has none."""
    rows = (role._asdict() | {"negated": str(role.negated).lower()} for role in result.roles())
    return "".join(csv_line(row.values()) for row in rows)


GRAPHS, ROLES = Format(write, HEADER), Format(write_roles, ROLES_HEADER)
