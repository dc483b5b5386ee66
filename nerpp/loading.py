"""Choose among a model's stages, and load them."""

from __future__ import annotations

from functools import partial

from nerpp.errors import ModelError
from nerpp.model.storage import Model
from nerpp.stages import (
    ConceptStage,
    Options,
    RelationStage,
    choose_stages,
    find_concept_stage,
    find_relation_stage,
)


def stage_names(
    model: Model, system: str | None, concepts: str | None, relations: str | None
) -> tuple[str, str]:
    """Name the two stages: those asked for, else the system's, else the model's defaults."""
    _, concepts, relations = choose_stages(system, None, concepts, relations)
    defaults = model.manifest["defaults"]
    return concepts or defaults["concepts"], relations or defaults["relations"]


def load_concept_stage(model: Model, name: str, options: Options) -> ConceptStage:
    """Load one of a model's concept stages."""
    loader = partial(find_concept_stage(name).from_state, options=options)
    return model.load(_part(model, "concepts", name), loader)


def load_relation_stage(model: Model, name: str) -> RelationStage:
    """Load one of a model's relation stages."""
    loader = partial(find_relation_stage(name).from_state, options=Options())
    return model.load(_part(model, "relations", name), loader)


def _part(model: Model, kind: str, name: str) -> str:
    if name not in model.stages(kind):
        raise ModelError(
            f"{model.folder} has no weights for --{kind} {name}, only for "
            f"{', '.join(model.stages(kind))}. Train them with `nerpp train --{kind} {name}`."
        )
    return f"{kind}.{name}"
