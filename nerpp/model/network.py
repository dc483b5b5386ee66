"""Run a stored ONNX graph."""

from __future__ import annotations

import os

import numpy as np

from nerpp.errors import ModelError


class Network:
    """One graph on one thread.

    It sees one sentence a call: 8-bit activations are scaled per call, so in a batch a sentence's
    result would depend on its neighbours. Parallel work is spread across sentences instead.
    """

    def __init__(self, graph: bytes) -> None:
        import onnxruntime

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = 4
        options.enable_mem_pattern = False  # it would plan, and keep, memory for every length
        # A graph may name files that hold its weights. This folder cannot hold any.
        options.add_session_config_entry(
            "session.model_external_initializers_file_folder_path", os.devnull
        )
        try:
            self._session = onnxruntime.InferenceSession(
                graph, options, providers=["CPUExecutionProvider"]
            )
        except Exception as error:  # ONNX Runtime's errors share no base class
            cause = str(error)[:200]
            raise ModelError(
                f"A network of the model is damaged: {cause}. Copy it again."
            ) from None
        self._outputs = [output.name for output in self._session.get_outputs()]

    def __call__(self, **inputs: np.ndarray) -> list[np.ndarray]:
        return self._session.run(self._outputs, inputs)
