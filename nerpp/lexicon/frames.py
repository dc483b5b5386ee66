"""What PropBank says of each frame and of its roles. Parsing does not need to load this table."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from nerpp.model.resources import read_table

FRAMES_FILE = "frames.json.gz"


class Frame(NamedTuple):
    """`meaning` is empty for the few frames that AMR lists and PropBank does not define."""

    meaning: str
    roles: dict[str, str]  # from a role such as ":ARG0" to what it stands for
    classes: list[str]  # in VerbNet and FrameNet
    parts_of_speech: str = ""  # of the words that evoke it: v, n, j and others


@cache
def frames() -> dict[str, Frame]:
    """Load the table, once.

    >>> frames()["run-02"].roles[":ARG0"]
    'runner'
    """
    return {name: Frame(*entry) for name, entry in read_table(FRAMES_FILE).items()}
