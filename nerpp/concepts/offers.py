"""The choices that a word is offered: the ones that all have, those of rules, those of memory."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache

from nerpp.actions.names import entity_type_of
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.graph import Node
from nerpp.amr.symbols import is_frame
from nerpp.concepts.choices import INSIDE, NOTHING, OPEN_ENDED, Choice, word_derivations
from nerpp.concepts.copies import EVENT, THING
from nerpp.concepts.memory import is_subgraph, outcome_of
from nerpp.concepts.tallies import Row, Tally
from nerpp.lexicon.morphology import ONLY_LOOK_NEGATED
from nerpp.lexicon.spellings import PHRASES
from nerpp.lexicon.tables import lexicon

Offer = tuple[Choice, str, str]
"""A choice, the kind of rule that offers it, and its outcome as the memory names it."""

_LEAST_SILVER = 3  # a rarer entry is more often a slip of the aligner's
_MOST_REMEMBERED = 12
_GOLD_BONUS = 3  # further sightings that one in a gold bank is worth, in choosing those
# The labels that a remembered subgraph's kind spells out; all others are content words.
_STRUCTURAL = frozenset("person thing possible-01 amr-unknown cause-01 - name".split()).union(
    (THING.label, EVENT.label)
)
_BARE_DEGREES = {
    degree: Subgraph.parse(f"(h / have-degree-91 :ARG3 (d / {degree}))").key
    for degree in ("more", "most")
}
_DEGREE_WORDS = frozenset("more most better best further".split())  # as in "likes it best"


def offer(choice: Choice, kind: str) -> Offer:
    """Offer a choice by a kind of rule."""
    return choice, kind, outcome_of(*choice)


_ALWAYS = [offer(NOTHING, "nothing")] + [
    offer(Choice(action, None, length), f"{action} {place}")
    for action in (Action.NAME, Action.PERSON)
    for length, place in ((OPEN_ENDED, "opens"), (INSIDE, "continues"))
]


def fixed_offers(word: str, lemma: str, kind_of_word: str) -> list[Offer]:
    """Give all the offers of a word for which memory has no say, and none for any other word."""
    if not word:  # markup, which may stand inside a name but opens none
        return [always for always in _ALWAYS if always[0].length != OPEN_ENDED]
    if word in PHRASES:  # no part of what "idk" says may go
        *_, (action, kind, subgraph) = word_derivations(word, lemma, kind_of_word)
        return [*_ALWAYS, offer(Choice(action, subgraph), kind)]
    return []


def word_offers(
    word: str,
    lemma: str,
    kind_of_word: str,
    seen: Mapping[str, Tally],
    can_judge: Callable[[str], bool],
) -> list[Offer]:
    """List what rules derive from a word, and then the other outcomes that it was `seen` with.

    Only the kinds of rule that the ranker `can_judge` are asked.
    """
    offers, derived = list(_ALWAYS), set()
    for action, kind, subgraph in word_derivations(word, lemma, kind_of_word):
        if can_judge(kind):
            key = subgraph.key
            offers.append((Choice(action, subgraph), kind, key))
            derived.add(key)
    if not seen:
        return offers
    others = {key: tally for key, tally in seen.items() if key not in derived}
    return offers + remembered_offers(_without_slips(others, word, lemma, kind_of_word), 1)


def _without_slips(seen: Row, word: str, lemma: str, kind_of_word: str) -> Row:
    """Leave out the remembered outcomes that would change the word's meaning."""
    # Banks write "do not like" as `dislike-01`, but here the "not" keeps its own node.
    opposites = f"/dis{lemma}", f"/un{lemma}", f"/in{lemma}", f"/im{lemma}"
    # "Ugliest" must not lose its "ugly".
    bare_degree = None if word in _DEGREE_WORDS else _BARE_DEGREES.get(kind_of_word)
    is_positive = word in ONLY_LOOK_NEGATED  # silver graphs make "invaluable" worthless
    return {
        key: tally
        for key, tally in seen.items()
        if key != bare_degree
        and not key.startswith(opposites)
        and not (is_positive and ":polarity" in key)
        and not _is_no_word(key, tally)
    }


def _is_no_word(key: str, tally: Tally) -> bool:
    """Spot a concept such as `adversarie`, which a stored model may have from a misspelt lemma."""
    _, gold = tally
    return not gold and key[0] == "/" and key[1:].isalpha() and key[1:] not in lexicon().known


def remembered_offers(seen: Mapping[str, Tally], length: int) -> list[Offer]:
    """Offer the commonest subgraphs that a phrase of so many tokens was `seen` with."""
    weights = {
        key: count + _GOLD_BONUS * gold
        for key, (count, gold) in seen.items()
        if (gold or count >= _LEAST_SILVER) and is_subgraph(key)
    }
    commonest = sorted(weights, key=weights.__getitem__, reverse=True)[:_MOST_REMEMBERED]
    return [_remembered_offer(key, length) for key in commonest]


@lru_cache(maxsize=1 << 13)
def _remembered_offer(key: str, length: int) -> Offer:
    subgraph = Subgraph.from_key(key)
    return Choice(Action.DICT, subgraph, length), _pattern(subgraph, length), key


def _pattern(subgraph: Subgraph, length: int) -> str:
    """Describe a remembered subgraph without its content words."""
    if entity_type_of(subgraph) is not None:
        shape = "name"
    elif len(subgraph.nodes) > 2:
        root = subgraph.nodes[0].label
        shape = "large " + (root if root in _STRUCTURAL else "")
    else:
        shape = " ".join(map(_node_pattern, subgraph.nodes))
    return f"remembered {'phrase' if length > 1 else 'word'}: {shape}"


def _node_pattern(node: Node) -> str:
    if node.label in _STRUCTURAL:
        return node.label
    if node.constant:
        return "constant"
    return "frame" if is_frame(node.label) else "word"
