"""Fine-tune a front end with both default stages, and give the parts of the new model."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import torch

from nerpp.amr.sentence import Sentence
from nerpp.concepts.contextual import MAXENT_SENTENCES, ContextualConcepts
from nerpp.concepts.memory import Memory
from nerpp.concepts.ranker import TrainingSet
from nerpp.concepts.targets import Labelled, label_all
from nerpp.frontend.bundled import BundledFrontEnd
from nerpp.model.storage import FRONT_END, Model
from nerpp.stages import State, Training, find_relation_stage
from nerpp.training.banks import reanalysed
from nerpp.training.corpora.tagged import Tagged
from nerpp.training.neural.concepts import ConceptHead
from nerpp.training.neural.curriculum import curriculum
from nerpp.training.neural.export import export_front_end, import_front_end
from nerpp.training.neural.joint import Item, JointNetwork
from nerpp.training.neural.loop import Rates

_FRESH_RATES, _WARM_RATES = Rates(2.5e-4, 1e-3), Rates(6e-5, 3e-4)


@dataclass(frozen=True)
class Start:
    """Where fine-tuning starts. A stage without a state starts from nothing."""

    front_end: State
    concepts: State | None = None
    relations: State | None = None
    treebank: Sequence[Tagged] = field(default_factory=list)
    entities: Sequence[Tagged] = field(default_factory=list)


def fine_tune_model(
    base: Model, relations: str, training: Training, checkpoint: Path | None
) -> dict[str, State]:
    """Carry on from a saved model. Its own analyses of the banks keep its syntax from drifting."""
    own = ("concepts.nerpp", f"relations.{relations}")
    stages = (base.read(part) if part in base.manifest["parts"] else None for part in own)
    treebank = [_as_tagged(example.sentence) for example in training.examples]
    start = Start(base.read(FRONT_END), next(stages), next(stages), treebank)
    return fine_tune(start, relations, training, checkpoint)


def fine_tune(
    start: Start, relations: str, training: Training, checkpoint: Path | None
) -> dict[str, State]:
    """Train the encoder and all its heads together."""
    torch.manual_seed(training.seed)
    bank = label_all(training.examples)
    earlier = ContextualConcepts(start.concepts) if start.concepts else None
    training_set = TrainingSet.prepare(
        bank, *((earlier.memory, earlier.names) if earlier else (Memory(), {}))
    )
    width = start.front_end["sizes"]["width"]
    weights = training_set.initial_weights(width, earlier.weights if earlier else {})
    make_head = find_relation_stage(relations).joint_head  # type: ignore[attr-defined]
    head = make_head(width, [labelled.example for labelled in bank], start.relations)
    network = JointNetwork(
        import_front_end(start.front_end), ConceptHead(training_set.names, weights), head
    )
    items = [
        Item(labelled.example, choices)
        for labelled, choices in zip(bank, training_set.sentences, strict=True)
    ]
    epochs = curriculum(items, start.treebank, start.entities, training.seed)
    network.fit(epochs, _WARM_RATES if start.relations else _FRESH_RATES, training.seed, checkpoint)
    front_end = export_front_end(network.front_end, start.front_end["known_words"])
    concepts = _concept_stage(network, training_set, bank, training, BundledFrontEnd(front_end))
    return {
        FRONT_END: front_end,
        "concepts.nerpp": concepts,
        f"relations.{relations}": head.state(),
    }


def _concept_stage(
    network: JointNetwork,
    training_set: TrainingSet,
    bank: Sequence[Labelled],
    training: Training,
    front_end: BundledFrontEnd,
) -> State:
    """Fit the maxent on the vectors of the exported encoder, which are those that parsing sees."""
    sample = random.Random(training.seed).sample(bank, min(len(bank), MAXENT_SENTENCES))
    examples = reanalysed([labelled.example for labelled in sample], front_end)
    sample = [old._replace(example=new) for old, new in zip(sample, examples, strict=True)]
    dev = reanalysed(training.dev, front_end)
    return ContextualConcepts.from_ranker(
        training_set, network.concepts.weights(), sample, dev
    ).state()


def _as_tagged(sentence: Sentence) -> Tagged:
    entities: list[str | None] = ["O"] * len(sentence)
    for start, end, label in sentence.entities:
        entities[start:end] = [f"B-{label}", *[f"I-{label}"] * (end - start - 1)]
    layers = sentence.pos, sentence.tags, sentence.lemmas, sentence.heads, sentence.deps
    return Tagged(sentence.words, sentence.spaces, *layers, entities)
