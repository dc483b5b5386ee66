"""Markup in which text always stays text, and the page that all reports share."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable

from nerpp.view.styles import page_style

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Markup(str):
    """A string that is already markup, and so is not escaped again."""

    __slots__ = ()


def escape(text: object) -> Markup:
    """Make text safe in an element or an attribute."""
    return (
        text if isinstance(text, Markup) else Markup(html.escape(_NOT_XML.sub("\ufffd", str(text))))
    )


def element(name: str, *content: object, **attributes: object) -> Markup:
    """Write an element. In an attribute's name, `_` stands for `-`; a final one is dropped.

    >>> element("b", "1 < 2", class_="x")
    '<b class="x">1 &lt; 2</b>'
    """
    written = ""
    for key, value in attributes.items():
        text = escape(round(value, 1) if isinstance(value, float) else value)
        written += f' {key.rstrip("_").replace("_", "-")}="{text}"'
    return Markup(f"<{name}{written}>{''.join(map(escape, content))}</{name}>")


def svg(width: float, height: float, /, *content: object, **attributes: object) -> Markup:
    """Write a picture that also stands alone as a file."""
    size = {
        "width": round(width),
        "height": round(height),
        "viewBox": f"0 0 {width:.0f} {height:.0f}",
    }
    return element("svg", *content, xmlns="http://www.w3.org/2000/svg", **size, **attributes)


def page(title: str, body: Iterable[Markup], more_style: str = "") -> Iterable[str]:
    """Stream a whole HTML page."""
    yield '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
    yield element("title", title) + element("style", Markup(page_style() + more_style))
    yield element("h1", title) + "\n"
    yield from (part + "\n" for part in body)
    yield "</html>\n"


def html_table(rows: list[list[str]], numeric: Iterable[int] = ()) -> Markup:
    """Write a table whose first row is its heading."""
    right = set(numeric)

    def row(kind: str, cells: list[str]) -> Markup:
        return element(
            "tr", *(element(kind, c, class_="number" * (i in right)) for i, c in enumerate(cells))
        )

    return element("table", row("th", rows[0]), *(row("td", cells) for cells in rows[1:]))
