"""Read alignments back, from any format that holds them."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Any

from nerpp.amr.alignment import AlignedSpan, Alignment, Status, node_index
from nerpp.amr.bank import read_bank
from nerpp.amr.graph import Amr
from nerpp.amr.record import Record
from nerpp.errors import GraphError, NerppError
from nerpp.formats import isi, jamr, jsonl, leamr
from nerpp.io.lines import Source, read_lines, source_name

_LARGEST_JSON = 500_000_000  # bytes in the one line that a LEAMR file often is

GoldReader = Callable[[Amr], Alignment | None]


def alignment_in(record: Record) -> Alignment | None:
    """Give the alignment that a record carries, in JAMR's or ISI's form; None if it has none."""
    graph, metadata = record.graph, record.metadata
    if graph is None:
        return None
    value = metadata.get("alignments")
    spans: Iterable[AlignedSpan]
    if value and "|" in value:
        spans, addresses = jamr.read_spans(value, graph), graph.jamr_addresses
    else:
        links = list(
            isi.read_header(value, graph) if value else isi.read_markers(record.text, graph)
        )
        if not links and value is None:
            return None
        spans, addresses = isi.spans_of(links, graph), graph.isi_addresses
    implicit = frozenset(map(node_index(addresses), metadata.get("implicit", "").split()))
    status = Status.UNSCORED
    with suppress(ValueError):
        status = Status(metadata.get("alignment-status", ""))
    return Alignment(
        tuple(sorted(spans, key=lambda span: (span.duplicate, span))), status, implicit
    )


def read_gold(source: Source, encoding: str | None = None) -> dict[str, GoldReader]:
    """Read a file of alignments by id. LEAMR's need the graph, so each is a function of it."""
    lines = (line for line in read_lines(source, encoding, _LARGEST_JSON) if line.text.strip())
    first = next(lines, None)
    if first is None or not first.text.lstrip().startswith(("{", "[")):
        records = (record for record in read_bank(source, encoding) if record.graph)
        return {record.id: partial(_from_record, record) for record in records}
    texts = [line.text for line in chain([first], lines)]
    name = source_name(source)
    with suppress(GraphError):
        results = list(map(jsonl.read, texts))
        return {result.id: partial(_if_same, result.amr, result.alignment) for result in results}
    try:
        entries = json.loads("\n".join(texts))
    except (ValueError, RecursionError) as error:
        raise NerppError(f"{name} is neither LEAMR's JSON nor `--format json`: {error}.") from None
    if not isinstance(entries, dict):
        raise NerppError(f"{name} is JSON, but not an object from ids to alignments as LEAMR's is.")
    return {key: partial(_from_leamr, items) for key, items in entries.items()}


def _from_leamr(items: Any, graph: Amr) -> Alignment:
    return Alignment(tuple(leamr.read_spans(items, graph)))


def _from_record(record: Record, graph: Amr) -> Alignment | None:
    return _if_same(record.graph, alignment_in(record), graph)


def _if_same(aligned: Amr | None, alignment: Alignment | None, graph: Amr) -> Alignment | None:
    if aligned is None or aligned.nodes != graph.nodes:
        raise GraphError("the gold file has another graph under this id")
    return alignment
