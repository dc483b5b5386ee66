"""For each edge into a shared node, the words by which the sentence mentions the node there."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import strip_sense, unquote
from nerpp.layers.placement import Placement
from nerpp.lexicon.morphology import PRONOUNS

# Costs count arcs of the dependency tree, between a mention and the word that the edge leaves.
_FARTHEST = 3.6  # a predicate's own arguments are one arc away, or two past a copula or modal
_PER_TOKEN = 0.02  # breaks ties
_OTHER_PERSON = 0.8  # "I" can mention a `she` in a quotation
_OTHER_NUMBER = 1.2
_HAS_ITS_OWN_NODE = 1.0  # "I" mentions the graph's `i` before any other node
_OTHER_FUNCTION = 0.4  # a subject for an :ARG2, or an object for an :ARG0
_NOT_WRITTEN_THERE = 0.3  # labellers tend to define a node under the word that names it
_NOT_ITS_NOUN = 1.0  # a possessive belongs to the noun that it stands with

_DEMONSTRATIVES = frozenset({"this", "that", "these", "those", "one", "other", "another"})
_SINGULAR = frozenset({"i", "he", "she", "it"})


class Mention(NamedTuple):
    """How one edge reaches its node: `primary` by the node's own words, else by `token`."""

    kind: str
    token: int


def find_mentions(placement: Placement) -> dict[int, Mention]:
    """Give each shared node one primary branch, and other branches a pronoun or a repeated word.

    A free word mentions one node at most, so all nodes compete for it.
    """
    mentions = {}
    offers: list[tuple[float, int, Mention]] = []
    for node, branches in placement.shared.items():
        candidates = list(_candidates(placement, node))
        own = [
            (cost, branch, mention)
            for branch in branches
            for mention, misfit in candidates
            if (cost := misfit + _cost(placement, branch, mention.token)) <= _FARTHEST
        ]
        primary = _primary(placement, node, own)
        mentions[primary] = Mention("primary", placement.words[node])
        offers += own
    taken = set()
    for _, branch, mention in sorted(offers):
        if branch not in mentions and mention.token not in taken:
            mentions[branch] = mention
            taken.add(mention.token)
    return mentions


def _primary(placement: Placement, node: int, offers: list[tuple[float, int, Mention]]) -> int:
    """Choose the branch nearest to the node's words, and least in reach of other mentions."""
    branches = placement.graph.branches

    def rank(branch: int) -> tuple[bool, float, bool]:
        cost = 0.0
        if placement.has_word(node):
            otherwise = min((c for c, other, _ in offers if other == branch), default=_FARTHEST)
            cost = _cost(placement, branch, placement.words[node]) - otherwise / 2
            cost += _NOT_WRITTEN_THERE * (not branches[branch].defines)
            if not placement.has_word(branches[branch].parent):
                cost += _FARTHEST
        return not placement.is_inner(branch), cost, not branches[branch].defines

    return min(placement.shared[node], key=rank)


def _candidates(placement: Placement, node: int) -> Iterator[tuple[Mention, float]]:
    """List the free words that could mention a node, each with how badly it agrees."""
    sentence, graph = placement.sentence, placement.graph
    label = graph.nodes[node].label
    spellings = {strip_sense(unquote(label)).lower()}
    if placement.has_word(node):
        own = range(*placement.spans[node])
        spellings |= {sentence.lemmas[t].lower() for t in own if sentence.pos[t] != "DET"}
    for token, word in enumerate(sentence.lower):
        if not placement.is_free(token) or sentence.deps[token] == "expl":
            continue
        if word in PRONOUNS:
            yield Mention("coref", token), _disagreement(placement, node, PRONOUNS[word])
        elif sentence.lemmas[token].lower() in spellings and word.isalnum():
            if sentence.pos[token] not in ("ADP", "AUX", "CCONJ", "PART", "SCONJ"):
                yield Mention("repetition", token), 0.0
        elif word in _DEMONSTRATIVES and _stands_alone(sentence, token):
            yield Mention("coref", token), _OTHER_PERSON


def _stands_alone(sentence: Sentence, token: int) -> bool:
    """Tell the "that" of "I know that" from a determiner, a conjunction or a relative."""
    is_nominal = sentence.tags[token] in ("DT", "NN", "PRP", "CD")
    return is_nominal and sentence.deps[token] not in ("det", "nummod")


def _disagreement(placement: Placement, node: int, pronoun: str) -> float:
    label = placement.graph.nodes[node].label
    if label == pronoun:
        return 0.0
    if label in PRONOUNS:
        cost, plural = _OTHER_PERSON, label not in _SINGULAR
    else:
        cost = _OTHER_PERSON / 2 if pronoun in ("i", "you", "we") else 0.0
        plural = label == "and" or placement.sentence.tags[placement.words[node]].endswith("S")
    if "you" not in (label, pronoun) and plural == (pronoun in _SINGULAR):
        cost += _OTHER_NUMBER
    if any(other.label == pronoun for other in placement.graph.nodes):
        cost += _HAS_ITS_OWN_NODE
    return cost


def _cost(placement: Placement, branch: int, token: int) -> float:
    sentence = placement.sentence
    parent, role, _, _ = placement.graph.branches[branch]
    word, function = placement.words[parent], sentence.deps[token]
    cost = placement.distance(word, token) + _PER_TOKEN * abs(word - token)
    if sentence.tags[token] == "PRP$":
        return cost + _NOT_ITS_NOUN * (sentence.heads[token] != word)
    if sentence.lower[token].endswith(("self", "selves")):
        return cost + _FARTHEST * (role == ":ARG0")  # a reflexive is no subject
    if function == "nsubj":
        fits = role in (":ARG0", ":ARG1", ":domain")
        return cost + _OTHER_FUNCTION * (not fits) + _OTHER_FUNCTION / 2 * (role != ":ARG0")
    return cost + _OTHER_FUNCTION * (role in (":ARG0", ":poss", ":domain"))
