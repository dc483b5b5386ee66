"""NER++'s own JSON: one object a line, with everything that a result knows."""

from __future__ import annotations

import json
import re
from typing import Any

from nerpp.amr.alignment import AlignedSpan, Alignment, Status, node_index
from nerpp.amr.bank import parse_record
from nerpp.amr.example import fragments_of
from nerpp.amr.fragment import Action, Fragment
from nerpp.amr.sentence import Tokens
from nerpp.errors import GraphError
from nerpp.result import Result

_LINE_BREAKS = re.compile("[\x85\u2028\u2029\ud800-\udfff]")


def json_line(value: Any) -> str:
    """Write JSON that stays one line, also for readers that split on Unicode's line breaks."""
    text = json.dumps(value, ensure_ascii=False)
    return _LINE_BREAKS.sub(lambda match: f"\\u{ord(match[0]):04x}", text) + "\n"


def write(result: Result) -> str:
    """Write a whole result."""
    addresses = result.amr.isi_addresses
    entry = _entry(result, in_graph=True) | {"graph": result.amr.write(one_line=True)}
    entry["unaligned"] = [addresses[node] for node in result.alignment.unaligned(result.amr)]
    entry["optimal"] = result.optimal
    if result.record:
        entry |= {"status": result.alignment.status, "metadata": result.record.metadata}
    return json_line(entry)


def write_fragments(result: Result) -> str:
    """Write a result without its graph."""
    return json_line(_entry(result, in_graph=False))


def _entry(result: Result, in_graph: bool) -> dict[str, Any]:
    text, base = result.text, result.start
    pairs = zip(result.fragments, result.alignment.spans, strict=True)
    entry = {
        "id": result.id,
        "text": text,
        "start": base,
        "tokens": [
            {"text": text[start:end], "start": base + start, "end": base + end}
            for start, end in result.tokens.offsets
        ],
        "fragments": [_fragment(result, fragment, span, in_graph) for fragment, span in pairs],
    }
    return entry | ({"error": result.error} if result.error else {})


def _fragment(
    result: Result, fragment: Fragment, span: AlignedSpan, in_graph: bool
) -> dict[str, Any]:
    graph, offsets = result.amr, result.tokens.offsets
    nodes = []
    for node in span.nodes:
        label, constant = graph.nodes[node]
        place = {"address": graph.isi_addresses[node], "variable": graph.variables[node] or None}
        described = {
            "label": label,
            "constant": constant,
            "implicit": node in result.alignment.implicit,
        }
        nodes.append(described | (place if in_graph else {}))
    entry: dict[str, Any] = {
        "start": span.start,
        "end": span.end,
        "characters": [
            result.start + offsets[span.start][0],
            result.start + offsets[span.end - 1][1],
        ],
        "action": fragment.action,
        "nodes": nodes,
        "edges": [
            [span.nodes.index(source), role, span.nodes.index(target)]
            for source, role, target in (graph.edges if len(nodes) > 1 else ())
            if source in span.nodes and target in span.nodes
        ],
    }
    if fragment.probability is not None:
        entry["probability"] = round(fragment.probability, 4)
    if fragment.alternatives:
        entry["alternatives"] = [
            {
                "action": action,
                "subgraph": subgraph and str(subgraph),
                "probability": round(chance, 4),
            }
            for action, subgraph, chance in fragment.alternatives
        ]
    return entry | ({"duplicate": True} if span.duplicate else {})


def read(line: str) -> Result:
    """Read back what `write` wrote, but for the alternatives."""
    try:
        return _result(json.loads(line))
    except (
        ValueError,
        KeyError,
        TypeError,
        AttributeError,
        RecursionError,
        OverflowError,
    ) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:100]
        raise GraphError(f"the line is not what `--format json` writes: {cause}") from None


def _result(entry: dict[str, Any]) -> Result:
    from nerpp.amr.record import graph_of

    graph = graph_of(parse_record(entry["graph"]))
    find, base, text = (
        node_index(graph.isi_addresses),
        int(entry.get("start", 0)),
        str(entry["text"]),
    )
    offsets = [(int(token["start"]) - base, int(token["end"]) - base) for token in entry["tokens"]]
    items = entry["fragments"]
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
    alignment = Alignment(spans, Status(entry.get("status", Status.UNSCORED)), implicit)
    alignment.check(len(offsets))
    fragments = tuple(
        fragment._replace(
            action=Action(item["action"]),
            probability=float(item["probability"]) if "probability" in item else None,
        )
        for fragment, item in zip(fragments_of(graph, alignment), items, strict=True)
    )
    tokens = Tokens(text, [text[start:end] for start, end in offsets], offsets)
    error = str(entry["error"]) if entry.get("error") else None
    optimal = bool(entry.get("optimal", True))
    return Result(tokens, graph, alignment, fragments, str(entry["id"]), error, optimal, base)
