"""MiniLM with word shapes added to its input, giving one vector for each word."""

from __future__ import annotations

import random
from collections.abc import Sequence
from pathlib import Path

import torch
from torch import Tensor, nn

from nerpp.frontend.pieces import SHAPES, WordPieces
from nerpp.training.corpora.tagged import raw_spaces
from nerpp.training.neural.layers import MASKED, NORM_EPSILON, TransformerLayer, dropout, padded

PRETRAINED = "sentence-transformers/all-MiniLM-L6-v2"
POSITIONS = 512

_BERT_NAMES = {
    "merge": "attention.output.dense",
    "attention_norm": "attention.output.LayerNorm",
    "widen": "intermediate.dense",
    "narrow": "output.dense",
    "output_norm": "output.LayerNorm",
}
_HIDDEN_WORD_RATE = 0.03


class Encoder(nn.Module):
    """The piece embeddings stay frozen, so that the static word vectors know nothing of AMR."""

    def __init__(
        self, vocabulary: Sequence[str], width: int = 384, depth: int = 6, heads: int = 12
    ) -> None:
        super().__init__()
        self.sizes = {"width": width, "depth": depth, "heads": heads}
        self.word_pieces = WordPieces(vocabulary)
        self.pieces = nn.Embedding(len(vocabulary), width).requires_grad_(False)
        self.positions = nn.Embedding(POSITIONS, width)
        self.shapes = nn.Embedding(SHAPES, width)
        self.norm = nn.LayerNorm(width, NORM_EPSILON)
        self.layers = nn.ModuleList(TransformerLayer(width, 4 * width, heads) for _ in range(depth))
        self._mask_piece = list(vocabulary).index("[MASK]")
        nn.init.zeros_(self.shapes.weight)

    @classmethod
    def pretrained(cls) -> Encoder:
        """Fetch MiniLM from Hugging Face."""
        from huggingface_hub import hf_hub_download
        from safetensors.torch import load_file

        vocabulary = Path(hf_hub_download(PRETRAINED, "vocab.txt")).read_text("utf-8")
        bert = load_file(hf_hub_download(PRETRAINED, "model.safetensors"))
        encoder = cls(vocabulary.rstrip("\n").split("\n"))
        weights = {
            "pieces.weight": bert["embeddings.word_embeddings.weight"],
            "positions.weight": bert["embeddings.position_embeddings.weight"]
            + bert["embeddings.token_type_embeddings.weight"][0],
            "shapes.weight": encoder.shapes.weight,
        }
        for kind in ("weight", "bias"):
            weights[f"norm.{kind}"] = bert[f"embeddings.LayerNorm.{kind}"]
            for i in range(len(encoder.layers)):
                layer = f"encoder.layer.{i}"
                weights[f"layers.{i}.query_key_value.{kind}"] = torch.cat(
                    [bert[f"{layer}.attention.self.{x}.{kind}"] for x in ("query", "key", "value")]
                )
                for ours, theirs in _BERT_NAMES.items():
                    weights[f"layers.{i}.{ours}.{kind}"] = bert[f"{layer}.{theirs}.{kind}"]
        encoder.load_state_dict(weights)
        return encoder

    def piece_count(self, words: Sequence[str]) -> int:
        """Count a sentence's pieces, the two that mark its ends included."""
        return 2 + sum(len(self.word_pieces.of_word(word)) for word in words)

    def forward(self, sentences: Sequence[tuple[list[str], list[bool]]]) -> Tensor:
        """Encode sentences, given as words and spaces, as (sentence, word, width)."""
        rows = [self.word_pieces.encode(words, spaces) for words, spaces in sentences]
        ids, shapes, counts = (padded([row[i] for row in rows]) for i in range(3))
        length = ids.shape[1]
        if self.training:  # teaches the encoder to read a word's role from its context
            hidden = (torch.rand(ids.shape) < _HIDDEN_WORD_RATE) & (shapes > 0)
            ids = ids.masked_fill(hidden, self._mask_piece)
        states = self.pieces(ids) + self.shapes(shapes) + self.positions.weight[:length]
        states = dropout(self.norm(states), 0.1, self.training)
        place = torch.arange(length)
        bias = (place >= counts.sum(1, keepdim=True) + 2)[:, None, None, :] * MASKED
        for layer in self.layers:
            states = layer(states, bias)
        ends = counts.cumsum(1)[..., None] + 1
        inside = (place >= ends - counts[..., None]) & (place < ends)
        return (inside / counts.clamp(min=1)[..., None]) @ states


def draw_form(
    words: list[str], spaces: list[bool], chance: random.Random
) -> tuple[list[str], list[bool]]:
    """Pick one way to write a sentence: raw or tokenised, and now and then all in one case."""
    if chance.random() < 0.3:
        spaces = [True] * len(words)
    elif all(spaces) and chance.random() < 0.7:
        spaces = raw_spaces(words)
    case = chance.random()
    if case < 0.07:
        words = [word.lower() for word in words]
    elif case < 0.1:
        words = [word.upper() for word in words]
    return words, spaces
