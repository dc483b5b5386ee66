"""Read the alignment that a record carries, in whichever form."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

from nerpp.aligning import record_tokens
from nerpp.amr.alignment import AlignedEdges, AlignedSpan, Alignment, Status, node_index
from nerpp.amr.graph import Amr
from nerpp.amr.record import Record
from nerpp.formats import ibm, isi, jamr, jsonl_reading, mrp
from nerpp.formats.markers import Part, read_markers
from nerpp.formats.spans import first_runs, spans_of
from nerpp.result import Result


def stored_result(record: Record) -> Result | None:
    """Give the whole result of a record that came from `--format json`."""
    if record.graph is None or record.entry is None or "fragments" not in record.entry:
        return None
    return jsonl_reading.result_of(record.entry, record)


def alignment_in(record: Record) -> Alignment | None:
    """Give a record's alignment, from its JSON, header, markers or `::node` lines; else None."""
    graph, metadata = record.graph, record.metadata
    if graph is None:
        return None
    if whole := stored_result(record):
        return whole.alignment
    value = metadata.get("alignments")
    if value and "|" in value:
        return _alignment(record, jamr.read_spans(value, graph), graph.jamr_addresses)
    links = list(isi.read_header(value, graph) if value else read_markers(record.text, graph))
    runs = first_runs((token, node) for token, (part, node) in links if part is Part.NODE)
    runs = runs or _other_runs(record, graph)
    if not runs and value is None:
        return None
    return _alignment(record, spans_of(runs, graph), graph.isi_addresses, isi.relations_of(links))


def _other_runs(record: Record, graph: Amr) -> dict[int, tuple[int, int]]:
    if record.entry is None:
        return ibm.read_node_lines(record, graph) if "node" in record.metadata else {}
    if record.sentence and any(node.get("anchors") for node in record.entry.get("nodes") or ()):
        return mrp.read_anchors(record.entry, graph, record_tokens(record))
    return {}


def _alignment(
    record: Record,
    spans: Iterable[AlignedSpan],
    addresses: tuple[str, ...],
    relations: tuple[AlignedEdges, ...] = (),
) -> Alignment:
    implicit = frozenset(map(node_index(addresses), record.metadata.get("implicit", "").split()))
    status = Status.UNSCORED
    with suppress(ValueError):
        status = Status(record.metadata.get("alignment-status", ""))
    ordered = tuple(sorted(spans, key=lambda span: (span.duplicate, span)))
    return Alignment(ordered, status, implicit, relations or None)
