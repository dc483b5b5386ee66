"""Read NER++'s own JSON back: as a bank's records, and as whole results."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from nerpp.amr.alignment import AlignedEdges, AlignedSpan, Alignment, Status, node_index
from nerpp.amr.example import fragments_of
from nerpp.amr.fragment import Action
from nerpp.amr.graph import Amr
from nerpp.amr.record import Record, graph_of, without_spaces
from nerpp.amr.sentence import Tokens
from nerpp.errors import GraphError
from nerpp.formats.banks import ALIGNMENT_KEYS
from nerpp.formats.entries import JSON_FAULTS, json_records, not_written_as
from nerpp.formats.jsonl import LAYER_KEYS
from nerpp.formats.leamr import branch_finder
from nerpp.io.lines import TextInput
from nerpp.omissions import Omission
from nerpp.result import Relation, Result

_NOTATION = "what `--format json` writes"


def records(text: TextInput) -> Iterator[Record]:
    """Read a file's graphs and sentences. `result_of` gives the rest."""
    return json_records(text, _NOTATION, _fields_and_graph)


def _fields_and_graph(entry: dict[str, Any]) -> tuple[dict[str, str], str]:
    if "graph" not in entry and "fragments" in entry:
        raise GraphError("the entry has fragments but no graph; `nerpp parse` gives whole graphs")
    own = {"id": str(entry["id"]), "snt": str(entry["text"])}
    if "metadata" in entry:  # of a bank, whose `text` may be its tokens
        known = {key: str(value) for key, value in entry["metadata"].items()}
        kept = {key: value for key, value in known.items() if key not in ALIGNMENT_KEYS}
        own = own | kept | {"id": own["id"]}
    own["tok"] = " ".join(without_spaces(token["text"]) for token in entry["tokens"])
    if entry.get("error"):
        own["error"] = str(entry["error"])
    return own, entry["graph"]


def result_of(entry: Mapping[str, Any], record: Record) -> Result:
    """Read back a whole result. `record` is what `records` made of the entry."""
    try:
        return _result(entry, record)
    except JSON_FAULTS as error:
        raise GraphError(not_written_as(_NOTATION, error)) from None


def _result(entry: Mapping[str, Any], record: Record) -> Result:
    graph, base, text = graph_of(record), int(entry.get("start", 0)), str(entry["text"])
    offsets = [(int(token["start"]) - base, int(token["end"]) - base) for token in entry["tokens"]]
    alignment = _alignment(entry, graph)
    alignment.check(len(offsets))
    fragments = tuple(
        fragment._replace(
            action=Action(item["action"]),
            probability=_number(item.get("probability")),
            characters=(offsets[fragment.start][0], offsets[fragment.end - 1][1]),
        )
        for fragment, item in zip(fragments_of(graph, alignment), entry["fragments"], strict=True)
    )
    find = node_index(graph.isi_addresses)
    relations = tuple(
        Relation(find(r["source"]), str(r["role"]), find(r["target"]), _number(r["probability"]))
        for r in entry.get("relations", ())
    )
    omitted = tuple(
        Omission(
            str(o["text"]), str(o["kind"]), int(o["token"]), o["start"] - base, o["end"] - base
        )
        for o in entry.get("omitted", ())
    )
    return Result(
        Tokens(text, [text[start:end] for start, end in offsets], offsets),
        graph,
        alignment,
        fragments,
        id=record.id,
        error=str(entry["error"]) if entry.get("error") else None,
        optimal=bool(entry.get("optimal", True)),
        start=base,
        record=record if "metadata" in entry else None,
        omitted=omitted,
        relations=relations,
        confidence=_number(entry.get("confidence")),
    )


def _alignment(entry: Mapping[str, Any], graph: Amr) -> Alignment:
    find, items = node_index(graph.isi_addresses), entry["fragments"]
    spans = tuple(
        AlignedSpan(
            int(item["start"]),
            int(item["end"]),
            tuple(find(node["address"]) for node in item["nodes"]),
            bool(item.get("duplicate")),
        )
        for item in items
    )
    implicit = frozenset(
        find(n["address"]) for item in items for n in item["nodes"] if n.get("implicit")
    )
    layers = (_read_layer(entry[key], graph) if key in entry else None for key in LAYER_KEYS)
    return Alignment(spans, Status(entry.get("status", Status.UNSCORED)), implicit, *layers)


def _read_layer(items: list[dict[str, Any]], graph: Amr) -> tuple[AlignedEdges, ...]:
    find = branch_finder(graph)
    return tuple(
        AlignedEdges(int(i["start"]), int(i["end"]), tuple(map(find, i["edges"])), str(i["kind"]))
        for i in items
    )


def _number(value: Any) -> float | None:
    return None if value is None else float(value)
