"""What became of each word, lemma and phrase in training: the DICT table and every prior."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.concepts.choices import INSIDE, word_of
from nerpp.concepts.tallies import PackedTable, Row, Table
from nerpp.concepts.targets import Labelled
from nerpp.lexicon.names import name_key
from nerpp.stages import State

BY_RULE, CONTINUED, OTHER = "rule", "inside", "other"
_LONGEST_PHRASE = 5
_TABLES = ("words", "lemmas", "phrases")


def outcome_of(action: Action, subgraph: Subgraph | None, length: int) -> str:
    """Name what a token became: its subgraph's key, or a word for a choice that has none."""
    if length == INSIDE:
        return CONTINUED
    return subgraph.key if subgraph else str(action)


def is_subgraph(outcome: str) -> bool:
    """Tell a subgraph's key from the other outcomes."""
    return outcome[0] in "/="


def outcomes(labelled: Labelled) -> list[str]:
    """Name each token's outcome as far as it follows from that token alone."""
    named = [outcome_of(*choice) for choice in labelled.choices()]
    for target in labelled.targets:
        if target.by_rule or target.choice.length > 1:
            named[target.start] = BY_RULE
        elif not target.admitted:
            named[target.start] = OTHER
    return named


def phrase_outcomes(labelled: Labelled) -> dict[tuple[int, int], str]:
    """Give the spans of several tokens that only the DICT table can explain."""
    return {
        (target.start, target.end): outcome_of(*target.choice)
        for target in labelled.targets
        if 1 < target.choice.length <= _LONGEST_PHRASE and target.admitted and not target.by_rule
    }


@dataclass(frozen=True, eq=False)
class Memory:
    """Tallies of outcomes. `subgraphs` has those of all words together."""

    words: Table = field(default_factory=dict)
    lemmas: Table = field(default_factory=dict)
    phrases: Table = field(default_factory=dict)
    types: dict[str, dict[str, int]] = field(default_factory=dict)  # of each name in gold banks

    @classmethod
    def from_state(cls, state: State) -> Memory:
        """Read the memory out of a concept stage's state."""
        if "memory" in state:  # model format 1 has its tables as JSON
            return cls(**state["memory"])
        words, lemmas, phrases = (PackedTable.from_state(state, name) for name in _TABLES)
        return cls(words, lemmas, phrases, state["name_types"])

    def state(self) -> State:
        """Give the memory's share of a concept stage's state."""
        state: State = {"name_types": self.types}
        for name in _TABLES:
            state |= PackedTable.of(getattr(self, name)).state(name)
        return state

    def count(self, bank: Sequence[Labelled]) -> Memory:
        """Give a memory that has also seen this bank."""
        words, lemmas, phrases = (
            {
                key: {outcome: [*tally] for outcome, tally in row.items()}
                for key, row in table.items()
            }
            for table in (self.words, self.lemmas, self.phrases)
        )
        for labelled in bank:
            sentence, gold = labelled.example.sentence, not labelled.example.silver
            for token, outcome in enumerate(outcomes(labelled)):
                word, lemma, _ = word_of(sentence, token)
                _tally(words, word, outcome, gold)
                _tally(lemmas, lemma.lower(), outcome, gold)
            for start, end in phrase_outcomes(labelled):
                phrases.setdefault(" ".join(sentence.lower[start:end]), {})
        known = Memory(phrases=phrases)
        for labelled in bank:
            spans = phrase_outcomes(labelled)
            for start, end, phrase in known.phrases_in(labelled.example.sentence):
                _tally(phrases, phrase, spans.get((start, end), OTHER), not labelled.example.silver)
        return Memory(words, lemmas, phrases, self._types_with(bank))

    def _types_with(self, bank: Sequence[Labelled]) -> dict[str, dict[str, int]]:
        types = {name: dict(row) for name, row in self.types.items()}
        for example, targets, _ in bank:
            for target in targets:
                if target.entity_type and target.entity_type != "person" and not example.silver:
                    words = example.sentence.words[target.start : target.end]
                    row = types.setdefault(name_key("".join(words)), {})
                    row[target.entity_type] = row.get(target.entity_type, 0) + 1
        return types

    def without(self, private: Set[str]) -> Memory:
        """Give a memory that has forgotten these lower-case words."""
        words, lemmas, phrases = (
            {key: row for key, row in table.items() if private.isdisjoint(key.split(" "))}
            for table in (self.words, self.lemmas, self.phrases)
        )
        return Memory(words, lemmas, phrases, self.types)

    @cached_property
    def subgraphs(self) -> Row:
        """How often each subgraph occurs."""
        totals = PackedTable.of(self.words).totals()
        for outcome, (count, gold) in PackedTable.of(self.phrases).totals().items():
            tally = totals.setdefault(outcome, [0, 0])
            tally[0] += count
            tally[1] += gold
        return totals

    @cached_property
    def _openings(self) -> frozenset[tuple[str, ...]]:
        return frozenset(tuple(phrase.split(" ")[:2]) for phrase in self.phrases)

    def phrases_in(self, sentence: Sentence) -> Iterator[tuple[int, int, str]]:
        """Find the remembered phrases of a sentence."""
        words = sentence.lower
        for start, opening in enumerate(pairwise(words)):
            if opening in self._openings:
                for end in range(start + 2, min(start + _LONGEST_PHRASE, len(words)) + 1):
                    if (phrase := " ".join(words[start:end])) in self.phrases:
                        yield start, end, phrase


def _tally(table: dict[str, Row], key: str, outcome: str, gold: bool) -> None:
    tally = table.setdefault(key, {}).setdefault(outcome, [0, 0])
    tally[0] += 1
    tally[1] += gold
