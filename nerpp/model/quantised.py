"""Matrices stored in 8 bits, with one scale for each row."""

from __future__ import annotations

import numpy as np


def quantise(
    matrix: np.ndarray, bounded: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Give signed bytes and scales; `rows * scales[:, None]` is close to the matrix.

    The rows of `bounded` also stay within a byte's range at these scales.
    """
    covered = matrix if bounded is None else np.hstack([matrix, bounded])
    scales = (np.abs(covered).max(axis=1, initial=1e-9) / 127).astype(np.float32)
    return np.rint(matrix / scales[:, None]).astype(np.int8), scales
