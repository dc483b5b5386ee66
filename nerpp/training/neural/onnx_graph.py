"""Write networks as ONNX graphs with 8-bit weights, and read the weights back.

The graphs are put together by hand from ONNX Runtime's fused operators. They then run faster than
a traced export, and every weight keeps its torch name, so any saved model can be fine-tuned.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper
from torch import Tensor, nn

from nerpp.model.quantised import quantise
from nerpp.training.neural.layers import NORM_EPSILON

FLOAT, INDEX = onnx.TensorProto.FLOAT, onnx.TensorProto.INT64

_FUSED = frozenset({"DynamicQuantizeMatMul", "Gelu", "MultiHeadAttention"})


class GraphBuilder:
    """Adds operators one by one. Layers are named by their path in `module`."""

    def __init__(self, module: nn.Module, epsilon: float = NORM_EPSILON) -> None:
        self._epsilon = epsilon
        self._weights = {name: w.detach().numpy() for name, w in module.state_dict().items()}
        self._nodes: list[onnx.NodeProto] = []
        self._inputs: list[onnx.ValueInfoProto] = []
        self._constants: dict[str, onnx.TensorProto] = {}

    def input(self, name: str, kind: int) -> str:
        """Declare an input of any shape."""
        self._inputs.append(helper.make_tensor_value_info(name, kind, None))
        return name

    def constant(self, value: Any, name: str = "") -> str:
        """Store an array."""
        name = name or f"constant{len(self._constants)}"
        self._constants[name] = numpy_helper.from_array(np.asarray(value), name)
        return name

    def ops(self, kind: str, *inputs: str, outputs: int, **attributes: Any) -> list[str]:
        """Add an operator with several outputs."""
        names = [f"{kind}{len(self._nodes)}_{i}" for i in range(outputs)]
        domain = "com.microsoft" if kind in _FUSED else ""
        self._nodes.append(helper.make_node(kind, inputs, names, domain=domain, **attributes))
        return names

    def op(self, kind: str, *inputs: str, **attributes: Any) -> str:
        """Add an operator with one output."""
        return self.ops(kind, *inputs, outputs=1, **attributes)[0]

    def weight(self, name: str) -> str:
        """Store a weight in full precision."""
        return self.constant(self._weights[name], name)

    def linear(self, values: str, layer: str) -> str:
        """Apply a linear layer in 8 bits."""
        weight = self._weights[f"{layer}.weight"]
        # Without VNNI, a processor adds the products of two neighbouring weights in 16 bits.
        # Keeping each pair's sum in range avoids overflow, so that all processors agree.
        rows, scales = quantise(weight, bounded=weight[:, :-1:2] + weight[:, 1::2])
        return self.op(
            "DynamicQuantizeMatMul",
            values,
            self.constant(rows.T, f"{layer}.weight/columns"),
            self.constant(scales, f"{layer}.weight/scales"),
            "",  # no zero point
            self.weight(f"{layer}.bias"),
        )

    def precise_linear(self, values: str, layer: str) -> str:
        """Apply a linear layer in full precision, for input whose numbers differ much in size."""
        columns = self.op("Transpose", self.weight(f"{layer}.weight"))
        return self.op("Add", self.op("MatMul", values, columns), self.weight(f"{layer}.bias"))

    def embed(self, ids: str, layer: str) -> str:
        """Look up rows of a small table."""
        return self.op("Gather", self.weight(f"{layer}.weight"), ids)

    def embed_large(self, ids: str, layer: str) -> str:
        """Look up rows of a table that is kept in 8 bits."""
        rows, scales = quantise(self._weights[f"{layer}.weight"])
        picked = self.op("Gather", self.constant(rows, f"{layer}.weight/rows"), ids)
        scale = self.op("Gather", self.constant(scales[:, None], f"{layer}.weight/scales"), ids)
        return self.op("Mul", self.op("Cast", picked, to=FLOAT), scale)

    def add_and_norm(self, values: str, update: str, layer: str) -> str:
        """Add two (1, length, width) tensors and apply layer normalisation."""
        gain, bias = self.weight(f"{layer}.weight"), self.weight(f"{layer}.bias")
        total = self.op("Add", values, update)
        return self.op("LayerNormalization", total, gain, bias, epsilon=self._epsilon)

    def transformer_layer(self, states: str, layer: str, heads: int, bias: str = "") -> str:
        """Apply a `TransformerLayer`."""
        projected = self.linear(states, f"{layer}.query_key_value")
        parts = self.ops("Split", projected, outputs=3, axis=-1)
        extra = ("", "", bias) if bias else ()
        attended = self.op("MultiHeadAttention", *parts, *extra, num_heads=heads)
        merged = self.linear(attended, f"{layer}.merge")
        states = self.add_and_norm(states, merged, f"{layer}.attention_norm")
        hidden = self.op("Gelu", self.linear(states, f"{layer}.widen"))
        update = self.linear(hidden, f"{layer}.narrow")
        return self.add_and_norm(states, update, f"{layer}.output_norm")

    def finish(self, outputs: Mapping[str, int]) -> bytes:
        """Give the serialised graph; `outputs` maps names to their types."""
        results = [
            helper.make_tensor_value_info(name, kind, None) for name, kind in outputs.items()
        ]
        constants = list(self._constants.values())
        graph = helper.make_graph(self._nodes, "nerpp", self._inputs, results, constants)
        opsets = [helper.make_opsetid("", 17), helper.make_opsetid("com.microsoft", 1)]
        return helper.make_model(graph, opset_imports=opsets, ir_version=8).SerializeToString()


def read_weights(graph: bytes) -> dict[str, Tensor]:
    """Recover a graph's weights under their torch names."""
    stored = {
        tensor.name: numpy_helper.to_array(tensor)
        for tensor in onnx.load_from_string(graph).graph.initializer
        if tensor.data_location != onnx.TensorProto.EXTERNAL
    }
    weights = {}
    for key, values in stored.items():
        name, _, form = key.partition("/")
        if form in ("rows", "columns"):
            rows = values if form == "rows" else values.T
            weights[name] = rows * stored[f"{name}/scales"].reshape(-1, 1)
        elif not form and not name.startswith("constant"):
            weights[name] = values
    return {name: torch.tensor(values, dtype=torch.float32) for name, values in weights.items()}
