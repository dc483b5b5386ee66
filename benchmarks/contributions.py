"""What each component and each data source contributes, on the dev splits.

Components are switched off in the bundled model. A fine-tuning for each source would take hours, so
sources are compared with the stages `paper` and `mscg`, which use no vectors that have seen AMR.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

import nerpp
from benchmarks.common import SAMPLE, percent, records, score, show
from nerpp.frontend.loading import front_end_of
from nerpp.model.storage import Model
from nerpp.stages import Training, find_aligner, find_concept_stage, find_relation_stage
from nerpp.training.banks import align_all, analyse
from nerpp.training.corpora.splits import DEV, data_folder
from nerpp.training.recipe import Recipe

_SILVER_SENTENCES = SAMPLE or 1500
_BASE = "little-prince-train"
_GOLD = ("dialogue-train", "questions-train", "bio-train", "commands-train")
_SILVER = {
    "captions and news": ("sts", "para"),
    "speeches": ("speeches",),
    "arguments": ("arguments", "conclusions", "debate"),
    "recipes and Tatoeba": ("recipes", "tatoeba"),
}


def _scores(parser: nerpp.Parser) -> list[str]:
    banks = map(records, DEV)
    return [
        percent(score((parser(r.sentence).amr for r in bank), bank).smatch.f1) for bank in banks
    ]


def _components() -> Iterator[list[str]]:
    stage, back_end = "nerpp.concepts", "srlpp.neural"
    switches: dict[str, Any] = {
        "nothing": nullcontext(),
        "the DICT table": patch(f"{stage}.candidates._MOST_REMEMBERED", 0),
        "values, compounds and phrasal verbs": patch(
            f"{stage}.candidates.span_readings", lambda _: []
        ),
        "nodes with no word": patch(f"{stage}.decoding.add", lambda subgraph, _: (subgraph, ())),
        "a pronoun's later mentions": patch(f"{back_end}.units.PRONOUNS", {}),
        "the limit to a frame's roles": patch(
            f"{back_end}.NeuralRelations._barred_roles", lambda self, _: np.zeros(len(self._roles))
        ),
        "re-entrancy": patch(f"{back_end}._EDGE_THRESHOLD", 50.0),
    }
    for name, switch in switches.items():
        with switch:
            yield [name, *_scores(nerpp.load())]


def _sources() -> Iterator[list[str]]:
    silver = Recipe(data_folder(), Path(), SAMPLE).banks.silver
    front_end, aligner = front_end_of(Model.open()), find_aligner("ilp")()

    def examples(bank: Any, silver: bool = False) -> list[Any]:
        return align_all(analyse(bank, front_end, print, silver=silver), aligner, print)

    base = examples(records(_BASE))
    added = {"nothing": base[:0]} | {name: examples(records(name)) for name in _GOLD}
    for name, prefixes in _SILVER.items():
        bank = [r for r in silver if Path(r.source).name.startswith(prefixes)]
        drawn = random.Random(0).sample(bank, min(len(bank), _SILVER_SENTENCES))
        added[f"silver {name}"] = examples(drawn, silver=True)
    for name, more in added.items():
        training = Training(base + more)
        stages = (
            find_concept_stage("paper").train(training),
            find_relation_stage("mscg").train(training),
        )
        yield [name, str(len(more)), *_scores(nerpp.Parser(front_end, *stages))]


if __name__ == "__main__":
    show(["Switched off", *DEV], _components())
    show([f"Added to {_BASE}", "Sentences", *DEV], _sources())
