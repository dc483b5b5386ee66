"""Make an encoder cheaper to run and to train, before the fine-tuning that lets it recover."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, cast

import torch
from torch import Tensor, nn

from nerpp.training.neural.encoder import Encoder
from nerpp.training.neural.layers import TransformerLayer


class Slimming(NamedTuple):
    """New values for two of the encoder's `Sizes`, and the layers to freeze. 0 changes nothing."""

    hidden: int = 0
    piece_depth: int = 0
    frozen_depth: int = 0


def slim(encoder: Encoder, slimming: Slimming, losses: Iterable[Tensor]) -> None:
    """Change an encoder in place. The `losses` of some batches show which units matter."""
    if 0 < slimming.hidden < encoder.sizes.hidden:
        layers = cast(list[TransformerLayer], list(encoder.layers))
        for layer, worth in zip(layers, _worth_of_units(layers, losses), strict=True):
            _keep_units(layer, worth.topk(slimming.hidden).indices.sort().values)
        encoder.sizes = encoder.sizes._replace(hidden=slimming.hidden)
    if 0 < slimming.piece_depth < encoder.sizes.depth:
        encoder.sizes = encoder.sizes._replace(piece_depth=slimming.piece_depth)
    if 0 < slimming.frozen_depth < encoder.sizes.depth:
        encoder.freeze(slimming.frozen_depth)


def _worth_of_units(layers: list[TransformerLayer], losses: Iterable[Tensor]) -> Tensor:
    """Estimate from the slopes how much the loss would move without each feed-forward unit."""
    weights = [layer.narrow.weight for layer in layers]
    worth = torch.zeros(len(layers), weights[0].shape[1])
    for loss in losses:
        for i, slopes in enumerate(torch.autograd.grad(loss, weights)):
            worth[i] += (slopes * weights[i].detach()).sum(0).abs()
    return worth


def _keep_units(layer: TransformerLayer, kept: Tensor) -> None:
    layer.widen.weight = nn.Parameter(layer.widen.weight.detach()[kept])
    layer.widen.bias = nn.Parameter(layer.widen.bias.detach()[kept])
    layer.narrow.weight = nn.Parameter(layer.narrow.weight.detach()[:, kept])
