"""The training loop: seeded, resumable, with the weights averaged over the last steps."""

from __future__ import annotations

import logging
import random
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import torch
from safetensors import SafetensorError
from safetensors.torch import load_file, save_file
from torch import Tensor, nn

from nerpp.errors import NerppError
from nerpp.io.progress import progress
from nerpp.training.neural.encoder import Sizes

T = TypeVar("T")

_log = logging.getLogger("nerpp")
_BATCH_PIECES = 640
_BATCH_SENTENCES = 48
_CHECKPOINT_STEPS = 250
_AVERAGE_EVERY = 4


class Rates(NamedTuple):
    """Peak learning rates."""

    encoder: float
    heads: float

    def for_size(self, sizes: Sizes) -> Rates:
        """Slow the encoder's rate, which suits MiniLM-L6, for an encoder that is larger."""
        slowing = max(1.0, sizes.width / 384 * (sizes.depth / 6) ** 0.5)
        return Rates(self.encoder / slowing, self.heads)


def batches(items: Sequence[T], size: Callable[[T], int], rng: random.Random) -> list[list[T]]:
    """Group items of like size, so that little is padding."""
    groups: list[list[T]] = [[]]
    for length, _, i in sorted((size(item), rng.random(), i) for i, item in enumerate(items)):
        count = len(groups[-1])
        if count and (length * (count + 1) > _BATCH_PIECES or count == _BATCH_SENTENCES):
            groups.append([])
        groups[-1].append(items[i])
    return [group for group in groups if group]


def optimise(
    network: nn.Module,
    steps: Sequence[T],
    loss: Callable[[T, random.Random], Tensor],
    rates: Rates,
    seed: int,
    checkpoint: Path | None = None,
) -> None:
    """Take one step for each batch. An existing `checkpoint` is resumed from."""
    named = {name: p for name, p in network.named_parameters() if p.requires_grad}
    in_encoder = [p for name, p in named.items() if name.startswith("encoder.")]
    in_heads = [p for name, p in named.items() if not name.startswith("encoder.")]
    groups = [{"params": in_encoder}, {"params": in_heads}]
    optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.01, fused=True)
    average = {name: p.detach().clone() for name, p in named.items()}
    horizon = max(1.0, 0.08 * len(steps) / _AVERAGE_EVERY)
    run = torch.tensor([seed, len(steps), sum(p.numel() for p in named.values())])
    first = _resume(checkpoint, run, named, average, optimiser)
    network.train()
    losses, started = [], time.monotonic()
    for step in progress(range(first, len(steps)), "Fine-tuning"):
        torch.manual_seed(seed * 1_000_003 + step)
        done = (step + 1) / len(steps)
        for group, peak in zip(optimiser.param_groups, rates, strict=True):
            group["lr"] = peak * min(done / 0.04, 1.0, (1.02 - done) / 0.7)
        value = loss(steps[step], random.Random(f"{seed} {step}")) / _BATCH_PIECES
        optimiser.zero_grad()
        value.backward()
        nn.utils.clip_grad_norm_(named.values(), 2.0, foreach=True)
        optimiser.step()
        losses.append(value.item())
        if step % _AVERAGE_EVERY == 0 or done == 1:
            share = max(1 / horizon, 1 / (1 + step / _AVERAGE_EVERY))
            for name, parameter in named.items():
                average[name].lerp_(parameter.detach(), share)
        if (step + 1) % _CHECKPOINT_STEPS == 0 or done == 1:
            mean, minutes = sum(losses) / len(losses), (time.monotonic() - started) / 60
            _log.info("Step %d of %d: loss %.3f, %.1f minutes", step + 1, len(steps), mean, minutes)
            losses.clear()
            if checkpoint:
                place = {"step": torch.tensor(step + 1), "run": run}
                _save(checkpoint, place, named, average, optimiser)
    network.load_state_dict(average, strict=False)
    network.eval()


def _save(
    path: Path,
    tensors: dict[str, Tensor],
    named: dict[str, Any],
    average: dict[str, Tensor],
    optimiser: Any,
) -> None:
    for name, parameter in named.items():
        tensors |= {f"weight/{name}": parameter.detach(), f"average/{name}": average[name]}
        tensors |= {f"{key}/{name}": value for key, value in optimiser.state[parameter].items()}
    draft = path.with_suffix(".part")
    save_file(tensors, draft)
    draft.replace(path)


def _resume(
    path: Path | None,
    run: Tensor,
    named: dict[str, Any],
    average: dict[str, Tensor],
    optimiser: Any,
) -> int:
    if path is None or not path.exists():
        return 0
    try:
        tensors = load_file(path)
    except SafetensorError:
        tensors = {}
    if not run.equal(tensors.get("run", run[:0])):
        raise NerppError(f"{path} is no checkpoint of this run's data and seed. Name another file.")
    for name, parameter in named.items():
        parameter.data.copy_(tensors[f"weight/{name}"])
        average[name].copy_(tensors[f"average/{name}"])
        if f"step/{name}" in tensors:
            keys = ("step", "exp_avg", "exp_avg_sq")
            optimiser.state[parameter] = {key: tensors[f"{key}/{name}"].clone() for key in keys}
    _log.info("Resuming from step %d in %s", int(tensors["step"]), path)
    return int(tensors["step"])
