"""Where things go. A graph is laid out as it is written, from left to right.

The written tree has no crossing edges, and it grows downwards rather than sideways for a long
sentence. A second mention of a node is a leaf of its own.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from nerpp.amr.graph import Amr

CHARACTER, ROW, BOX_HEIGHT = 7.8, 28, 22  # pixels, for a monospace font of 13
_ROLE_CHARACTER, _PADDING, _BEND = 6.6, 12, 26
_LONGEST_LABEL = 40


class Box(NamedTuple):
    """A node, or a mention of one, with the role that leads to it from the box `parent`."""

    node: int
    text: str
    x: float
    y: float
    width: float
    role: str = ""
    parent: int = -1
    mention: bool = False


def shortened(text: str) -> str:
    """Cut a label that would swamp the picture."""
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"


def box_width(text: str) -> float:
    """Measure a box around some text."""
    cells = sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)
    return cells * CHARACTER + _PADDING


def lay_out_graph(graph: Amr) -> list[Box]:
    """Give the boxes in written order; each first child shares its parent's row."""
    label = shortened(graph.nodes[0].label)
    boxes, box_of, rows = [Box(0, label, 0, 0, box_width(label))], {0: 0}, 0
    for branch in graph.branches:
        parent, siblings = boxes[box_of[branch.parent]], graph.children[branch.parent]
        rows += branch is not siblings[0]
        gap = _BEND + _ROLE_CHARACTER * max(len(shortened(sibling.role)) for sibling in siblings)
        label = shortened(graph.nodes[branch.child].label)
        label = label if branch.defines else f"↩ {label}"
        place = parent.x + parent.width + gap, rows * ROW, box_width(label)
        if branch.defines:
            box_of[branch.child] = len(boxes)
        boxes.append(
            Box(
                branch.child,
                label,
                *place,
                shortened(branch.role),
                box_of[branch.parent],
                not branch.defines,
            )
        )
    return boxes


def lay_out_words(words: Sequence[str], width: float) -> list[Box]:
    """Set words in lines no wider than `width`."""
    boxes, x, y = [], 0.0, 0
    for token, word in enumerate(map(shortened, words)):
        if x and x + box_width(word) > width:
            x, y = 0.0, y + ROW
        boxes.append(Box(token, word, x, y, box_width(word)))
        x += box_width(word) + 4
    return boxes
