"""Fine-tune the one encoder for syntax, actions and relations together."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import torch
from torch import Tensor, nn

from nerpp.amr.example import Example
from nerpp.concepts.ranker import TrainingSentence
from nerpp.stages import JointHead
from nerpp.training.corpora.tagged import Tagged
from nerpp.training.mix import Portion
from nerpp.training.neural.concepts import ConceptHead
from nerpp.training.neural.encoder import draw_form
from nerpp.training.neural.imitation import Guidance, TeacherHead
from nerpp.training.neural.loop import Rates, batches, optimise
from nerpp.training.neural.pretraining import FrontEndNetwork
from nerpp.training.neural.slimming import Slimming, slim

_MAIN_EPOCHS, _FINAL_EPOCHS = 5, 3
_SYNTAX_WEIGHT = 0.7  # of the front end's loss, against that of the two stages
_PROBING_STEPS = 40  # that show which units an encoder can lose
_PREDICTED_SHARE = 0.35  # of sentences whose relations are learned on predicted fragments


class Item(NamedTuple):
    """One AMR sentence, ready for both stages."""

    example: Example
    choices: TrainingSentence
    conventions: int  # 0 for those of AMR 3.0


@dataclass(frozen=True)
class Epoch:
    """The sentences of one pass; any may stand in it several times.

    `predicting` says whether the concept head is good enough yet to feed the relation head.
    """

    items: Sequence[Item]
    tagged: Sequence[Tagged]
    predicting: bool = True


def plan_epochs(
    mix: Sequence[Portion[Item]], tagged: Sequence[Portion[Tagged]], seed: int, fresh: bool
) -> list[Epoch]:
    """Deal the sources into epochs. A `fresh` concept head does not predict in the first."""
    rng, epochs = random.Random(seed), list[Epoch]()
    for count, final in ((_MAIN_EPOCHS, False), (_FINAL_EPOCHS, True)):
        items = [portion.dealt(count, final, rng) for portion in mix]
        replayed = [portion.dealt(count, final, rng) for portion in tagged]
        for i in range(count):
            epochs.append(
                Epoch(
                    [item for dealt in items for item in dealt[i]],
                    [sentence for dealt in replayed for sentence in dealt[i]],
                    predicting=bool(epochs) or not fresh,
                )
            )
    return epochs


class _Step(NamedTuple):
    items: Sequence[Item] = ()
    tagged: Sequence[Tagged] = ()
    predicting: bool = False
    epoch: int = 0

    @property
    def examples(self) -> list[Example]:
        return [item.example for item in self.items]


class JointNetwork(nn.Module):
    """`relations` is the head that a back end offers through `joint_head`."""

    def __init__(
        self,
        front_end: FrontEndNetwork,
        concepts: ConceptHead,
        relations: JointHead,
        conventions: int,
        guidance: Guidance | None,
        teacher: TeacherHead | None,
    ) -> None:
        super().__init__()
        self.guidance, self.teacher = guidance, teacher
        self.encoder, self.syntax = front_end.encoder, front_end.syntax
        self.concepts, self.relations = concepts, relations
        # Row 0 stays zero, so the exported encoder needs none and writes AMR 3.0.
        self.conventions = nn.Embedding(conventions, self.encoder.sizes.width, padding_idx=0)
        nn.init.zeros_(self.conventions.weight)

    @property
    def front_end(self) -> FrontEndNetwork:
        """The encoder with its syntax heads."""
        return FrontEndNetwork(self.encoder, self.syntax)

    def fit(
        self,
        epochs: Sequence[Epoch],
        rates: Rates,
        slimming: Slimming,
        seed: int,
        checkpoint: Path | None = None,
    ) -> None:
        """Train through the epochs in order."""
        torch.manual_seed(seed)
        rng = random.Random(seed)
        steps = []
        for number, epoch in enumerate(epochs):
            groups = batches(epoch.items, self._size, rng)
            mixed = [_Step(group, (), epoch.predicting, number) for group in groups]
            mixed += [_Step(tagged=group) for group in self.front_end.batches(epoch.tagged, rng)]
            steps += rng.sample(mixed, len(mixed))
        slim(self.encoder, slimming, (self._loss(step, rng) for step in steps[:_PROBING_STEPS]))
        for imitation in (self.guidance, self.teacher):
            if imitation:
                imitation.prepare(self.encoder, (step.examples for step in steps if step.items))
        optimise(self, steps, self._loss, rates, seed, checkpoint)

    def _size(self, item: Item) -> int:
        return self.encoder.piece_count(item.example.sentence.words)

    def _loss(self, step: _Step, rng: random.Random) -> Tensor:
        if step.tagged:
            return _SYNTAX_WEIGHT * self.front_end.loss(step.tagged, rng)
        examples = step.examples
        sentences = [example.sentence for example in examples]
        conventions = self.conventions(torch.tensor([item.conventions for item in step.items]))
        forms = [draw_form(sentence.words, sentence.spaces, rng) for sentence in sentences]
        vectors = self.encoder(forms, conventions)
        share = _PREDICTED_SHARE * step.predicting
        to_decode = {row: s for row, s in enumerate(sentences) if rng.random() < share}
        loss, predicted = self.concepts(vectors, [item.choices for item in step.items], to_decode)
        if self.guidance:
            loss = loss + self.guidance.loss(vectors, examples, step.epoch)
        if self.teacher:
            loss = loss + self.teacher.loss(vectors, examples)
        return loss + self.relations.loss(vectors, examples, predicted)
