"""The ranker of the `nerpp` concept stage in torch, so that its loss reaches the encoder."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from nerpp.amr.fragment import Fragment
from nerpp.amr.sentence import Sentence
from nerpp.concepts.candidates import stack
from nerpp.concepts.decoding import Decoder
from nerpp.concepts.entity_types import Typer
from nerpp.concepts.ranker import (
    IGNORED,
    TABLES,
    TOKEN_TABLES,
    Labeller,
    TrainingSentence,
    TrainingSet,
    Weights,
    shares,
)
from nerpp.training.neural.layers import dropout, label_loss, padded

_LOSS_WEIGHTS = {"types": 0.5, "additions": 1.0, "sources": 1.0}  # a name repeats its type


class ConceptHead(nn.Module):
    """Computes what `ranker.score` does, for a batch."""

    def __init__(self, training_set: TrainingSet, weights: Weights) -> None:
        super().__init__()
        self._names, self._frames = training_set.names, training_set.frames
        self._typer = Typer(self._names["types"], {})
        self.tables = nn.ParameterDict({table: torch.tensor(weights[table]) for table in TABLES})

    def weights(self) -> Weights:
        """Give the tables as arrays."""
        return {table: rows.detach().numpy() for table, rows in self.tables.items()}

    def forward(
        self, vectors: Tensor, prepared: Sequence[TrainingSentence], to_decode: dict[int, Sentence]
    ) -> tuple[Tensor, dict[int, list[Fragment]]]:
        """Give the summed loss, and the predicted fragments of the rows in `to_decode`."""
        longest = vectors.shape[1]  # in words
        stacked = [stack(sentence.blocks, self._frames) for sentence in prepared]
        offsets = np.cumsum([0, *(len(candidates.choices) for candidates in stacked)])

        def joined(arrays: list[np.ndarray]) -> Tensor:
            return torch.from_numpy(np.concatenate(arrays))

        tokens = joined([c.tokens + row * longest for row, c in enumerate(stacked)])
        kind_rows = joined([c.kinds for c in stacked]).long()
        subgraph_rows = joined([c.subgraphs for c in stacked]).long()
        right = joined(
            [sentence.right + at for sentence, at in zip(prepared, offsets, strict=False)]
        )
        vectors = dropout(vectors, 0.1, self.training)
        extended = functional.pad(vectors, (0, 1), value=1.0).flatten(0, 1)  # as `with_bias` does
        kinds, measures = extended @ self.tables["kinds"].T, extended @ self.tables["measures"].T
        by_token = {table: extended @ self.tables[table].T for table in TOKEN_TABLES}
        measured = measures.index_select(0, tokens) * joined([c.measures for c in stacked])
        scores = kinds.flatten().gather(0, tokens * kinds.shape[1] + kind_rows) + measured.sum(1)
        own = subgraph_rows.nonzero()[:, 0]
        rows = self.tables["subgraphs"].index_select(0, subgraph_rows[own])
        scores = scores.index_add(0, own, (rows * extended.index_select(0, tokens[own])).sum(1))
        loss = _choice_loss(scores, tokens, right, len(extended))
        for table, found in by_token.items():
            wanted = padded([sentence.labels[table] for sentence in prepared], IGNORED, longest)
            loss += _LOSS_WEIGHTS[table] * label_loss(found, wanted)
        predicted = {}
        for row, sentence in to_decode.items():
            words = slice(row * longest, row * longest + len(sentence))
            own_scores = scores[offsets[row] : offsets[row + 1]].detach().numpy()
            probabilities = shares(own_scores, stacked[row])
            labeller = Labeller(self.weights(), extended[words].detach().numpy())
            predicted[row] = Decoder(
                sentence, stacked[row], probabilities, labeller, self._names, self._typer
            ).fragments()
        return loss, predicted


def _choice_loss(scores: Tensor, tokens: Tensor, right: Tensor, count: int) -> Tensor:
    """Sum, over the tokens that have a right choice, minus the log of its probability."""
    peaks = scores.new_zeros(count).scatter_reduce(
        0, tokens, scores.detach(), "amax", include_self=False
    )
    odds = (scores - peaks[tokens]).clamp(min=-60).exp()
    total = odds.new_zeros(count).index_add(0, tokens, odds)
    wanted = odds.new_zeros(count).index_add(0, tokens[right], odds.index_select(0, right))
    known = wanted > 0
    return (total[known].log() - wanted[known].log()).sum()
