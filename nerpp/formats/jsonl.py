"""NER++'s own JSON: one object a line, with everything that a result knows."""

from __future__ import annotations

import json
import re
from typing import Any

from nerpp.amr.alignment import AlignedSpan
from nerpp.amr.fragment import Fragment
from nerpp.formats.leamr import written_edges
from nerpp.result import Result

LAYER_KEYS = ("relation_alignments", "reentrancy_alignments")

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
    entry["confidence"] = _rounded(result.confidence)
    entry["relations"] = [
        {
            "source": addresses[source],
            "role": role,
            "target": addresses[target],
            "probability": _rounded(probability),
        }
        for source, role, target, probability in result.relations
    ]
    entry["omitted"] = [
        omission._asdict()
        | {"start": result.start + omission.start, "end": result.start + omission.end}
        for omission in result.omitted
    ]
    for key, layer in zip(LAYER_KEYS, result.layers, strict=True):
        entry[key] = [
            {"kind": kind, "start": start, "end": end, "edges": written_edges(result.amr, branches)}
            for start, end, branches, kind in layer
        ]
    if result.record:
        entry |= {"status": result.alignment.status, "metadata": result.record.metadata}
    return json_line(entry)


def _rounded(probability: float | None) -> float | None:
    return None if probability is None else round(float(probability), 4)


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
        entry["probability"] = _rounded(fragment.probability)
    if fragment.alternatives:
        entry["alternatives"] = [
            {
                "action": action,
                "subgraph": subgraph and str(subgraph),
                "probability": _rounded(probability),
            }
            for action, subgraph, probability in fragment.alternatives
        ]
    return entry | ({"duplicate": True} if span.duplicate else {})
