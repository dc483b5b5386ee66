"""The relation network in torch (extra `neural`): its loss, and its export."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from nerpp.amr.example import Example
from nerpp.amr.fragment import Fragment
from nerpp.amr.roles import is_standard
from nerpp.concepts.ranker import IGNORED
from nerpp.stages import State
from nerpp.training.neural.layers import (
    MASKED,
    NORM_EPSILON,
    Linear,
    TransformerLayer,
    dropout,
    label_loss,
    padded,
)
from nerpp.training.neural.onnx_graph import FLOAT, INDEX, GraphBuilder, read_weights
from srlpp.neural.gold import gold_tables, wrong_nodes
from srlpp.neural.role_words import role_words
from srlpp.neural.units import GAPS, SAME, STEPS, WRONG, find_units
from srlpp.projection import projected
from srlpp.roles import common_roles

_LAYERS, _HEADS = 2, 4
_LEAST_FEATURES, _LEAST_ROLES = 4, 8
_FEATURE_DROPOUT = 0.15
_BIAS_GAIN = 4.0  # on each pair's attention bias, which so learns faster than the other weights


class PairEmbedding(nn.Module):
    """A vector for each class of pair: one for its path plus one for its distance."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.paths = nn.Parameter(torch.zeros(STEPS * STEPS, 1, width))
        self.gaps = nn.Parameter(torch.zeros(1, GAPS, width))

    def forward(self, pairs: Tensor) -> Tensor:
        return functional.embedding(pairs, (self.paths + self.gaps).flatten(0, 1))


class RelationHead(nn.Module):
    """Units attend to each other; then every ordered pair gets role scores and a parent score.

    Roles are judged pair by pair, which allows re-entrancy. Parents compete for each unit, and
    the unit that picks itself is the top.
    """

    def __init__(
        self, width: int, examples: Sequence[Example], earlier: State | None = None
    ) -> None:
        super().__init__()
        self._role_words = (earlier or {}).get("role_words") or role_words()
        self._calibration = (earlier or {}).get("calibration")  # serves until it is fitted anew
        features = _common_features(examples, self._role_words)
        self.feature_ids = _numbered(earlier, "features", features)
        roles = common_roles((example.links.edges for example in examples), _LEAST_ROLES)
        own_roles = {role for role in roles if not is_standard(role)} - {":op", ":snt"}
        self._own_roles = sorted(own_roles.union((earlier or {}).get("own_roles", ())))
        self.role_ids = _numbered(earlier, "roles", [*roles, SAME, WRONG])
        hidden = 2 * width // 3 // _HEADS * _HEADS
        self.words = Linear(width, hidden)
        self.features = nn.Embedding(len(self.feature_ids), hidden, padding_idx=0)
        self.norm = nn.LayerNorm(hidden, NORM_EPSILON)
        self.attention = PairEmbedding(_HEADS)
        self.layers = nn.ModuleList(
            TransformerLayer(hidden, 2 * hidden, _HEADS) for _ in range(_LAYERS)
        )
        self.ends = Linear(hidden, 4 * hidden)
        self.between = PairEmbedding(hidden)
        self.roles = Linear(hidden, 1 + len(self.role_ids))  # the first column is the parent's
        with torch.no_grad():
            self.features.weight.mul_(0.03)
            self.roles.bias[1] = 7.0  # most pairs have no edge
            own = self.state_dict()
            for name, rows in read_weights(earlier["network"]).items() if earlier else ():
                own[name][: len(rows)] = rows

    def loss(
        self, vectors: Tensor, examples: Sequence[Example], predicted: Mapping[int, list[Fragment]]
    ) -> Tensor:
        """Sum the loss of a batch. The rows in `predicted` use those fragments, not gold."""
        rows, units, tables = [], [], []
        for row, example in enumerate(examples):
            if fragments := predicted.get(row, example.fragments):
                links = projected(example, fragments) if row in predicted else example.links
                rows.append(row)
                units.append(find_units(example.sentence, fragments, self._role_words))
                tables.append(gold_tables(example.sentence, units[-1], links, self.role_ids))
                if row in predicted:
                    wrong = wrong_nodes(units[-1], example.graph) * self.role_ids[WRONG]
                    tables[-1][0][np.diag_indices(len(wrong))] = wrong
        if not rows:
            return vectors.new_zeros(())
        tokens = padded([found.tokens for found in units])
        count = tokens.shape[1]
        features = np.zeros((len(rows), count, len(units[0].features[0])), np.int64)
        for i, found in enumerate(units):
            ids = [[self.feature_ids.get(name, 0) for name in names] for names in found.features]
            features[i, : len(ids)] = ids
        labels = _squares([table[0] for table in tables], count, IGNORED)
        parents = _squares([table[1] for table in tables], count, False)
        present = torch.arange(count) < torch.tensor([len(found.nodes) for found in units])[:, None]
        words = vectors[torch.tensor(rows)[:, None], tokens]
        scores = self(
            words, torch.from_numpy(features), _squares([u.pairs for u in units], count, 0), present
        )
        heads = (scores[..., 0] + ~present[:, None] * MASKED).log_softmax(-1)
        chosen = (heads + ~parents * MASKED).logsumexp(-1)[parents.any(-1)]
        return label_loss(scores[..., 1:], labels) - 0.5 * chosen.sum()

    def forward(self, words: Tensor, features: Tensor, pairs: Tensor, present: Tensor) -> Tensor:
        if self.training:
            features = features * (torch.rand(features.shape) > _FEATURE_DROPOUT)
        states = self.words(dropout(words, 0.1, self.training)) + self.features(features).sum(2)
        states = self.norm(states)
        bias = self.attention(pairs).permute(0, 3, 1, 2) * _BIAS_GAIN
        bias = bias + ~present[:, None, None] * MASKED
        for layer in self.layers:
            states = layer(states, bias)
        source, target, left, right = self.ends(dropout(states, 0.1, self.training)).chunk(4, -1)
        hidden = source[:, :, None] + target[:, None] + left[:, :, None] * right[:, None]
        return self.roles(functional.relu(hidden + self.between(pairs)))

    def state(self) -> State:
        """Give what `NeuralRelations` runs from."""
        return {
            "network": self._graph(),
            "features": list(self.feature_ids),
            "roles": list(self.role_ids),
            "own_roles": self._own_roles,
            "role_words": self._role_words,
            "calibration": self._calibration,
        }

    def _graph(self) -> bytes:
        graph = GraphBuilder(self)
        words, features = graph.input("words", FLOAT), graph.input("features", INDEX)
        pairs = graph.input("pairs", INDEX)

        def by_pair(layer: str) -> str:
            table = graph.op("Add", graph.weight(f"{layer}.paths"), graph.weight(f"{layer}.gaps"))
            return graph.op("Gather", graph.op("Flatten", table, axis=2), pairs)

        def spread(values: str, axis: int) -> str:
            return graph.op("Unsqueeze", values, graph.constant([axis]))

        embedded = graph.embed_large(features, "features")
        summed = graph.op("ReduceSum", embedded, graph.constant([2]), keepdims=0)
        states = graph.add_and_norm(graph.linear(words, "words"), summed, "norm")
        bias = graph.op("Transpose", by_pair("attention"), perm=[0, 3, 1, 2])
        bias = graph.op("Mul", bias, graph.constant(np.float32(_BIAS_GAIN)))
        for i in range(_LAYERS):
            states = graph.transformer_layer(states, f"layers.{i}", _HEADS, bias)
        source, target, left, right = graph.ops(
            "Split", graph.linear(states, "ends"), outputs=4, axis=-1
        )
        hidden = graph.op("Mul", spread(left, 2), spread(right, 1))
        for term in (spread(source, 2), spread(target, 1), by_pair("between")):
            hidden = graph.op("Add", hidden, term)
        scores = graph.linear(graph.op("Relu", hidden), "roles")
        sizes = graph.constant([1, len(self.role_ids)])
        parents, roles = graph.ops("Split", scores, sizes, outputs=2, axis=-1)
        outputs = graph.op("Softmax", parents, axis=2), graph.op("LogSoftmax", roles, axis=-1)
        return graph.finish(dict.fromkeys(outputs, FLOAT))


def _common_features(examples: Sequence[Example], words: Mapping[str, str]) -> list[str]:
    counts = Counter(
        name
        for example in examples
        if example.fragments
        for names in find_units(example.sentence, example.fragments, words).features
        for name in names
    )
    return [name for name, count in counts.most_common() if count >= _LEAST_FEATURES]


def _numbered(earlier: State | None, key: str, names: list[str]) -> dict[str, int]:
    """Number names after those of the earlier model; 0 stands for none."""
    return {
        name: i
        for i, name in enumerate(dict.fromkeys([*(earlier[key] if earlier else [""]), *names]))
    }


def _squares(matrices: Sequence[np.ndarray], size: int, filler: int | bool) -> Tensor:
    stacked = np.full((len(matrices), size, size), filler)
    for i, matrix in enumerate(matrices):
        stacked[i, : len(matrix), : len(matrix)] = matrix
    return torch.from_numpy(stacked)
