"""How near probabilities come to the accuracy that they promise."""

from __future__ import annotations

from typing import Any

import numpy as np

_BINS = 10


def calibration(confidence: np.ndarray, right: np.ndarray, unit: str) -> dict[str, Any]:
    """Bin decisions by probability, and count them as `unit`. The error is the mean gap."""
    places = np.minimum((confidence * _BINS).astype(int), _BINS - 1)
    bins = [
        {
            unit: int(inside.sum()),
            "confidence": float(confidence[inside].mean()),
            "accuracy": float(right[inside].mean()),
        }
        for inside in (places == place for place in np.unique(places))
    ]
    error = sum(b[unit] * abs(b["confidence"] - b["accuracy"]) for b in bins) / len(right)
    return {"expected_error": error, "bins": bins}
