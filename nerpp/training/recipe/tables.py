"""The recipe's first step: the tables of facts that all models and aligners share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from nerpp.amr.record import graph_of
from nerpp.frontend.affixes import RULES_FILE
from nerpp.lexicon.dictionary import DICTIONARY_FILE, dictionary
from nerpp.lexicon.frames import FRAMES_FILE, frames
from nerpp.lexicon.names import NAMES_FILE, known_names
from nerpp.lexicon.tables import LEXICON_FILE, lexicon
from nerpp.model.resources import write_table
from nerpp.training.corpora import splits
from nerpp.training.corpora.tagged import read_treebank
from nerpp.training.tables.dictionary import build_dictionary
from nerpp.training.tables.lexicon import build_lexicon
from nerpp.training.tables.names import build_names
from nerpp.training.tables.propbank import build_frames
from nerpp.training.tables.tokens import build_token_rules
from nerpp.training.tables.wordnet import WordNet


def rebuild_tables(
    wanted: Sequence[str], data: Path, wordnet: Path, folder: Path, sample: int | None
) -> None:
    """Write the wanted tables that `folder` still lacks."""
    if "lexicon" in wanted and not (folder / LEXICON_FILE).exists():
        gold = [graph_of(r) for name in splits.GOLD_TRAINING for r in splits.read_split(name, data)]
        silver = list(map(graph_of, splits.read_silver(data, sample)))
        treebank = read_treebank(data, "train")
        built = build_lexicon(data / "lexicon", WordNet(wordnet), gold, silver, treebank)
        write_table(folder / LEXICON_FILE, asdict(built))
        lexicon.cache_clear()
    if "frames" in wanted and not (folder / FRAMES_FILE).exists():
        write_table(folder / FRAMES_FILE, build_frames(data / "lexicon", lexicon().roles))
        frames.cache_clear()
    if "names" in wanted and not (folder / NAMES_FILE).exists():
        write_table(folder / NAMES_FILE, asdict(build_names(WordNet(wordnet))))
        known_names.cache_clear()
    if "dictionary" in wanted and not (folder / DICTIONARY_FILE).exists():
        write_table(folder / DICTIONARY_FILE, build_dictionary(wordnet))
        dictionary.cache_clear()
    if "tokens" in wanted and not (folder / RULES_FILE).exists():
        write_table(folder / RULES_FILE, build_token_rules())
