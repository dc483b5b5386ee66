"""CSV and TSV: tell them from prose, find the separator, and keep a bad row from its neighbours."""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from nerpp import limits
from nerpp.io.lines import Line, TextInput, lines_of
from nerpp.io.tables.headers import filled, find_header, grid_table, names_columns, usual_length
from nerpp.io.tables.table import SAMPLE_ROWS, Row, Table, sampled

_SEPARATORS = "\t,;|"
_NO_SEPARATOR = "\x1f"  # for a table of one column
_DECLARED = re.compile(r'"?sep=(.)"?[\r\n]')  # Excel's way to name the separator
_BANK = re.compile(r"\A\s*\(\s*\S+\s*/|^# ::", re.MULTILINE)
_AS_IN_PROSE = re.compile(r"""["'”’]?\s""")
_LIST_MARKER = re.compile(r"\w{1,3}[.)]|[-*•]")  # as a word processor writes before a tab
_RULE = re.compile(r"```\w*|\|(?: *:?-{3,}:? *\|)+")  # Markdown's fence, and its header's line
_SNIFFED_ROWS = 100
_EVEN_SHARE = 0.8  # of the rows, that have the same number of cells


class _Reading(NamedTuple):
    """How the start of a file looks with one separator. Better readings compare as greater."""

    plausible: bool
    named: bool
    even_share: float
    tight_share: float
    width: int
    separator: str


def delimited_table(text: TextInput, wanted: Sequence[str], expected: bool) -> Table | None:
    """Read a file as a table if it looks like one, and else leave it unread.

    Less evidence is needed where a table is `expected`, as from the file's name.
    """
    declared = _DECLARED.match(text.start)
    separator = declared[1] if declared else _find_separator(text.start, wanted, expected)
    if separator is None:
        return None
    lines = islice(text.lines(), 1 if declared else 0, None)
    size = SAMPLE_ROWS
    if text.live:  # its writer may be waiting for an answer to these rows
        size = max(2, len(_first_rows(text.start, separator)) - bool(declared))
    return grid_table(text.name, *sampled(split_rows(lines, separator), size), wanted, separator)


def _find_separator(start: str, wanted: Sequence[str], expected: bool) -> str | None:
    if not expected and _BANK.search(start):
        return None
    present = [separator for separator in _SEPARATORS if separator in start]
    best = max((_read(start, s, wanted, expected) for s in present), default=None)
    if best and best.plausible:
        return best.separator
    rows = [row for row in _first_rows(start, _NO_SEPARATOR) if filled(row)]
    if not (expected and rows):
        return None
    has_long_cell = any("\n" in row.cells[0] for row in rows)
    if wanted or has_long_cell or any(names_columns(row, wanted) for row in rows[:2]):
        return _NO_SEPARATOR
    return None  # one column without a header is a sentence a line


def _first_rows(start: str, separator: str) -> list[Row]:
    """Keep the spaces after separators, which tell prose from a table."""
    return list(islice(split_rows(lines_of(start), separator, spaced=False), _SNIFFED_ROWS))


def _read(start: str, separator: str, wanted: Sequence[str], expected: bool) -> _Reading:
    rows = _first_rows(start, separator)
    header = find_header(rows, wanted)
    body = [row for row in rows[header or 0 :] if filled(row)]
    width = usual_length(rows) if header is None else len(rows[header].cells)
    if width < 2 or max(map(filled, body), default=0) < 2:
        return _Reading(False, False, 0, 0, width, separator)
    named = header is not None and names_columns(rows[header], wanted)
    even = sum(len(row.cells) == width for row in body) / len(body)
    tight = sum(_is_tight(row, separator) for row in body) / len(body)
    regular = even >= _EVEN_SHARE and len(body) > 1
    tight_header = header is not None and _is_tight(rows[header], separator)
    if expected:
        plausible = named or tight_header or (even >= _EVEN_SHARE and tight >= 0.5)
    elif sum(map(bool, map(filled, rows[: header or 0]))) >= len(body):
        plausible = False  # a text that ends in a small table
    elif named:
        plausible = regular or (tight_header and header == 0)
    else:
        plausible = regular and tight >= _EVEN_SHARE
    return _Reading(plausible, named, even, tight, width, separator)


def _is_tight(row: Row, separator: str) -> bool:
    """In prose a space follows a comma, or the three digits of a thousand do."""
    if separator == "\t":
        return filled(row) > 1 and not _LIST_MARKER.fullmatch(row.cells[0])
    pairs = list(zip(row.cells, row.cells[1:], strict=False))
    if any(_AS_IN_PROSE.match(after) for _, after in pairs):
        return False
    return not all(re.search(r"\d,\d{3}\b", f"{a[-1:]}{separator}{b[:4]}") for a, b in pairs)


def split_rows(lines: Iterable[Line], separator: str, spaced: bool = True) -> Iterator[Row]:
    """Split lines into rows. A quote that never closes affects its own line alone.

    If `spaced`, a quoted cell may follow its separator after a space, as people type it.

    >>> [row.cells for row in split_rows(lines_of('a,"b,\\nc"\\n\\nd,'), ",")]
    [['a', 'b,\\nc'], [], ['d', '']]
    """
    csv.field_size_limit(max(csv.field_size_limit(), limits.RECORD_CHARACTERS))
    feed = _Feed(lines)
    reader = csv.reader(feed, delimiter=separator, strict=True)
    while (line := feed.next_line()) is not None:
        if '"' not in line.text or line.problem:
            blank = not line.text.strip(" \x1a\xa0") or _RULE.fullmatch(line.text)
            yield Row(line.number, [] if blank else line.text.split(separator), line.problem)
            continue
        feed.begin(line)
        try:
            cells = next(reader)
        except csv.Error:
            cells = None
        if cells is None or _are_separate_rows(feed.taken, len(cells), separator):
            feed.put_back()
            yield _loosely_quoted(line, separator)
            continue
        if spaced and f'{separator} "' in line.text and len(feed.taken) == 1:
            cells = _spaced(line.text, separator) or cells
        yield Row(line.number, cells, next((t.problem for t in feed.taken if t.problem), None))


def _are_separate_rows(lines: Sequence[Line], width: int, separator: str) -> bool:
    """TSV is often written without quoting, and two stray quotes then look like one long cell."""
    if separator != "\t" or len(lines) == 1 or width == 1:
        return False
    return all(line.text.count("\t") == width - 1 for line in lines)


def _spaced(text: str, separator: str) -> list[str] | None:
    """Read a line that was typed with a space between the separator and an opening quote."""
    try:
        return next(csv.reader([text], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return None


def _loosely_quoted(line: Line, separator: str) -> Row:
    """Read a line whose quotes break the rules: escaped by backslashes, or part of the text."""
    if '\\"' in line.text:
        reader = csv.reader([line.text], delimiter=separator, escapechar="\\", doublequote=False)
        return Row(line.number, next(reader))
    return Row(line.number, line.text.split(separator))


class _Feed:
    """Gives `csv` the lines of one row, and can take back all but the first."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self._lines = iter(lines)
        self._returned: deque[Line] = deque()
        self.taken: list[Line] = []
        self._size = 0

    def next_line(self) -> Line | None:
        return self._returned.popleft() if self._returned else next(self._lines, None)

    def begin(self, line: Line) -> None:
        self._returned.appendleft(line)
        self.taken, self._size = [], 0

    def put_back(self) -> None:
        self._returned.extendleft(reversed(self.taken[1:]))

    def __iter__(self) -> _Feed:
        return self

    def __next__(self) -> str:
        line = self.next_line() if self._size <= limits.RECORD_CHARACTERS else None
        if line is None:
            raise StopIteration
        self.taken.append(line)
        self._size += len(line.text) + 1
        return line.text + "\n"
