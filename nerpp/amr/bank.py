"""Read AMR banks record by record, so that a broken one never takes its neighbours with it.

penman parses each graph. The records are told apart here, because penman stops at stray text and
misreads comments that hold `::`.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from nerpp import limits
from nerpp.amr.graph import Amr
from nerpp.amr.record import Record, fields_of
from nerpp.errors import GraphError, NerppError
from nerpp.io.lines import Line, Source, lines_of, read_lines, source_name

_STRING = r'"(?:[^"\\]|\\.)*+"'
_STRUCTURE = re.compile(rf"{_STRING}|[()]|(?<!\S):|(?<!\S)#.*")
_BARE_VALUE = re.compile(
    rf'{_STRING}|(?<!\S)(:[^\s()"]++\s++)((?:[-+]?[0-9][^\s()"/:~]*+[/:]|https?://)[^\s()"~]++)'
)
_CURLY_STRING = re.compile(rf'{_STRING}|(?<=\s)“([^“”"\\]*+)”(?=[\s)~]|$)')
_ODD_SPACE = re.compile(rf"{_STRING}|([^\S \t\n]|[\u200b\ufeff])")
_LINE_BREAK_IN_STRING = re.compile("[\t\x0b\x0c\x1c-\x1e\x85\u2028\u2029]")
_ENDS_IN_ROLE = re.compile(r"(?<!\S):\S+\s*$")
_IDENTIFYING = frozenset({"id", "snt"})
_BAD_RECORDS_BEFORE_GIVING_UP = 1000


def read_bank(source: Source, encoding: str | None = None) -> Iterator[Record]:
    """Stream the records of a bank, bad ones included: those have a `problem`.

    Raises `NerppError` if the file holds no readable graph at all.
    """
    return records_of(read_lines(source, encoding), source_name(source))


def records_of(lines: Iterable[Line], name: str) -> Iterator[Record]:
    """Do what `read_bank` does, on lines that are already being read."""
    records = parse_bank(lines, name)
    bad: list[Record] = []
    for record in records:
        if record.graph is not None:
            yield from (*bad, record)
            yield from records
            return
        bad.append(record)
        if len(bad) == _BAD_RECORDS_BEFORE_GIVING_UP:
            break
    raise NerppError(_why_not_a_bank(name, bad))


def parse_record(text: str) -> Record:
    """Read one graph, which may have comments, with the care and the limits of a bank."""
    record = next(parse_bank(lines_of(text), "<text>"), None)
    if record is None or record.graph is None:
        raise GraphError(record.problem if record else "the text holds no graph")
    return record


def parse_bank(lines: Iterable[Line], name: str) -> Iterator[Record]:
    """Turn numbered lines into records."""
    position = 0
    last_had_fields = True
    for block in _blocks(lines):
        has_fields = any(map(fields_of, block.comments))
        # Loose text counts as an entry only where it stands in the place of a graph.
        counted = block.opened or has_fields or not last_had_fields
        if counted:
            position += 1
            last_had_fields = has_fields
        text, graph, problem = "\n".join(block.lines), None, block.verdict()
        if problem is None:
            text = _BARE_VALUE.sub(lambda m: f'{m[1]}"{m[2]}"' if m[1] else m[0], text)
            try:
                graph = Amr.parse(_plain(text))
            except GraphError as error:
                problem = str(error)[:200]
        if graph is not None and len(graph.nodes) > limits.GRAPH_NODES:
            graph, problem = None, _TOO_MANY_NODES
        comments = tuple(block.comments)
        yield Record(name, block.line, position if counted else 0, comments, text, graph, problem)


_TOO_MANY_NODES = f"the graph has more than {limits.GRAPH_NODES:,} nodes; split it"


def _plain(text: str) -> str:
    """Undo what word processors do to a graph's spaces, accents and quotation marks."""
    text = _CURLY_STRING.sub(lambda m: m[0] if m[1] is None else f'"{m[1]}"', text)
    text = _ODD_SPACE.sub(lambda m: " " if m[1] else m[0], text)
    return unicodedata.normalize("NFC", _LINE_BREAK_IN_STRING.sub(" ", text)).replace("’", "'")


@dataclass
class _Block:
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
                    self._refuse(
                        f"the graph is more than {limits.GRAPH_DEPTH} levels deep; split it"
                    )
            elif symbol == ")":
                self.depth -= 1
                if self.depth == 0 and (rest := text[mark.end() :].strip()):
                    if rest[0] in "(#":
                        return text[: mark.end()], rest if rest[0] == "(" else ""
                    self._refuse("text follows the graph; look for an extra closing bracket")
        if self.nodes > limits.GRAPH_NODES or self.roles > 5 * limits.GRAPH_NODES:
            self._refuse(_TOO_MANY_NODES)
        return text, ""

    def _keep(self, lines: list[str], text: str, problem: str | None) -> None:
        if problem:
            self.problem = problem
        self.size += len(text) + 1
        if self.size <= limits.RECORD_CHARACTERS or not lines:
            lines.append(text)
        else:
            self._refuse(f"the record is longer than {limits.RECORD_CHARACTERS:,} characters")

    def _refuse(self, problem: str) -> None:
        self.problem = self.problem or problem

    def continues_with(self, text: str, after_gap: bool) -> bool:
        """Tell whether a line that is no comment belongs to this record."""
        first = text.lstrip()[0]
        if not self.lines:
            return True
        if first == "(":
            return self.depth > 0 and _ENDS_IN_ROLE.search(self.lines[-1][-200:]) is not None
        return not after_gap or (self.opened and first in ":)/")

    def verdict(self) -> str | None:
        """Say what is wrong with the record, as far as that shows without parsing it."""
        if not self.lines:
            return "the record has no graph"
        if not self.opened:
            return "this is text, not a graph; start a comment with #"
        if self.problem is None and self.depth > 0:
            return f"the graph lacks {self.depth} closing bracket{'s' * (self.depth > 1)}"
        return self.problem


def _blocks(lines: Iterable[Line]) -> Iterator[_Block]:
    current, following = _Block(), _Block()  # `following` gathers comments until a graph starts
    after_gap = False
    for line in lines:
        if "\ufeff" in line.text:  # files joined with their byte-order marks
            line = line._replace(text=line.text.lstrip("\ufeff"))
        stripped = line.text.strip(" \t\x1a\xa0\x0c\u200b").strip()
        if not stripped:
            after_gap = True
            continue
        if stripped[0] == "#":
            if (
                following.keys & _IDENTIFYING & {key for key, _ in fields_of(stripped)}
                and after_gap
            ):
                yield from (block for block in (current, following) if block.line)
                current, following = _Block(), _Block()
            elif after_gap and following.comments and not following.keys:
                following.comments.append("")  # a header stays apart from the first record
            following.add_comment(line)
            after_gap = False
            continue
        while line.text:
            gap = after_gap or bool(following.comments)
            if not current.line or following.keys or not current.continues_with(line.text, gap):
                if current.line:
                    yield current
                current = following
            following = _Block()
            line = line._replace(text=current.add_text(line))
        after_gap = False
    if current.line:
        yield current
    if following.keys & _IDENTIFYING:
        yield following


def _why_not_a_bank(name: str, bad: list[Record]) -> str:
    if not bad:
        return f"{name} holds no graph. Give an AMR bank in PENMAN notation."
    start = bad[0].text.lstrip()[:1]
    if start in ("{", "["):
        return f"{name} looks like JSON, not an AMR bank. Give graphs in PENMAN notation."
    graphs = [record for record in bad if record.metadata or record.text.lstrip().startswith("(")]
    if graphs:
        return f"{graphs[0].place}: {graphs[0].problem}. The file holds no readable graph."
    return f"{name} looks like plain text, not an AMR bank. `nerpp parse` turns text into graphs."
