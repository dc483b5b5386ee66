"""Markers such as `~e.3` in a written graph: on nodes, on roles and on bare mentions."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from enum import Enum, auto

from nerpp.amr.dialects import STRING
from nerpp.amr.graph import MARKER, Amr

_SYMBOL = re.compile(rf'{STRING}[^\s()]*|“[^”]*”[^\s()]*|[()/]|:?[^\s()/:"]+|:')
_RANGE = re.compile(r"~([0-9]{1,6}),([0-9]{1,6})")
_LONGEST_RANGE = 1_000


class Part(Enum):
    """What a marker stands on. A node has its own index, and the others their branch's."""

    NODE = auto()
    ROLE = auto()
    MENTION = auto()


Place = tuple[Part, int]


def marked(text: str, graph: Amr, marks: Mapping[Place, str]) -> str:
    """Replace a written graph's markers, and change nothing else."""
    if not marks and "~" not in text:
        return text
    parts, done = [], 0
    for symbol, place in _symbols(text, graph):
        mark = marks.get(place, "") if place else ""
        parts += [text[done : symbol.start()], MARKER.sub("", symbol[0]), mark]
        done = symbol.end()
    return "".join(parts) + text[done:]


def read_markers(text: str, graph: Amr) -> Iterator[tuple[int, Place]]:
    """Give each marked token with its place. IBM's `~3,5`, with no `e.`, is a range."""
    if "~" not in text:
        return
    for symbol, place in _symbols(text, graph):
        if place and (marker := MARKER.search(symbol[0])):
            tokens = list(map(int, re.findall("[0-9]{1,6}", marker[0])))
            if _RANGE.fullmatch(marker[0]) and 0 < tokens[1] - tokens[0] <= _LONGEST_RANGE:
                tokens = list(range(*tokens))
            yield from ((token, place) for token in tokens)


def _symbols(text: str, graph: Amr) -> Iterator[tuple[re.Match[str], Place | None]]:
    """Walk the text beside the graph's branches, which are in written order."""
    branch, previous = -1, ""
    for symbol in _SYMBOL.finditer(text):
        place = None
        if symbol[0][0] == ":":
            branch += 1
            place = Part.ROLE, branch
        elif previous == "/":
            place = Part.NODE, graph.branches[branch].child if branch >= 0 else 0
        elif previous[:1] == ":" and symbol[0][0] not in "()~":
            _, _, child, defines = graph.branches[branch]
            place = (Part.NODE, child) if defines else (Part.MENTION, branch)
        yield symbol, place
        if symbol[0][0] != "~":
            previous = symbol[0]
