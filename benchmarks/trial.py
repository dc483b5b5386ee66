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
from nerpp.training.recipe.settings import Source, read_settings
from nerpp.training.recipe.sources import Corpora

_SPLITS = (*DEV, "bio-dev", *AGREEMENT)
_SCORED = 200  # graphs of each split
# The recipe takes these as one source. They stand apart here, for their terms differ.
_GOLD = {
    "little-prince": Source(splits=["little-prince-train"]),
    "other-gold": Source(splits=["dialogue-train", "questions-train", "commands-train"]),
}
# For each source: sentences, and passes over them.
_SHARES = {
    "little-prince": (500, 2),
    "other-gold": (500, 2),
    "guidelines": (300, 1),
    "bio": (150, 1),
    "web": (300, 1),
    "news": (400, 1),
    "posts": (700, 1),
    "first-silver": (700, 1),
    "generated": (400, 1),
    "examples": (900, 1),
}


class _WithOtherVectors:
    """One front end's tags and trees, with another's vectors."""

    def __init__(self, syntax: FrontEnd, encoder: FrontEnd) -> None:
        self._syntax, self._encoder = syntax, encoder

    def analyse(self, tokens: Tokens) -> Sentence:
        return replace(self._syntax.analyse(tokens), vectors=self._encoder.analyse(tokens).vectors)


def _portions(front_end: FrontEnd, seed: int) -> Iterator[tuple[str, Portion[Example]]]:
    settings, aligner = read_settings(resource("recipe.toml")), find_aligner("ilp")()
    corpora = Corpora(data_folder(), Path(settings.wordnet), seed, SAMPLE or 1_000)
    for name, (most, passes) in _SHARES.items():
        source = replace((settings.sources | _GOLD)[name], most=most)
        bank = analyse(corpora.records(source), front_end, print, silver=source.silver)
        final_passes = 0 if source.silver else passes / 2
        yield name, Portion(align_all(bank, aligner, print), passes, final_passes)


def _trained(encoder: str, mix: Sequence[Portion[Example]], syntax: FrontEnd, seed: int) -> Parser:
    from nerpp.training.neural.tuning import Run, Start, fine_tune

    start = Start.from_encoder(encoder, [as_tagged(e.sentence) for e in mix[0].items], seed)
    parts = fine_tune(start, Run(mix, tagged=[], dev=[], seed=seed))
    return Parser(
        _WithOtherVectors(syntax, BundledFrontEnd(parts[FRONT_END])),
        ContextualConcepts(parts["concepts.nerpp"]),
        find_relation_stage("mscg-neural").from_state(parts["relations.mscg-neural"], Options()),
    )


@click.command()
@click.option("--encoder", default="sentence-transformers/all-MiniLM-L6-v2", show_default=True)
@click.option(
    "--without",
    multiple=True,
    default=["nothing"],
    help=f"Sources to leave out, with commas; each use is one trial. Of: {', '.join(_SHARES)}.",
)
@click.option("--seed", default=0, show_default=True)
def main(encoder: str, without: tuple[str, ...], seed: int) -> None:
    """Train briefly, and score on the dev splits."""
    trials = [names.split(",") for names in without]
    if unknown := set().union(*trials) - {*_SHARES, "nothing"}:
        raise click.BadParameter(f"no source {', '.join(unknown)}", param_hint="--without")
    bundled = front_end_of(Model.open())
    portions, banks = dict(_portions(bundled, seed)), [records(s)[:_SCORED] for s in _SPLITS]

    def row(left_out: list[str]) -> list[str]:
        mix = [portion for name, portion in portions.items() if name not in left_out]
        parser = _trained(encoder, mix, bundled, seed)
        scores = [score((parser(r.sentence).amr for r in bank), bank).smatch.f1 for bank in banks]
        return [", ".join(left_out), *map(percent, [*scores, sum(scores) / len(scores)])]

    show(["Left out", *_SPLITS, "Mean"], map(row, trials))


if __name__ == "__main__":
    main()
