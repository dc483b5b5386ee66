"""Heads for tags, lemmas, dependencies and entities, and for PropBank as an extra task."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import torch
from torch import Tensor, nn
from torch.nn import functional

from nerpp.concepts.ranker import IGNORED
from nerpp.frontend.lemmas import rule_for
from nerpp.training.corpora.tagged import Tagged
from nerpp.training.neural.layers import MASKED, Linear, dropout, label_loss, padded

TOKEN_LAYERS = ("pos", "tags", "rules", "entities")
DISTANCES = 16  # how far an arc's length is told apart, each way

Labels = dict[str, list[Any]]


def collect_labels(sentences: Sequence[Tagged]) -> Labels:
    """List the labels of every layer, commonest first."""

    def common(labels: Iterable[Hashable], least: int = 1) -> list[Any]:
        counts = Counter(label for label in labels if label is not None)
        return [label for label, count in counts.most_common() if count >= least]

    return {
        "pos": common(label for s in sentences for label in s.pos),
        "tags": common(label for s in sentences for label in s.tags),
        "rules": common((rule for s in sentences for rule in _layer(s, "rules")), least=4),
        "entities": common(label for s in sentences for label in s.entities),
        "deps": common(label for s in sentences for label in s.deps),
        "senses": common((label for s in sentences for label in s.senses.values()), least=4),
        "roles": common((role for s in sentences for _, role, _ in s.roles), least=20),
    }


def _layer(sentence: Tagged, name: str) -> list[Any]:
    if name == "rules":
        return [rule_for(*pair) for pair in zip(sentence.words, sentence.lemmas, strict=False)]
    if name == "senses":
        return [sentence.senses.get(token) for token in range(len(sentence.words))]
    return getattr(sentence, name)


class ArcScorer(nn.Module):
    """Scores arcs between words with a biaffine product, and labels given ones."""

    def __init__(self, width: int, labels: int) -> None:
        super().__init__()
        hidden = 2 * width // 3
        self.dependent = Linear(width, hidden)
        self.head = Linear(width, hidden)
        self.bilinear = Linear(hidden, hidden)
        self.distances = nn.Embedding(2 * DISTANCES + 1, 1)
        self.label_hidden = Linear(2 * width, hidden)
        self.label = Linear(hidden, max(labels, 1))
        nn.init.zeros_(self.bilinear.weight)
        nn.init.zeros_(self.distances.weight)

    def arcs(self, vectors: Tensor) -> Tensor:
        """Give scores as (sentence, dependent, head)."""
        dependents = dropout(functional.relu(self.dependent(vectors)), 0.2, self.training)
        heads = dropout(functional.relu(self.head(vectors)), 0.2, self.training)
        place = torch.arange(vectors.shape[1])
        distances = (place - place[:, None]).clamp(-DISTANCES, DISTANCES) + DISTANCES
        return self.bilinear(dependents) @ heads.transpose(1, 2) + self.distances(distances)[..., 0]

    def labels(self, dependents: Tensor, heads: Tensor) -> Tensor:
        """Score the labels of arcs whose ends have these vectors."""
        hidden = functional.relu(self.label_hidden(torch.cat([dependents, heads], -1)))
        return self.label(dropout(hidden, 0.2, self.training))


class SyntaxHeads(nn.Module):
    """A word that heads itself is the root."""

    def __init__(self, width: int, labels: Labels) -> None:
        super().__init__()
        self.labels = labels
        self._ids = {
            layer: {tuple(x) if isinstance(x, list) else x: i for i, x in enumerate(names)}
            for layer, names in labels.items()
        }
        self.taggers = nn.ModuleDict(
            {name: Linear(width, max(len(labels[name]), 1)) for name in (*TOKEN_LAYERS, "senses")}
        )
        self.tree = ArcScorer(width, len(labels["deps"]))
        self.propbank = ArcScorer(width, len(labels["roles"]))

    def loss(self, vectors: Tensor, sentences: Sequence[Tagged]) -> Tensor:
        """Sum the losses of the layers that these sentences have."""
        vectors = dropout(vectors, 0.1, self.training)
        total = vectors.new_zeros(())
        for name, tagger in self.taggers.items():
            gold = self._encode(sentences, name, vectors.shape[1])
            if (gold != IGNORED).any():
                total = total + 0.5 * label_loss(tagger(vectors), gold)
        if any(sentence.heads for sentence in sentences):
            total = total + self._tree_loss(vectors, sentences)
        if any(sentence.roles for sentence in sentences):
            total = total + 0.5 * self._propbank_loss(vectors, sentences)
        return total

    def _encode(self, sentences: Sequence[Tagged], layer: str, width: int) -> Tensor:
        ids = self._ids[layer]
        rows = [[ids.get(label, IGNORED) for label in _layer(s, layer)] for s in sentences]
        return padded(rows, IGNORED, width)

    def _tree_loss(self, vectors: Tensor, sentences: Sequence[Tagged]) -> Tensor:
        width = vectors.shape[1]
        rows = [[i if head < 0 else head for i, head in enumerate(s.heads)] for s in sentences]
        heads = padded(rows, IGNORED, width)
        arcs = self.tree.arcs(vectors) + _padding(sentences, width)[:, None, :] * MASKED
        head_vectors = vectors[torch.arange(len(rows))[:, None], heads.clamp(min=0)]
        labels = self.tree.labels(vectors, head_vectors)
        return label_loss(arcs, heads) + label_loss(labels, self._encode(sentences, "deps", width))

    def _propbank_loss(self, vectors: Tensor, sentences: Sequence[Tagged]) -> Tensor:
        arcs = self.propbank.arcs(vectors)
        triples = [
            (row, predicate, argument, self._ids["roles"].get(role, IGNORED))
            for row, sentence in enumerate(sentences)
            for predicate, role, argument in sentence.roles
        ]
        rows, predicates, arguments, roles = torch.tensor(triples).T
        gold = torch.zeros_like(arcs)
        gold[rows, predicates, arguments] = 1.0
        counted = gold.amax(2, keepdim=True) * ~_padding(sentences, vectors.shape[1])[:, None, :]
        found = functional.binary_cross_entropy_with_logits(arcs, gold, counted, reduction="sum")
        labels = self.propbank.labels(vectors[rows, predicates], vectors[rows, arguments])
        return found + label_loss(labels, roles)


def _padding(sentences: Sequence[Tagged], width: int) -> Tensor:
    return torch.arange(width) >= torch.tensor([len(s.words) for s in sentences])[:, None]
