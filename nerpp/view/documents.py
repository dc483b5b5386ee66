"""Many pictures in one file, which holds their stylesheet once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from nerpp.view.canvas import Canvas
from nerpp.view.legend import legend
from nerpp.view.markup import Markup, element, page, svg
from nerpp.view.styles import picture_style

_BETWEEN, _HEADING = 16, 72  # pixels
# While a page loads, the browser looks at every lazy element in each frame. It skips a batch whole.
_BATCH = 50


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
        remaining = iter(figures)
        while batch := list(islice(remaining, _BATCH)):
            height = sum(figure.canvas.size[1] + _HEADING for figure in batch)
            yield _lazy("div", height, *map(_section, batch))

    return page(title, body())


def _section(figure: Figure) -> Markup:
    position, name, canvas = figure
    link = element("a", name or position, href=f"#graph-{position}")
    heading = element("h2", link, " ", element("small", canvas.label), id=f"graph-{position}")
    picture = _lazy("figure", canvas.size[1], canvas.as_svg(styled=False))
    return Markup(element("section", heading, picture) + "\n")


def _lazy(name: str, height: float, *content: Markup) -> Markup:
    """Until the browser draws an element, its expected height keeps the scroll bar true."""
    size = f"contain-intrinsic-height:auto {height:.0f}px"
    return element(name, *content, class_="lazy", style=size)


def as_svg(figures: Iterable[Figure]) -> Iterable[str]:
    """Give one picture with the figures one below another."""
    parts, width, top = [], 1.0, 0.0
    for _, _, canvas in figures:
        parts.append(canvas.as_svg(styled=False, y=top))
        width, top = max(width, canvas.size[0]), top + canvas.size[1] + _BETWEEN
    style = element("style", Markup(picture_style()))
    paper = element("rect", width="100%", height="100%", fill="#fff")
    return [svg(width, max(top - _BETWEEN, 1), style, paper, *parts), "\n"]
