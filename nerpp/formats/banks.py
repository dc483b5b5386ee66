"""What the formats that write PENMAN blocks share."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from nerpp.amr.alignment import Status
from nerpp.amr.record import fields_of, without_spaces
from nerpp.formats.markers import Place, marked

if TYPE_CHECKING:
    from nerpp.result import Result

_NOT_ON_ONE_LINE = re.compile(r"\r\n|[\x00-\x1f\x7f-\x9f\u2028\u2029]")
ALIGNMENT_KEYS = (
    "alignments",
    "node",
    "edge",
    "root",
    "short",
    "implicit",
    "unaligned",
    "alignment-status",
)
_FOUND_BY_THEIR_SPACE = ("alignments", "tok")  # by JAMR, which stops at a block without them


def comment(key: str, value: str) -> str:
    """Write one metadata line. Whatever a reader might take for a line break becomes a space."""
    line = f"# ::{key} {_NOT_ON_ONE_LINE.sub(' ', value).strip()}"
    return line if key in _FOUND_BY_THEIR_SPACE else line.rstrip()


def block(result: Result, added: Sequence[str], marks: Mapping[Place, str] | None = None) -> str:
    """Write a block with these `added` lines. A record keeps its own comments and layout."""
    record, graph = result.record, result.amr
    if record is None:
        lines = [comment("id", result.id)] if result.id else []
        lines.append(comment("snt", result.text))
        lines += [comment("error", result.error)] if result.error else []
        lines += [] if result.optimal else [comment("optimal", "unproven")]
    else:
        lines = [line for line in map(_without_alignment, record.comments) if line is not None]
        if record.graph is None:  # as a comment, its text is kept and harms no reader
            lines += ["# | " + line for line in record.text.split("\n") if line]
        if result.error:
            lines = [line for line in lines if not line.startswith("# ::error")]
            lines.append(comment("error", result.error))
    text = record.text if record and record.graph else graph.write()
    return "\n".join([*lines, *added, marked(text, graph, marks or {})]) + "\n\n"


def _without_alignment(line: str) -> str | None:
    """Drop what an earlier alignment wrote, which the new one would contradict."""
    fields = fields_of(line)
    keys = [key for key, _ in fields]
    if fields == [("tok", "")]:  # of a record that was refused
        return None
    if keys and keys[0] in ALIGNMENT_KEYS and not {"id", "snt", "tok"} & set(keys):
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
    return [without_spaces(text[start:end]) for start, end in result.tokens.offsets]
