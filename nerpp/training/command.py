"""What `nerpp train` does: choose the stages, align the banks, fit, and write the model."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from nerpp import parser
from nerpp.amr.example import Example
from nerpp.amr.record import graph_of
from nerpp.errors import NerppError
from nerpp.frontend.foreign import ForeignFrontEnd
from nerpp.frontend.loading import front_end_of
from nerpp.model.storage import FRONT_END, Model, check_replaceable, write_model
from nerpp.scoring.corpus import Scorer
from nerpp.stages import (
    State,
    Training,
    choose_stages,
    find_aligner,
    find_concept_stage,
    find_relation_stage,
)
from nerpp.training.banks import Banks, Report, align_all, analyse

_log = logging.getLogger("nerpp")
_OWN_ALIGNMENTS = "bank"


@dataclass(frozen=True)
class Plan:
    """A training run whose choices have been checked."""

    output: str
    base: Model
    aligner: str
    concepts: str
    relations: str
    pipeline: str | None
    fine_tune: bool
    checkpoint: Path | None
    seed: int

    @classmethod
    def make(
        cls,
        output: str,
        *,
        system: str | None = None,
        aligner: str | None = None,
        concepts: str | None = None,
        relations: str | None = None,
        model: str | None = None,
        pipeline: str | None = None,
        checkpoint: str | None = None,
        seed: int = 0,
    ) -> Plan:
        """Fill in the defaults, and refuse now what would fail after hours."""
        check_replaceable(output)
        base = Model.open(model)
        aligner, concepts, relations = choose_stages(system, aligner, concepts, relations)
        aligner, concepts = aligner or "ilp", concepts or "nerpp"
        own_encoder = pipeline is None and base.manifest.get("pipeline") is None
        can_tune = (
            own_encoder
            and concepts == "nerpp"
            and all(map(find_spec, ("torch", "onnx", "safetensors")))
        )
        relations = relations or ("mscg-neural" if can_tune else "mscg")
        if aligner != _OWN_ALIGNMENTS:
            find_aligner(aligner)
        find_concept_stage(concepts)
        fine_tune = hasattr(find_relation_stage(relations), "joint_head")
        if fine_tune and not can_tune:
            find_relation_stage(relations).train(Training([]))  # says what it needs
        saved = Path(checkpoint) if checkpoint else None
        return cls(output, base, aligner, concepts, relations, pipeline, fine_tune, saved, seed)


def train(plan: Plan, banks: Banks, sources: Sequence[str], report: Report) -> None:
    """Train and write a model. Bad records are reported and left out."""
    training = _examples(plan, banks.with_clean_silver(), report)
    pipeline = plan.pipeline or plan.base.manifest.get("pipeline")
    parts: dict[str, State]
    if plan.fine_tune:
        from nerpp.training.neural.tuning import fine_tune_model

        _log.info("Fine-tuning the encoder with %s and %s.", plan.concepts, plan.relations)
        parts = fine_tune_model(plan.base, plan.relations, training, plan.checkpoint)
    else:
        hint = ' To fine-tune it: pip install ".[neural]".' * (
            find_spec("torch") is None and not pipeline
        )
        _log.info(
            "The encoder stays frozen; fitting %s and %s.%s", plan.concepts, plan.relations, hint
        )
        parts = {
            f"concepts.{plan.concepts}": find_concept_stage(plan.concepts).train(training).state(),
            f"relations.{plan.relations}": find_relation_stage(plan.relations)
            .train(training)
            .state(),
        }
        if pipeline is None:  # a copy, so that the model outlives any change to its base
            parts[FRONT_END] = plan.base.read(FRONT_END)
    defaults = {"concepts": plan.concepts, "relations": plan.relations}
    about = {"aligner": plan.aligner, "seed": plan.seed, "sources": list(sources)}
    write_model(plan.output, parts, defaults=defaults, pipeline=pipeline, **about)
    _log.info("Wrote %s, trained on %d sentences.", plan.output, len(training.examples))
    if training.dev:
        _log.info("Dev Smatch without :wiki: %.1f", 100 * _dev_score(plan, training.dev))


def _examples(plan: Plan, banks: Banks, report: Report) -> Training:
    front_end = ForeignFrontEnd(plan.pipeline) if plan.pipeline else front_end_of(plan.base)
    own = plan.aligner == _OWN_ALIGNMENTS
    bank = analyse(banks.gold, front_end, report, own_tokens=own)
    bank += analyse(banks.silver, front_end, report, silver=True, own_tokens=own)
    aligner = find_aligner("ilp" if own else plan.aligner)()
    if not own:
        aligner = aligner.adapt((sentence, graph_of(record)) for record, sentence, _ in bank)
    examples = align_all(bank, None if own else aligner, report)
    if not any(example.fragments for example in examples):
        raise NerppError(
            "No graph could be aligned with its sentence, so there is nothing to learn."
        )
    return Training(
        examples, align_all(analyse(banks.dev, front_end, report), aligner, report), plan.seed
    )


def _dev_score(plan: Plan, dev: Sequence[Example]) -> float:
    trained, scorer = parser.load(plan.output, pipeline=plan.pipeline), Scorer(ignore_wiki=True)
    for example in dev:
        scorer.add(trained(example.sentence.text).amr, example.graph)
    return scorer.smatch.f1
