"""The generator's words: tables of common ones, widened from PropBank and WordNet."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from nerpp.errors import NerppError
from nerpp.training.generator.inflection import gerund_of, past_of, present_of
from nerpp.training.generator.words import Words, is_marked

# Endings of nouns that AMR may take apart ("baker", "painting"), or that have no plain plural.
_UNSAFE_NOUN = re.compile(r"(er|or|ing|ee|ant|ent|ion|s|ware|wear|fish|ry|o|deer|sheep)$|^.{,3}$")
# Nouns of the right class that are uncountable, mostly used in another sense, or coarse.
_MISFITS = """academic assembly baggage luggage furniture architecture cattle livestock oxen fowl
    human mount drone crow crowbait whiteface buckskin newfoundland bread oatmeal hardtack crisp
    loblolly counsel cook guide tackle private quack orderly subordinate recruit extern combine
    compact safe sulky bath booth grill resort wrap bawdyhouse brothel nuthouse soddy theatre"""
_OF_HANDLING = (30, 35, 36)  # WordNet's files of verbs of change, contact and creation
_OF_PEOPLE = (29, 32, 37, 38, 41)  # of the body, communication, emotion, motion and society


class Verb(NamedTuple):
    """A frame in one pattern. `object_class` is empty if the verb takes no object."""

    frame: str
    subject_class: str
    subject_role: str
    object_class: str = ""
    object_role: str = ""
    preposition: str = ""


class Vocabulary(NamedTuple):
    """Common words make natural sentences; rare ones keep a model from learning them by heart."""

    nouns: dict[str, list[str]]
    rare_nouns: dict[str, list[str]]
    adjectives: dict[str, list[str]]
    verbs: list[Verb]
    rare_verbs: list[Verb]


def word_of(concept: str) -> str:
    """Drop the sense number."""
    return re.sub(r"-\d+$", "", concept)


def _table(name: str) -> list[list[str]]:
    lines = files(__package__).joinpath(name).read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]


def _frames_by_word(lexicon: Path) -> dict[str, dict[str, dict[str, str]]]:
    frames: dict[str, dict[str, dict[str, str]]] = defaultdict(dict)
    for line in (lexicon / "propbank-amr-frames-arg-descr.txt").read_text("utf-8").splitlines():
        frame, *roles = re.split(r"\s+(ARG\d): ?", line.strip())
        frames[word_of(frame)][frame] = dict(zip(roles[::2], roles[1::2], strict=True))
    return frames


def _rare_verbs(lexicon: Path, verbs: Words) -> Iterator[Verb]:
    """Find regular verbs of one frame, whose roles leave no doubt about subject and object."""
    for word, frames in _frames_by_word(lexicon).items():
        if len(frames) > 1 or not word.isalpha() or word not in verbs.attested:
            continue
        if not verbs.irregular[word] <= {past_of(word), gerund_of(word), present_of(word)}:
            continue
        [(frame, roles)] = frames.items()
        others = [meaning for role, meaning in roles.items() if role not in ("ARG0", "ARG1")]
        if "ARG0" not in roles or not all(re.search("instrument|benef", m) for m in others):
            continue
        sense = verbs.first_sense(word)
        if is_marked(sense):
            continue
        if "ARG1" in roles and 9 in sense.patterns and sense.file in _OF_PEOPLE:
            yield Verb(frame, "person", "ARG0", "person", "ARG1")
        elif "ARG1" in roles and 8 in sense.patterns and sense.file in _OF_HANDLING:
            yield Verb(frame, "person", "ARG0", "thing", "ARG1")
        elif 2 in sense.patterns and {*sense.patterns} <= {1, 2, 22} and sense.file in _OF_PEOPLE:
            yield Verb(frame, "person", "ARG0")


def _nouns_with_structure(lexicon: Path) -> set[str]:
    """Gather the nouns that AMR's own lists turn into frames or roles."""
    lists = [*lexicon.glob("have-*-roles-*.txt"), *lexicon.glob("verbalization-list-*.txt")]
    lines = (line.split() for path in lists for line in path.read_text("utf-8").splitlines())
    return {line[1] for line in lines if len(line) > 1}


@cache
def load_vocabulary(data: Path, wordnet: Path) -> Vocabulary:
    """Read the tables, the frame list under `data` and the WordNet database."""
    lexicon = data / "lexicon"
    if not (lexicon / "propbank-amr-frames-arg-descr.txt").is_file():
        raise NerppError(f"{lexicon} holds no list of frames; name the folder of the data")
    all_nouns = Words(wordnet, "n")
    barred = _nouns_with_structure(lexicon) | set(_MISFITS.split())
    nouns, rare_nouns = {}, {}
    for noun_class, ancestors, common in _table("nouns.tsv"):
        nouns[noun_class] = common.split()
        rare_nouns[noun_class] = [
            noun
            for noun in all_nouns.kinds_of(ancestors.split(), noun_class)
            if not (noun in barred or _UNSAFE_NOUN.search(noun) or all_nouns.irregular[noun])
        ]
    adjectives = {
        noun_class: concepts.split()
        for classes, concepts in _table("adjectives.tsv")
        for noun_class in classes.split()
    }
    verbs = [
        Verb(frame, *pattern)
        for *pattern, frames in _table("verbs.tsv")
        for frame in frames.split()
    ]
    rare_verbs = list(_rare_verbs(lexicon, Words(wordnet, "v")))
    return Vocabulary(nouns, rare_nouns, adjectives, verbs, rare_verbs)
