"""Keep the numbers, names, negations and pronouns that the likeliest choices would lose."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from nerpp.amr.fragment import Action, Fragment, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.concepts.candidates import Candidates
from nerpp.concepts.choices import INSIDE, NOTHING, Choice
from nerpp.lexicon.morphology import PRONOUNS
from nerpp.lexicon.vital import Vital, holds, negates_nothing
from nerpp.omissions import Omission

# In log odds. A negation may be dropped on strong evidence, as in "no doubt".
_PENALTIES = {Vital.NUMBER: 20.0, Vital.NAME: 20.0, Vital.NEGATION: 3.0}
_ARGUMENTS = frozenset({"nsubj", "obj", "iobj", "obl", "nmod"})
_EVEN = 0.5  # the probability of a node that the two stages disagree on


def false_negations(sentence: Sentence, candidates: Candidates) -> list[int]:
    """List the choices that would make a node of a "not" that negates nothing."""
    if "not" not in sentence.lower:
        return []
    idle = [token for token in range(len(sentence)) if negates_nothing(sentence, token)]
    found = np.isin(candidates.tokens, idle).nonzero()[0].tolist() if idle else []
    return [i for i in found if candidates.choices[i].subgraph]


def losing_penalties(
    sentence: Sentence, candidates: Candidates, omissions: Sequence[Omission]
) -> np.ndarray:
    """Give each choice a penalty for every omitted word that it would cover and not hold."""
    penalties = np.zeros(len(candidates.choices), np.float32)
    starts = candidates.tokens.tolist()
    for omission in omissions:
        kind = Vital(omission.kind)
        for i, (start, choice) in enumerate(zip(starts, candidates.choices, strict=True)):
            if start > omission.token:
                break
            covers = start == omission.token or omission.token < start + choice.length
            if covers and _loses(sentence, omission.token, choice, kind):
                penalties[i] += _PENALTIES[kind]
    return penalties


def _loses(sentence: Sentence, token: int, choice: Choice, kind: Vital) -> bool:
    if choice.subgraph is None or choice.length == INSIDE:
        return choice == NOTHING
    return not holds(choice.action, choice.subgraph, kind, sentence.lower[token])


def own_nodes(sentence: Sentence, pronouns: Sequence[int]) -> list[Fragment]:
    """Give a node to each pronoun that was thought to share one, and shares none."""
    fragments: dict[str, Fragment] = {}
    for token in pronouns:
        word, dep = sentence.lower[token], sentence.deps[token].partition(":")[0]
        may_be_empty = word == "it" and dep == "nsubj"
        if dep in _ARGUMENTS and not may_be_empty and not word.endswith(("self", "selves")):
            concept = PRONOUNS[word]
            action = Action.IDENTITY if concept == word else Action.LEMMA
            fragment = Fragment(token, token + 1, Subgraph.concept(concept), action, _EVEN)
            fragments.setdefault(concept, fragment)
    return list(fragments.values())
