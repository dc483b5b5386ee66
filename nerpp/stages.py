"""What a stage must offer, and how installed stages are found by name."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from importlib.metadata import entry_points
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, Self, runtime_checkable

from nerpp.errors import NerppError

if TYPE_CHECKING:
    import numpy as np
    from torch import Tensor

    from nerpp.amr.alignment import Alignment
    from nerpp.amr.example import Example
    from nerpp.amr.fragment import Action, Fragment, Links
    from nerpp.amr.graph import Amr, Edge
    from nerpp.amr.sentence import Sentence

State = dict[str, Any]
"""What a stage has learned. Each value is a NumPy array, bytes, or anything that JSON can hold."""


@dataclass(frozen=True)
class Training:
    """What a stage is given to learn from. `dev` is for tuning only, and may be empty."""

    examples: Sequence[Example]
    dev: Sequence[Example] = ()
    seed: int = 0


@dataclass(frozen=True)
class Options:
    """The caller's choices that reach a stage when it is loaded."""

    dates: str = "builtin"


class Stage(Protocol):
    """Something that learns, and whose state a model folder can hold.

    A loaded stage keeps nothing from one call to the next, so threads can share it.
    """

    @classmethod
    def train(cls, training: Training) -> Self: ...

    @classmethod
    def from_state(cls, state: State, options: Options) -> Self: ...

    def state(self) -> State: ...


class ConceptStage(Stage, Protocol):
    """The first stage: it gives fragments in sentence order that do not overlap.

    If it can, it keeps up to `alternatives` other readings with each.
    """

    def fragments(self, sentence: Sentence, alternatives: int = 0) -> list[Fragment]: ...


class RelationStage(Stage, Protocol):
    """The second stage: it is given at least one fragment."""

    def connect(self, sentence: Sentence, fragments: Sequence[Fragment]) -> Links: ...


class Aligner(Protocol):
    """Finds the words of each node. `solver` is `auto` or `cbc`, and means nothing to rules."""

    def __init__(self, *, solver: str = "auto") -> None: ...

    def adapt(self, pairs: Iterable[tuple[Sentence, Amr]]) -> Self:
        """Give an aligner whose statistics, if it has any, also reflect these pairs."""

    def align(self, sentence: Sentence, graph: Amr) -> Alignment: ...


@runtime_checkable
class WholeParser(Protocol):
    """A concept stage that can find the relations in the same pass.

    `parse` takes the place of both stages when the relation stage is of the class `includes`.
    """

    includes: type[RelationStage]

    def parse(self, sentence: Sentence) -> tuple[list[Fragment], Links]: ...


@runtime_checkable
class ActionStage(Protocol):
    """A concept stage that works by the nine actions, so that `nerpp reliability` can study it."""

    def fragments(self, sentence: Sentence, alternatives: int = 0) -> list[Fragment]: ...

    def labelled(self, example: Example) -> Example:
        """Give each fragment the most reliable action that yields it."""

    def action_probabilities(self, sentence: Sentence) -> np.ndarray:
        """Give (token, action) probabilities, the actions being in the order of `Action`."""

    def execute(self, sentence: Sentence, actions: Sequence[Action]) -> list[Fragment]:
        """Give the fragments that these actions yield, one action being given for each token."""

    def has_seen(self, word: str) -> bool:
        """Tell whether training met this lower-case word."""


class Rating(NamedTuple):
    """Links, with the probability that each edge is right and the Smatch that the graph expects."""

    links: Links
    probabilities: Mapping[Edge, float]
    confidence: float | None
    unresolved: Sequence[int] = ()  # the tokens of pronouns that no node was found for


class Marked(NamedTuple):
    """The fragments of a sentence that training did not see, and how its parse fared."""

    sentence: Sentence
    fragments: Sequence[Fragment]
    right: Set[Edge]  # those of the stage's edges that the gold graph has
    smatch: float


@runtime_checkable
class RatingStage(Protocol):
    """A back end that can say how sure it is. The parser then calls `rate`, not `connect`."""

    def rate(self, sentence: Sentence, fragments: Sequence[Fragment]) -> Rating: ...

    def calibrated(self, parses: Sequence[Marked]) -> Self:
        """Give a back end whose ratings fit these marks."""

    def state(self) -> State: ...


class JointHead(Protocol):
    """The part of a back end that learns beside the encoder. It is a `torch.nn.Module`."""

    def loss(
        self, vectors: Tensor, examples: Sequence[Example], predicted: Mapping[int, list[Fragment]]
    ) -> Tensor:
        """Sum the loss of a batch.

        Args:
            vectors: (sentence, word, width) from the encoder, padded to the longest sentence.
            examples: One for each sentence.
            predicted: For some sentences, the concept stage's fragments, to use in place of gold.
        """

    def state(self) -> State:
        """Give what the back end's `from_state` runs from, without torch."""


@runtime_checkable
class JointlyTrained(Protocol):
    """A back end that learns together with the encoder. Its own `train` is never called."""

    @staticmethod
    def joint_head(width: int, examples: Sequence[Example], earlier: State | None) -> JointHead:
        """Make a head for vectors of this width, carrying on from an `earlier` state if any."""


@runtime_checkable
class CountingAligner(Protocol):
    """An aligner whose statistics are a bundled table, which the recipe can count anew."""

    @staticmethod
    def rebuild_statistics(pairs: Iterable[tuple[Sentence, Amr]], folder: Path) -> None:
        """Count these pairs from nothing, and write the table into `folder`."""


class System(NamedTuple):
    """The stages of one paper."""

    aligner: str
    concepts: str
    relations: str


SYSTEMS = {
    "werling": System("paper", "paper", "mscg"),
    "jamr": System("rules", "jamr", "mscg"),
    "camr": System("rules", "camr", "camr"),
    "searn": System("rules", "searn", "searn"),
}


def choose_stages(
    system: str | None, aligner: str | None, concepts: str | None, relations: str | None
) -> tuple[str | None, str | None, str | None]:
    """Fill the stages that were not named from a paper's system, if one was."""
    if system is None:
        return aligner, concepts, relations
    if system not in SYSTEMS:
        raise NerppError(f"There is no system named {system!r}. Choose from: {', '.join(SYSTEMS)}.")
    own = SYSTEMS[system]
    return aligner or own.aligner, concepts or own.concepts, relations or own.relations


def find_aligner(name: str) -> type[Aligner]:
    """Load an installed aligner's class."""
    return _find("nerpp.aligners", "aligner", name)


def find_concept_stage(name: str) -> type[ConceptStage]:
    """Load an installed concept stage's class."""
    return _find("nerpp.concepts", "concept stage", name)


def find_relation_stage(name: str) -> type[RelationStage]:
    """Load an installed relation back end's class."""
    return _find("srlpp.backends", "relation stage", name)


def _find(group: str, kind: str, name: str) -> Any:
    installed = entry_points(group=group)
    if name not in installed.names:
        choices = ", ".join(sorted(installed.names)) or "none is installed; reinstall nerpp"
        raise NerppError(f"There is no {kind} named {name!r}. Choose from: {choices}.")
    return installed[name].load()
