"""The building blocks of the networks."""

from __future__ import annotations

from functools import cache

import torch
from torch import Tensor, nn
from torch.nn import functional

from nerpp.concepts.ranker import IGNORED

MASKED = -1e4
NORM_EPSILON = 1e-12

_HAS_BFLOAT16 = hasattr(torch.cpu, "get_capabilities") and bool(
    torch.cpu.get_capabilities().get("avx512_bf16")
)


@cache
def _keep_masks(rate: float) -> Tensor:
    generator = torch.Generator().manual_seed(0)
    return (torch.rand(1 << 23, generator=generator) >= rate) / (1 - rate)


def dropout(values: Tensor, rate: float, training: bool) -> Tensor:
    """Apply dropout from a random stretch of one stored mask: drawing bits is slow on a CPU."""
    if not training:
        return values
    masks = _keep_masks(rate)
    if values.numel() >= len(masks):
        return functional.dropout(values, rate)
    start = int(torch.randint(len(masks) - values.numel(), ()))
    return values * masks[start : start + values.numel()].view(values.shape)


def label_loss(scores: Tensor, labels: Tensor) -> Tensor:
    """Sum the cross-entropy of all labels but the `IGNORED`."""
    rows, wanted = scores.flatten(0, -2), labels.flatten()
    return functional.cross_entropy(rows, wanted, ignore_index=IGNORED, reduction="sum")


def padded(rows: list[list[int]], filler: int = 0, width: int = 0) -> Tensor:
    """Stack rows of unequal length."""
    width = width or max(map(len, rows))
    return torch.tensor([row + [filler] * (width - len(row)) for row in rows], dtype=torch.long)


class Linear(nn.Linear):
    """Trains in bfloat16 if the processor has it. Emulated, it would be slower than float32."""

    def forward(self, input: Tensor) -> Tensor:
        with torch.autocast("cpu", enabled=self.training and _HAS_BFLOAT16):
            return super().forward(input).float()


class TransformerLayer(nn.Module):
    """A layer as in BERT, with an additive bias on the attention scores."""

    def __init__(self, width: int, hidden: int, heads: int, epsilon: float = NORM_EPSILON) -> None:
        super().__init__()
        self.heads = heads
        self.query_key_value = Linear(width, 3 * width)
        self.merge = Linear(width, width)
        self.attention_norm = nn.LayerNorm(width, epsilon)
        self.widen = Linear(width, hidden)
        self.narrow = Linear(hidden, width)
        self.output_norm = nn.LayerNorm(width, epsilon)

    def forward(self, states: Tensor, bias: Tensor) -> Tensor:
        batch, length, _ = states.shape
        projected = self.query_key_value(states).view(batch, length, 3, self.heads, -1)
        query, key, value = projected.permute(2, 0, 3, 1, 4)
        attended = functional.scaled_dot_product_attention(query, key, value, bias)
        merged = self.merge(attended.transpose(1, 2).reshape(states.shape))
        states = self.attention_norm(states + dropout(merged, 0.1, self.training))
        update = self.narrow(functional.gelu(self.widen(states)))
        return self.output_norm(states + dropout(update, 0.1, self.training))
