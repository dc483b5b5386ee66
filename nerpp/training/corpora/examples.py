"""The model-labelled everyday sentences that come with NER++."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from nerpp.amr.record import Record
from nerpp.formats.reading import read_bank
from nerpp.model.resources import resource


def own_examples() -> Iterator[Record]:
    """Read the sentences with their graphs."""
    for path in _files():
        yield from read_bank(path)


def own_sentences() -> list[str]:
    """Read the sentences alone, which spares parsing the graphs."""
    return re.findall("^# ::snt (.*)", own_examples_text(), re.MULTILINE)


def own_examples_text() -> str:
    """Give the content of all the files."""
    return "".join(path.read_text("utf-8") for path in _files())


def _files() -> list[Path]:
    return sorted(resource("examples").glob("*.amr"))
