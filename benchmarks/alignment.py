"""The three aligners against LEAMR's gold alignments, and the default's speed on one core."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from threadpoolctl import threadpool_limits

from align import paper, solving
from align.gold import read_gold
from align.ilp.evidence import Evidence
from align.ilp.options import build_program
from align.ilp.statistics import bundled_statistics
from align.scoring import AlignmentScores, as_spans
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
from benchmarks.folds import FOLDS, GoldSentence, cross_validated
from nerpp.aligning import record_tokens
from nerpp.amr.alignment import Alignment
from nerpp.amr.record import graph_of
from nerpp.formats.reading import read_bank
from nerpp.frontend.loading import front_end_of
from nerpp.layers import layers_of
from nerpp.model.storage import Model
from nerpp.stages import find_aligner
from nerpp.training.corpora.splits import data_folder, read_split

_FRONT_END = front_end_of(Model.open())


def _gold_sentences() -> list[GoldSentence]:
    names = "subgraph", "relation", "reentrancy"
    folder = data_folder() / "alignments"
    files = [read_gold(folder / f"leamr_dev.{name}_alignments.gold.json").by_id for name in names]
    found = []
    for record in (r for split in PRINCE for r in read_split(split) if r.id in files[0]):
        graph = graph_of(record)
        layers: dict[str, Alignment] = {}
        for file in files:
            if record.id in file and (gold := file[record.id](graph)):
                layers |= as_spans(graph, gold)
        found.append(GoldSentence(_FRONT_END.analyse(record_tokens(record)), graph, layers))
    return found[: SAMPLE and max(SAMPLE, FOLDS)]


def _accuracy(bank: Sequence[GoldSentence]) -> Iterator[list[object]]:
    found = {"ilp, cross-validated": cross_validated(bank, draws=SAMPLE or 200)}
    for name in ("ilp", "rules", "paper"):
        aligner = find_aligner(name)()
        found[name] = [aligner.align(sentence, graph) for sentence, graph, _ in bank]
    for name, alignments in found.items():
        scores: dict[str, AlignmentScores] = defaultdict(AlignmentScores)
        for (sentence, graph, gold), alignment in zip(bank, alignments, strict=True):
            layers = layers_of(sentence, graph, alignment)
            predicted = as_spans(graph, replace(alignment, **layers._asdict()))
            for layer, wanted in gold.items():
                scores[layer].add(predicted.get(layer, Alignment(())), wanted)
        own = scores["subgraphs"]
        edges = (scores[layer].exact.f1 for layer in ("relations", "reentrancies"))
        yield [name, *map(percent, (own.exact.f1, own.partial.f1, own.node_accuracy, *edges))]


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
    measures = "Exact F1", "Partial F1", "Node accuracy", "Relations", "Re-entrancies"
    show(["Aligner", *measures], _accuracy(_gold_sentences()))
    heading = [
        "Bank",
        "Baseline",
        "Solving the same program",
        "Solving `ilp`",
        "Whole command",
        "Proven optimal",
    ]
    show(heading, (_speed(*case) for case in (("Little Prince", PRINCE, 150), ("Bio", BIO, 20))))
