"""The three aligners against LEAMR's gold alignments, and the default's speed on one core."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from threadpoolctl import threadpool_limits

from align import paper, solving
from align.gold import read_gold
from align.ilp.evidence import Evidence
from align.ilp.options import build_program
from align.ilp.statistics import bundled_statistics
from align.scoring import AlignmentScores
from benchmarks.common import (
    BIO,
    NERPP,
    PRINCE,
    SAMPLE,
    measure,
    percent,
    records,
    scratch,
    seconds,
    show,
    write_bank,
)
from nerpp.aligning import align_record, record_tokens
from nerpp.amr.bank import read_bank
from nerpp.amr.record import graph_of
from nerpp.frontend.loading import front_end_of
from nerpp.model.storage import Model
from nerpp.stages import find_aligner
from nerpp.training.corpora.splits import data_folder, read_split

_FRONT_END = front_end_of(Model.open())


def _accuracy() -> Iterator[list[object]]:
    gold = read_gold(data_folder() / "alignments" / "leamr_dev.subgraph_alignments.gold.json").by_id
    bank = [record for split in PRINCE for record in read_split(split) if record.id in gold][
        :SAMPLE
    ]
    for name in ("ilp", "rules", "paper"):
        aligner, scores = find_aligner(name)(), AlignmentScores()
        for record in bank:
            if wanted := gold[record.id](graph_of(record)):
                scores.add(align_record(record, _FRONT_END, aligner).alignment, wanted)
        yield [name, *map(percent, (scores.exact.f1, scores.partial.f1, scores.node_accuracy))]


def _speed(name: str, splits: Sequence[str], sample: int) -> list[object]:
    """The baseline is too slow for a whole bank, so solving is timed on a random sample."""
    bank = records(*splits)
    drawn = random.Random(0).sample(bank, min(SAMPLE or sample, len(bank)))
    pairs = [(_FRONT_END.analyse(record_tokens(record)), graph_of(record)) for record in drawn]
    plain = [paper.build_program(*pair) for pair in pairs]
    grouped = [build_program(Evidence(*pair, bundled_statistics())) for pair in pairs]
    baseline, same, default = (
        seconds(partial(list, map(partial(solving.solve, solver=solver), programs))) / len(pairs)
        for programs, solver in ((plain, "cbc"), (plain, "auto"), (grouped, "auto"))
    )
    with scratch() as folder:
        arguments = write_bank(folder / "bank", bank), "-o", folder / "out"
        command = measure(*NERPP, "align", *arguments).seconds / len(bank)
        statuses = Counter(
            r.metadata.get("alignment-status", "optimal") for r in read_bank(folder / "out")
        )
    ratios = (
        f"{1000 * time:.2f} ms, {baseline / time:.0f} times" for time in (same, default, command)
    )
    return [name, f"{1000 * baseline:.0f} ms", *ratios, f"{statuses['optimal']:,} of {len(bank):,}"]


if __name__ == "__main__":
    threadpool_limits(1)
    show(["Aligner", "Exact F1", "Partial F1", "Node accuracy"], _accuracy())
    heading = [
        "Bank",
        "Baseline",
        "Solving the same program",
        "Solving `ilp`",
        "Whole command",
        "Proven optimal",
    ]
    show(heading, (_speed(*case) for case in (("Little Prince", PRINCE, 150), ("Bio", BIO, 20))))
