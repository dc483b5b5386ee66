"""A BERT-like encoder with word shapes added to its input, giving one vector for each word."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from nerpp.frontend.pieces import SHAPES, WordPieces
from nerpp.lexicon.spellings import plain_spelling
from nerpp.stages import State
from nerpp.training.corpora.tagged import raw_spaces
from nerpp.training.neural.layers import MASKED, TransformerLayer, dropout, padded

Form = tuple[list[str], list[bool]]  # a sentence's words, and whether a space follows each

_MASKING_RATE = 0.03


class Sizes(NamedTuple):
    """An encoder's configuration."""

    width: int
    depth: int
    heads: int
    hidden: int  # of the feed-forward layers
    positions: int
    epsilon: float  # of layer normalisation
    piece_depth: int = 0  # if set, the layers above so many see words in place of their pieces
    projection: int = 0  # if set, a last linear layer gives each word so many numbers

    @property
    def vector_width(self) -> int:
        """The width that the heads read."""
        return self.projection or self.width

    @classmethod
    def from_state(cls, state: State) -> Sizes:
        """Read a front end's state. Model format 1 leaves out what was then always MiniLM's."""
        stored = state["sizes"]
        return cls(**{"hidden": 4 * stored["width"], "positions": 512, "epsilon": 1e-12} | stored)


class Encoder(nn.Module):
    """The piece embeddings stay frozen, so that the static word vectors know nothing of AMR."""

    def __init__(self, word_pieces: WordPieces, vocabulary_size: int, sizes: Sizes) -> None:
        super().__init__()
        self.sizes, self.word_pieces = sizes, word_pieces
        self.pieces = nn.Embedding(vocabulary_size, sizes.width).requires_grad_(False)
        self.positions = nn.Embedding(sizes.positions, sizes.width)
        self.shapes = nn.Embedding(SHAPES, sizes.width)
        self.norm = nn.LayerNorm(sizes.width, sizes.epsilon)
        self.layers = nn.ModuleList(
            TransformerLayer(sizes.width, sizes.hidden, sizes.heads, sizes.epsilon)
            for _ in range(sizes.depth)
        )
        nn.init.zeros_(self.shapes.weight)
        self.projection = nn.Linear(sizes.width, sizes.projection) if sizes.projection else None
        self._frozen = 0

    def freeze(self, depth: int) -> None:
        """Leave the embeddings and so many of the lowest layers as they are, to train faster."""
        self._frozen = depth
        for part in (self.positions, self.shapes, self.norm, self.layers[:depth]):
            part.requires_grad_(False)

    def project_to(self, width: int) -> None:
        """End in a new linear layer, so that heads of this width can read the vectors."""
        self.sizes = self.sizes._replace(projection=width)
        self.projection = nn.Linear(self.sizes.width, width)

    def piece_count(self, words: Sequence[str]) -> int:
        """Count a sentence's pieces, the two that mark its ends included."""
        return 2 + sum(len(self.word_pieces.of_word(word)) for word in words)

    def static_vector(self, word: str) -> np.ndarray:
        """Give the mean of a word's piece embeddings."""
        return self.pieces.weight[self.word_pieces.of_word(word)].mean(0).numpy()

    def forward(self, sentences: Sequence[Form], conventions: Tensor | None = None) -> Tensor:
        """Encode sentences as (sentence, word, width).

        `conventions` is (sentence, width): how each is labelled. The lowest layer that learns
        gets it added to its input.
        """
        return self.projected(self.word_states(sentences, conventions))

    def projected(self, states: Tensor) -> Tensor:
        """Apply the projection, if there is one."""
        return self.projection(states) if self.projection else states

    def word_states(self, sentences: Sequence[Form], conventions: Tensor | None = None) -> Tensor:
        """Do all of `forward` but the projection."""
        rows = [self.word_pieces.encode(words, spaces) for words, spaces in sentences]
        ids, shapes, counts = (padded(list(field)) for field in zip(*rows, strict=True))
        place = torch.arange(ids.shape[1])
        if self.training:  # teaches the encoder to read a word's role from its context
            masked = (torch.rand(ids.shape) < _MASKING_RATE) & (shapes > 0)
            ids = ids.masked_fill(masked, self.word_pieces.special.mask)
        positions = self.positions(place.clamp(max=self.sizes.positions - 1))
        states = self.pieces(ids) + self.shapes(shapes) + positions
        states = dropout(self.norm(states), 0.1, self.training)
        ends = counts.cumsum(1)[..., None] + 1
        inside = (place >= ends - counts[..., None]) & (place < ends)
        to_words = inside / counts.clamp(min=1)[..., None]
        is_padding = place >= counts.sum(1, keepdim=True) + 2
        for depth, layer in enumerate(self.layers):
            if 0 < depth == self.sizes.piece_depth:
                # The two end marks share the first row: attention needs a place to rest.
                to_marks = (~inside.any(1) & ~is_padding)[:, None] / 2
                states = torch.cat([to_marks, to_words], 1) @ states
                is_padding = functional.pad(counts == 0, (1, 0))
            if depth == self._frozen and conventions is not None:
                states = states + conventions[:, None]
            states = layer(states, is_padding[:, None, None] * MASKED)
        return states[:, 1:] if self.sizes.piece_depth else to_words @ states


def draw_form(words: list[str], spaces: list[bool], rng: random.Random) -> Form:
    """Pick one way to write a sentence: raw or tokenised, and now and then all in one case."""
    words = list(map(plain_spelling, words))
    if rng.random() < 0.3:
        spaces = [True] * len(words)
    elif all(spaces) and rng.random() < 0.7:
        spaces = raw_spaces(words)
    case = rng.random()
    if case < 0.07:
        words = [word.lower() for word in words]
    elif case < 0.1:
        words = [word.upper() for word in words]
    return words, spaces
