"""What `nerpp train` does: align the banks, fit the stages, and write the model."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from importlib.util import find_spec

from nerpp import parser
from nerpp.amr.example import Example
from nerpp.amr.record import graph_of
from nerpp.errors import NerppError, Report
from nerpp.frontend.foreign import ForeignFrontEnd
from nerpp.frontend.loading import FrontEnd, front_end_of
from nerpp.io.progress import progress, progress_logged
from nerpp.model.storage import FRONT_END, write_model
from nerpp.scoring.corpus import Scorer
from nerpp.stages import State, Training, find_aligner, find_concept_stage, find_relation_stage
from nerpp.training.banks import Banks, align_all, analyse
from nerpp.training.corpora.examples import own_sentences
from nerpp.training.corpora.tagged import as_tagged
from nerpp.training.marking import calibrated
from nerpp.training.mix import Portion, usual_mix
from nerpp.training.plan import INSTALL_NEURAL, OWN_ALIGNMENTS, Plan
from nerpp.training.teaching import remembered, taught

_log = logging.getLogger("nerpp")
_REHEARSED_PER_EXAMPLE = 10  # at most: a tiny bank takes too few steps to forget much


def run_plan(plan: Plan, banks: Banks, sources: Sequence[str], report: Report) -> float | None:
    """Train and write a model, and give its dev Smatch. Bad records are reported and left out."""
    _announce(plan, banks)
    pipeline = plan.pipeline or plan.base.manifest.get("pipeline")
    front_end = ForeignFrontEnd(plan.pipeline) if plan.pipeline else front_end_of(plan.base)
    with progress_logged():
        training = _examples(plan, front_end, banks.with_clean_silver(), report)
        parts = _tuned(plan, front_end, training) if plan.fine_tune else _fitted(plan, training)
    if FRONT_END not in parts and pipeline is None:
        parts[FRONT_END] = plan.base.read(FRONT_END)  # so that the model outlives its base
    about = {"aligner": plan.aligner, "seed": plan.seed, "sources": list(sources)}
    if plan.encoder:
        about["encoder"] = plan.encoder
    defaults = {"concepts": plan.concepts, "relations": plan.relations}
    write_model(plan.output, parts, defaults=defaults, pipeline=pipeline, **about)
    _log.info("Wrote %s, trained on %d sentences.", plan.output, len(training.examples))
    if not training.dev:
        return None
    smatch = _dev_score(plan, training.dev)
    _log.info("Dev Smatch without :wiki: %.1f", 100 * smatch)
    return smatch


def _announce(plan: Plan, banks: Banks) -> None:
    if plan.fine_tune:
        encoder = plan.encoder or "the encoder"
        _log.info("Fine-tuning %s with %s and %s.", encoder, plan.concepts, plan.relations)
        return
    _log.info("The encoder stays frozen; fitting %s and %s.", plan.concepts, plan.relations)
    _log.warning(
        "The new model will know only these %d graphs, and nothing of what the bundled model "
        "learned. Unless they are tens of thousands, expect it to be far worse on other text.%s",
        len(banks.gold) + len(banks.silver),
        "" if find_spec("torch") else f" To adapt the bundled model instead: {INSTALL_NEURAL}",
    )


def _examples(plan: Plan, front_end: FrontEnd, banks: Banks, report: Report) -> Training:
    own = plan.aligner == OWN_ALIGNMENTS
    bank = analyse(banks.gold, front_end, report, own_tokens=own)
    bank += analyse(banks.silver, front_end, report, silver=True, own_tokens=own)
    aligner = find_aligner("ilp" if own else plan.aligner)()
    if not own:
        aligner = aligner.adapt((sentence, graph_of(record)) for record, sentence, _ in bank)
    examples = align_all(bank, None if own else aligner, report)
    if banks.text:
        lines = progress(banks.text, "Labelling text")
        labelled = list(taught(parser.load(plan.teacher), lines, front_end))
        _log.info(
            "The teacher's parses of %d of %d lines are kept.", len(labelled), len(banks.text)
        )
        examples += labelled
    if not any(example.fragments for example in examples):
        raise NerppError(
            "No graph could be aligned with its sentence, so there is nothing to learn."
        )
    dev = align_all(analyse(banks.dev, front_end, report), aligner, report)
    return Training(examples, dev, plan.seed)


def _fitted(plan: Plan, training: Training) -> dict[str, State]:
    concepts = find_concept_stage(plan.concepts).train(training)
    relations = find_relation_stage(plan.relations).train(training)
    return {
        f"concepts.{plan.concepts}": concepts.state(),
        f"relations.{plan.relations}": calibrated(relations, concepts, training.dev),
    }


def _tuned(plan: Plan, front_end: FrontEnd, training: Training) -> dict[str, State]:
    """The base model's own analyses of the sentences keep the syntax."""
    from nerpp.training.neural.tuning import Run, Start, fine_tune

    everyday = own_sentences()
    stride = 1 + len(everyday) // (_REHEARSED_PER_EXAMPLE * len(training.examples))
    lines = progress(everyday[::stride], "Labelling text")
    rehearsed = list(remembered(parser.load(plan.base.folder), lines, front_end))
    tagged = [as_tagged(example.sentence) for example in (*training.examples, *rehearsed)]
    if plan.encoder:
        start = Start.grafted(plan.encoder, plan.base, plan.relations)
    else:
        start = Start.from_model(plan.base, plan.relations)
    mix = usual_mix(training.examples, rehearsed)
    syntax = [Portion(tagged, 0.7, 0.3)]
    run = Run(mix, syntax, training.dev, plan.relations, plan.seed, plan.checkpoint)
    return fine_tune(start, run)


def _dev_score(plan: Plan, dev: Sequence[Example]) -> float:
    trained, scorer = parser.load(plan.output, pipeline=plan.pipeline), Scorer(ignore_wiki=True)
    for example in dev:
        scorer.add(trained(example.sentence.text).amr, example.graph)
    return scorer.smatch.f1
