"""Many pictures in one file, which holds their stylesheet once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from nerpp.view.canvas import Canvas
from nerpp.view.legend import legend
from nerpp.view.markup import Markup, element, page, svg
from nerpp.view.styles import picture_style

_BETWEEN = 16


class Figure(NamedTuple):
    """A picture, its id, and its place in its file from 1."""

    position: int
    id: str
    canvas: Canvas


def as_html(
    figures: Iterable[Figure], title: str, summary: str = "", gold: bool = False
) -> Iterable[str]:
    """Stream a page with a key and one section for each figure."""

    def body() -> Iterator[Markup]:
        if summary:
            yield element("p", summary)
        yield legend(differences=gold)
        for position, name, canvas in figures:
            link = element("a", name or position, href=f"#graph-{position}")
            heading = element(
                "h2", link, " ", element("small", canvas.label), id=f"graph-{position}"
            )
            # Until a picture is drawn, its known height keeps the scroll bar and links true.
            size = f"contain-intrinsic-height:auto {canvas.size[1]:.0f}px"
            figure = element("figure", canvas.as_svg(styled=False), class_="picture", style=size)
            yield element("section", heading, figure)

    return page(title, body())


def as_svg(figures: Iterable[Figure]) -> Iterable[str]:
    """Give one picture with the figures one below another."""
    parts, width, top = [], 1.0, 0.0
    for _, _, canvas in figures:
        parts.append(canvas.as_svg(styled=False, y=top))
        width, top = max(width, canvas.size[0]), top + canvas.size[1] + _BETWEEN
    style = element("style", Markup(picture_style()))
    paper = element("rect", width="100%", height="100%", fill="#fff")
    return [svg(width, max(top - _BETWEEN, 1), style, paper, *parts), "\n"]
