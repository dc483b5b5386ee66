"""What fine-tuning on 300 graphs of a new domain gains there, and costs elsewhere. Needs torch."""

from __future__ import annotations

import random
from collections.abc import Iterator

import nerpp
from benchmarks.common import SAMPLE, percent, records, score, scratch, show, write_bank
from nerpp.training.corpora.cleaning import distinct
from nerpp.training.corpora.splits import AGREEMENT, DEV, data_folder

_DOMAIN = "silver/game-chat.amr.gz"  # the bundled model has not seen it
_GRAPHS = SAMPLE or 300


def _rows() -> Iterator[list[object]]:
    bank = list(distinct(r for r in nerpp.read_bank(data_folder() / _DOMAIN) if r.graph))
    random.Random(0).shuffle(bank)
    banks = {"the new domain": bank[_GRAPHS : 2 * _GRAPHS]}
    banks |= {split: records(split) for split in (*DEV, "bio-dev", *AGREEMENT)}
    with scratch() as folder:
        nerpp.train(write_bank(folder / "domain.amr", bank[:_GRAPHS]), folder / "tuned")
        parsers = nerpp.load(), nerpp.load(folder / "tuned")
    for name, held_out in banks.items():
        before, after = (
            score((parser(record.sentence).amr for record in held_out), held_out).smatch.f1
            for parser in parsers
        )
        yield [name, percent(before), percent(after), f"{100 * (after - before):+.1f}"]


if __name__ == "__main__":
    show(["Bank", "Before", "After", "Change"], _rows())
