"""A model's accuracy: Smatch on every held-out split, and the front end on EWT."""

from __future__ import annotations

from collections.abc import Iterator

import click
import numpy as np

import nerpp
from benchmarks.common import SAMPLE, percent, records, score, show
from nerpp.frontend.loading import front_end_of
from nerpp.frontend.tokenizer import from_words
from nerpp.model.storage import Model
from nerpp.training.corpora.splits import HELD_OUT, data_folder
from nerpp.training.corpora.tagged import read_treebank

_DETAILS = (
    "Unlabeled",
    "No WSD",
    "Re-entrancies",
    "SRL",
    "Concepts",
    "Named entities",
    "Names",
    "Typed names",
    "Negations",
)


def _smatch(model: str | None) -> Iterator[list[object]]:
    parser = nerpp.load(model)
    for split in (name for name in HELD_OUT if "1.6" not in name):
        bank = records(split)
        scorer = score((parser(record.sentence).amr for record in bank), bank, fine_grained=True)
        details = (percent(counts.f1) if counts.gold else "-" for counts in scorer.details.values())
        yield [
            split,
            len(bank),
            percent(scorer.smatch.f1),
            "-".join(map(percent, scorer.interval())),
            *details,
        ]


def _syntax(model: str | None) -> list[str]:
    front_end, right = front_end_of(Model.open(model)), []
    for gold in read_treebank(data_folder(), "test")[:SAMPLE]:
        found = front_end.analyse(from_words(gold.words, gold.spaces))
        for i in range(len(found)):
            attached = found.heads[i] == gold.heads[i]
            labelled = attached and found.deps[i].split(":")[0] == gold.deps[i].split(":")[0]
            lemma = found.lemmas[i].lower() == gold.lemmas[i].lower()
            right.append(
                (
                    found.pos[i] == gold.pos[i],
                    found.tags[i] == gold.tags[i],
                    lemma,
                    attached,
                    labelled,
                )
            )
    return list(map(percent, np.mean(right, axis=0)))


@click.command()
@click.option("--model", metavar="DIR", help="A model folder. [default: the bundled model]")
def main(model: str | None) -> None:
    """Score a model on the held-out splits."""
    show(["Split", "Graphs", "Smatch", "95% interval", *_DETAILS], _smatch(model))
    show(["UPOS", "XPOS", "Lemmas", "UAS", "LAS"], [_syntax(model)])


if __name__ == "__main__":
    main()
