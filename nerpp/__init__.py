"""NER++: English to Abstract Meaning Representation.

The names listed here are the public interface, along with those in `nerpp.learn` and `align`.
They load on first use, so that importing the package is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nerpp.amr.alignment import AlignedSpan, Alignment
    from nerpp.amr.fragment import Action, Fragment, Links, Subgraph, flatten
    from nerpp.amr.graph import Amr, Edge, Node
    from nerpp.amr.sentence import Sentence
    from nerpp.errors import NerppError
    from nerpp.formats.reading import read_bank
    from nerpp.parser import Parser, load
    from nerpp.predicates.rows import Role
    from nerpp.result import Result
    from nerpp.scoring.scores import Score, score
    from nerpp.stages import Options, Training
    from nerpp.training.api import train

__all__ = [
    "Action",
    "AlignedSpan",
    "Alignment",
    "Amr",
    "Edge",
    "Fragment",
    "Links",
    "NerppError",
    "Node",
    "Options",
    "Parser",
    "Result",
    "Role",
    "Score",
    "Sentence",
    "Subgraph",
    "Training",
    "flatten",
    "load",
    "read_bank",
    "score",
    "train",
]

_HOMES = {
    "amr.alignment": ("AlignedSpan", "Alignment"),
    "formats.reading": ("read_bank",),
    "amr.fragment": ("Action", "Fragment", "Links", "Subgraph", "flatten"),
    "amr.graph": ("Amr", "Edge", "Node"),
    "errors": ("NerppError",),
    "amr.sentence": ("Sentence",),
    "parser": ("Parser", "load"),
    "predicates.rows": ("Role",),
    "result": ("Result",),
    "scoring.scores": ("Score", "score"),
    "stages": ("Options", "Training"),
    "training.api": ("train",),
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        from importlib.metadata import version

        return version("nerpp")
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"nerpp.{module}"), name)
    raise AttributeError(f"module 'nerpp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
