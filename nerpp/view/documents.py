"""Many pictures in one file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from nerpp.result import Result
from nerpp.view.markup import COLOURS, Markup, element, page, svg
from nerpp.view.picture import UNSURE, Note, draw, drawing

Shown = Iterable[tuple[Result, Sequence[Note]]]


def as_html(shown: Shown, title: str) -> Iterable[str]:
    """Stream a page with a key and one section for each result."""

    def body() -> Iterator[Markup]:
        keys = (
            element("span", a.value, class_="key", style=f"background:{c}")
            for a, c in COLOURS.items()
        )
        yield element("p", *keys)
        yield element(
            "p",
            "Point at a word or a node, or tab to it, to see what belongs with it. A dashed red "
            f"edge marks a probability under {UNSURE}, italics a node with no word of its own, "
            "and ↩ a second mention of a node.",
        )
        for result, notes in shown:
            yield element("section", element("h2", result.id), draw(result, notes))

    return page(title, body())


def as_svg(shown: Shown) -> Iterable[str]:
    """Give one picture with the results one below another."""
    parts, width, top = [], 1.0, 0.0
    for result, notes in shown:
        own_width, height, content = drawing(result, notes)
        parts.append(
            svg(
                own_width,
                height,
                content,
                y=top,
                class_="nerpp",
                role="group",
                aria_label=result.text,
            )
        )
        width, top = max(width, own_width), top + height + 16
    return [
        svg(
            width,
            max(top - 16, 1),
            element("rect", width="100%", height="100%", fill="#fff"),
            *parts,
        ),
        "\n",
    ]
