"""Which labels may enter the DICT table.

The models behind silver data give a rare word a commoner word's concept every time that it occurs
("wedges": `wednesday`), so a count proves nothing. Word formation or a lexicon must bear it out.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import jellyfish

from nerpp.actions.derivations import Derivation, derivations
from nerpp.actions.literals import literals
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import is_frame, strip_sense
from nerpp.concepts.choices import word_of
from nerpp.lexicon.morphology import stems_of
from nerpp.lexicon.tables import lexicon

_CONTENT_WORDS = frozenset({"NOUN", "PROPN", "VERB", "ADJ"})
_SHORTEST_MISSPELLING = 7  # letters; a shorter word is too often one letter from another
_ABSTRACT_ENDINGS = ("-91", "-quantity", "-entity")
# Concepts that grammar evokes, so that they need not resemble their word.
_GRAMMATICAL = frozenset(
    "person thing name and or multiple location place time ever now before after this that "
    "more most less least more-than less-than between slash relative-position date-interval "
    "amr-unknown amr-choice truth-value multi-sentence i you he she it we they "
    "cause-01 contrast-01 possible-01 obligate-01 recommend-01 permit-01 resemble-01 infer-01 "
    "exemplify-01 mean-01 have-03 oppose-01 favor-01 equal except-01 "
    "concern-02 say-01 age-01 need-01 product-of sum-of up-to government-organization".split()
)


def is_supported(sentence: Sentence, start: int, end: int, subgraph: Subgraph) -> bool:
    """Tell whether each concept is formed from the span's words, or is one of grammar."""
    if literals(subgraph):  # the caller has checked these, and they vouch for their type or unit
        return True
    family = frozenset().union(*(_family(*word_of(sentence, t)) for t in range(start, end)))
    if end > start + 1:
        for words in (sentence.lower[start:end], sentence.lemmas[start:end]):
            parts = [word.lower() for word in words if word != "-"]
            family |= {"-".join(parts), "".join(parts)}
    concepts = [label for label, constant in subgraph.nodes if not constant]
    others = [label for label in concepts if strip_sense(label) not in family]
    if not all(map(_is_grammatical, others)):
        return end == start + 1 and _is_misspelling(sentence, start, others)
    return len(others) < len(concepts) or not _is_content_word(sentence, start, end)


def repaired(sentence: Sentence, start: int, end: int, subgraph: Subgraph) -> Derivation | None:
    """Give the word's own concept in place of an unsupported one, where that is plain."""
    root = subgraph.nodes[0]
    if len(subgraph.nodes) > 1 or root.constant or _is_grammatical(root.label):
        return None  # more likely the aligner's slip than the labeller's
    if end > start + 1 or sentence.pos[start] not in (*_CONTENT_WORDS, "ADV"):
        return None
    own = derivations(*word_of(sentence, start))
    frames = [derivation for derivation in own if derivation.action is Action.VERB]
    if frames and (is_frame(root.label) or sentence.pos[start] == "VERB"):
        return frames[0]
    wanted = ("word", "lemma", "stem") if sentence.pos[start] == "ADV" else ("word", "lemma")
    by_kind = {derivation.kind: derivation for derivation in reversed(own)}
    return next((by_kind[kind] for kind in reversed(wanted) if kind in by_kind), None)


def _is_grammatical(concept: str) -> bool:
    return concept in _GRAMMATICAL or concept.endswith(_ABSTRACT_ENDINGS)


def _is_misspelling(sentence: Sentence, token: int, concepts: Sequence[str]) -> bool:
    """Spot "recieve": no table has the word, and one slip of a key gives the concept."""
    lemma, known = sentence.lemmas[token].lower(), lexicon().known
    if len(concepts) != 1 or len(lemma) < _SHORTEST_MISSPELLING or lemma in known:
        return False
    stem = strip_sense(concepts[0])
    return stem in known and jellyfish.damerau_levenshtein_distance(lemma, stem) == 1


def _is_content_word(sentence: Sentence, start: int, end: int) -> bool:
    return end == start + 1 and sentence.pos[start] in _CONTENT_WORDS


@lru_cache(maxsize=1 << 15)
def _family(word: str, lemma: str, kind_of_word: str) -> frozenset[str]:
    """Give the stems of all concepts that the word's derivations hold."""
    found = derivations(word, lemma, kind_of_word)
    labels = {node.label for derivation in found for node in derivation.subgraph.nodes}
    spellings = {word, word.replace("-", ""), lemma.replace("-", ""), *word.split("-")}
    return frozenset({*spellings, *stems_of(word), *map(strip_sense, labels - _GRAMMATICAL)})
