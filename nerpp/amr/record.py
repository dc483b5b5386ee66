"""One entry of an AMR bank: its comments, its metadata and its graph."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from nerpp.amr.graph import Amr
from nerpp.errors import GraphError, Report

_FIELD = re.compile(r"(?:^#+\s*|\s)::([^\s:]+)")
_FIELD_LINE = re.compile(r"#+\s*::[^\s:]")
_WHOLE_LINE = frozenset({"snt", "tok", "tokens", "zh", "error", "node", "edge", "root"})
_NUMBERED_SENTENCE = re.compile(r"snt-[0-9]+")


def fields_of(comment: str) -> list[tuple[str, str]]:
    """Split a comment line into keys and values. A sentence runs to the end of its line.

    >>> fields_of("# ::id a.1 ::preferred ::snt Use std ::map")
    [('id', 'a.1'), ('preferred', ''), ('snt', 'Use std ::map')]
    """
    comment = comment.strip()
    if not _FIELD_LINE.match(comment):
        return []
    fields = []
    marks = list(_FIELD.finditer(comment))
    for mark, following in zip(marks, [*marks[1:], None], strict=True):
        key = "snt" if _NUMBERED_SENTENCE.fullmatch(mark[1]) else mark[1]
        if following is None or key in _WHOLE_LINE:
            fields.append((key, comment[mark.end() :].strip()))
            break
        fields.append((key, comment[mark.end() : following.start()].strip()))
    return fields


def without_spaces(token: str) -> str:
    """Spell a token so that it can stand between the spaces of `::tok`."""
    return "_".join(token.split()) or "_"


def metadata_of(comments: Iterable[str]) -> dict[str, str]:
    """Gather the fields of several lines. The first value of a key wins, but the last alignment."""
    metadata: dict[str, str] = {}
    for comment in comments:
        for key, value in fields_of(comment):
            if key == "alignments" or key not in metadata:
                metadata[key] = value
    return metadata


@dataclass(frozen=True)
class Record:
    """A bank entry. A bad one has a `problem` and no `graph`.

    `position` counts entries from 1, bad ones included; it is 0 for stray text between entries.
    `comments` and `text` are as written, so that an entry can be written back unchanged.
    One from another layout gets both in PENMAN notation; `entry` is then its JSON object, if any.
    """

    source: str
    line: int
    position: int
    comments: tuple[str, ...]
    text: str
    graph: Amr | None = None
    problem: str | None = None
    entry: Mapping[str, Any] | None = field(default=None, compare=False, repr=False)

    @cached_property
    def metadata(self) -> dict[str, str]:
        """The `::key value` fields of the comments."""
        return metadata_of(self.comments)

    @property
    def id(self) -> str:
        """The `::id` field, or else the position."""
        return self.metadata.get("id") or str(self.position)

    @property
    def sentence(self) -> str:
        """The `::snt` field, or else the tokens; empty if there is neither."""
        return self.metadata.get("snt") or self.tokenised

    @cached_property
    def tokenised(self) -> str:
        """The tokens between spaces: `::tok`, or else amrlib's `::tokens`; empty without both."""
        if tokens := self.metadata.get("tok"):
            return tokens.removesuffix(" <ROOT>")  # IBM's parser adds it
        try:
            words = json.loads(self.metadata.get("tokens", "[]"))
        except (ValueError, RecursionError):
            return ""
        if not isinstance(words, list):
            return ""
        return " ".join(without_spaces(str(word)) for word in words)

    @property
    def place(self) -> str:
        """The file, line and id, for messages."""
        where = f"{self.source}:{self.line}"
        return f"{where} ({self.id[:80]})" if self.position else where

    def __str__(self) -> str:
        return "\n".join((*self.comments, self.text))


def graph_of(record: Record) -> Amr:
    """Give a record's graph, or raise its problem."""
    if record.graph is None:
        raise GraphError(record.problem)
    return record.graph


def readable(records: Iterable[Record], report: Report) -> Iterator[Record]:
    """Pass on the records that have a graph, and report the others."""
    for record in records:
        if record.graph is None:
            report(record.place, record.problem)
        else:
            yield record
