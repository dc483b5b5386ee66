"""The public AMR banks and their training, dev and test parts."""

from __future__ import annotations

import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from nerpp.amr.record import Record
from nerpp.errors import NerppError
from nerpp.formats.reading import read_bank


class Split(NamedTuple):
    """The entries of a file from position `first` to `last`, both included."""

    path: str
    first: int = 1
    last: int = 1_000_000


_PRINCE = "little-prince/amr-bank-struct-v3.0.txt"
_DIALOGUE = "dialogue/amr_dialogue_corpus.penman"
_QUESTIONS = "questions/qald-9-amr-train.txt"

SPLITS = {
    "little-prince-train": Split(_PRINCE, 289),
    "little-prince-dev": Split(_PRINCE, 1, 145),
    "little-prince-test": Split(_PRINCE, 146, 288),
    "little-prince-1.6-train": Split("little-prince/amr-bank-struct-v1.6-training.txt"),
    "little-prince-1.6-dev": Split("little-prince/amr-bank-struct-v1.6-dev.txt"),
    "little-prince-1.6-test": Split("little-prince/amr-bank-struct-v1.6-test.txt"),
    "dialogue-train": Split(_DIALOGUE, 1, 800),
    "dialogue-dev": Split(_DIALOGUE, 801, 900),
    "dialogue-test": Split(_DIALOGUE, 901),
    "questions-train": Split(_QUESTIONS, 1, 348),
    "questions-dev": Split(_QUESTIONS, 349),
    "bio-train": Split("bio/amr-release-training-bio.txt"),
    "bio-dev": Split("bio/amr-release-dev-bio.txt"),
    "bio-test": Split("bio/amr-release-test-bio.txt"),
    "commands-train": Split("commands/Standard-AMR-all.txt"),
}
AGREEMENT = {
    f"agreement-{name}": Split(f"agreement/{name}.amr.gz") for name in ("web", "news", "forum")
}
"""Model-labelled and held out: how near the parser comes to large ones on text of other kinds."""

HELD_OUT_LINES = 1_000  # at the start of each file of raw text
GOLD_TRAINING = [name for name in SPLITS if name.endswith("-train") and "1.6" not in name]
DEV = ["little-prince-dev", "dialogue-dev", "questions-dev"]
HELD_OUT = [name for name in SPLITS | AGREEMENT if not name.endswith("-train")]


def data_folder() -> Path:
    """Find the corpora through the environment variable `NERPP_DATA`."""
    folder = os.environ.get("NERPP_DATA")
    if not folder or not Path(folder).is_dir():
        raise NerppError("Set NERPP_DATA to the folder of corpora; the model card lists them.")
    return Path(folder)


def read_split(name: str, folder: Path | None = None) -> list[Record]:
    """Read the readable records of one split."""
    if name not in (known := SPLITS | AGREEMENT):
        raise NerppError(f"There is no split named {name!r}. Choose from: {', '.join(known)}.")
    path, first, last = known[name]
    records = read_bank((folder or data_folder()) / path)
    return [record for record in records if record.graph and first <= record.position <= last]


def read_silver(folder: Path, limit: int | None = None) -> Iterator[Record]:
    """Read the readable records of every model-labelled bank, or so many of each."""
    for path in sorted(folder.glob("silver/*.amr.gz")):
        yield from islice((record for record in read_bank(path) if record.graph), limit)
