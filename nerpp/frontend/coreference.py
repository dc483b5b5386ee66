"""Which tokens are in a coreference chain."""

from __future__ import annotations

from collections import defaultdict

from nerpp.amr.sentence import Sentence
from nerpp.lexicon.morphology import PRONOUNS

_THIRD_PERSON = {
    "he": ("NN", "NNP"),
    "she": ("NN", "NNP"),
    "it": ("NN", "NNP"),
    "they": ("NNS", "NNPS"),
}


def coreferent_tokens(sentence: Sentence) -> set[int]:
    """Use the pipeline's chains if it has any, and else a small heuristic.

    Forms of one pronoun corefer, and so do repeats of one noun. A third-person pronoun also joins
    the nearest subject before it that agrees in number.
    """
    if sentence.chains is not None:
        return {token for chain in sentence.chains for token in chain}
    mentions, found = defaultdict(list), set()
    for token, word in enumerate(sentence.lower):
        if word in PRONOUNS or sentence.pos[token] in ("NOUN", "PROPN"):
            mentions[PRONOUNS.get(word, word)].append(token)
        if tags := _THIRD_PERSON.get(PRONOUNS.get(word, "")):
            subjects = (t for t in reversed(range(token)) if sentence.deps[t].startswith("nsubj"))
            antecedent = next((t for t in subjects if sentence.tags[t] in tags), None)
            if antecedent is not None:
                found |= {antecedent, token}
    return found.union(*(tokens for tokens in mentions.values() if len(tokens) > 1))
