"""Write CSV that a spreadsheet shows as it is, and never runs."""

from __future__ import annotations

import re
from collections.abc import Iterable

_FORMULA = re.compile(r"[\t\r]|[\s\x00-\x1f\u200b\ufeff]*[-=+@＝＋－＠]")
_NUMBER = re.compile(r"[-+][0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
# Where the list separator is ";" or a tab, those end a cell that has no quotes.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def safe_cell(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would take for a formula. Numbers stay.

    >>> safe_cell("=1+1"), safe_cell("-5"), safe_cell("a=b")
    ("'=1+1", '-5', 'a=b')
    """
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def csv_line(cells: Iterable[object]) -> str:
    """Write one row, with its line ending. None is an empty cell.

    >>> print(csv_line(["@a", "b, c", None, 4]), end="")
    '@a,"b, c",,4
    """
    texts = (safe_cell("" if cell is None else str(cell)) for cell in cells)
    return ",".join(map(_quoted, texts)) + "\n"


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
