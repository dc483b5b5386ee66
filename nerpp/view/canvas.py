"""A picture while it is being drawn: boxes, roles and lines of text, gathered into units."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from textwrap import wrap
from typing import NamedTuple

from nerpp.view.layout import BOX_HEIGHT, CHARACTER, Box, cells, shortened
from nerpp.view.markup import Markup, element, svg
from nerpp.view.styles import picture_style

MARGIN = 8
LINE = 18  # pixels from one line of text to the next


class Look(NamedTuple):
    """How a part is shown.

    Attributes:
        unit: Parts with the same one light up together.
        classes: For the stylesheet.
        about: The lines that pointing at the part shows.
        halos: Boxes in other units that pointing at the part rings.
    """

    unit: Hashable
    classes: list[str]
    about: list[str]
    halos: Sequence[Box] = ()


class Canvas:
    """Each unit becomes one SVG group, so that style alone can light it, with no script."""

    def __init__(self, label: str, margin: int = MARGIN) -> None:
        self.label, self._margin = label, margin
        self.right = self.bottom = 0.0
        self._loose: list[Markup] = []
        self._units: dict[Hashable, list[Markup]] = defaultdict(list)

    def box(self, box: Box, look: Look, *, focusable: bool = True) -> None:
        """Draw a word or a node."""
        shape = element("rect", x=box.x, y=box.y, width=box.width, height=BOX_HEIGHT, rx=5)
        text = element("text", box.text, x=box.x + box.width / 2, y=box.y + 15.5)
        self._add(look, [shape, text], focusable)
        self._reach(box.right, box.y + BOX_HEIGHT)

    def role(self, box: Box, role: str, look: Look, cue: str = "") -> None:
        """Draw the line that leads to a box, with its role above it and any cue below."""
        parts = [
            element("path", d=f"M{box.trunk:g} {box.middle:g}H{box.x:g}"),
            element("text", shortened(role), x=box.trunk + 6, y=box.middle - 4),
        ]
        if cue:
            parts.append(element("text", cue, x=box.trunk + 6, y=box.middle + 11, class_="cue"))
        self._add(look, parts, focusable=False)

    def path(self, route: str) -> None:
        """Draw plain lines."""
        if route:
            self._loose.append(element("path", d=route))

    def text(self, text: str, corner: tuple[float, float], width: float, kind: str) -> float:
        """Write lines of text from their top left corner, and give the y below them."""
        x, y = corner
        for line in wrap(text, int(width / CHARACTER)):
            self._loose.append(element("text", line, x=x, y=y + 13, class_=kind))
            y += LINE
            self._reach(x + CHARACTER * cells(line), y)
        return y

    @property
    def size(self) -> tuple[float, float]:
        """The width and the height, with the margins."""
        return self.right + 2 * self._margin, self.bottom + 2 * self._margin

    def as_svg(self, styled: bool, **attributes: object) -> Markup:
        """Write the picture; if it is not `styled`, the page must hold its stylesheet."""
        units = (element("g", *parts, class_="unit") for parts in self._units.values())
        inset = f"translate({self._margin} {self._margin})"
        width, height = self.size
        return svg(
            width,
            height,
            element("style", Markup(picture_style())) if styled else "",
            element("rect", width="100%", height="100%", class_="paper"),
            element("g", *self._loose, *units, transform=inset),
            class_="nerpp",
            role="group",
            aria_label=self.label,
            **attributes,
        )

    def _add(self, look: Look, parts: Iterable[Markup], focusable: bool) -> None:
        about = "\n".join(filter(None, look.about))
        title = element("title", about) if about else ""
        attributes = {"class_": " ".join(look.classes)} | ({"tabindex": "0"} if focusable else {})
        group = element("g", title, *parts, *map(_halo, look.halos), **attributes)
        self._units[look.unit].append(group)

    def _reach(self, x: float, y: float) -> None:
        self.right, self.bottom = max(self.right, x), max(self.bottom, y)


def _halo(box: Box) -> Markup:
    size = {"width": box.width + 6, "height": BOX_HEIGHT + 6}
    return element("rect", x=box.x - 3, y=box.y - 3, **size, rx=7, class_="halo")
