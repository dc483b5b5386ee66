"""What the formats that write PENMAN blocks share."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from nerpp.amr.alignment import Status
from nerpp.amr.graph import MARKER, Amr
from nerpp.amr.record import fields_of

if TYPE_CHECKING:
    from nerpp.result import Result

_NOT_ON_ONE_LINE = re.compile(r"\r\n|[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_SYMBOL = re.compile(r'"(?:[^"\\]|\\.)*+"[^\s()]*|“[^”]*”[^\s()]*|[()/]|:?[^\s()/:"]+')
_ALIGNMENT_KEYS = (
    "alignments",
    "node",
    "edge",
    "root",
    "implicit",
    "unaligned",
    "alignment-status",
)


def comment(key: str, value: str) -> str:
    """Write one metadata line. Whatever a reader might take for a line break becomes a space."""
    return f"# ::{key} {_NOT_ON_ONE_LINE.sub(' ', value).strip()}".rstrip()


def block(result: Result, added: Sequence[str], marks: Mapping[int, str] | None = None) -> str:
    """Write a block with these `added` lines. A record keeps its own comments and layout."""
    record = result.record
    if record is None:
        lines = [comment("id", result.id)] if result.id else []
        lines.append(comment("snt", result.text))
        lines += [comment("error", result.error)] if result.error else []
        lines += [] if result.optimal else [comment("optimal", "unproven")]
        return "\n".join([*lines, *added, result.amr.write(marks)]) + "\n\n"
    if result.error:
        kept = [line for line in record.comments if not line.startswith("# ::error")]
        if record.graph is None:  # as a comment, its text is kept and harms no reader
            kept += ["# | " + line for line in record.text.split("\n") if line]
        graph = record.text if record.graph else result.amr.write()
        return "\n".join([*kept, comment("error", result.error), graph]) + "\n\n"
    kept = [line for line in map(_without_alignment, record.comments) if line is not None]
    return "\n".join([*kept, *added, marked(record.text, result.amr, marks or {})]) + "\n\n"


def _without_alignment(line: str) -> str | None:
    """Drop what an earlier alignment wrote, which the new one would contradict."""
    keys = [key for key, _ in fields_of(line)]
    if keys and keys[0] in _ALIGNMENT_KEYS and not {"id", "snt", "tok"} & set(keys):
        return None
    return re.sub(r"\s::alignments(?:\s[^:\s]+)*", "", line) if "alignments" in keys else line


def alignment_header(result: Result) -> list[str]:
    """Give `::tok` unless the record has its own, and the status of a solve that fell short."""
    lines = []
    if result.record is None or not result.record.metadata.get("tok"):
        lines.append(comment("tok", " ".join(written_tokens(result))))
    if result.alignment.status in (Status.LIMIT, Status.RELAXED):
        lines.append(comment("alignment-status", result.alignment.status))
    return lines


def wordless_lines(result: Result, addresses: Sequence[str]) -> list[str]:
    """Name the nodes that have no word of their own: those in a span, and those in none."""
    alignment = result.alignment
    groups = {"implicit": sorted(alignment.implicit), "unaligned": alignment.unaligned(result.amr)}
    return [
        comment(key, " ".join(addresses[node] for node in nodes))
        for key, nodes in groups.items()
        if nodes and result.alignment.spans
    ]


def written_tokens(result: Result) -> list[str]:
    """Give the tokens as the user spelled them, each safe to stand between spaces."""
    text = result.text
    return ["_".join(text[start:end].split()) or "_" for start, end in result.tokens.offsets]


def symbols(text: str, graph: Amr) -> Iterator[tuple[re.Match[str], int | None]]:
    """Find the symbols of a written graph, each with the index of the node that it labels."""
    variables, count, previous = set(graph.variables), 0, ""
    for symbol in _SYMBOL.finditer(text):
        bare = MARKER.sub("", symbol[0])
        is_value = previous.startswith(":") and bare != "(" and bare not in variables
        labels_node = previous == "/" or is_value
        yield symbol, count if labels_node else None
        count += labels_node
        previous = bare


def marked(text: str, graph: Amr, marks: Mapping[int, str]) -> str:
    """Replace a written graph's `~e.N` markers, and change nothing else."""
    if not marks and "~" not in text:
        return text
    parts, done = [], 0
    for symbol, node in symbols(text, graph):
        mark = "" if node is None else marks.get(node, "")
        parts += [text[done : symbol.start()], MARKER.sub("", symbol[0]), mark]
        done = symbol.end()
    return "".join(parts) + text[done:]
