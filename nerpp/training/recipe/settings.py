"""The recipe's settings file. `resources/recipe.toml` is the bundled model's, with every key."""

from __future__ import annotations

import hashlib
import json
import tomllib
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any, TypeVar

from nerpp.errors import NerppError

T = TypeVar("T")

TABLES = ("lexicon", "frames", "names", "dictionary", "tokens", "aligner")


@dataclass(frozen=True)
class Source:
    """One part of the mix. Its graphs come from exactly one of the first six fields."""

    splits: list[str] = field(default_factory=list)
    banks: list[str] = field(default_factory=list)  # patterns of files in the data folder
    text: list[str] = field(default_factory=list)  # likewise, for the teacher to label
    generated: int = 0
    own_examples: bool = False
    rare_senses: bool = False  # PropBank's examples of them, which the teacher completes
    silver: bool = False
    relabel: bool = False  # whether the teacher checks the silver graphs
    most: int = 0  # sentences, drawn at random; 0 takes all
    longest: int = 0  # in words; 0 sets no limit
    conventions: str = ""
    private: bool = False
    passes: float = 1.0
    final_passes: float = 0.0

    def selection(self) -> dict[str, Any]:
        """Give the fields that decide which examples there are."""
        unrelated = ("relabel", "conventions", "private", "passes", "final_passes")
        return {key: value for key, value in asdict(self).items() if value and key not in unrelated}

    @property
    def is_taught(self) -> bool:
        """Whether the teacher makes the graphs."""
        return bool(self.text) or self.rare_senses


@dataclass(frozen=True)
class Settings:
    """Paths are taken from the work folder."""

    encoder: str
    sources: dict[str, Source]
    output: str = "model"
    heads: str = ""
    teacher: str = ""
    analyser: str = ""
    wordnet: str = "/usr/share/wordnet"
    seed: int = 0
    tables: list[str] = field(default_factory=list)
    refit: list[str] = field(default_factory=list)
    dev: list[str] = field(default_factory=list)
    rates: list[float] = field(default_factory=list)
    hidden: int = 0
    piece_depth: int = 0
    frozen_depth: int = 0
    syntax_passes: float = 1.0
    entity_passes: float = 0.2


def read_settings(path: Path) -> Settings:
    """Read and check a settings file."""
    try:
        table = tomllib.loads(path.read_text("utf-8-sig"))
    except (OSError, ValueError) as error:
        raise NerppError(f"{path} cannot be read as TOML in UTF-8: {error}.") from None
    listed = table.get("sources")
    if not isinstance(listed, dict) or not listed or not table.get("encoder"):
        raise NerppError(f"{path} needs an `encoder`, and at least one [sources.NAME] table.")
    sources = {name: _checked(Source, s, f"{path}, source {name}") for name, s in listed.items()}
    for name, source in sources.items():
        labelled = source.splits, source.banks, source.generated, source.own_examples
        origins = *labelled, source.text, source.rare_senses
        if sum(map(bool, origins)) != 1 or (source.is_taught and not table.get("teacher")):
            raise NerppError(
                f"{path}, source {name}: give one of splits, banks, generated, own_examples, "
                "or, with a teacher, text or rare_senses."
            )
        if source.relabel and not (source.silver and table.get("teacher")):
            raise NerppError(f"{path}, source {name}: relabel needs silver = true, and a teacher.")
    settings = _checked(Settings, table | {"sources": sources}, str(path))
    if not set(settings.tables) <= set(TABLES) or len(settings.rates) not in (0, 2):
        raise NerppError(f"{path}: `tables` takes {', '.join(TABLES)}, and `rates` two numbers.")
    return settings


def _checked(kind: type[T], table: Any, place: str) -> T:
    types = {"str": str, "int": int, "bool": bool, "float": int | float, "list": list, "dict": dict}
    wanted = {f.name: str(f.type).partition("[")[0] for f in fields(kind)}  # type: ignore[arg-type]
    if not isinstance(table, dict):
        raise NerppError(f"{place} must be a table of keys.")
    for key, value in table.items():
        if key not in wanted:
            raise NerppError(f"{place}: there is no key {key}. Choose from: {', '.join(wanted)}.")
        if not isinstance(value, types[wanted[key]]):  # type: ignore[arg-type]
            raise NerppError(f"{place}: {key} must be of the type {wanted[key]}.")
    return kind(**table)


def digest(*settings: Any) -> str:
    """Name a step by the settings that it depends on, so that a changed one is done again."""
    return hashlib.sha256(json.dumps(settings, default=asdict).encode()).hexdigest()[:8]
