"""The recipe's steps. Each is kept in the work folder, so a run that was stopped goes on."""

from __future__ import annotations

import logging
import pickle
import random
from collections.abc import Callable
from dataclasses import asdict, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from nerpp import parser
from nerpp.amr.example import Example
from nerpp.amr.record import graph_of
from nerpp.frontend.bundled import BundledFrontEnd
from nerpp.frontend.tokenizer import tokenize
from nerpp.io.output import open_output
from nerpp.lexicon.tables import lexicon
from nerpp.model.storage import FRONT_END, MANIFEST, Model, pack, unpack, write_model
from nerpp.stages import (
    CountingAligner,
    State,
    Training,
    find_aligner,
    find_concept_stage,
    find_relation_stage,
)
from nerpp.training.banks import analyse, reanalysed
from nerpp.training.corpora import splits, tagged
from nerpp.training.corpora.examples import own_examples_text
from nerpp.training.mix import Portion
from nerpp.training.rare_senses import completed
from nerpp.training.recipe.labelling import (
    aligned,
    checked,
    labelled,
    load_front_end,
    without_vectors,
)
from nerpp.training.recipe.settings import Settings, Source, digest
from nerpp.training.recipe.sources import Corpora
from nerpp.training.recipe.tables import rebuild_tables

_log = logging.getLogger("nerpp")
_DEFAULTS = {"concepts": "nerpp", "relations": "mscg-neural"}
_TUNED_PARTS = (FRONT_END, *(f"{kind}.{name}" for kind, name in _DEFAULTS.items()))
_NAMED_SENTENCES = 8_000  # of the banks, from whose graphs the front end learns entities
_FINAL_SHARE = 0.25  # of the passes over syntax and entities
# The papers' stages cannot weigh a sentence, so they see gold twice and only a sample of silver.
_CLASSIC_GOLD_COPIES, _CLASSIC_SILVER = 2, 10_000


class Recipe:
    """With `sample`, each corpus is cut to so many sentences."""

    def __init__(
        self, settings: Settings, data: Path, work: Path, sample: int | None, jobs: int
    ) -> None:
        self._settings, self._data, self._work = settings, data, work
        self._sample, self._jobs = sample, jobs
        self.tables, self.output = work / "tables", work / settings.output
        start = work / settings.encoder
        self._start = Model.open(start) if (start / MANIFEST).exists() else None
        self._encoder = str(start) if start.is_dir() else settings.encoder
        self._analyser = Model.open(work / settings.analyser) if settings.analyser else self._start
        origin = self._identity(settings.analyser or settings.encoder)
        self._origin = origin, settings.seed, settings.tables, sample

    def run(self) -> None:
        """Do each step that is not yet done, and write the model."""
        settings = self._settings
        self.tables.mkdir(parents=True, exist_ok=True)
        rebuild_tables(settings.tables, self._data, self._wordnet, self.tables, self._sample)
        if "aligner" in settings.tables:
            self._step("aligner", self._origin, self._count_for_aligner)
        tuned = self._step("tuned", self._tuning, self._fine_tune)
        parts = {part: unpack(data) for part, data in unpack(tuned.read_bytes()).items()}
        for part in settings.refit:
            fit = partial(self._fit_classic, part, parts[FRONT_END])
            parts[part] = unpack(self._step(part, tuned.name, fit).read_bytes())
        kept = sorted(set(self._start.manifest["parts"]) - set(parts)) if self._start else []
        parts |= {part: self._start.read(part) for part in kept if self._start}
        about: dict[str, Any] = {
            "aligner": "ilp",
            "seed": settings.seed,
            "sources": list(settings.sources),
            "recipe": _without_defaults(settings) | {"sample": self._sample},
        }
        if self._start:
            start = {part: self._start.manifest["parts"].get(part) for part in _TUNED_PARTS}
            about |= {"started_from": start, "kept_from_start": kept}
        write_model(self.output, parts, defaults=_DEFAULTS, pipeline=None, **about)
        _log.info("Wrote %s.", self.output)

    def _identity(self, name: str) -> Any:
        """Know a model by its checksums, so that one that was replaced in place counts as new."""
        folder = self._work / name
        return Model.open(folder).manifest["parts"] if (folder / MANIFEST).exists() else name

    @property
    def _tuning(self) -> Any:
        """All that the fine-tuning depends on."""
        settings = replace(self._settings, output="", refit=[])
        models = settings.encoder, settings.heads, settings.teacher
        return self._origin, settings, *map(self._identity, models)

    def _step(self, name: str, depends_on: Any, make: Callable[[], State]) -> Path:
        path = self._work / f"{name}-{digest(depends_on)}.npz"
        if not path.exists():
            _log.info("Making %s", name)
            _write(path, pack(make()))
        return path

    @property
    def _wordnet(self) -> Path:
        return self._work / self._settings.wordnet

    def _corpora(self) -> Corpora:
        return Corpora(self._data, self._wordnet, self._settings.seed, self._sample)

    @cached_property
    def _treebank(self) -> list[tagged.Tagged]:
        return tagged.read_treebank(self._data, "train")[: self._sample]

    @cached_property
    def _crossner(self) -> list[tagged.Tagged]:
        return list(tagged.read_crossner(self._data))[: self._sample]

    @cached_property
    def _syntax(self) -> Path:
        """The front end that the banks are aligned with: a model's, or one trained for it."""
        make = partial(self._analyser.read, FRONT_END) if self._analyser else self._pretrain
        return self._step("syntax", self._origin, make)

    def _pretrain(self) -> State:
        from nerpp.training.neural.export import export_front_end
        from nerpp.training.neural.pretrained import load_encoder
        from nerpp.training.neural.pretraining import pretrain

        gold = self._corpora().records(Source(splits=splits.GOLD_TRAINING))
        named = [tagged.with_names(tokenize(record.sentence), graph_of(record)) for record in gold]
        checkpoint = self._work / f"syntax-{digest(self._origin)}.checkpoint"
        encoder, seed = load_encoder(self._encoder), self._settings.seed
        network = pretrain(encoder, self._treebank, self._crossner + named, seed, checkpoint)
        return export_front_end(network, lexicon().known)

    def _count_for_aligner(self) -> State:
        corpora, aligner = self._corpora(), find_aligner("ilp")
        assert isinstance(aligner, CountingAligner)
        banks = (s for s in self._settings.sources.values() if s.splits or s.banks)
        records = [record for source in banks for record in corpora.records(source)]
        random.Random(self._settings.seed).shuffle(records)
        bank = analyse(records, load_front_end(self._syntax), lambda *_: None)
        pairs = [(sentence, graph_of(record)) for record, sentence, _ in bank]
        aligner.rebuild_statistics(pairs, self.tables)
        return {}

    @cached_property
    def _mix(self) -> list[Portion[Example]]:
        corpora, mix = self._corpora(), []
        earlier: list[Any] = [self._origin]
        teacher = self._identity(self._settings.teacher)
        for name, source in self._settings.sources.items():
            content = digest(own_examples_text()) if source.own_examples else ""
            earlier.append((source.selection(), teacher if source.is_taught else content))
            make = partial(self._examples, corpora, source)
            examples = self._kept(f"examples-{name}", earlier, make)
            if source.relabel:
                check = partial(self._checked, examples)
                examples = self._kept(f"relabelled-{name}", (earlier, teacher), check)
            _log.info("%s: %d sentences", name, len(examples))
            corpora.note(examples)
            passes = source.passes, source.final_passes
            mix.append(Portion(examples, *passes, source.conventions, source.private))
        return mix

    def _kept(self, name: str, depends_on: Any, make: Callable[[], list[Example]]) -> list[Example]:
        path = self._work / f"{name}-{digest(depends_on)}.pickle"
        if not path.exists():
            _log.info("Making %s", name)
            _write(path, pickle.dumps(make()))
        examples: list[Example] = pickle.loads(path.read_bytes())  # the recipe's own file
        return examples

    def _examples(self, corpora: Corpora, source: Source) -> list[Example]:
        teacher = self._work / self._settings.teacher
        if source.text:
            return labelled(corpora.text(source), parser.load(teacher), self._syntax, self._jobs)
        if source.rare_senses:
            front_end = load_front_end(self._syntax)
            examples = completed(corpora.usages(source), Model.open(teacher), front_end)
            return list(map(without_vectors, examples))
        return aligned(corpora.records(source), source.silver, self._syntax, self._jobs)

    def _checked(self, examples: list[Example]) -> list[Example]:
        return checked(examples, parser.load(self._work / self._settings.teacher), self._jobs)

    def _fine_tune(self) -> State:
        from nerpp.training.neural.export import import_front_end
        from nerpp.training.neural.loop import Rates
        from nerpp.training.neural.slimming import Slimming
        from nerpp.training.neural.tuning import Run, Start, fine_tune

        settings = self._settings
        dev = [r for n in settings.dev for r in splits.read_split(n, self._data)[: self._sample]]
        run = Run(
            self._mix,
            [
                _replayed(self._treebank, settings.syntax_passes),
                _replayed(self._crossner + self._named_sentences(), settings.entity_passes),
            ],
            aligned(dev, False, self._syntax, self._jobs),
            seed=settings.seed,
            checkpoint=self._work / f"tuned-{digest(self._tuning)}.checkpoint",
            rates=Rates(*settings.rates) if settings.rates else None,
            slimming=Slimming(settings.hidden, settings.piece_depth, settings.frozen_depth),
        )
        if self._start:  # the mix is counted anew, for it may hold what the start has counted
            start = replace(Start.from_model(self._start, run.relations), remembering=False)
        elif self._analyser or settings.heads:
            heads = Model.open(self._work / (settings.heads or settings.analyser))
            start = replace(Start.grafted(self._encoder, heads, run.relations), remembering=False)
        else:
            state = unpack(self._syntax.read_bytes())
            start = Start(import_front_end(state), state["known_words"])
        return {part: pack(state) for part, state in fine_tune(start, run).items()}

    def _named_sentences(self) -> list[tagged.Tagged]:
        examples = [e for portion in self._mix for e in portion.items if e.sentence.entities]
        random.Random(self._settings.seed).shuffle(examples)
        return [tagged.with_names(e.sentence.tokens, e.graph) for e in examples[:_NAMED_SENTENCES]]

    def _fit_classic(self, part: str, front_end: State) -> State:
        examples = [e for portion in self._mix if not portion.conventions for e in portion.items]
        random.Random(self._settings.seed).shuffle(examples)
        analyser = BundledFrontEnd(front_end)
        gold = reanalysed([example for example in examples if not example.silver], analyser)
        silver = reanalysed([e for e in examples if e.silver][:_CLASSIC_SILVER], analyser)
        kind, _, name = part.partition(".")
        stage = find_concept_stage(name) if kind == "concepts" else find_relation_stage(name)
        training = Training(gold * _CLASSIC_GOLD_COPIES + silver, seed=self._settings.seed)
        return stage.train(training).state()


def _replayed(sentences: list[tagged.Tagged], passes: float) -> Portion[tagged.Tagged]:
    return Portion(sentences, passes * (1 - _FINAL_SHARE), passes * _FINAL_SHARE)


def _without_defaults(settings: Settings) -> dict[str, Any]:
    sources = {
        name: {key: value for key, value in asdict(source).items() if value}
        for name, source in settings.sources.items()
    }
    return asdict(settings) | {"sources": sources}


def _write(path: Path, data: bytes) -> None:
    with open_output(path) as stream:
        stream.buffer.write(data)
