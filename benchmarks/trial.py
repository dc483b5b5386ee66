"""A short trial, to rank an idea before a long run. Needs torch.

An encoder learns both stages from a small, fixed share of the recipe's sources. Tags and trees come
from the bundled model, since so short a run would not teach them too.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import click

from benchmarks.common import SAMPLE, percent, records, score, show
from nerpp import Options, Parser, Sentence
from nerpp.amr.example import Example
from nerpp.amr.sentence import Tokens
from nerpp.concepts.contextual import ContextualConcepts
from nerpp.frontend.bundled import BundledFrontEnd
from nerpp.frontend.loading import FrontEnd, front_end_of
from nerpp.model.resources import resource
from nerpp.model.storage import FRONT_END, Model
from nerpp.stages import find_aligner, find_relation_stage
from nerpp.training.banks import align_all, analyse
from nerpp.training.corpora.splits import AGREEMENT, DEV, data_folder
from nerpp.training.corpora.tagged import as_tagged
from nerpp.training.mix import Portion
from nerpp.training.recipe.settings import read_settings
from nerpp.training.recipe.sources import Corpora

_SPLITS = (*DEV, "bio-dev", *AGREEMENT)
# For each source of the recipe: sentences, and passes over them.
_SHARES = {
    "everyday-gold": (1_500, 2),
    "guidelines": (400, 2),
    "bio": (200, 2),
    "bio-2015": (200, 1),
    "web": (400, 1),
    "news": (600, 1),
    "posts": (1_200, 1),
    "first-silver": (1_200, 1),
    "generated": (600, 1),
    "examples": (1_000, 1),
}


class _WithOtherVectors:
    """One front end's tags and trees, with another's vectors."""

    def __init__(self, syntax: FrontEnd, encoder: FrontEnd) -> None:
        self._syntax, self._encoder = syntax, encoder

    def analyse(self, tokens: Tokens) -> Sentence:
        return replace(self._syntax.analyse(tokens), vectors=self._encoder.analyse(tokens).vectors)


def _mix(without: Sequence[str], front_end: FrontEnd, seed: int) -> Iterator[Portion[Example]]:
    settings, aligner = read_settings(resource("recipe.toml")), find_aligner("ilp")()
    corpora = Corpora(data_folder(), Path(settings.wordnet), seed, SAMPLE or 2_000)
    for name, (most, passes) in _SHARES.items():
        if name not in without:
            source = replace(settings.sources[name], most=most)
            bank = analyse(corpora.records(source), front_end, print, silver=source.silver)
            final_passes = 0 if source.silver else passes / 2
            examples = align_all(bank, aligner, print)
            yield Portion(examples, passes, final_passes, source.conventions)


@click.command()
@click.option("--encoder", default="sentence-transformers/all-MiniLM-L6-v2", show_default=True)
@click.option("--without", multiple=True, type=click.Choice(list(_SHARES)), help="May repeat.")
@click.option("--seed", default=0, show_default=True)
def main(encoder: str, without: tuple[str, ...], seed: int) -> None:
    """Train briefly, and score on the dev splits."""
    from nerpp.training.neural.tuning import Run, Start, fine_tune

    bundled = front_end_of(Model.open())
    mix = list(_mix(without, bundled, seed))
    start = Start.from_encoder(encoder, [as_tagged(e.sentence) for e in mix[0].items], seed)
    parts = fine_tune(start, Run(mix, tagged=[], dev=[], seed=seed))
    parser = Parser(
        _WithOtherVectors(bundled, BundledFrontEnd(parts[FRONT_END])),
        ContextualConcepts(parts["concepts.nerpp"]),
        find_relation_stage("mscg-neural").from_state(parts["relations.mscg-neural"], Options()),
    )
    banks = map(records, _SPLITS)
    scores = [score((parser(r.sentence).amr for r in bank), bank).smatch.f1 for bank in banks]
    row = [", ".join(without) or "nothing", *map(percent, [*scores, sum(scores) / len(scores)])]
    show(["Left out", *_SPLITS, "Mean"], [row])


if __name__ == "__main__":
    main()
