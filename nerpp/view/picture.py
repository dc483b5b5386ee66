"""One result as an SVG picture: its words above its graph, both coloured by action."""

from __future__ import annotations

from collections.abc import Sequence

from nerpp.formats.banks import written_tokens
from nerpp.result import Result
from nerpp.view.canvas import MARGIN, Canvas
from nerpp.view.layout import Layout, lay_out_graph, lay_out_words
from nerpp.view.markup import Markup
from nerpp.view.parts import draw_graph, draw_words
from nerpp.view.tracing import Tracing

WIDTH = 1060  # fits a laptop's window
GAP = 18  # between the words, the graph and the notes

_NARROWEST = 800  # for a line of words or of text, however small the graph is


def draw(result: Result, *, styled: bool = True, width: int = WIDTH) -> Markup:
    """Draw a result, at most `width` pixels wide. Unless `styled`, it needs `page_style`."""
    return picture(result, width=width).as_svg(styled)


def picture(result: Result, notes: Sequence[str] = (), width: int = WIDTH) -> Canvas:
    """Put a result on a canvas, with these lines under it."""
    canvas, tracing, room = Canvas(result.text), Tracing.of(result), width - 2 * MARGIN
    cues = tracing.cues()
    line = min(max(lay_out_graph(result.amr, room, cues).right, _NARROWEST), room)
    words = lay_out_words(written_tokens(result), line)
    graph = lay_out_graph(result.amr, room, cues, corner=(0, below(words)))
    draw_words(canvas, tracing, words, graph, result.omitted)
    draw_graph(canvas, tracing, words, graph)
    write_notes(canvas, result, notes, line)
    return canvas


def below(words: Layout) -> float:
    """Give the y at which a graph starts."""
    return words.bottom + GAP if words.boxes else 0


def write_notes(canvas: Canvas, result: Result, notes: Sequence[str], width: float) -> None:
    """End a picture with what the reader should know of the result."""
    lines = []
    if result.error:
        lines.append((f"Refused: {result.error}", "warning"))
    if result.omitted:
        listed = ", ".join(f"{omission.text} ({omission.kind})" for omission in result.omitted)
        lines.append((f"Left out of the graph: {listed}", "warning"))
    if result.confidence is not None:
        lines.append((f"Confidence {result.confidence:.2f}", "note"))
    y = canvas.bottom + GAP / 2
    for text, kind in [*lines, *((note, "note") for note in notes)]:
        y = canvas.text(text, (0, y), width, kind)
