"""Sentences with token labels: the treebank with its PropBank roles, and named entities."""

from __future__ import annotations

import gzip
import json
import tarfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from nerpp.amr.graph import Amr
from nerpp.amr.sentence import Sentence, Tokens
from nerpp.amr.symbols import unquote
from nerpp.frontend.tokenizer import plain

_ENTITY_TYPES = {
    "PERSON": "person musicalartist politician researcher scientist writer family animal",
    "ORG": "organisation organization band politicalparty political-party university company team "
    "government-organization military criminal-organization school research-institute league "
    "newspaper magazine conference academicjournal journal",
    "GPE": "country city state province county city-district territory",
    "LOC": "location world-region continent country-region local-region ocean sea lake river "
    "mountain island planet astronomicalobject facility airport park building road street",
    "": "field task algorithm metrics literarygenre musicgenre musicalinstrument discipline theory "
    "chemicalelement chemicalcompound",
}
_ENTITY_LABEL = {kind: label for label, kinds in _ENTITY_TYPES.items() for kind in kinds.split()}


@dataclass
class Tagged:
    """A sentence with those layers of labels that its corpus has. None marks an unknown label."""

    words: list[str]
    spaces: list[bool]
    pos: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    lemmas: list[str] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)
    deps: list[str] = field(default_factory=list)
    entities: list[str | None] = field(default_factory=list)  # BIO
    senses: dict[int, str] = field(default_factory=dict)  # predicate token -> PropBank sense
    roles: list[tuple[int, str, int]] = field(default_factory=list)  # predicate, role, argument


def read_treebank(folder: Path, split: str) -> list[Tagged]:
    """Read a split of UD English EWT, with PropBank's labels where there are any."""
    sentences = dict(_read_conllu(folder / f"syntax/en_ewt-ud-{split}.conllu.gz"))
    roles = folder / f"roles/ewt-srl-{split}.jsonl.gz"
    if roles.exists():
        with gzip.open(roles, "rt", encoding="utf-8") as lines:
            for entry in map(json.loads, lines):
                sentence = sentences.get(entry["sent_id"])
                if sentence and len(sentence.words) == len(entry["tokens"]):
                    for predicate in entry["predicates"]:
                        token = predicate["index"]
                        sentence.senses[token] = predicate["roleset"].rpartition(".")[2]
                        sentence.roles += [(token, a["role"], a["head"]) for a in predicate["args"]]
    return list(sentences.values())


def _read_conllu(path: Path) -> Iterator[tuple[str, Tagged]]:
    for block in gzip.decompress(path.read_bytes()).decode().strip().split("\n\n"):
        name, sentence, joined_until = "", Tagged([], []), (0, True)
        for line in block.split("\n"):
            if line.startswith("#"):
                name = line.removeprefix("# sent_id = ") if line.startswith("# sent_id") else name
                continue
            number, word, lemma, pos, tag, _, head, dep, _, notes = line.split("\t")
            space = "SpaceAfter=No" not in notes
            if "-" in number:  # the parts of a contraction follow
                joined_until = int(number.split("-")[1]), space
            elif "." not in number:
                if int(number) <= joined_until[0]:
                    space = joined_until[1] and int(number) == joined_until[0]
                sentence.words.append(plain(word))
                sentence.spaces.append(space)
                sentence.lemmas.append(plain(word if lemma == "_" else lemma))
                sentence.pos.append(pos)
                sentence.tags.append(tag)
                sentence.heads.append(int(head) - 1)
                sentence.deps.append(dep)
        sentence.spaces[-1] = True
        yield name, sentence


def read_crossner(folder: Path) -> Iterator[Tagged]:
    """Read all of CrossNER, with its fine types mapped to the front end's five."""
    with tarfile.open(folder / "entities/crossner.tar.gz") as archive:
        for member in archive:
            if stream := archive.extractfile(member):
                for block in stream.read().decode().strip().split("\n\n"):
                    rows = [line.split("\t") for line in block.split("\n") if "\t" in line]
                    words = [plain(word) for word, _ in rows]
                    labels = [_coarse(label[:2], label[2:]) for _, label in rows]
                    yield Tagged(words, raw_spaces(words), entities=list(labels))


def _coarse(prefix: str, kind: str) -> str:
    label = _ENTITY_LABEL.get(kind, "MISC") if kind else ""
    return prefix + label if label else "O"


def as_tagged(sentence: Sentence) -> Tagged:
    """Take a front end's own analysis for labels."""
    entities: list[str | None] = ["O"] * len(sentence)
    for start, end, label in sentence.entities:
        entities[start:end] = [f"B-{label}", *[f"I-{label}"] * (end - start - 1)]
    layers = sentence.pos, sentence.tags, sentence.lemmas, sentence.heads, sentence.deps
    return Tagged(sentence.words, sentence.spaces, *layers, entities)


def with_names(tokens: Tokens, graph: Amr) -> Tagged:
    """Label as entities the words that spell a name of the graph.

    Other capitalised words stay unknown: they may be a name that the graph spells differently.
    """
    words = tokens.words
    labels: list[str | None] = [
        None if i and word[:1].isupper() and word != "I" else "O" for i, word in enumerate(words)
    ]
    for source, role, name in graph.edges:
        if role != ":name":
            continue
        parts = (graph.nodes[b.child].label for b in graph.children[name] if b.role[:3] == ":op")
        spelling = "".join(map(unquote, parts)).lower()
        found = False
        for start in range(len(words)):
            end, joined = start, ""
            while end < len(words) and len(joined) < len(spelling):
                joined += words[end].lower()
                end += 1
            if joined and joined == spelling:
                found = True
                label = _ENTITY_LABEL.get(graph.nodes[source].label) or "MISC"
                labels[start:end] = [f"B-{label}", *[f"I-{label}"] * (end - start - 1)]
        if not found and labels and labels[0] == "O":
            labels[0] = None
    return Tagged(words, tokens.spaces, entities=labels)


def raw_spaces(words: list[str]) -> list[bool]:
    """Guess where a tokenised sentence had spaces before it was tokenised."""
    spaces, quoting = [True] * len(words), False
    for i, word in enumerate(words):
        if word == '"':
            quoting = not quoting
        closes = word in (".", ",", ";", ":", "?", "!", ")", "%", "n't", "...", "-")
        if i and (closes or word.startswith("'") or (word == '"' and not quoting)):
            spaces[i - 1] = False
        if word in ("(", "$", "-") or (word == '"' and quoting):
            spaces[i] = i == len(words) - 1
    return spaces
