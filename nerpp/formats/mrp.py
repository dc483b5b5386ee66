"""MRP's JSON, in which constants are properties and nodes may have anchors."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from nerpp import limits
from nerpp.amr.blocks import TOO_DEEP, TOO_MANY_NODES
from nerpp.amr.graph import Amr
from nerpp.amr.record import Record
from nerpp.amr.roles import invert, is_inverse
from nerpp.amr.sentence import Tokens
from nerpp.amr.symbols import quote, unquote
from nerpp.errors import GraphError
from nerpp.formats.entries import JSON_FAULTS, json_records, not_written_as
from nerpp.formats.jsonl import json_line

if TYPE_CHECKING:
    from nerpp.io.lines import TextInput
    from nerpp.result import Result

# mtool skips a line without a time. A fixed one keeps the output the same from day to day.
_HEADER = {"flavor": 2, "framework": "amr", "version": 1.1, "time": "1970-01-01"}
_BARE_CONSTANT = re.compile(r"[-+]|[-+]?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?")
_SYMBOL = re.compile(r'[^\s"()/:~#]+')
_HOLDS_ITS_VALUES = re.compile(r"name|.+-(?:entity|quantity)")


def write(result: Result, anchored: bool = True) -> str:
    """Write one line. An aligned node has the characters of its span as its anchor."""
    graph, offsets = result.amr, result.tokens.offsets
    anchors = {
        node: [{"from": offsets[start][0], "to": offsets[end - 1][1]}]
        for start, end, members, _ in (result.alignment.spans if anchored else ())
        for node in members
    }
    concepts = [node for node in range(len(graph.nodes)) if not graph.nodes[node].constant]
    ids = {node: i for i, node in enumerate(concepts)}
    nodes, edges = [], []
    for node in concepts:
        entry: dict[str, Any] = {"id": ids[node], "label": graph.nodes[node].label}
        for _, role, child, _ in graph.children[node]:
            if child in ids:
                edge = {"source": ids[node], "target": ids[child], "label": role[1:]}
                edges.append(edge | _normal(role))
            elif role != ":wiki":
                entry.setdefault("properties", []).append(role[1:])
                entry.setdefault("values", []).append(unquote(graph.nodes[child].label))
        if node in anchors:
            entry["anchors"] = anchors[node]
        nodes.append(entry)
    body = {"input": result.text, "tops": [0], "nodes": nodes, "edges": edges}
    return json_line({"id": result.id or "1"} | _HEADER | body)


def write_plain(result: Result) -> str:
    """Write one line without anchors, each of which mtool would count as an error."""
    return write(result, anchored=False)


def _normal(role: str) -> dict[str, str]:
    if role == ":consist-of":
        return {"normal": "consist"}
    reverses = role == ":mod" or (is_inverse(role) and role != ":domain" and role[:6] != ":prep-")
    return {"normal": invert(role)[1:]} if reverses else {}


def records(text: TextInput) -> Iterator[Record]:
    """Read a file's graphs."""
    return json_records(text, "an MRP graph", _fields_and_graph)


def _fields_and_graph(entry: Mapping[str, Any]) -> tuple[dict[str, str], str]:
    if (framework := entry.get("framework", "amr")) != "amr":
        raise GraphError(f"this MRP graph is of the framework {str(framework)[:20]!r}, not of AMR")
    fields = {"id": str(entry.get("id", "")), "snt": str(entry.get("input") or "")}
    return fields, _Layout(entry).text


class _Layout:
    """An MRP graph in PENMAN notation. `ids` gives the MRP node of each variable."""

    def __init__(self, entry: Mapping[str, Any]) -> None:
        self._nodes = {node["id"]: node for node in entry.get("nodes") or ()}
        self.ids: dict[str, Any] = {}
        self._variables: dict[Any, str] = {}
        self._letters: Counter[str] = Counter()
        if not self._nodes:
            self.text = "(a / amr-empty)"
            return
        if len(self._nodes) > limits.GRAPH_NODES:
            raise GraphError(TOO_MANY_NODES)
        top = (entry.get("tops") or list(self._nodes))[0]
        edges = [(e["source"], ":" + e["label"], e["target"]) for e in entry.get("edges") or ()]
        if not self._nodes.keys() >= {top, *(end for s, _, t in edges for end in (s, t))}:
            raise GraphError("an edge or the top names a node that the graph lacks")
        self._below = self._directed(edges, top)
        self.text = self._written(top, depth=1)

    def _directed(
        self, edges: list[tuple[Any, str, Any]], top: Any
    ) -> dict[Any, list[tuple[str, Any]]]:
        """Keep each edge's direction, but invert those that it takes to reach every node."""
        below, above = defaultdict(list), defaultdict(list)
        for source, role, target in edges:
            below[source].append((role, target))
            above[target].append((role, source))
        queue, reached = [top], {top}
        while True:
            for node in queue:
                fresh = dict.fromkeys(t for _, t in below[node] if t not in reached)
                queue += fresh
                reached.update(fresh)
            if len(reached) == len(self._nodes):
                return below
            entering = ((s, r, t) for s, r, t in edges if t in reached and s not in reached)
            if (edge := next(entering, None)) is None:
                raise GraphError("the graph is not connected, which PENMAN cannot express")
            source, role, target = edge
            below[source].remove((role, target))
            below[target].append((invert(role), source))
            queue = [source]
            reached.add(source)

    def _written(self, key: Any, depth: int) -> str:
        if key in self._variables:
            return self._variables[key]
        if depth > limits.GRAPH_DEPTH:
            raise GraphError(TOO_DEEP)
        node = self._nodes[key]
        label = node["label"]
        letter = label[0] if "a" <= label[0] <= "z" else "x"
        self._letters[letter] += 1
        variable = letter + (str(self._letters[letter]) if self._letters[letter] > 1 else "")
        self._variables[key], self.ids[variable] = variable, key
        parts = [f"({variable} / {label if _SYMBOL.fullmatch(label) else quote(unquote(label))}"]
        pairs = zip(node.get("properties") or (), node.get("values") or (), strict=True)
        for name, value in pairs:
            parts.append(f" {_role(':' + name)} {_constant(label, name, str(value))}")
        for role, target in self._below[key]:
            parts.append(f"\n{'      ' * depth}{_role(role)} {self._written(target, depth + 1)}")
        return "".join(parts) + ")"


def _role(role: str) -> str:
    if not _SYMBOL.fullmatch(role[1:]):
        raise GraphError(f"{role[1:41]!r} cannot be the name of a role")
    return ":ARG" + role[4:] if re.match(":arg[0-9]", role) else role  # mtool can fold case


def _constant(concept: str, name: str, value: str) -> str:
    """MRP drops the quotes of strings; numbers, signs and moods never had any."""
    is_bare = _BARE_CONSTANT.fullmatch(value) or (name == "mode" and value.isalpha())
    return value if is_bare and concept != "name" else quote(value)


def read_anchors(
    entry: Mapping[str, Any], graph: Amr, tokens: Tokens
) -> dict[int, tuple[int, int]]:
    """Give each anchored node the tokens that its first anchor touches.

    A constant has no anchor, so those of a name, a date or a quantity take their node's.
    """
    try:
        ids, text = _Layout(entry).ids, entry.get("input") or ""
        anchors = {node["id"]: node.get("anchors") for node in entry.get("nodes") or ()}
        shift = len(text) - len(text.lstrip())
        runs = {}
        for node, variable in enumerate(graph.variables):
            if own := anchors.get(ids.get(variable)):
                first, last = int(own[0]["from"]) - shift, int(own[0]["to"]) - shift
                hit = [i for i, (s, e) in enumerate(tokens.offsets) if s < last and first < e]
                if not hit:
                    raise GraphError(f"the anchor {first}-{last} covers no word; realign")
                runs[node] = hit[0], hit[-1] + 1
    except JSON_FAULTS as error:
        raise GraphError(not_written_as("an MRP graph", error)) from None
    for node, parent in enumerate(graph.parents):
        holds = _HOLDS_ITS_VALUES.fullmatch(graph.nodes[parent].label)
        if graph.nodes[node].constant and parent in runs and holds:
            runs[node] = runs[parent]
    return runs
