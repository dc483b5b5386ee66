"""Every token's choices, with the features that the ranker scores them by."""

from __future__ import annotations

import struct
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nerpp.actions.known_names import KNOWN
from nerpp.amr.fragment import Action
from nerpp.amr.sentence import Sentence
from nerpp.concepts import memory
from nerpp.concepts.choices import INSIDE, Choice, span_readings, word_of
from nerpp.concepts.measures import MEASURES, own_measures, totals, word_measures
from nerpp.concepts.memory import Memory
from nerpp.concepts.offers import Offer, fixed_offers, offer, remembered_offers, word_offers
from nerpp.concepts.senses import FrameVectors
from nerpp.concepts.tallies import Tally
from nerpp.concepts.targets import Labelled

ACTIONS = list(Action)
_ACTION_IDS = {action: i for i, action in enumerate(ACTIONS)}
_UNSEEN: Tally = [0, 0]
_IDS = 4  # columns of `Candidates.ids`
_ROW = struct.Struct(f"={_IDS}i{len(MEASURES)}f")


class OwnOutcome(NamedTuple):
    """What a training token itself added to the memory."""

    outcome: str
    gold: bool


class Block(NamedTuple):
    """Some choices of one token. Each has a `_ROW` of its `Candidates.ids` and its measures.

    As bytes, rows are many times quicker to make and to join than as small arrays.
    """

    choices: list[Choice]
    rows: bytes


class Candidates(NamedTuple):
    """All choices of a sentence, token by token. Each token's first is NONE."""

    choices: list[Choice]
    tokens: np.ndarray  # (choice,): its token
    firsts: np.ndarray  # (token,): its first choice
    ids: np.ndarray  # (choice, 4): the three properties below, and the row of `FrameVectors`
    measures: np.ndarray  # (choice, measure), and then the dimensions of the frame's vector

    @property
    def actions(self) -> np.ndarray:
        """Each choice's place in `ACTIONS`."""
        return self.ids[:, 0]

    @property
    def kinds(self) -> np.ndarray:
        """The row of weights for each choice's kind of rule; 0 if it has none."""
        return self.ids[:, 1]

    @property
    def subgraphs(self) -> np.ndarray:
        """The row of weights for each choice's subgraph; 0 if it has none."""
        return self.ids[:, 2]


def stack(blocks: Sequence[Sequence[Block]], frames: FrameVectors) -> Candidates:
    """Join the blocks of each token."""
    choices: list[Choice] = []
    rows, counts = [], []
    for own in blocks:
        before = len(choices)
        for block in own:
            choices += block.choices
            rows.append(block.rows)
        counts.append(len(choices) - before)
    table = np.frombuffer(b"".join(rows), np.int32).reshape(len(choices), -1)
    ids, measures = table[:, :_IDS], table[:, _IDS:].view(np.float32)
    sizes = np.array(counts)
    return Candidates(
        choices,
        np.arange(len(blocks)).repeat(sizes),
        sizes.cumsum() - sizes,
        ids,
        np.concatenate([measures, frames.vectors.take(ids[:, -1], axis=0)], axis=1),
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
        frames: FrameVectors,
        growing: bool = False,
    ) -> None:
        self.memory, self.kinds, self._subgraphs, self._growing = known, kinds, subgraphs, growing
        self._frames = frames
        size = None if growing else 1 << 14
        self._word_block = lru_cache(size)(self._make_word_block)
        self._span_block = lru_cache(size)(self._make_span_block)

    def blocks(self, sentence: Sentence, labelled: Labelled | None = None) -> list[list[Block]]:
        """Give each token's blocks.

        With `labelled`, the sentence's own part in the memory is left out. Otherwise the ranker
        would learn to trust a word that it has met once, in this very place.
        """
        gold = labelled is not None and not labelled.example.silver
        owns: Sequence[OwnOutcome | None] = [None] * len(sentence)
        if labelled:
            owns = [OwnOutcome(outcome, gold) for outcome in memory.outcomes(labelled)]
        blocks = [[self._word_block(*word_of(sentence, t), own)] for t, own in enumerate(owns)]
        continued: set[tuple[int, Action]] = set()
        for start, end, action, kind, subgraph in span_readings(sentence):
            if self._can_judge(kind):
                blocks[start].append(self._span_block(Choice(action, subgraph, end - start), kind))
                if action is not Action.NAME:  # any token may continue a name
                    continued.update((token, action) for token in range(start + 1, end))
        for start, end, phrase in self.memory.phrases_in(sentence):
            own = None
            if labelled:
                outcome = memory.phrase_outcomes(labelled).get((start, end), memory.OTHER)
                own = OwnOutcome(outcome, gold)
            row = _without(self.memory.phrases[phrase], own)
            if offers := remembered_offers(row, end - start):
                blocks[start].append(self._block(offers, row, row, own))
                continued.update((token, Action.DICT) for token in range(start + 1, end))
        for token, action in sorted(continued):
            inside = Choice(action, None, INSIDE)
            blocks[token].append(self._span_block(inside, f"{action} continues"))
        return blocks

    def _can_judge(self, kind: str) -> bool:
        """A model that is older than the tables of names does better without them."""
        return kind in self.kinds or self._growing or not kind.startswith(KNOWN)

    def _make_word_block(
        self, word: str, lemma: str, kind_of_word: str, own: OwnOutcome | None
    ) -> Block:
        if fixed := fixed_offers(word, lemma, kind_of_word):
            return self._block(fixed, {}, {}, None)
        by_word = _without(self.memory.words.get(word, {}), own)
        by_lemma = _without(self.memory.lemmas.get(lemma.lower(), {}), own)
        offers = word_offers(word, lemma, kind_of_word, by_lemma | by_word, self._can_judge)
        return self._block(offers, by_word, by_lemma, own)

    def _make_span_block(self, choice: Choice, kind: str) -> Block:
        return self._block([offer(choice, kind)], {}, {}, None)

    def _block(
        self,
        offers: Sequence[Offer],
        by_word: Mapping[str, Tally],
        by_lemma: Mapping[str, Tally],
        own: OwnOutcome | None,
    ) -> Block:
        """Measure each offer against the tallies of its word and lemma, which lack `own`."""
        choices, rows, last_kind = [], [], ""
        of_word, of_lemma = totals(by_word), totals(by_lemma)
        unseen = word_measures(_UNSEEN, of_word, _UNSEEN, of_lemma)
        for choice, kind, outcome in offers:
            action, subgraph, length = choice
            if self._growing:
                self.kinds.setdefault(kind, len(self.kinds))
            count, gold = self.memory.subgraphs.get(outcome, _UNSEEN) if subgraph else _UNSEEN
            if own and own.outcome == outcome:
                count, gold = max(count - 1, 0), max(gold - own.gold, 0)
            with_word, with_lemma = by_word.get(outcome, _UNSEEN), by_lemma.get(outcome, _UNSEEN)
            is_unseen = with_word is with_lemma is _UNSEEN
            row = _ROW.pack(
                _ACTION_IDS[action],
                self.kinds.get(kind, 0),
                self._subgraphs.get(outcome, 0),
                self._frames.row(subgraph) if subgraph else 0,
                *(unseen if is_unseen else word_measures(with_word, of_word, with_lemma, of_lemma)),
                *own_measures(count, gold, kind != last_kind, length),
            )
            choices.append(choice)
            rows.append(row)
            last_kind = kind
        return Block(choices, b"".join(rows))


def _without(row: dict[str, Tally], own: OwnOutcome | None) -> dict[str, Tally]:
    """Take a training token's own sighting out of a word's tallies."""
    if own is None or own.outcome not in row:
        return row
    rest = dict(row)
    count, gold = rest.pop(own.outcome)
    if count > 1:
        rest[own.outcome] = [count - 1, max(gold - own.gold, 0)]
    return rest
