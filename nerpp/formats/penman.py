"""Plain PENMAN, the default format."""

from __future__ import annotations

from nerpp.formats.banks import alignment_header, block
from nerpp.formats.isi import node_markers
from nerpp.result import Result


def write(result: Result) -> str:
    """Write the metadata and the graph. An aligned record's graph carries `~e.N` markers."""
    if result.record is None or not result.alignment.spans:
        return block(result, [])
    return block(result, alignment_header(result), node_markers(result))
