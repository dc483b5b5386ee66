"""Train each system on Little Prince v1.6, as the papers did, and check CAMR's oracle there."""

from __future__ import annotations

from collections.abc import Iterator

import nerpp
from benchmarks.common import NERPP, measure, percent, records, score, scratch, show, write_bank
from nerpp.frontend.loading import front_end_of
from nerpp.model.storage import Model
from nerpp.scoring.counts import Counts
from nerpp.stages import SYSTEMS, find_aligner
from nerpp.training.banks import align_all, analyse
from srlpp.camr.oracle import oracle_counts

_TRAIN, _DEV, _TEST = (f"little-prince-1.6-{part}" for part in ("train", "dev", "test"))
_OPTIONS = [
    *(f"--relations mscg --aligner {aligner}" for aligner in ("ilp", "rules", "paper")),
    *(f"--system {name}" for name in SYSTEMS),
    "--system jamr --aligner paper",
]


def _trained() -> Iterator[list[object]]:
    with scratch() as folder:
        bank = write_bank(folder / "train", records(_TRAIN))
        for options in _OPTIONS:
            usage = measure(*NERPP, "train", bank, "-o", folder / "model", *options.split())
            parser = nerpp.load(folder / "model")
            dev, test = (
                score((parser(r.sentence).amr for r in held_out), held_out, fine_grained=True)
                for held_out in map(records, (_DEV, _TEST))
            )
            concepts = test.details["concepts"]
            figures = dev.smatch.f1, test.smatch.f1, concepts.precision, concepts.recall
            yield [f"`{options}`", f"{usage.seconds / 60:.1f}", *map(percent, figures)]


def _oracle() -> list[str]:
    analysed = analyse(records(_TRAIN), front_end_of(Model.open()), print)
    examples = align_all(analysed, find_aligner("rules")(), print)
    totals = (
        sum((oracle_counts(e, limited) for e in examples), Counts()) for limited in (False, True)
    )
    return [percent(counts.f1) for counts in totals]


if __name__ == "__main__":
    show(["Options", "Minutes", "Dev Smatch", "Test Smatch", "Concept P", "Concept R"], _trained())
    show(["Oracle F1, any k", "With the paper's limits on k"], [_oracle()])
