"""The output formats, by name. Their modules load only when one is chosen."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from nerpp.errors import NerppError

if TYPE_CHECKING:
    from nerpp.result import Result

GRAPH_FORMATS = ("penman", "jamr", "isi", "leamr", "json", "mrp", "dot", "csv", "roles")
CONCEPT_FORMATS = ("table", "json", "jamr", "csv")


class Format(NamedTuple):
    """A file is `opening`, the written results with `between` between them, and `closing`."""

    write: Callable[[Result], str]
    opening: str = ""
    between: str = ""
    closing: str = ""


def find_format(name: str) -> Format:
    """Give a format for whole graphs."""
    from nerpp.formats import graphs, isi, jamr, jsonl, leamr, penman, rows

    formats = {
        "penman": Format(penman.write),
        "jamr": Format(jamr.write),
        "isi": Format(isi.write),
        "leamr": Format(leamr.write, "{\n", ",\n", "\n}\n"),
        "json": Format(jsonl.write),
        "mrp": Format(graphs.write_mrp),
        "dot": Format(graphs.write_dot),
        "csv": Format(rows.write, rows.HEADER),
        "roles": Format(rows.write_roles, rows.ROLES_HEADER),
    }
    if name not in formats:
        raise NerppError(f"There is no format named {name!r}. Choose from: {', '.join(formats)}.")
    return formats[name]


def find_concept_format(name: str) -> Format:
    """Give a format for fragments alone."""
    from nerpp.formats import jamr, jsonl, table

    writers = {"table": table.write, "json": jsonl.write_fragments, "jamr": jamr.write}
    return Format(writers[name])
