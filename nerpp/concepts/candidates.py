"""Every token's choices, with the features that the ranker scores them by."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nerpp.actions.derivations import derivations, word_class
from nerpp.actions.names import entity_type_of
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import is_frame
from nerpp.concepts import memory
from nerpp.concepts.choices import INSIDE, NOTHING, OPEN_ENDED, Choice, span_readings
from nerpp.concepts.memory import Memory, Tally, is_subgraph, outcome_of
from nerpp.concepts.targets import Labelled

ACTIONS = list(Action)
MEASURES = 10

_ACTION_IDS = {action: i for i, action in enumerate(ACTIONS)}
_ALWAYS = [(NOTHING, "nothing")] + [
    (Choice(action, None, length), f"{action} {place}")
    for action in (Action.NAME, Action.PERSON)
    for length, place in ((OPEN_ENDED, "opens"), (INSIDE, "continues"))
]
_HELPERS = frozenset({"person", "thing", "possible-01", "amr-unknown", "cause-01", "-", "name"})
_LEAST_SILVER = 3  # models that label silver data put some other word for a rare one
_MOST_REMEMBERED = 12
_UNSEEN: Tally = [0, 0]

Own = tuple[str, bool] | None  # in training, the token's own outcome and whether its bank is gold


class Block(NamedTuple):
    """Some choices of one token."""

    choices: list[Choice]
    ids: np.ndarray  # a row for each: action, kind of rule, subgraph
    measures: np.ndarray


class Candidates(NamedTuple):
    """All choices of a sentence, token by token. Each token's first is NONE."""

    choices: list[Choice]
    tokens: np.ndarray
    firsts: np.ndarray
    ids: np.ndarray
    measures: np.ndarray


def stack(blocks: Sequence[Sequence[Block]]) -> Candidates:
    """Join the blocks of each token."""
    flat = [block for own in blocks for block in own]
    counts = np.array([sum(len(block.choices) for block in own) for own in blocks])
    return Candidates(
        [choice for block in flat for choice in block.choices],
        np.arange(len(blocks)).repeat(counts),
        counts.cumsum() - counts,
        np.concatenate([block.ids for block in flat]),
        np.concatenate([block.measures for block in flat]),
    )


class Proposer:
    """Proposes choices. `kinds` and `subgraphs` number what has weights of its own; 0 has none.

    While `growing`, a new kind of rule gets the next number.
    """

    def __init__(
        self,
        known: Memory,
        kinds: dict[str, int],
        subgraphs: Mapping[str, int],
        growing: bool = False,
    ) -> None:
        self.memory, self.kinds, self._subgraphs, self._growing = known, kinds, subgraphs, growing
        size = None if growing else 1 << 13
        self._word_block = lru_cache(size)(self._make_word_block)
        self._span_block = lru_cache(size)(self._make_span_block)

    def blocks(self, sentence: Sentence, labelled: Labelled | None = None) -> list[list[Block]]:
        """Give each token's blocks.

        With `labelled`, the sentence's own part in the memory is left out. Otherwise the ranker
        would learn to trust a word that it has met once, in this very place.
        """
        gold = labelled is not None and not labelled.example.silver
        owns: Sequence[Own] = [None] * len(sentence)
        if labelled:
            owns = [(outcome, gold) for outcome in memory.outcomes(labelled)]
        words = zip(sentence.lower, sentence.lemmas, sentence.tags, owns, strict=True)
        blocks = [
            [self._word_block(w, lemma, word_class(tag), own)] for w, lemma, tag, own in words
        ]
        continued: set[tuple[int, Action]] = set()
        for start, end, action, kind, subgraph in span_readings(sentence):
            blocks[start].append(self._span_block(Choice(action, subgraph, end - start), kind))
            continued.update((token, action) for token in range(start + 1, end))
        for start, end, phrase in self.memory.phrases_in(sentence):
            own = None
            if labelled:
                own = memory.phrase_outcomes(labelled).get((start, end), memory.OTHER), gold
            row = _without(self.memory.phrases[phrase], own)
            if offers := self._remembered(row, end - start):
                blocks[start].append(self._block(offers, row, row, own))
                continued.update((token, Action.DICT) for token in range(start + 1, end))
        for token, action in sorted(continued):
            blocks[token].append(
                self._span_block(Choice(action, None, INSIDE), f"{action} continues")
            )
        return blocks

    def _make_word_block(self, word: str, lemma: str, kind_of_word: str, own: Own) -> Block:
        by_word = _without(self.memory.words.get(word, {}), own)
        by_lemma = _without(self.memory.lemmas.get(lemma.lower(), {}), own)
        derived = derivations(word, lemma, kind_of_word)
        offers = [(Choice(action, subgraph), kind) for action, kind, subgraph in derived]
        covered = {derivation.subgraph.key for derivation in derived}
        remembered = {k: v for k, v in (by_lemma | by_word).items() if k not in covered}
        return self._block(
            [*_ALWAYS, *offers, *self._remembered(remembered, 1)], by_word, by_lemma, own
        )

    def _make_span_block(self, choice: Choice, kind: str) -> Block:
        return self._block([(choice, kind)], None, None, None)

    def _remembered(self, row: Mapping[str, Tally], length: int) -> list[tuple[Choice, str]]:
        trusted = (key for key, (count, gold) in row.items() if gold or count >= _LEAST_SILVER)
        keys = sorted(filter(is_subgraph, trusted), key=lambda key: -row[key][0] - 3 * row[key][1])
        subgraphs = map(Subgraph.from_key, keys[:_MOST_REMEMBERED])
        return [(Choice(Action.DICT, s, length), _pattern(s, length)) for s in subgraphs]

    def _block(
        self,
        offers: Sequence[tuple[Choice, str]],
        by_word: Mapping[str, Tally] | None,
        by_lemma: Mapping[str, Tally] | None,
        own: Own,
    ) -> Block:
        by_word, by_lemma, everywhere = by_word or {}, by_lemma or {}, self.memory.subgraphs
        rows, last_kind = [], ""
        for (action, subgraph, length), kind in offers:
            outcome = outcome_of(action, subgraph, length)
            if self._growing:
                self.kinds.setdefault(kind, len(self.kinds))
            overall, gold = everywhere.get(outcome, _UNSEEN) if subgraph else _UNSEEN
            if own and own[0] == outcome:
                overall, gold = max(overall - 1, 0), max(gold - own[1], 0)
            ids = _ACTION_IDS[action], self.kinds.get(kind, 0), self._subgraphs.get(outcome, 0)
            tallies = *by_word.get(outcome, _UNSEEN), *by_lemma.get(outcome, _UNSEEN)
            rows.append((*ids, *tallies, overall, gold, kind != last_kind, max(length, 1)))
            last_kind = kind
        table = np.array(rows, np.float32)
        totals = [
            sum(t[bank] for t in row.values()) for row in (by_word, by_lemma) for bank in (0, 1)
        ]
        measures = np.empty((len(rows), MEASURES), np.float32)
        measures[:, :4] = np.log((table[:, 3:7] + 0.1) / np.add(totals, 0.1)) / 3  # shares
        measures[:, 4:8] = np.log1p(table.take((3, 5, 7, 8), axis=1)) / 3  # amounts of evidence
        measures[:, 8], measures[:, 9] = (
            table[:, 9],
            np.log(table[:, 10]),
        )  # first of its kind; length
        return Block([choice for choice, _ in offers], table[:, :3].astype(np.int32), measures)


def _without(row: dict[str, Tally], own: Own) -> dict[str, Tally]:
    if own is None or own[0] not in row:
        return row
    rest = dict(row)
    count, gold = rest.pop(own[0])
    return rest | {own[0]: [count - 1, max(gold - own[1], 0)]} if count > 1 else rest


def _pattern(subgraph: Subgraph, length: int) -> str:
    """Describe a remembered subgraph without its content words."""
    if entity_type_of(subgraph) is not None:
        shape = "name"
    elif len(subgraph.nodes) > 2:
        shape = "large " + (subgraph.nodes[0].label if subgraph.nodes[0].label in _HELPERS else "")
    else:
        shape = " ".join(
            label
            if label in _HELPERS
            else "constant"
            if constant
            else "frame"
            if is_frame(label)
            else "word"
            for label, constant in subgraph.nodes
        )
    return f"remembered {'phrase' if length > 1 else 'word'}: {shape}"
