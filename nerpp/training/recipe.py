"""Rebuild the bundled model and tables: `python -m nerpp.training.recipe WORK`.

It reads the corpora in `NERPP_DATA` and writes into the installed `resources` folder. Each step is
kept in WORK, so a run that was stopped goes on where it was. Delete a step's file to repeat it.
"""

from __future__ import annotations

import dataclasses
import json
import logging
import random
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import click

from nerpp.amr.record import Record, graph_of
from nerpp.amr.sentence import Tokens
from nerpp.frontend.bundled import BundledFrontEnd
from nerpp.frontend.tokenizer import tokenize
from nerpp.io.output import open_output
from nerpp.lexicon.tables import LEXICON_FILE, lexicon
from nerpp.model.resources import resource
from nerpp.model.storage import FRONT_END, pack, unpack, write_model
from nerpp.stages import State, Training, find_aligner, find_concept_stage, find_relation_stage
from nerpp.training.banks import Analysed, Banks, align_all, analyse
from nerpp.training.corpora import splits, tagged
from nerpp.training.corpora.cleaning import distinct, modernised
from nerpp.training.tables.lexicon import build_lexicon

SEED = 0
CLASSIC_PARTS = (
    "relations.mscg",
    "relations.camr",
    "relations.searn",
    "concepts.paper",
    "concepts.jamr",
    "concepts.searn",
    "concepts.one-best",
    "concepts.camr",
)

_log = logging.getLogger("nerpp")
_TUNED_PARTS = (FRONT_END, "concepts.nerpp", "relations.mscg-neural")
_UNUSED_SILVER = "game-chat"  # many of its frames are not AMR's
_SILVER_WITH_NAMES = ("speeches", "para.src.train")
_ENTITY_SENTENCES = 17_000


def _report(place: str, problem: object) -> None:
    _log.debug("%s: %s", place, problem)


class Recipe:
    """The steps, in the order of `run`. With `sample`, each corpus is cut to so many sentences."""

    def __init__(self, data: Path, work: Path, sample: int | None = None) -> None:
        self._data, self._work, self._sample = data, work, sample

    def run(self) -> None:
        """Build everything."""
        self._work.mkdir(parents=True, exist_ok=True)
        self._step("lexicon", self._write_lexicon)
        self._step("syntax", self._pretrain)
        self._step("aligner", self._write_statistics)
        if not all((self._work / f"{part}.npz").exists() for part in _TUNED_PARTS):
            for part, state in self._fine_tune().items():
                self._save(part, state)
        for part in CLASSIC_PARTS:
            self._step(part, partial(self._fit_classic, part))
        sources = [*splits.GOLD_TRAINING, *sorted({Path(r.source).name for r in self.banks.silver})]
        write_model(
            resource("model"),
            {part: self.saved(part) for part in (*_TUNED_PARTS, *CLASSIC_PARTS)},
            defaults={"concepts": "nerpp", "relations": "mscg-neural"},
            pipeline=None,
            aligner="ilp",
            seed=SEED,
            sources=sources,
        )

    def saved(self, name: str) -> State:
        """Read a finished step."""
        return unpack((self._work / f"{name}.npz").read_bytes())

    def _step(self, name: str, make: Callable[[], State]) -> None:
        if not (self._work / f"{name}.npz").exists():
            _log.info("Making %s", name)
            self._save(name, make())

    def _save(self, name: str, state: State) -> None:
        with open_output(self._work / f"{name}.npz") as stream:
            stream.buffer.write(pack(state))

    def _split(self, name: str) -> list[Record]:
        return splits.read_split(name, self._data)[: self._sample]

    @cached_property
    def _gold(self) -> list[Record]:
        banks = {name: self._split(name) for name in splits.GOLD_TRAINING}
        banks["commands-train"] = list(distinct(banks["commands-train"]))  # most are repeats
        return [record for bank in banks.values() for record in bank]

    @cached_property
    def _silver(self) -> list[Record]:
        return list(splits.read_silver(self._data, self._sample))

    @cached_property
    def _treebank(self) -> list[tagged.Tagged]:
        return tagged.read_treebank(self._data, "train")[: self._sample]

    @cached_property
    def banks(self) -> Banks:
        """The banks in the conventions of AMR 3.0. No silver sentence is in a dev or test split."""
        held_out = [record for name in splits.HELD_OUT for record in self._split(name)]
        silver = [r for r in distinct(self._silver, held_out) if _UNUSED_SILVER not in r.source]
        dev = [r for name in splits.DEV for r in self._split(name)]
        return Banks(list(map(modernised, self._gold)), silver, dev).with_clean_silver()

    def _write_lexicon(self) -> State:
        gold = [graph_of(r) for name in splits.GOLD_TRAINING for r in self._split(name)]
        silver = list(map(graph_of, self._silver))
        _write_table(
            LEXICON_FILE, build_lexicon(self._data / "lexicon", gold, silver, self._treebank)
        )
        lexicon.cache_clear()
        return {}

    def _pretrain(self) -> State:
        from nerpp.training.neural.export import export_front_end
        from nerpp.training.neural.pretrained import load_encoder
        from nerpp.training.neural.pretraining import pretrain

        named = [r for r in self._silver if Path(r.source).name.startswith(_SILVER_WITH_NAMES)]
        entities = self._crossner() + [
            tagged.with_names(tokens, graph_of(record))
            for record in (*self._gold, *named)
            if (tokens := tokenize(record.sentence)).words
        ]
        checkpoint = self._work / "syntax.checkpoint"
        network = pretrain(
            load_encoder("sentence-transformers/all-MiniLM-L6-v2"),
            self._treebank,
            entities,
            SEED,
            checkpoint,
        )
        return export_front_end(network, lexicon().known)

    def _crossner(self) -> list[tagged.Tagged]:
        return list(tagged.read_crossner(self._data))[: self._sample]

    @cached_property
    def _analysed(self) -> list[Analysed]:
        return self._analyse("syntax")

    def _analyse(self, step: str) -> list[Analysed]:
        front_end = BundledFrontEnd(self.saved(step))
        gold = analyse(self.banks.gold, front_end, _report)
        return gold + analyse(self.banks.silver, front_end, _report, silver=True)

    def _write_statistics(self) -> State:
        pairs = [(sentence, graph_of(record)) for record, sentence, _ in self._analysed]
        random.Random(SEED).shuffle(pairs)
        find_aligner("ilp").rebuild_statistics(pairs, resource("model").parent)  # type: ignore[attr-defined]
        return {}

    def _fine_tune(self) -> dict[str, State]:
        from nerpp.training.neural.tuning import Start, fine_tune

        aligner, syntax = find_aligner("ilp")(), self.saved("syntax")
        examples = align_all(self._analysed, aligner, _report)
        dev = align_all(analyse(self.banks.dev, BundledFrontEnd(syntax), _report), aligner, _report)
        entities = self._crossner() + [
            tagged.with_names(Tokens(s.text, s.words, s.offsets), example.graph)
            for example in examples
            if (s := example.sentence).entities and random.Random(s.text).random() < 0.6
        ]
        start = Start(syntax, treebank=self._treebank, entities=entities[:_ENTITY_SENTENCES])
        training = Training(examples, dev, SEED)
        return fine_tune(start, "mscg-neural", training, self._work / "joint.checkpoint")

    def _fit_classic(self, part: str) -> State:
        kind, _, name = part.partition(".")
        stage = find_concept_stage(name) if kind == "concepts" else find_relation_stage(name)
        return stage.train(self._classic_training).state()

    @cached_property
    def _classic_training(self) -> Training:
        bank = self._analyse(FRONT_END)
        return Training(align_all(bank, find_aligner("ilp")(), _report), seed=SEED)


def _write_table(name: str, table: Any) -> None:
    with open_output(resource(name)) as stream:
        json.dump(dataclasses.asdict(table), stream, separators=(",", ":"))


@click.command()
@click.argument("work", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--sample", type=click.IntRange(1), help="Try the recipe on so many sentences a corpus."
)
def main(work: Path, sample: int | None) -> None:
    """Rebuild the bundled model and tables, keeping each step in WORK."""
    logging.basicConfig(format="%(asctime)s %(message)s")
    _log.setLevel(logging.INFO)
    Recipe(splits.data_folder(), work, sample).run()


if __name__ == "__main__":
    main()
