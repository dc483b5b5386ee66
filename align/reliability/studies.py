"""What a report is about: a bank, and a model with one of its concept stages."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from align.reliability.analysis import Measured, Report, analyse
from align.reliability.comparing import comparison
from align.reliability.findings import findings
from nerpp import loading
from nerpp.amr.example import Example
from nerpp.amr.record import Record
from nerpp.errors import NerppError
from nerpp.frontend.loading import front_end_of
from nerpp.model.storage import Model
from nerpp.stages import ActionStage, Aligner, Options
from nerpp.training.banks import align_all
from nerpp.training.banks import analyse as analyse_sentences


class Subject(NamedTuple):
    """A bank and a model, as the user named them. None is the default."""

    bank: str
    model: str | None
    concepts: str | None


class Study:
    """A subject with its stages loaded, so that a wrong name fails before any work is done."""

    def __init__(self, subject: Subject, pipeline: str | None) -> None:
        model = Model.open(subject.model)
        concepts, relations = loading.stage_names(model, None, subject.concepts, None)
        stage = loading.load_concept_stage(model, concepts, Options())
        if not isinstance(stage, ActionStage):
            raise NerppError(f"The concept stage {concepts} has no actions. Use nerpp or paper.")
        self.subject, self.stage = subject._replace(concepts=concepts), stage
        self.relations = loading.load_relation_stage(model, relations)
        self.front_end = front_end_of(model, pipeline)


def studies_of(subjects: Sequence[Subject], pipeline: str | None) -> list[Study]:
    """Load each subject. If only one model was trained on a spaCy pipeline, `pipeline` is its."""
    needs = [Model.open(subject.model).manifest.get("pipeline") for subject in subjects]
    return [
        Study(subject, pipeline if needed or not any(needs) else None)
        for subject, needed in zip(subjects, needs, strict=True)
    ]


def report_on(
    studies: Sequence[Study],
    records: dict[str, list[Record]],
    aligner: Aligner,
    on_problem: Callable[[str, object], None],
) -> Report:
    """Measure one study, or two and compare them. `records` holds each bank by its name."""
    aligned: dict[tuple[str, str | None], list[Example]] = {}
    measured, graphs = [], []
    for study, name in zip(studies, _names([study.subject for study in studies]), strict=True):
        bank, model, _ = study.subject
        if (bank, model) not in aligned:
            analysed = analyse_sentences(records[bank], study.front_end, on_problem)
            aligned[bank, model] = align_all(analysed, aligner, on_problem)
        examples = aligned[bank, model]
        if not examples:
            raise NerppError(f"{bank} has no graph with a sentence. Add `# ::snt` lines.")
        report, sentences = analyse(examples, study.front_end, study.stage, study.relations)
        found = [finding._asdict() for finding in findings(report)]
        measured.append(Measured({"name": name, "findings": found, **report}, sentences))
        graphs.append([example.graph for example in examples])
    first, *others = measured
    for other in others:
        compared = comparison(first, other, paired=graphs[0] == graphs[1])
        first.report.update(against=other.report, comparison=compared)
    return first.report


def _names(subjects: Sequence[Subject]) -> list[str]:
    """Name each subject by what sets it apart; a lone one, by its bank."""
    banks = [Path(subject.bank).name for subject in subjects]
    if len(set(banks)) < len({subject.bank for subject in subjects}):
        banks = [subject.bank for subject in subjects]
    models = [subject.model or "the bundled model" for subject in subjects]
    stages = [f"{subject.concepts} concepts" for subject in subjects]
    differing = [names for names in (banks, models, stages) if len(set(names)) > 1] or [banks]
    return [", ".join(parts) for parts in zip(*differing, strict=True)]
