"""A training run's choices, checked before any long work starts."""

from __future__ import annotations

from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from nerpp.errors import NerppError
from nerpp.io.output import check_output
from nerpp.model.storage import Model, check_replaceable
from nerpp.stages import (
    JointlyTrained,
    choose_stages,
    find_aligner,
    find_concept_stage,
    find_relation_stage,
)

OWN_ALIGNMENTS = "bank"
INSTALL_NEURAL = 'pip install ".[neural]"'


@dataclass(frozen=True)
class Plan:
    """`base` is the model to start from. An `encoder` takes the place of its own."""

    output: str
    base: Model
    aligner: str
    concepts: str
    relations: str
    pipeline: str | None
    encoder: str | None
    teacher: str | None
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
        encoder: str | None = None,
        teacher: str | None = None,
        checkpoint: str | None = None,
        seed: int = 0,
    ) -> Plan:
        """Fill in the defaults, and refuse now what would fail after hours."""
        check_replaceable(output)
        check_output(output, folder=True)
        check_output(checkpoint)
        base = Model.open(model)
        if teacher:
            Model.open(teacher)
        aligner, concepts, relations = choose_stages(system, aligner, concepts, relations)
        aligner, concepts = aligner or "ilp", concepts or "nerpp"
        if aligner != OWN_ALIGNMENTS:
            find_aligner(aligner)
        find_concept_stage(concepts)
        obstacle = _obstacle(concepts, pipeline or base.manifest.get("pipeline"), encoder)
        relations = relations or ("mscg" if obstacle and not encoder else "mscg-neural")
        fine_tune = isinstance(find_relation_stage(relations), JointlyTrained)
        if encoder and not fine_tune:
            raise NerppError(f"{relations} cannot tune an encoder. Leave out --relations.")
        if fine_tune and obstacle:
            other = "Or leave out --encoder." if encoder else "Or choose --relations mscg."
            raise NerppError(f"{relations} is trained with the encoder, which {obstacle}. {other}")
        if encoder:
            from nerpp.training.neural.pretrained import check_encoder

            check_encoder(encoder)
        return cls(
            output=output,
            base=base,
            aligner=aligner,
            concepts=concepts,
            relations=relations,
            pipeline=pipeline,
            encoder=encoder,
            teacher=teacher,
            fine_tune=fine_tune,
            checkpoint=Path(checkpoint) if checkpoint else None,
            seed=seed,
        )


def _obstacle(concepts: str, pipeline: str | None, encoder: str | None) -> str | None:
    """Say what keeps the encoder from being tuned, if anything does."""
    if pipeline:
        return "a spaCy pipeline does not offer: leave out --pipeline"
    if concepts != "nerpp":
        return "needs --concepts nerpp"
    needed = ["torch", "onnx", "safetensors", *(["transformers"] if encoder else [])]
    return None if all(map(find_spec, needed)) else f"needs torch: {INSTALL_NEURAL}"
