"""What a stage must offer, and how installed stages are found by name."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib.metadata import entry_points
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, Self

from nerpp.errors import NerppError

if TYPE_CHECKING:
    from nerpp.amr.alignment import Alignment
    from nerpp.amr.fragment import Fragment, Links
    from nerpp.amr.graph import Amr
    from nerpp.example import Example
    from nerpp.frontend.sentence import Sentence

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
