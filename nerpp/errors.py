"""The errors that NER++ raises on purpose. Each message names the cause and the remedy."""

from __future__ import annotations

from collections.abc import Callable

Report = Callable[[str, object], None]
"""Takes the place and the problem of a bad record, so that a run can go on without it."""


class NerppError(Exception):
    """The base of every error that is about the input or the set-up, not about a bug."""


class GraphError(NerppError):
    """A graph is not well formed."""


class LimitError(NerppError):
    """An input is larger than one of the stated limits."""


class ModelError(NerppError):
    """A model folder cannot be read or written."""
