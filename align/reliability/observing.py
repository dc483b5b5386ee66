"""What happens to each token and span of a bank, under the right actions and the predicted ones."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from nerpp.amr.example import Example
from nerpp.amr.fragment import Action, Fragment, Subgraph
from nerpp.concepts.classic.phrases import count_phrases, phrase
from nerpp.concepts.implicit import split_addition
from nerpp.stages import ActionStage

ACTIONS = list(Action)
FOLDS = 10


class Trial(NamedTuple):
    """One run of an action on the words that it should be run on."""

    action: Action
    words: str
    wanted: Subgraph
    got: Subgraph | None
    sentence: str
    seen: bool

    @property
    def right(self) -> bool:
        return self.wanted == self.got


def trials(stage: ActionStage, example: Example, executed: Sequence[Fragment]) -> Iterator[Trial]:
    """Compare the fragments that the right actions gave with the aligned ones."""
    results = {(fragment.start, fragment.end): split_addition(fragment)[0] for fragment in executed}
    for fragment in example.fragments:
        start, end, sentence = fragment.start, fragment.end, example.sentence
        seen = all(map(stage.has_seen, sentence.lower[start:end]))
        wanted, got = split_addition(fragment)[0], results.get((start, end))
        yield Trial(fragment.action, phrase(sentence, start, end), wanted, got, sentence.text, seen)


def held_out_lookups(stage: ActionStage, examples: Sequence[Example]) -> Iterator[Trial]:
    """Try DICT on sentences that its table never saw: each fold's table comes from the others.

    The model's own table would not do, since it may have been made from this very bank.
    """
    worded = [replace(e, fragments=tuple(_remembered(e))) for e in examples]
    texts = {
        text: i for i, text in enumerate(dict.fromkeys(e.sentence.text.lower() for e in examples))
    }
    folds = [texts[example.sentence.text.lower()] % FOLDS for example in examples]
    for fold in range(FOLDS):
        table = count_phrases([e for e, own in zip(worded, folds, strict=True) if own != fold])
        for example in (e for e, own in zip(worded, folds, strict=True) if own == fold):
            found = []
            for fragment in example.fragments:
                row = table.get(phrase(example.sentence, fragment.start, fragment.end), {})
                if key := next(filter(None, row), ""):
                    found.append(fragment._replace(subgraph=Subgraph.from_key(key)))
            yield from trials(stage, example, found)


def _remembered(example: Example) -> Iterator[Fragment]:
    for fragment in example.fragments:
        if fragment.action is Action.DICT:
            yield fragment._replace(subgraph=split_addition(fragment)[0], implicit=())
