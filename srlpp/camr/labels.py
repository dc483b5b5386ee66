"""Concept labels for span nodes. A collapsed label is restored from the words of its span."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence

from nerpp.actions import plain
from nerpp.actions.names import entity_type_of, name_parts, named
from nerpp.amr.example import Example
from nerpp.amr.fragment import Action, Fragment, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.values.dates import Normaliser

_NAME = "name "
_RESTORED = (Action.DATE, Action.VALUE, Action.LEMMA, Action.VERB)
_FOR_NAMES = [_NAME + kind for kind in ("person", "organization", "country", "city", "thing")]
_MOST_LABELS = 8


def label_of(sentence: Sentence, fragment: Fragment) -> str:
    """Collapse a fragment: a name to its type, and what its words spell to the way they do."""
    start, end, subgraph, *_ = fragment
    entity_type = entity_type_of(subgraph)
    if entity_type is not None and named(name_parts(sentence, start, end), entity_type) == subgraph:
        return _NAME + entity_type
    actions = (
        action for action in _RESTORED if plain.execute(action, sentence, start, end) == subgraph
    )
    return str(next(actions, subgraph.key))


def restore(
    label: str, sentence: Sentence, span: tuple[int, int], token: int, dates: Normaliser
) -> Fragment | None:
    """Expand a label on a span whose head is `token`."""
    if label.startswith(_NAME):
        action = Action.PERSON if label == _NAME + "person" else Action.NAME
        return Fragment(
            *span, named(name_parts(sentence, *span), label.removeprefix(_NAME)), action
        )
    if label not in _RESTORED:
        return Fragment(*span, Subgraph.from_key(label)) if label else None
    subgraph = plain.execute(Action(label), sentence, *span, dates)
    subgraph = subgraph or plain.execute(Action(label), sentence, token, token + 1, dates)
    return Fragment(*span, subgraph, Action(label)) if subgraph else None


def labels_by_lemma(examples: Sequence[Example]) -> dict[str, list[str]]:
    """List the labels that met each lemma in training, commonest first."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for example in examples:
        for lemma in example.sentence.lemmas:
            counts.setdefault(lemma.lower(), Counter())  # seen, even if never with a label
        for fragment in example.fragments:
            for lemma in example.sentence.lemmas[fragment.start : fragment.end]:
                counts[lemma.lower()][label_of(example.sentence, fragment)] += 1
    return {
        lemma: [label for label, _ in row.most_common(_MOST_LABELS)]
        for lemma, row in counts.items()
    }


def labels_on_offer(known: dict[str, list[str]], sentence: Sentence, token: int) -> list[str]:
    """Give the labels of a token's lemma; an unseen word gets those that its spelling can fill."""
    seen = known.get(sentence.lemmas[token].lower())
    if seen is not None:
        return seen
    if sentence.pos[token] == "PROPN":
        return _FOR_NAMES
    by_tag = {"VERB": [Action.VERB], "NUM": [Action.VALUE, Action.DATE], "PUNCT": []}
    return list(map(str, by_tag.get(sentence.pos[token], [Action.LEMMA])))
