"""Tell a bank's records apart, so that a broken one never takes its neighbours with it.

penman cannot do this: it stops at stray text, and misreads comments that hold `::`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from nerpp import limits
from nerpp.amr.dialects import STRING, as_penman
from nerpp.amr.record import fields_of
from nerpp.io.lines import Line

TOO_MANY_NODES = f"the graph has more than {limits.GRAPH_NODES:,} nodes; split it"
TOO_DEEP = f"the graph is more than {limits.GRAPH_DEPTH} levels deep; split it"
TOO_LONG = f"the record is longer than {limits.RECORD_CHARACTERS:,} characters"

_STRUCTURE = re.compile(rf"{STRING}|[()]|(?<!\S):|(?<!\S)#.*")
_ENDS_IN_ROLE = re.compile(r"(?<!\S):\S+\s*$")
_GOES_ON_WITH_A_ROLE = re.compile(r"[\s)]*:[A-Za-z]")
_FENCE = re.compile(r"(?:```+|~~~+)[\w+-]*")
_RULE = re.compile(r"[-=*_]{3,}")
_PLACEHOLDERS = frozenset({"none", "null", "nan", "<none>"})  # amrlib's `None`, and its copies
_IDENTIFYING = frozenset({"id", "snt"})


@dataclass
class Block:
    """The lines of one record, while they are being gathered."""

    line: int = 0
    comments: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    keys: set[str] = field(default_factory=set)
    problem: str | None = None
    opened: bool = False
    depth: int = 0
    nodes: int = 0
    roles: int = 0
    size: int = 0
    is_aside: bool = False  # text that surely stands in the place of no graph

    @property
    def is_placeholder(self) -> bool:
        """Whether this is what another tool leaves for a failed parse."""
        return len(self.lines) == 1 and _is_placeholder(self.lines[0])

    def add_comment(self, line: Line) -> None:
        keys = {key for key, _ in fields_of(line.text)}
        if not self.line or (keys and not self.keys):
            self.line = line.number
        self.keys |= keys
        self._keep(self.comments, line.text, line.problem)

    def add_text(self, line: Line) -> str:
        """Take a line up to the start of another graph, and give back the rest."""
        if not self.keys and not self.lines:
            self.line = line.number
        text = line.text
        if not self.opened and not self.lines and text.lstrip().startswith("("):
            self.opened = True
        elif self.depth <= 0:
            self._refuse("text stands outside the graph; look for an extra closing bracket")
        kept, rest = self._scan(text) if self.opened else (text, "")
        self._keep(self.lines, kept.rstrip(), line.problem)
        return rest

    def _scan(self, text: str) -> tuple[str, str]:
        for mark in _STRUCTURE.finditer(text):
            symbol = mark[0][0]
            if symbol == "#":
                return text[: mark.start()], ""
            if symbol == ":":
                self.roles += 1
            elif symbol == "(":
                self.depth += 1
                self.nodes += 1
                if self.depth > limits.GRAPH_DEPTH:
                    self._refuse(TOO_DEEP)
            elif symbol == ")":
                self.depth -= 1
                if self.depth == 0 and (rest := text[mark.end() :].strip()):
                    if rest[0] in "(#":
                        return text[: mark.end()], rest if rest[0] == "(" else ""
                    self._refuse("text follows the graph; look for an extra closing bracket")
        if self.nodes > limits.GRAPH_NODES or self.roles > 5 * limits.GRAPH_NODES:
            self._refuse(TOO_MANY_NODES)
        return text, ""

    def _keep(self, lines: list[str], text: str, problem: str | None) -> None:
        if problem:
            self.problem = problem
        self.size += len(text) + 1
        if self.size <= limits.RECORD_CHARACTERS or not lines:
            lines.append(text)
        else:
            self._refuse(TOO_LONG)

    def _refuse(self, problem: str) -> None:
        self.problem = self.problem or problem

    def continues_with(self, text: str, after_gap: bool) -> bool:
        """Tell whether a line that is no comment belongs to this record."""
        first = text.lstrip()[0]
        if not self.lines:
            return True
        if first == "(":
            return self.depth > 0 and _ENDS_IN_ROLE.search(self.lines[-1][-200:]) is not None
        if self.opened and self.depth <= 0:  # whole, unless a bracket closed it too early
            return _GOES_ON_WITH_A_ROLE.match(text) is not None
        if not self.opened and (self.is_placeholder or _is_placeholder(text)):
            return False
        return not after_gap or (self.opened and first in ":)/")

    def verdict(self) -> str | None:
        """Say what is wrong with the record, as far as that shows without parsing it."""
        if not self.lines:
            return "the record has no graph"
        if self.is_placeholder:
            return f"{self.lines[0].strip()} stands in the place of a graph, as for a failed parse"
        if not self.opened:
            return "this is text, not a graph; start a comment with #"
        if self.problem is None and self.depth > 0:
            return f"the graph lacks {self.depth} closing bracket{'s' * (self.depth > 1)}"
        return self.problem


def _is_placeholder(text: str) -> bool:
    return text.strip().lower() in _PLACEHOLDERS


def blocks(lines: Iterable[Line]) -> Iterator[Block]:
    """Gather the lines of each record, and of each run of stray text."""
    current, following = Block(), Block()  # `following` gathers comments until a graph starts
    after_gap, fences = False, 0
    for line in lines:
        if "\ufeff" in line.text:  # files joined with their byte-order marks
            line = line._replace(text=line.text.lstrip("\ufeff"))
        stripped = line.text.strip(" \t\x1a\xa0\x0c\u200b").strip()
        is_fence = _FENCE.fullmatch(stripped) is not None
        fences += is_fence
        if not stripped or is_fence or _RULE.fullmatch(stripped):
            after_gap = True
            continue
        if stripped[0] == "#":
            keys = {key for key, _ in fields_of(stripped)}
            if after_gap and following.keys & keys & _IDENTIFYING:  # a record that had no graph
                yield from (block for block in (current, following) if block.line)
                current, following = Block(), Block()
            elif after_gap and following.comments and not following.keys:
                following.comments.append("")  # a header stays apart from the first record
            following.add_comment(line)
            after_gap = False
            continue
        line = line._replace(text=as_penman(line.text))
        while line.text.strip():
            gap = after_gap or bool(following.comments)
            if not current.line or following.keys or not current.continues_with(line.text, gap):
                if not gap and _interrupts(current, line.text):
                    following.comments, following.keys = current.comments, current.keys
                    following.line, current.comments, current.is_aside = current.line, [], True
                if current.line:
                    yield current
                current = following
                outside_fences = fences > 0 and fences % 2 == 0
                current.is_aside = outside_fences or not any(map(str.isalnum, line.text))
            following = Block()
            line = line._replace(text=current.add_text(line))
        after_gap = False
    if current.line:
        yield current
    if following.keys & _IDENTIFYING:
        yield following


def _interrupts(block: Block, next_text: str) -> bool:
    """Tell whether a block is stray text between a graph and that graph's own comments."""
    is_text = bool(block.keys) and not block.opened and not block.is_placeholder
    return is_text and next_text.lstrip().startswith("(")
