"""Derive the word tables from PropBank, the AMR project's lists and the training corpora."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from nerpp.amr.fragment import Subgraph
from nerpp.amr.graph import Amr
from nerpp.amr.roles import is_core
from nerpp.amr.symbols import as_concept, is_frame, strip_sense
from nerpp.lexicon.tables import Lexicon
from nerpp.training.corpora.tagged import Tagged
from nerpp.training.tables.propbank import Roleset, read_amr_roles, read_rolesets
from nerpp.training.tables.wordnet import DERIVED, PERTAINS_TO, WordNet


def build_lexicon(
    folder: Path,
    wordnet: WordNet,
    gold: Sequence[Amr],
    silver: Sequence[Amr],
    treebank: Sequence[Tagged],
) -> Lexicon:
    """Gather the tables from the files in `folder`; the graphs and the treebank give counts."""
    rolesets = list(read_rolesets(folder))
    counts = Counter(node.label for graph in (*gold, *silver) for node in graph.nodes)
    roles = _frame_roles(folder, rolesets, gold, counts)
    roles = dict(sorted(roles.items(), key=lambda item: (-counts[item[0]], item[0])))
    aliases = _table(
        (alias, roleset.name)
        for roleset in rolesets
        for alias in roleset.aliases
        if roleset.name in roles and alias != strip_sense(roleset.name)
    )
    derivations = [
        dict(re.findall(r'::DERIV-(\S+) "([^"]+)"', line))
        for line in _lines(folder / "morph-verbalization-v1.01.txt")
    ]
    words = {lemma for sentence in treebank for lemma in sentence.lemmas if lemma.islower()}
    words |= {strip_sense(label) for label, count in counts.items() if count > 1}
    return Lexicon(
        roles=roles,
        aliases=aliases,
        verbs_of_nouns=_verbs_of("NOUN", derivations),
        verbs_of_actors=_verbs_of("NOUN-ACTOR", derivations),
        verbalizations=_table(_verbalizations(folder / "verbalization-list-v1.06.txt")),
        role_frames={
            as_concept(line.split()[1]): frame
            for frame in ("have-org-role-91", "have-rel-role-91")
            for line in _lines(folder / f"{frame}-roles-v1.06.txt")
        },
        words=sorted(word for word in words if word.replace("-", "").isalpha()),
        bases=_table(_bases(wordnet, set(map(strip_sense, roles)), words)),
    )


def _bases(wordnet: WordNet, verbs: set[str], words: set[str]) -> Iterator[tuple[str, str]]:
    """Link a word to the frame's stem that it derives from, or to the word that it pertains to."""
    for source, word, _, base in wordnet.word_links(DERIVED):
        is_derived = source.part_of_speech != "v" and word not in verbs and word.isalpha()
        if is_derived and base in verbs and word.islower():
            yield word, base
    for _, word, _, base in wordnet.word_links(PERTAINS_TO):
        if word.isalpha() and word.islower() and word != base and (base in words or base in verbs):
            yield word, base


def _lines(path: Path) -> list[str]:
    lines = (line.partition("#")[0].strip() for line in path.read_text("utf-8").split("\n"))
    return [line for line in lines if line]


def _table(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    table = defaultdict(list)
    for key, value in sorted(set(pairs)):
        table[key].append(value)
    return dict(table)


def _verbs_of(kind: str, derivations: Sequence[dict[str, str]]) -> dict[str, list[str]]:
    return _table((as_concept(d[kind]), as_concept(d["VERB"])) for d in derivations if kind in d)


def _frame_roles(
    folder: Path,
    rolesets: Sequence[Roleset],
    gold: Sequence[Amr],
    counts: Counter[str],
) -> dict[str, str]:
    """AMR's own list decides. PropBank adds new words and senses in use; gold banks add roles."""
    roles = {name: {role[4:] for role in own} for name, own in read_amr_roles(folder).items()}
    stems = set(map(strip_sense, roles))
    for roleset in rolesets:
        if strip_sense(roleset.name) not in stems or counts[roleset.name] > 2:
            roles.setdefault(roleset.name, {role[4:] for role in roleset.frame.roles})
    used = Counter(
        (graph.nodes[source].label, role[4:])
        for graph in gold
        for source, role, _ in graph.edges
        if is_core(role) and is_frame(graph.nodes[source].label)
    )
    for (frame, digit), count in used.items():
        if count > 2:
            roles.setdefault(frame, set()).add(digit)
    return {frame: "".join(sorted(digits)) for frame, digits in roles.items() if is_frame(frame)}


def _verbalizations(path: Path) -> Iterator[tuple[str, str]]:
    for line in _lines(path):
        kind, word, _, concept, *rest = line.split()
        if kind != "DO-NOT-VERBALIZE":
            text, depth = f"(x / {concept}", 1
            for role, value in zip(rest[::2], rest[1::2], strict=False):
                text += f" {role} -" if value == "-" else f" {role} (x{depth} / {value}"
                depth += value != "-"
            yield as_concept(word), Subgraph.parse(text + ")" * depth).key
