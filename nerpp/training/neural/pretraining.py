"""The first round of training: the encoder learns syntax and entities, before any AMR."""

from __future__ import annotations

import random
from collections.abc import Sequence
from pathlib import Path

import torch
from torch import Tensor, nn

from nerpp.training.corpora.tagged import Tagged
from nerpp.training.neural.encoder import Encoder, draw_form
from nerpp.training.neural.loop import Rates, batches, optimise
from nerpp.training.neural.syntax import SyntaxHeads, collect_labels

_RATES = Rates(encoder=3e-4, heads=2e-3)
_EPOCHS = 3
_ENTITY_SENTENCES_PER_EPOCH = 2500


class FrontEndNetwork(nn.Module):
    """The encoder with its syntax heads."""

    def __init__(self, encoder: Encoder, syntax: SyntaxHeads) -> None:
        super().__init__()
        self.encoder, self.syntax = encoder, syntax

    def loss(self, sentences: Sequence[Tagged], rng: random.Random) -> Tensor:
        """Give the summed loss of one batch."""
        forms = [draw_form(sentence.words, sentence.spaces, rng) for sentence in sentences]
        return self.syntax.loss(self.encoder(forms), sentences)

    def batches(self, sentences: Sequence[Tagged], rng: random.Random) -> list[list[Tagged]]:
        """Group sentences by length."""
        return batches(sentences, lambda s: self.encoder.piece_count(s.words), rng)


def pretrain(
    encoder: Encoder,
    treebank: Sequence[Tagged],
    entities: Sequence[Tagged],
    seed: int = 0,
    checkpoint: Path | None = None,
) -> FrontEndNetwork:
    """Train on the whole treebank, and a fresh sample of the entity sentences, each epoch."""
    torch.manual_seed(seed)
    rng = random.Random(seed)
    heads = SyntaxHeads(encoder.sizes.width, collect_labels([*treebank, *entities]))
    network = FrontEndNetwork(encoder, heads)
    steps = []
    for _ in range(_EPOCHS):
        sample = rng.sample(entities, min(len(entities), _ENTITY_SENTENCES_PER_EPOCH))
        epoch = network.batches(treebank, rng) + network.batches(sample, rng)
        steps += rng.sample(epoch, len(epoch))
    optimise(network, steps, network.loss, _RATES.for_size(encoder.sizes), seed, checkpoint)
    return network
