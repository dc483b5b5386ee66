"""One result as an SVG picture: its words above its graph, both coloured by action."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from nerpp.amr.fragment import Action, Fragment
from nerpp.formats.banks import written_tokens
from nerpp.result import Result
from nerpp.view.layout import BOX_HEIGHT, CHARACTER, ROW, Box, lay_out_graph, lay_out_words
from nerpp.view.markup import COLOURS, Markup, element, svg

UNSURE = 0.5  # a fragment less probable than this is marked

_MARGIN = 8
_NARROWEST, _WIDEST = 640, 1060  # a line of words; the widest fits the page without scrolling
_STYLE = (
    ".nerpp text{font:13px ui-monospace,Menlo,Consolas,monospace;fill:#1c1c1c;white-space:pre}"
    ".nerpp .role{font-size:11px;fill:#555}.nerpp path{fill:none;stroke:#999}"
    ".nerpp g{outline:none}.nerpp .mention rect{fill-opacity:.35}"
    ".nerpp .unsure rect{stroke:#c62828;stroke-dasharray:4 2;stroke-width:1.5}"
    ".nerpp .implicit text{font-style:italic}"
    ".nerpp .missing{fill:#1b5e20}.nerpp .extra{fill:#b71c1c}"
)
_LIT = ".nerpp:has(.f{0}:hover,.f{0}:focus) .f{0} rect"


class Note(NamedTuple):
    """A line under the graph; `kind` is `missing`, `extra` or empty."""

    text: str
    kind: str = ""


def draw(result: Result, notes: Sequence[Note] = ()) -> Markup:
    """Draw a result. Style alone lights a word and its nodes together, on hover or focus."""
    return svg(*drawing(result, notes), class_="nerpp", role="group", aria_label=result.text)


def drawing(result: Result, notes: Sequence[Note] = ()) -> tuple[float, float, Markup]:
    """Give the width, the height and the content of a picture."""
    spans = result.alignment.spans
    of_token = {t: i for i, s in enumerate(spans) if not s.duplicate for t in range(s.start, s.end)}
    of_node = {
        node: of_token.get(span.start, i) for i, span in enumerate(spans) for node in span.nodes
    }
    nodes = lay_out_graph(result.amr)
    graph_width = max(box.x + box.width for box in nodes)
    words = lay_out_words(written_tokens(result), min(max(graph_width, _NARROWEST), _WIDEST))
    top = words[-1].y + ROW + 14 if words else 0
    nodes = [box._replace(y=box.y + top) for box in nodes]
    parts = [part for box in nodes[1:] for part in _edge(nodes[box.parent], box)]
    parts += [_box(box, of_token.get(box.node), result.fragments, word=True) for box in words]
    for box in nodes:
        implicit = box.node in result.alignment.implicit
        parts.append(_box(box, of_node.get(box.node), result.fragments, implicit=implicit))
    notes = [*([Note(f"Refused: {result.error}", "extra")] if result.error else []), *notes]
    bottom = nodes[-1].y + BOX_HEIGHT
    for row, (text, kind) in enumerate(notes):
        parts.append(element("text", text, x=0, y=bottom + 28 + 18 * row, class_=kind))
    lit = ",".join(map(_LIT.format, range(len(spans)))) or ".nerpp :focus rect"
    style = element("style", Markup(_STYLE + lit + "{stroke:#111;stroke-width:2.5;fill-opacity:1}"))
    widths = [box.x + box.width for box in (*words, *nodes)] + [
        CHARACTER * len(n.text) for n in notes
    ]
    height = bottom + (16 + 18 * len(notes) if notes else 0)
    background = element("rect", width="100%", height="100%", fill="#fff")
    content = element("g", *parts, transform=f"translate({_MARGIN} {_MARGIN})")
    return max(widths) + 2 * _MARGIN, height + 2 * _MARGIN, Markup(style + background + content)


def _edge(parent: Box, box: Box) -> list[Markup]:
    start, middle = parent.x + parent.width, BOX_HEIGHT / 2
    route = f"M{start:.0f} {parent.y + middle:.0f}h8V{box.y + middle:.0f}H{box.x:.0f}"
    role = element("text", box.role, x=start + 13, y=box.y + middle - 3, class_="role")
    return [element("path", d=route), role]


def _box(
    box: Box,
    index: int | None,
    fragments: Sequence[Fragment],
    word: bool = False,
    implicit: bool = False,
) -> Markup:
    classes = ["word" if word else "node", *["mention"] * box.mention, *["implicit"] * implicit]
    action, about = Action.NONE, "no concept" if word else "no word"
    if index is not None:
        action, probability = fragments[index].action, fragments[index].probability
        about = action + ("" if probability is None else f", probability {probability:.2f}")
        classes += [f"f{index}", *["unsure"] * (probability is not None and probability < UNSURE)]
    return element(
        "g",
        element("title", about + ", no word of its own" * implicit),
        element(
            "rect", x=box.x, y=box.y, width=box.width, height=BOX_HEIGHT, rx=5, fill=COLOURS[action]
        ),
        element("text", box.text, x=box.x + box.width / 2, y=box.y + 15.5, text_anchor="middle"),
        class_=" ".join(classes),
        tabindex=-1 if index is None else 0,
    )
