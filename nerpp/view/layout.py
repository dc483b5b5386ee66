"""Where things go. A graph is laid out as it is written, from left to right.

The written tree has no crossing edges, and a second mention of a node is a leaf of its own. A
node's children stand beside it where there is room, and else under it, so that a deep graph grows
downwards and keeps to the width that it is given.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from nerpp.amr.graph import Amr, Branch

# In pixels, for a monospace font of 13 in boxes, 11 in roles and 10 in cues.
CHARACTER, ROLE_CHARACTER, _CUE_CHARACTER = 7.8, 6.6, 6.0
ROW, BOX_HEIGHT = 28, 22
_PADDING, _AROUND_ROLE, _INDENT, _TURN = 12, 18, 9, 8
_LONGEST_LABEL = 40


class Box(NamedTuple):
    """A word, a node or a mention of a node. Its `branch` is drawn from x = `trunk` to the box."""

    item: int
    text: str
    x: float
    y: float
    width: float
    branch: Branch | None = None
    trunk: float = 0

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def middle(self) -> float:
        return self.y + BOX_HEIGHT / 2


class Layout(NamedTuple):
    """Boxes in written order, and the SVG path of the lines from which their branches start.

    A `cramped` graph was so deep that some children stand further left than their parent.
    """

    boxes: list[Box]
    trunks: str = ""
    cramped: bool = False

    @property
    def right(self) -> float:
        return max((box.right for box in self.boxes), default=0.0)

    @property
    def bottom(self) -> float:
        return self.boxes[-1].y + BOX_HEIGHT if self.boxes else 0.0


class _Fork(NamedTuple):
    """How a node's children leave it: by this path to the trunk, then `drop` pixels lower."""

    path: str
    trunk: float
    drop: float


def shortened(text: str) -> str:
    """Cut a label that would swamp the picture."""
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"


def cells(text: str) -> int:
    """Measure text in characters, of which Chinese ones and emoji count double."""
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)


def box_width(text: str) -> int:
    """Measure a box around some text."""
    return round(cells(text) * CHARACTER + _PADDING)


def lay_out_words(words: Sequence[str], width: float) -> Layout:
    """Set words in lines no wider than `width`."""
    boxes, x, y = [], 0, 0
    for token, word in enumerate(map(shortened, words)):
        if x and x + box_width(word) > width:
            x, y = 0, y + ROW
        boxes.append(Box(token, word, x, y, box_width(word)))
        x += box_width(word) + 4
    return Layout(boxes)


def lay_out_graph(
    graph: Amr,
    width: float,
    cues: Mapping[Branch, str] | None = None,
    corner: tuple[float, float] = (0, 0),
) -> Layout:
    """Place a graph from its top left `corner`. `cues` are written under their branches' roles."""
    left, y = corner
    gaps = [_gap(branches, cues or {}) for branches in graph.children]
    needed = _widths_under(graph, gaps)
    label = shortened(graph.nodes[0].label)
    boxes = [Box(0, label, left, y, box_width(label), trunk=left)]
    defined, paths = {0: boxes[0]}, []
    forks: dict[int, _Fork] = {}
    for branch in graph.branches:
        parent, siblings = defined[branch.parent], graph.children[branch.parent]
        if branch is siblings[0]:
            forks[parent.item] = _fork(parent, left + width - needed[parent.item])
            y += forks[parent.item].drop
        else:
            y += ROW
        fork, label = forks[parent.item], _label(graph, branch)
        x = fork.trunk + gaps[parent.item]
        boxes.append(Box(branch.child, label, x, y, box_width(label), branch, fork.trunk))
        if branch.defines:
            defined[branch.child] = boxes[-1]
        if branch is siblings[-1]:
            paths.append(f"{fork.path}V{boxes[-1].middle:g}")
    cramped = any(fork.trunk < defined[node].x for node, fork in forks.items())
    return Layout(boxes, "".join(paths), cramped)


def _label(graph: Amr, branch: Branch) -> str:
    label = shortened(graph.nodes[branch.child].label)
    return label if branch.defines else f"↩ {label}"


def _gap(branches: Sequence[Branch], cues: Mapping[Branch, str]) -> int:
    """Measure the room from a trunk to its boxes, which holds the roles and their cues."""
    widths = [ROLE_CHARACTER * cells(shortened(branch.role)) for branch in branches]
    widths += [_CUE_CHARACTER * cells(cues.get(branch, "")) for branch in branches]
    return round(_AROUND_ROLE + max(widths, default=0))


def _widths_under(graph: Amr, gaps: Sequence[int]) -> list[int]:
    """Measure what each node needs right of its trunk, if all further children go under."""
    needed = [0] * len(graph.nodes)
    for branch in reversed(graph.branches):  # so that a node is measured before its parent
        own = box_width(_label(graph, branch))
        if branch.defines:
            own = max(own, _INDENT + needed[branch.child])
        needed[branch.parent] = max(needed[branch.parent], gaps[branch.parent] + own)
    return needed


def _fork(box: Box, furthest: float) -> _Fork:
    """Put a node's trunk beside it, else under it, else back by its parent's trunk."""
    if box.right + _TURN <= furthest:
        return _Fork(f"M{box.right:g} {box.middle:g}h{_TURN}", box.right + _TURN, 0)
    under = f"M{box.x + _INDENT:g} {box.y + BOX_HEIGHT:g}"
    if box.x + _INDENT <= furthest or box.branch is None:
        return _Fork(under, box.x + _INDENT, ROW)
    back = max(box.trunk + _INDENT, min(furthest, box.x - _INDENT))
    return _Fork(f"{under}v6H{back:g}", back, ROW + _TURN)
