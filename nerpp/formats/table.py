"""Plain tables for a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from nerpp.formats.banks import comment, written_tokens

if TYPE_CHECKING:
    from nerpp.result import Result


def table(rows: Sequence[Sequence[str]], numeric: Sequence[int] = ()) -> str:
    """Line up columns; the `numeric` ones on the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(
            cell.rjust(widths[i]) if i in numeric else cell.ljust(widths[i])
            for i, cell in enumerate(row)
        )
        for row in rows
    )
    return "".join(line.rstrip() + "\n" for line in lines)


def write(result: Result) -> str:
    """List a sentence's fragments: span, words, action, probability and subgraph."""
    words, rows = written_tokens(result), []
    for fragment in result.fragments:
        span = f"{fragment.start}-{fragment.end}", " ".join(words[fragment.start : fragment.end])
        own = fragment.action, fragment.subgraph, fragment.probability
        for action, subgraph, probability in (own, *fragment.alternatives):
            shown = "" if probability is None else f"{probability:.2f}"
            rows.append((*span, action.value, shown, str(subgraph or "")))
            span = "", ""
    header = [comment("id", result.id), comment("snt", result.text)]
    header += [comment("error", result.error)] if result.error else []
    return "\n".join(header) + "\n" + table(rows) + "\n"
