"""Fine-tune a front end with both default stages, and give the parts of the new model."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import cast

import torch

from nerpp.amr.example import Example
from nerpp.concepts.contextual import MAXENT_SENTENCES, ContextualConcepts
from nerpp.concepts.memory import Memory
from nerpp.concepts.ranker import TrainingSet
from nerpp.concepts.senses import FrameVectors
from nerpp.concepts.targets import Labelled, label_all
from nerpp.frontend.bundled import BundledFrontEnd
from nerpp.lexicon.tables import lexicon
from nerpp.model.storage import FRONT_END, Model
from nerpp.stages import JointlyTrained, Options, State, find_relation_stage
from nerpp.training.banks import reanalysed
from nerpp.training.corpora.tagged import Tagged
from nerpp.training.marking import calibrated
from nerpp.training.mix import Portion, private_words
from nerpp.training.neural.concepts import ConceptHead
from nerpp.training.neural.export import export_front_end, import_front_end
from nerpp.training.neural.imitation import Guidance, TeacherHead
from nerpp.training.neural.joint import Item, JointNetwork, plan_epochs
from nerpp.training.neural.loop import Rates
from nerpp.training.neural.pretrained import load_encoder
from nerpp.training.neural.pretraining import FrontEndNetwork
from nerpp.training.neural.slimming import Slimming
from nerpp.training.neural.syntax import SyntaxHeads, collect_labels
from nerpp.training.teaching import Lesson

FRESH_RATES, WARM_RATES = Rates(2.5e-4, 1e-3), Rates(6e-5, 3e-4)


@dataclass(frozen=True)
class Start:
    """Where fine-tuning starts. A stage without a state starts from nothing."""

    front_end: FrontEndNetwork
    known_words: Sequence[str]
    concepts: ContextualConcepts | None = None
    relations: State | None = None
    remembering: bool = True  # whether the counts of `concepts` are kept, to be added to
    guidance: Guidance | None = None  # for an encoder that is new to the heads

    @property
    def rates(self) -> Rates:
        """What has learned AMR already is moved more gently."""
        if not self.relations:
            return FRESH_RATES
        return Rates(FRESH_RATES.encoder, WARM_RATES.heads) if self.guidance else WARM_RATES

    @classmethod
    def from_model(cls, model: Model, relations: str) -> Start:
        """Carry on from a saved model, with whichever of the two stages it has."""
        front_end, parts = model.read(FRONT_END), model.manifest["parts"]
        first, second = "concepts.nerpp", f"relations.{relations}"
        return cls(
            import_front_end(front_end),
            front_end["known_words"],
            ContextualConcepts(model.read(first)) if first in parts else None,
            model.read(second) if second in parts else None,
        )

    @classmethod
    def grafted(cls, name: str, model: Model, relations: str) -> Start:
        """Put a pretrained encoder under a saved model's heads, in place of its own."""
        start, encoder = cls.from_model(model, relations), load_encoder(name)
        encoder.project_to(start.front_end.encoder.sizes.vector_width)
        front_end = FrontEndNetwork(encoder, start.front_end.syntax)
        guidance = Guidance(BundledFrontEnd(model.read(FRONT_END)))
        return replace(start, front_end=front_end, guidance=guidance)

    @classmethod
    def from_encoder(cls, name: str, tagged: Sequence[Tagged], seed: int) -> Start:
        """Start from a pretrained encoder, with heads for the labels of these sentences."""
        torch.manual_seed(seed)
        encoder = load_encoder(name)
        heads = SyntaxHeads(encoder.sizes.width, collect_labels(tagged))
        return cls(FrontEndNetwork(encoder, heads), sorted(lexicon().known))


@dataclass(frozen=True)
class Run:
    """What one fine-tuning learns from, and how."""

    mix: Sequence[Portion[Example]]
    tagged: Sequence[Portion[Tagged]]  # seen in between, so that the front end keeps its syntax
    dev: Sequence[Example]
    relations: str = "mscg-neural"
    seed: int = 0
    checkpoint: Path | None = None
    rates: Rates | None = None
    slimming: Slimming = field(default_factory=Slimming)


def fine_tune(start: Start, run: Run) -> dict[str, State]:
    """Train the encoder and all its heads together."""
    torch.manual_seed(run.seed)
    bank = label_all([example for portion in run.mix for example in portion.items])
    training_set = _training_set(start, bank)
    sizes, back_end = start.front_end.encoder.sizes, find_relation_stage(run.relations)
    weights = training_set.initial_weights(
        sizes.vector_width, start.concepts.weights if start.concepts else {}
    )
    examples = [labelled.example for labelled in bank]
    head = cast(JointlyTrained, back_end).joint_head(sizes.vector_width, examples, start.relations)
    conventions = list(dict.fromkeys(["", *(portion.conventions for portion in run.mix)]))
    network = JointNetwork(
        start.front_end,
        ConceptHead(training_set, weights),
        head,
        len(conventions),
        start.guidance,
        _teacher_head(sizes.vector_width, examples),
    )
    prepared = zip(examples, training_set.sentences, strict=True)
    mix = []
    for portion in run.mix:
        row = conventions.index(portion.conventions)
        items = [Item(*pair, row) for pair in islice(prepared, len(portion.items))]
        mix.append(Portion(items, portion.passes, portion.final_passes))
    rates = run.rates or start.rates.for_size(sizes)
    epochs = plan_epochs(mix, run.tagged, run.seed, fresh=start.concepts is None)
    network.fit(epochs, rates, run.slimming, run.seed, run.checkpoint)

    # From here on the vectors are those of the exported encoder, which parsing sees.
    state = export_front_end(network.front_end, start.known_words)
    front_end = BundledFrontEnd(state)
    dev = reanalysed(run.dev, front_end)
    sample = _sample(bank, front_end, run.seed)
    training_set = replace(training_set, memory=training_set.memory.without(private_words(run.mix)))
    temperature = start.concepts.state()["temperature"] if start.concepts else 1.0
    weights = network.concepts.weights()
    concepts = ContextualConcepts.from_ranker(training_set, weights, sample, dev, temperature)
    relations = back_end.from_state(head.state(), Options())
    return {
        FRONT_END: state,
        "concepts.nerpp": concepts.state(),
        f"relations.{run.relations}": calibrated(relations, concepts, dev),
    }


def _training_set(start: Start, bank: Sequence[Labelled]) -> TrainingSet:
    earlier = start.concepts
    memory = earlier.memory if earlier and start.remembering else Memory()
    if earlier and earlier.frames.width:
        frames = earlier.frames
    else:
        frames = FrameVectors.from_descriptions(start.front_end.encoder.static_vector)
    return TrainingSet.prepare(bank, memory.count(bank), earlier.names if earlier else {}, frames)


def _teacher_head(width: int, examples: Sequence[Example]) -> TeacherHead | None:
    lesson = next((example for example in examples if isinstance(example, Lesson)), None)
    return TeacherHead(width, lesson.teacher_vectors.shape[1]) if lesson else None


def _sample(bank: Sequence[Labelled], front_end: BundledFrontEnd, seed: int) -> list[Labelled]:
    sample = random.Random(seed).sample(bank, min(len(bank), MAXENT_SENTENCES))
    examples = reanalysed([labelled.example for labelled in sample], front_end)
    return [old._replace(example=new) for old, new in zip(sample, examples, strict=True)]
