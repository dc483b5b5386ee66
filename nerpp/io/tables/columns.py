"""Choose the column that holds the text, where that is plain."""

from __future__ import annotations

import re

from nerpp.errors import NerppError
from nerpp.io.tables.table import Table, folded

# Names that can only mean the text, and names that often do.
_SURE_NAMES = frozenset("text texts sentence sentences snt sent utterance utt".split())
_TEXT_NAMES = _SURE_NAMES | frozenset(
    """comment comments review reviews message messages body content description tweet tweets post
    question answer response feedback note notes abstract summary caption headline quote statement
    transcript complaint remarks paragraph passage""".split()
)
_NAME_PARTS = re.compile(r"[^\W\d_]+")
_WORD = re.compile(r"(?<!\S)\W?[^\W\d_]+(?:['’-][^\W\d_]+)*\W{0,3}(?!\S)")
_SENTENCE_END = re.compile(r"""[^\W\d_]{2} ?[.!?]+["'”’)]?$""")
_GRAPH_OR_JSON = re.compile(r"""\s*(?:\(\s*\S+\s*/\s|# ::|\{\s*["']|\[\s*["'{\[\d])""")
_PROSE_SHARE = 0.3  # of a column's filled cells; real columns also hold "ok" and "n/a"


def is_text_name(name: str) -> bool:
    """Tell whether a cell is a usual header of texts, such as `comment` or `review_text`."""
    return folded(name) in _TEXT_NAMES or _is_named(name, "text")


def is_known_name(name: str) -> bool:
    """Tell whether a cell is a usual header of texts or of ids."""
    return is_text_name(name) or _is_named(name, "id")


def _is_named(name: str, word: str) -> bool:
    parts = _NAME_PARTS.findall(folded(name))
    return len(parts) <= 2 and parts[-1:] == [word] and folded(name).endswith(word)


def is_prose(cell: str) -> bool:
    """Tell a sentence or a phrase from a name, a code, a date or a graph.

    >>> [is_prose(cell) for cell in ("Dogs bark.", "came in late", "Mia van Dam", "A17")]
    [True, True, False, False]
    """
    if _GRAPH_OR_JSON.match(cell):
        return False
    words = _WORD.findall(cell[:500])
    lower = sum(word.islower() for word in words)
    if _SENTENCE_END.search(cell.rstrip()[-10:]):
        return len(words) >= 3 or (len(words) == 2 and (lower > 0 or cell.isupper()))
    return len(words) >= 6 or (len(words) >= 3 and lower >= 2)


def text_column(table: Table) -> int:
    """Give the only column that can be meant, or refuse and list them all."""
    if len(table.columns) == 1:
        return 0
    names = [folded(name) for name in table.columns]
    filled = [
        [row.cells[i] for row in table.sample if row.cells[i].strip()] for i in range(len(names))
    ]
    prose = [
        i
        for i, cells in enumerate(filled)
        if cells and sum(map(is_prose, cells)) >= _PROSE_SHARE * len(cells)
    ]
    sure = [i for i, name in enumerate(names) if name in _SURE_NAMES]
    named = [i for i, name in enumerate(names) if is_text_name(name)]
    # A name alone decides only if no column reads as prose: "sent" may hold dates.
    choices = [i for i in sure if i in prose] or prose or sure or named
    if len(choices) == 1:
        return choices[0]
    doubt = "no column plainly holds the text"
    if choices:
        doubt = f"{' or '.join(map(table.label, choices[:5]))} could hold the text"
    raise NerppError(
        f"{table.name} is a table, and {doubt}. Name one with --column, or pass --input lines "
        f"if it is no table. Its columns: {table.listing()}."
    )


def id_column(table: Table) -> int | None:
    """Give the column that is called `id`, if there is just one."""
    found = [i for i, name in enumerate(table.columns) if folded(name) == "id"]
    return found[0] if len(found) == 1 else None
