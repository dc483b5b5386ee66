"""A predicted graph beside its gold one, with the differences marked on both."""

from __future__ import annotations

from collections.abc import Sequence

from nerpp.amr.graph import Amr
from nerpp.formats.banks import written_tokens
from nerpp.result import Result
from nerpp.scoring.differences import Differences
from nerpp.view.canvas import MARGIN, Canvas
from nerpp.view.layout import lay_out_graph, lay_out_words
from nerpp.view.parts import draw_graph, draw_words
from nerpp.view.picture import GAP, below, write_notes
from nerpp.view.tracing import Tracing

_ROOM = 1200 - 2 * MARGIN  # the whole of a page
_BETWEEN = 32
_HALF = (_ROOM - _BETWEEN) // 2


def compared(result: Result, gold: Amr, found: Differences, notes: Sequence[str] = ()) -> Canvas:
    """Draw the two graphs side by side, or one below the other if either is too deep for that."""
    canvas, ours = Canvas(result.text), Tracing.of(result)
    theirs = ours.lent_to(gold, found.mapping)
    stacked = any(lay_out_graph(side.graph, _HALF, side.cues()).cramped for side in (ours, theirs))
    width = _ROOM if stacked else _HALF
    words = lay_out_words(written_tokens(result), _ROOM)
    y = canvas.text(f"Smatch {100 * found.counts.f1:.1f}", (0, below(words)), width, "caption")
    matched = int(found.counts.matched)

    caption = _caption("Predicted", found.counts.predicted - matched, "extra", found.extra.top)
    corner = 0.0, canvas.text(caption, (0, y), width, "note") + GAP / 2
    graph = lay_out_graph(result.amr, width, ours.cues(), corner)
    draw_words(canvas, ours, words, graph, result.omitted)
    draw_graph(canvas, ours, words, graph, found.extra, "extra")

    x, y = (0, canvas.bottom + GAP) if stacked else (_HALF + _BETWEEN, y)
    caption = _caption("Gold", found.counts.gold - matched, "missing", found.missing.top)
    corner = x, canvas.text(caption, (x, y), width, "note") + GAP / 2
    graph = lay_out_graph(gold, width, corner=corner)
    draw_graph(canvas, theirs, words, graph, found.missing, "missing")
    write_notes(canvas, result, notes, _ROOM)
    return canvas


def _caption(side: str, triples: int, kind: str, top: bool) -> str:
    if not triples:
        return f"{side}: nothing {kind}"
    caption = f"{side}: {triples} {'triple' if triples == 1 else 'triples'} {kind}"
    if top:
        caption += ", the choice of top" if triples == 1 else ", counting the choice of top"
    return caption
