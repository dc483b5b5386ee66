"""The table of formats, each with its writer and its reader. Modules load when they are used."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from nerpp.errors import NerppError

if TYPE_CHECKING:
    from nerpp.result import Result


class Format(NamedTuple):
    """A file is `opening`, the written results with `between` between them, and `closing`."""

    write: Callable[[Result], str]
    opening: str = ""
    between: str = ""
    closing: str = ""


class Alignments(Enum):
    """What a format does with a graph's alignments, and so what converting to it must do."""

    UNUSED = auto()
    KEPT = auto()
    NEEDED = auto()
    NEEDED_WITH_TREE = auto()


class Listing(NamedTuple):
    """One row of the table. Code is named as `module.attribute`, within this package.

    Attributes:
        writer: A function from a result to its text, or a whole `Format`.
        alignments: What the writer does with them.
        reader: A function from a `TextInput` to its records.
        sign: A pattern that the start of a file matches, if it is in this format.
    """

    writer: str | None = None
    alignments: Alignments = Alignments.NEEDED
    reader: str | None = None
    sign: str | None = None


_JSON_WITH = r'\A\s*[\[{{](?=(?s:.*?)"{}"\s*:)(?=(?s:.*?)"{}"\s*:\s*\[)'

FORMATS = {
    # Banks in PENMAN need no sign: what has none is read as a table or as a bank.
    "penman": Listing("penman.write", Alignments.UNUSED),
    "jamr": Listing("jamr.write"),
    "isi": Listing("isi.write"),
    "ibm": Listing("ibm.write"),
    "leamr": Listing(
        "leamr.SUBGRAPHS",
        reader="leamr.refuse",
        sign=r'\A\s*\{(?s:.*?)"type"\s*:\s*"(?:subgraph|relation|reentrancy:[^"]*)"\s*,\s*"tokens"',
    ),
    "leamr-relations": Listing("leamr.RELATIONS"),
    "leamr-reentrancies": Listing("leamr.REENTRANCIES"),
    "json": Listing(
        "jsonl.write",
        Alignments.KEPT,
        "jsonl_reading.records",
        _JSON_WITH.format("tokens", "fragments"),
    ),
    "mrp": Listing("mrp.write", Alignments.KEPT, "mrp.records", _JSON_WITH.format("tops", "nodes")),
    "mrp-plain": Listing("mrp.write_plain", Alignments.UNUSED),
    "dot": Listing("graphs.write_dot", Alignments.KEPT),
    "csv": Listing("rows.GRAPHS", Alignments.UNUSED),
    "roles": Listing("rows.ROLES", Alignments.NEEDED_WITH_TREE),
    "isi-xml": Listing(reader="isi_layouts.xml_records", sign=r"\A\s*<(?s:.*?)<?sntamr\b"),
    "isi-plain": Listing(
        reader="isi_layouts.plain_records",
        sign=r"\A(?!(?s:.*)^# ::)(?s:.*?)^[0-9]+\. [^\s(].*\s+^\(\S+ /",
    ),
}
_CONCEPT_WRITERS = {
    "table": "table.write",
    "json": "jsonl.write_fragments",
    "jamr": "jamr.write",
    "csv": "rows.GRAPHS",
}

# The command line reaches the variants, whose names have a hyphen, through further options.
GRAPH_FORMATS = tuple(name for name, row in FORMATS.items() if row.writer and "-" not in name)
CONCEPT_FORMATS = tuple(_CONCEPT_WRITERS)


def find_format(name: str) -> Format:
    """Give a format for whole graphs."""
    writers = {key: row.writer for key, row in FORMATS.items() if row.writer}
    if name not in writers:
        raise NerppError(f"There is no format named {name!r}. Choose from: {', '.join(writers)}.")
    return _as_format(writers[name])


def find_concept_format(name: str) -> Format:
    """Give a format for fragments alone."""
    return _as_format(_CONCEPT_WRITERS[name])


def listed(path: str) -> Any:
    """Load a reader or a writer that the table names."""
    module, _, attribute = path.partition(".")
    return getattr(import_module(f"{__name__}.{module}"), attribute)


def _as_format(path: str) -> Format:
    writer = listed(path)
    return writer if isinstance(writer, Format) else Format(writer)
