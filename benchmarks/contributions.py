"""What each component contributes: the dev Smatch of the bundled model with it switched off."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import nullcontext
from typing import Any
from unittest.mock import patch

import nerpp
from benchmarks.common import percent, records, score, show
from nerpp.training.corpora.splits import DEV


def _scores(parser: nerpp.Parser) -> list[str]:
    banks = map(records, DEV)
    return [
        percent(score((parser(r.sentence).amr for r in bank), bank).smatch.f1) for bank in banks
    ]


def _components() -> Iterator[list[str]]:
    stage, back_end = "nerpp.concepts", "srlpp.neural"
    switches: dict[str, Any] = {
        "nothing": nullcontext(),
        "the DICT table": patch(f"{stage}.offers._MOST_REMEMBERED", 0),
        "values, known names, compounds and phrasal verbs": patch(
            f"{stage}.candidates.span_readings", lambda _: []
        ),
        "nodes with no word": patch(f"{stage}.decoding.add", lambda subgraph, _: (subgraph, ())),
        "keeping vital words": patch(f"{stage}.contextual.find_omissions", lambda *_: ()),
        "pronouns without a node": patch(f"{back_end}.units.PRONOUNS", {}),
        "re-entrancy": patch(f"{back_end}.decoding._EDGE_THRESHOLD", 50.0),
    }
    for name, switch in switches.items():
        with switch:
            yield [name, *_scores(nerpp.load())]


if __name__ == "__main__":
    show(["Switched off", *DEV], _components())
