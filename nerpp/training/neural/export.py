"""Turn the front end's torch modules into a model's state, and back."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import torch

from nerpp.frontend.pieces import WordPieces
from nerpp.model.quantised import quantise
from nerpp.stages import State
from nerpp.training.neural.encoder import Encoder, Sizes
from nerpp.training.neural.onnx_graph import FLOAT, INDEX, GraphBuilder, read_weights
from nerpp.training.neural.pretraining import FrontEndNetwork
from nerpp.training.neural.syntax import DISTANCES, TOKEN_LAYERS, SyntaxHeads


def export_front_end(network: FrontEndNetwork, known_words: Iterable[str]) -> State:
    """Give what `BundledFrontEnd` runs from. `known_words` guide the lemmatiser."""
    encoder = network.encoder
    pieces, scales = quantise(encoder.pieces.weight.detach().numpy())
    return {
        "sizes": encoder.sizes._asdict(),
        **encoder.word_pieces.state(),
        "pieces": pieces,
        "piece_scales": scales,
        "encoder": _encoder_graph(encoder),
        "syntax": _syntax_graph(network.syntax),
        "labels": network.syntax.labels,
        "known_words": sorted(set(known_words)),
    }


def import_front_end(state: State) -> FrontEndNetwork:
    """Load a saved front end into torch. The PropBank heads are not saved, and start afresh."""
    encoder = Encoder(WordPieces.from_state(state), len(state["pieces"]), Sizes.from_state(state))
    pieces = torch.tensor(state["pieces"] * state["piece_scales"][:, None])
    encoder.load_state_dict(read_weights(state["encoder"]) | {"pieces.weight": pieces})
    syntax = SyntaxHeads(encoder.sizes.vector_width, state["labels"])
    syntax.load_state_dict(read_weights(state["syntax"]), strict=False)
    return FrontEndNetwork(encoder, syntax)


def _encoder_graph(encoder: Encoder) -> bytes:
    graph = GraphBuilder(encoder, encoder.sizes.epsilon)
    pieces = graph.input("pieces", FLOAT)
    shapes = graph.embed(graph.input("shapes", INDEX), "shapes")
    positions = graph.embed(graph.input("positions", INDEX), "positions")
    states = graph.add_and_norm(pieces, graph.op("Add", shapes, positions), "norm")
    for i in range(encoder.sizes.depth):
        if 0 < i == encoder.sizes.piece_depth:
            states = graph.op("MatMul", graph.input("pooling", FLOAT), states)
        states = graph.transformer_layer(states, f"layers.{i}", encoder.sizes.heads)
    if encoder.projection:
        states = graph.precise_linear(states, "projection")
    return graph.finish({states: FLOAT})


def _syntax_graph(syntax: SyntaxHeads) -> bytes:
    """From word vectors: the best label of each layer, the best head's label, all arc scores."""
    graph = GraphBuilder(syntax)
    vectors, positions = graph.input("vectors", FLOAT), graph.input("positions", INDEX)

    def best(scores: str) -> str:
        return graph.op("ArgMax", scores, axis=-1, keepdims=0)

    def hidden(values: str, layer: str) -> str:
        return graph.op("Relu", graph.linear(values, layer))

    labels = [best(graph.linear(vectors, f"taggers.{name}")) for name in TOKEN_LAYERS]
    dependents = graph.linear(hidden(vectors, "tree.dependent"), "tree.bilinear")
    heads = graph.op("Transpose", hidden(vectors, "tree.head"), perm=[1, 0])
    last_axis = graph.constant([-1])
    offsets = graph.op("Sub", positions, graph.op("Unsqueeze", positions, last_axis))
    shifted = graph.op("Add", offsets, graph.constant(np.int64(DISTANCES)))
    bounds = graph.constant(np.int64(0)), graph.constant(np.int64(2 * DISTANCES))
    distances = graph.embed(graph.op("Clip", shifted, *bounds), "tree.distances")
    products = graph.op("MatMul", dependents, heads)
    arcs = graph.op("Add", products, graph.op("Squeeze", distances, last_axis))
    pairs = graph.op("Concat", vectors, graph.op("Gather", vectors, best(arcs)), axis=-1)
    deps = best(graph.linear(hidden(pairs, "tree.label_hidden"), "tree.label"))
    return graph.finish(dict.fromkeys([*labels, deps], INDEX) | {arcs: FLOAT})
